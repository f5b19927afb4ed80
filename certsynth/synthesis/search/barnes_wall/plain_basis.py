"""Elementary divisors in the computational basis, which show the Hadamard gates that the Barnes–Wall lattice hides.

Monomial matrices keep that basis's lattice, so the score there is a unitary's distance from them.
"""

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.synthesis.search.barnes_wall.divisors import find_plain_divisors
from certsynth.synthesis.search.barnes_wall.lattices import Flags, Lattices, Unitaries, low_words, moves_of
from certsynth.synthesis.search.barnes_wall.screening import flag_tables, rate_flips
from certsynth.synthesis.search.pauli_network import Factor, PartialNetwork
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations.channel_kernels import F


def plain_flags(lattices: Lattices, beam: Unitaries) -> Flags:
    count, size, planes = len(beam.exponents), lattices.size, lattices.planes
    lattices.work += count * planes**2 * (size + 8) * size**2 // 32 + 2_000
    valuations, directions = np.empty((count, size), dtype=np.int64), np.zeros((count, size, planes), dtype=np.int64)
    find_plain_divisors(low_words(beam.numerators.swapaxes(1, 3)), valuations, directions)
    return Flags(4 * beam.exponents[:, None] - valuations, directions)


def falls_of(lattices: Lattices, plain: Flags) -> Array:
    """How far a quarter turn can lower each score, for each nonzero X part of its axis."""
    gains = np.empty((len(plain.divisors), lattices.size - 1), dtype=np.int64)
    lattices.work += len(gains) * (lattices.size**3 // 8 + 2_000)
    for divisors, directions, row in zip(*plain, gains, strict=True):
        rate_flips(*flag_tables(directions, divisors), row)
    return 4 * gains - 2 * lattices.size


def _best_turn(lattices: Lattices, unitary: Unitaries) -> tuple[int, Unitaries] | None:
    """The axis of the quarter turn that lowers the score most, and the unitary after it, if any lowers it."""
    plain, qubits = plain_flags(lattices, unitary), lattices.paulis.qubits
    x = int(falls_of(lattices, plain).argmax()) + 1
    # Up to a monomial matrix, the turns with this X part are a real one and a complex one.
    axes = np.array([x << qubits | x & -x, x << qubits][: 1 + ("s" in lattices.gate_set.gates)])
    turned = lattices.children(unitary, 0 * axes, moves_of(F, 0 * axes, 0 * axes, axes))
    scores = plain_flags(lattices, turned).scores
    best = int(scores.argmin())
    return (int(axes[best]), turned.at([best])) if scores[best] < plain.scores[0] else None


def sparsest(ends: PartialNetwork, rest: Matrix, lattices: Lattices) -> PartialNetwork:
    """The moves that leave `rest`, and then the quarter turns that bring it nearest to a monomial matrix.

    What a descent leaves is often a sparse matrix between two Clifford operators, which make it dense.
    """
    unitary, failures = lattices.of(rest), 0
    turns, other_end = last, first = list[Factor](), list[Factor]()
    while failures < 2:
        if found := _best_turn(lattices, unitary):
            turns.append(Factor("", (), (found[0],)))
            unitary, failures = found[1], 0
        else:
            unitary, failures, turns, other_end = unitary.adjoints(), failures + 1, other_end, turns
    if "hh" in lattices.gate_set.gates:  # Its Hadamard gates come in pairs.
        first, last = first[: len(first) & -2], last[: len(last) & -2]
    return ends._replace(first=(*ends.first, *first), last=(*ends.last, *last))
