"""Compiled loops that apply a move to a unitary, and find its elementary divisors in the Barnes–Wall basis.

A matrix is an array [row, plane, column] of numerators over Z[ω], or over Z[i] if it has two planes. They wrap around,
which is harmless: elimination on pivots of least valuation is exact modulo a power of 2. Valuations count factors of
the prime π = 1 + ω, of which 1 + i has two and 2 has four. See `pauli_rotations` for the layout of a move.
"""

import numpy as np

from certsynth.synthesis.compiled import compiled
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations.channel_kernels import TOFFOLI

_MOST_VALUATION = 4 * 60  # The bits above this one are spoilt by dividing.

_Number = tuple[int, int, int, int]


@compiled
def _add(out: Array, row: int, matrix: Array, source: int, power: int) -> None:
    """Add ω^power times a row of the matrix to a row of `out`."""
    planes = matrix.shape[1]
    for plane in range(planes):
        moved = plane + power * planes // 4
        to, sign = moved & planes - 1, -1 if moved & planes else 1
        for k in range(matrix.shape[2]):
            out[row, to, k] += sign * matrix[source, plane, k]


@compiled
def _add_pauli(out: Array, matrix: Array, axis: int, power: int, n: int, ones: Array) -> None:
    """Add ω^power times the signed axis times the matrix."""
    x, power = axis >> n & len(matrix) - 1, power + 4 * (axis >> 2 * n)
    for source in range(len(matrix)):
        _add(out, source ^ x, matrix, source, power + 2 * ones[x & axis] + 4 * ones[source & axis])


@compiled
def _copy(out: Array, matrix: Array, factor: int) -> None:
    flat, source = out.reshape(-1), matrix.reshape(-1)
    for k in range(len(flat)):
        flat[k] = factor * source[k]


@compiled
def apply_move(out: Array, spare: Array, matrix: Array, move: Array, n: int, ones: Array) -> int:
    """Set `out` to the move times the matrix, times 2 to the power that is returned."""
    zero, scale = n - n, 0  # A literal would make numba compile the callees once more.
    _copy(out, matrix, zero + 1)
    for step in range(1, 4):
        if move[step]:
            _copy(spare, out, zero + 1)
            _add_pauli(out, spare, move[step], zero, n, ones)
            if move[0] != TOFFOLI:
                _add_pauli(out, spare, zero, 1 + step // 3, n, ones)
                _add_pauli(out, spare, move[step], 5 + step // 3, n, ones)
            scale += 1
    if move[0] == TOFFOLI:
        _copy(spare, matrix, zero + 4)
        _add_pauli(out, spare, zero, zero + 4, n, ones)
        return 2
    return scale


@compiled
def change_basis(matrix: Array, spare: Array, n: int) -> None:
    """Replace U by the transpose of (1 + i)^n B⁻¹ U B, where B is the n-th tensor power of [[1, 0], [1, 1 + i]]."""
    size, planes = len(matrix), matrix.shape[1]
    half, flat = planes // 2 * size, matrix.reshape(size, -1)
    for side in range(2):
        for wire in range(n):
            for low in range(size):
                if not low >> wire & 1:
                    high = low | 1 << wire
                    scaled, summed, sign = (high, low, 1) if side else (low, high, -1)
                    one, other = flat[scaled], flat[summed]
                    for k in range(2 * half):
                        other[k] += sign * one[k]
                    real, imaginary = one[:half], one[half:]
                    for k in range(half):
                        real[k], imaginary[k] = real[k] - imaginary[k], real[k] + imaginary[k]
        if not side:
            _copy(spare, matrix, side + 1)
            for row in range(size):
                for plane in range(planes):
                    for column in range(size):
                        matrix[row, plane, column] = spare[column, plane, row]


@compiled
def _entry(matrix: Array, row: int, column: int, shift: int) -> _Number:
    """An entry over 2^shift, in 64 bits."""
    zero = shift - shift
    if matrix.shape[1] == 2:
        return matrix[row, 0, column] >> shift, zero, matrix[row, 1, column] >> shift, zero
    x = matrix[row]
    return x[0, column] >> shift, x[1, column] >> shift, x[2, column] >> shift, x[3, column] >> shift


@compiled
def _times(x: _Number, y: _Number) -> _Number:
    (a, b, c, d), (e, f, g, h) = x, y
    return (
        a * e - b * h - c * g - d * f,
        a * f + b * e - c * h - d * g,
        a * g + b * f + c * e - d * h,
        a * h + b * g + c * f + d * e,
    )


@compiled
def _digit(x: _Number, place: int) -> int:
    """The digit of π^place, for a place below 4 and a number that has no lower digit."""
    a, b, c, d = x
    return (a ^ b ^ c ^ d, b ^ d, c ^ d, d)[place] & 1


@compiled
def _two_over(x: _Number) -> _Number:
    """2/x, for an x that 2 does not divide: the product of its other conjugates, over half its norm."""
    a, b, c, d = x
    others = _times(_times((a, -d, -c, -b), (a, -b, c, -d)), (a, d, -c, b))
    norm = _times(x, others)[0]
    others = 2 * others[0], 2 * others[1], 2 * others[2], 2 * others[3]
    while not norm & 1:
        norm, others = norm >> 1, (others[0] >> 1, others[1] >> 1, others[2] >> 1, others[3] >> 1)
    inverse = norm
    for _ in range(5):  # Newton's method doubles the bits that are right, from three.
        inverse *= 2 - norm * inverse
    return inverse * others[0], inverse * others[1], inverse * others[2], inverse * others[3]


@compiled
def _pivot(matrix: Array, done: int, valuation: int) -> tuple[int, int, int]:
    """The least valuation, from this one up, in the rows after the first `done`; and a row and column that have it."""
    while valuation < _MOST_VALUATION:
        shift, flat, bits = valuation >> 2, matrix[done:].reshape(-1), 0
        for k in range(matrix.shape[2]):
            if _digit(_entry(matrix, done, k, shift), valuation & 3):
                return valuation, done, k
        for k in range(len(flat)):
            bits |= flat[k]
        if not bits >> shift & 1:
            while valuation < _MOST_VALUATION and not bits >> (valuation >> 2) & 1:
                valuation = (valuation | 3) + 1
            continue
        for row in range(done + 1, len(matrix)):
            for k in range(matrix.shape[2]):
                if _digit(_entry(matrix, row, k, shift), valuation & 3):
                    return valuation, row, k
        valuation += 4 // matrix.shape[1]
    return valuation, done, done


@compiled
def _eliminate(matrix: Array, multiples: Array, valuations: Array, directions: Array) -> None:
    """Set the valuations of the elementary divisors, in rising order, and each pivot's row over the pivot modulo 2.

    Those that the words are too short for get the greatest valuation, and a row of the identity.
    """
    size, planes = len(matrix), matrix.shape[1]
    flat, terms = matrix.reshape(size, -1), multiples.reshape(planes, -1)
    zero = valuation = size - size
    unused = -1
    for done in range(size):
        valuation, row, column = _pivot(matrix, done, valuation)
        valuations[done], shift = valuation, valuation >> 2
        if valuation == _MOST_VALUATION:
            directions[done, 0] = unused & -unused
            unused &= unused - 1
            continue
        unused ^= 1 << column
        factor = _two_over(_entry(matrix, row, column, shift))
        for k in range(size):
            a, b, c, d = _times(factor, _entry(matrix, row, k, shift))
            a, b, c, d = a >> 1, b >> 1, c >> 1, d >> 1
            if planes == 2:
                multiples[0, 0, k], multiples[0, 1, k], multiples[1, 0, k], multiples[1, 1, k] = a, c, -c, a
            else:
                for power in range(4):
                    multiples[power, 0, k], multiples[power, 1, k] = a, b
                    multiples[power, 2, k], multiples[power, 3, k] = c, d
                    a, b, c, d = -d, a, b, c
        for plane in range(planes):
            bits = zero
            for k in range(size):
                bits |= (multiples[0, plane, k] & 1) << k
            directions[done, plane] = bits
        for k in range(flat.shape[1]):
            flat[row, k] = flat[done, k]
        for later in range(done + 1, size):
            a, b, c, d = _entry(matrix, later, column, zero)
            if planes == 2:
                for k in range(flat.shape[1]):
                    flat[later, k] -= a * terms[0, k] + c * terms[1, k]
            else:
                for k in range(flat.shape[1]):
                    flat[later, k] -= a * terms[0, k] + b * terms[1, k] + c * terms[2, k] + d * terms[3, k]


@compiled
def apply_moves(matrices: Array, parents: Array, moves: Array, n: int, ones: Array, children: Array) -> None:
    """Set each child to its move times its parent, times a power of 2."""
    spare = np.empty_like(matrices[0])
    for j in range(len(moves)):
        apply_move(children[j], spare, matrices[parents[j]], moves[j], n, ones)


@compiled
def find_divisors(matrices: Array, n: int, valuations: Array, directions: Array) -> None:
    """For each matrix U, which is used up, find the Smith normal form of (1 + i)^n B⁻¹ U B.

    directions[j, k] is the column that belongs to valuations[j, k], modulo 2, as a word of bits for each plane.
    """
    planes = matrices.shape[2]
    spare, multiples = np.empty_like(matrices[0]), np.empty((planes, planes, 1 << n), np.int64)
    for j in range(len(matrices)):
        change_basis(matrices[j], spare, n)
        _eliminate(matrices[j], multiples, valuations[j], directions[j])


@compiled
def find_plain_divisors(transposes: Array, valuations: Array, directions: Array) -> None:
    """The same in the computational basis, for the matrices with these transposes."""
    size, planes = transposes.shape[1], transposes.shape[2]
    multiples = np.empty((planes, planes, size), np.int64)
    for j in range(len(transposes)):
        _eliminate(transposes[j], multiples, valuations[j], directions[j])
