"""Claims for the writers' tests, built directly or taken from the frozen certificates."""

from fractions import Fraction
from pathlib import Path

import numpy as np

from certsynth.certificate.certified import Certified, open_certificate
from certsynth.certificate.claims import Comparison, Identity, Rewrites, Synthesis
from certsynth.certificate.read import parse_operation
from certsynth.certificate.verification import Verification
from certsynth.circuits.gates import ARITY, Gate
from certsynth.circuits.operands import Circuit
from certsynth.circuits.simulate import body_matrix
from certsynth.formats.writers.export import export

FROZEN = Path(__file__).parents[2] / "checkers" / "frozen" / "v1"


def frozen(name, checker="replay"):
    return open_certificate((FROZEN / f"{name}.json").read_bytes(), name, checker)


def gates(text):
    return tuple(parse_operation(part.strip()) for part in text.split(";") if part.strip())


def circuit(qubits, text, phase=0):
    return Circuit(qubits, gates(text), Fraction(phase))


def synthesis(qubits, text, gate_set="clifford-t", target=None, blocks=None, **fields):
    return Synthesis(gate_set, target or circuit(qubits, text), gates(text), blocks or {}, Rewrites(), **fields)


def identity(left, right=None, phase=0, qubits=None, **ancillas):
    return Identity(Comparison(qubits or left.qubits, left, right or left, **ancillas), Fraction(phase))


def written(claim, to, **options):
    """An export with the checkers left out, so that a claim need not be true to test its spelling."""
    return export(Certified(b"", claim, {}, Verification("verified", "", {})), to, **options)


def numeric(operand):
    return body_matrix(operand).to_complex() * np.exp(1j * np.pi * float(operand.phase))


def every_gate(*conditions):
    """Each gate on five wires, under each pair of controls and anticontrols."""
    return [Gate(name, (3, 1)[:arity], *pair) for name, arity in ARITY.items() for pair in conditions]
