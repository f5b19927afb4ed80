"""Which of the eleven groups hold a unitary. By the paper's theorem, its entries decide."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from certsynth.algebra.matrix import Integers, Matrix
from certsynth.algebra.phase import omega_power
from certsynth.algebra.rings import Ring
from certsynth.circuits.gate_sets import GATE_SETS, GateSet
from certsynth.circuits.gates import gate, width
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import circuit_matrix

Place = tuple[int, int]


@cache
def matrix_of(label: str) -> Matrix:
    """The matrix of a gate such as `h` or `ccx`."""
    return circuit_matrix([gate(label, *range(width(label)))], width(label))


def _turned(planes: Integers, power: int) -> list[Integers]:
    """The coordinates of ω^power times a matrix."""
    return [planes[(k - power) % 4] if (k - power) % 8 < 4 else -planes[(k - power) % 4] for k in range(4)]


def _outside(ring: Ring, planes: Sequence[Integers], denominator: int) -> NDArray[np.bool_]:
    a, b, c, d = planes
    outside = np.zeros(a.shape, dtype=np.bool_)
    for allowed, (left, right) in zip(ring.adjoined, ((b, d), (c, 0), (b, -d)), strict=True):
        if not allowed:
            outside |= left != right
    forbidden = denominator // (denominator & -denominator) if ring.dyadic else denominator
    if forbidden > 1:
        for plane in planes:
            outside |= (plane if forbidden < 1 << 62 else plane.astype(object)) % forbidden != 0
    return outside


def _first(where: NDArray[np.bool_]) -> Place:
    return divmod(int(where.argmax()), len(where[0]))


def misfits(gate_set: GateSet, matrix: Matrix, power: int = 0) -> tuple[Place, ...]:
    """Entries that keep ω^power · matrix out of the group, or none if it is inside.

    One entry is enough, except that a "super" group may need two: one outside its ring, and one outside √2 times it.
    """
    a, b, c, d = planes = _turned(matrix.planes, power)
    outside = _outside(gate_set.ring, planes, matrix.denominator)
    if gate_set.name == "classical":
        outside |= (a != 0) & (a != matrix.denominator)
    if not outside.any():
        return ()
    if not gate_set.with_root:
        return (_first(outside),)
    outside_root = _outside(gate_set.ring, (b - d, a + c, b + d, c - a), matrix.denominator)  # Those of √2 · matrix.
    if not outside_root.any():
        return ()
    both = outside & outside_root
    return (_first(both),) if both.any() else (_first(outside), _first(outside_root))


def holds(gate_set: GateSet, matrix: Matrix) -> bool:
    """Whether the gate set expresses this unitary, of any dimension, given an ancilla."""
    return not misfits(gate_set, matrix)


def candidate_powers(unitary: Unitary, up_to_phase: bool) -> Sequence[int]:
    """The k for which ω^k · unitary.matrix is wanted, with the unitary's own phase first."""
    own = omega_power(unitary.phase)
    if up_to_phase:
        return [((own or 0) + k) % 8 for k in range(8)]
    return [] if own is None else [own]


def groups_holding(unitary: Unitary, up_to_phase: bool = False) -> list[GateSet]:
    """The groups that hold the unitary or, if `up_to_phase`, a multiple of it by a root of unity."""
    powers = candidate_powers(unitary, up_to_phase)
    matrix = unitary.matrix
    last_row = Matrix(matrix.planes[:, -1:], matrix.denominator)  # It alone rules most candidates out, and quickly.
    return [
        group
        for group in GATE_SETS.values()
        if any(not misfits(group, last_row, k) and not misfits(group, matrix, k) for k in powers)
    ]


@cache
def includes(small: GateSet, large: GateSet) -> bool:
    """Whether the group `small` lies within `large`."""
    return all(holds(large, matrix_of(label)) for label in small.gates)


def minimal(groups: Sequence[GateSet]) -> list[GateSet]:
    """Those of the groups that include no other of them."""
    return [
        group
        for group in GATE_SETS.values()
        if group in groups and not any(other != group and includes(other, group) for other in groups)
    ]
