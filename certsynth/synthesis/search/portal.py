"""The search as a whole: find the non-Clifford gates, route the Clifford gates between them, and confirm the result."""

from dataclasses import dataclass
from math import gcd

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate, gate, inverse, width
from certsynth.circuits.simulate import apply, circuit_matrix
from certsynth.progress import Progress, silent
from certsynth.synthesis.clifford import read_tableau, synthesize_clifford
from certsynth.synthesis.search.paulis import MOST_QUBITS
from certsynth.synthesis.search.shortening import Shortener


@dataclass(frozen=True)
class Peeled:
    """target = product(last) · rest · product(first), exactly. Both lists hold native gates in time order."""

    first: tuple[Gate, ...]
    last: tuple[Gate, ...]
    rest: Matrix


def _determinant(matrix: Matrix) -> int:
    """The k for which the determinant is ω^k."""
    return round(float(np.angle(np.linalg.det(matrix.to_complex()))) * 4 / np.pi)


def _is_hopeless(target: Matrix, gate_set: GateSet, qubits: int, up_to_phase: bool) -> bool:
    """Whether a target that is not a Clifford operator plainly needs an ancilla."""
    natives = [gate(label, *range(width(label))) for label in gate_set.gates if width(label) <= qubits]
    powers = [_determinant(circuit_matrix([g], len(g.wires))) << qubits - len(g.wires) for g in natives]
    step = gcd(8, *powers, target.dimension * up_to_phase)
    return (
        not gate_set.ring.dyadic
        or all(g.label not in NON_CLIFFORD for g in natives)
        or _determinant(target) % step != 0
    )


def _find(target: Matrix, shortener: Shortener, effort: int, progress: Progress) -> None:
    if (tableau := read_tableau(target)) is not None:
        shortener.add_clifford(tableau, 8 * 2**effort)
    elif not _is_hopeless(target, shortener.gate_set, shortener.paulis.qubits, shortener.up_to_phase):
        from certsynth.synthesis.search.campaign import Campaign  # Only targets that get this far load numba.

        Campaign(target, shortener, effort, progress).run()


def search(
    target: Matrix,
    gate_set: GateSet,
    *,
    effort: int = 3,
    minimize: str = "gates",
    up_to_phase: bool = False,
    progress: Progress | None = None,
) -> Peeled:
    """Peel native gates off a unitary, without ancillas. On success `rest` is 1, or a scalar if `up_to_phase`.

    Each level of `effort`, from 1 to 9, about triples the work. The result depends on nothing but the arguments.
    """
    qubits, circuit = target.dimension.bit_length() - 1, None
    if qubits > MOST_QUBITS:
        circuit = synthesize_clifford(target, gate_set)
    elif qubits and target.exponent() is not None:
        shortener = Shortener(target.to_complex(), gate_set, minimize, up_to_phase)
        _find(target, shortener, effort, progress or silent)
        circuit = shortener.circuit
    return Peeled((), circuit or (), apply(inverse(circuit or ()), target))
