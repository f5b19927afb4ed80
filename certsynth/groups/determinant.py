"""Determinants of unitaries over D[ω]. Each is a power of ω, and is held as that power."""

from math import gcd

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import width
from certsynth.errors import InternalError
from certsynth.groups.membership import matrix_of

_PRIME = 17  # Modulo 17, ω ↦ 2 is a ring homomorphism on D[ω] that tells the eight powers of ω apart.
_POWERS = [pow(2, k, _PRIME) for k in range(8)]


def determinant_power(matrix: Matrix) -> int:
    """The k in 0..7 for which the determinant of this unitary over D[ω] is ω^k."""
    a, b, c, d = (matrix.planes % _PRIME).astype(np.int32)
    rows = a + 2 * b + 4 * c + 8 * d
    determinant = pow(matrix.denominator, -matrix.dimension, _PRIME)
    while len(rows) and determinant:
        # Only the pivot's row and column are reduced: the other entries gain at most 16² a round.
        column = rows[:, 0] % _PRIME
        top = int(column.argmax())
        if top:
            rows[[0, top]], column[[0, top]] = rows[[top, 0]], column[[top, 0]]
        determinant = determinant * int(-column[0] if top else column[0]) % _PRIME
        pivot_row = rows[0, 1:] % _PRIME * pow(int(column[0]), _PRIME - 2, _PRIME) % _PRIME
        rows = rows[1:, 1:]
        if column[1:].any():
            rows -= np.outer(column[1:], pivot_row)
    if determinant not in _POWERS:
        raise InternalError("a determinant was asked of a matrix that is not a unitary over Z[1/√2, i]")
    return _POWERS.index(determinant)


def determinant_step(gate_set: GateSet, qubits: int) -> int:
    """The divisor s of 8 for which ancilla-free circuits on this many qubits have just the determinants ω^(sk)."""
    fitting = [label for label in gate_set.gates if width(label) <= qubits]
    return gcd(8, *(determinant_power(matrix_of(label)) << (qubits - width(label)) for label in fitting))
