"""The search as a whole: find the non-Clifford gates, route the Clifford gates between them, and confirm the result."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import count
from math import gcd

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate, gate, inverse, width
from certsynth.circuits.simulate import apply, circuit_matrix
from certsynth.progress import Progress, silent
from certsynth.synthesis.clifford import read_tableau, synthesize_clifford
from certsynth.synthesis.search.network import Network
from certsynth.synthesis.search.paulis import MOST_QUBITS, Paulis
from certsynth.synthesis.search.shortening import Shortener
from certsynth.synthesis.search.tune import E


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
    return all(g.label not in NON_CLIFFORD for g in natives) or _determinant(target) % step != 0


def _networks(target: Matrix, gate_set: GateSet, paulis: Paulis, effort: int, progress: Progress) -> Iterator[Network]:
    """Solutions from ever wider beams, each with no more blocks than those before it."""
    # Only targets that get this far pay for loading numba.
    from certsynth.synthesis.search.rotations import Descent
    from certsynth.synthesis.search.spectra import embeddings

    pair, longest, spare = embeddings(target), 1 << 30, 0
    budget = E("BUD", 15_000_000) * 3 ** (effort - 1) * (4 if paulis.qubits > 5 else 1)
    for attempt in count():
        beam = 2 << attempt
        progress(f"searching with a beam of {beam}")
        descent = Descent(paulis, gate_set, beam, budget, attempt)
        descent.run(pair, attempt % 2 == 0, longest)
        budget -= descent.spectra.work
        if E("V", 0):
            print(beam, descent.spectra.work, [round(s / 1000, 1) for s in map(float, descent.scores)])
        yield from descent.networks
        if descent.networks:
            longest = len(descent.networks[0].kinds)
        spare += longest < 1 << 30
        if budget < descent.spectra.work or spare > effort or beam > 50 * 3**effort:
            return


def _find(target: Matrix, shortener: Shortener, effort: int, progress: Progress) -> None:
    gate_set, paulis = shortener.gate_set, shortener.paulis
    if (tableau := read_tableau(target)) is not None:
        networks = [Network(paulis, (), (), tableau)]
    elif gate_set.ring.dyadic and not _is_hopeless(target, gate_set, paulis.qubits, shortener.up_to_phase):
        networks = list(_networks(target, gate_set, paulis, effort, progress))
    else:
        return
    progress("routing")
    for network in sorted(networks[::-1], key=lambda network: len(network.kinds))[:2]:
        shortener.route(network, 32)
    if shortener.circuit is not None:
        shortener.polish(64)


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
