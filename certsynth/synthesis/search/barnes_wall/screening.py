"""Compiled estimates, over GF(2), of how much a move shrinks the elementary divisors.

Modulo π the lattice is a space of 2^n bits, on which each axis P acts by N(P) = (1 − P)/(1 + i). N(Z) creates a wire
in the label of a basis vector, N(X) removes it, and N(P) is the sum over P's factors, plus 1 for each Y. A move about
the commuting axes A, B, … can shrink only the directions in the image of N(A)N(B)⋯. The unitary orders all directions
by their divisors, as a flag. The move's *gain* is the sum of the divisors at which that image meets the flag.
"""

import numpy as np

from certsynth.synthesis.compiled import compiled
from certsynth.synthesis.search.barnes_wall.neighbours import byte_sums, convert, coordinate_tables, sum_pivots
from certsynth.synthesis.search.paulis import Array

AXIS_BITS = 12

_BLOCK = 128  # So many candidates are eliminated side by side.
_WITHOUT_WIRE = np.array([sum(1 << label for label in range(64) if not label >> wire & 1) for wire in range(6)])


@compiled
def _act(wire: int, is_x: int, vector: int) -> int:
    """N(X) or N(Z) on a wire, counted from the lowest bit, times a vector."""
    without: int = _WITHOUT_WIRE[wire]
    return vector >> (1 << wire) & without if is_x else (vector & without) << (1 << wire)


@compiled
def _image(a: int, b: int, n: int, ones: Array, basis: Array) -> int:
    """Put in basis[0] a basis of the image under two axes, of which 0 is none. Returns its dimension."""
    size = 1 << n
    for k in range(size):
        basis[0, k] = 1 << k
    for axis in (a, b):
        if axis:
            for k in range(size):
                basis[1, k] = basis[0, k] & -(ones[axis >> n & axis] & 1)
            for is_x in range(2):
                for wire in range(n):
                    if axis >> is_x * n + wire & 1:
                        for k in range(size):
                            basis[1, k] ^= _act(wire, is_x, basis[0, k])
            rank = 0
            for k in range(size):
                vector = basis[1, k]
                if vector:
                    basis[0, rank], rank = vector, rank + 1
                    for other in range(size):
                        basis[1, other] ^= vector & -(basis[1, other] & vector & -vector != 0)
            size = rank
    return size


@compiled
def _tabulate(basis: Array, rank: int, to_flag: Array, n: int, parts: Array) -> None:
    """Tabulate, in the flag's coordinates, how N acts on a basis.

    parts[0] is by the Z factors of an axis, parts[1] by its X factors, and parts[2] by the parity of its Y factors.
    """
    zero = n - n
    for k in range(rank):
        parts[2, k, 1] = convert(to_flag, zero, zero, basis[0, k])
        for is_x in range(2):
            for wire in range(n):
                image = convert(to_flag, zero, zero, _act(wire, is_x, basis[0, k]))
                for label in range(1 << wire):
                    parts[is_x, k, (1 << wire) + label] = parts[is_x, k, label] ^ image


@compiled
def _code(a: int, b: int, c: int) -> int:
    """The least basis of a span, in one word, given that of a part and the least axis that completes it."""
    if c < b:
        a, b, c = (c, min(a, a ^ c), min(b, b ^ c)) if c < a else (a, c, min(b, b ^ c))
    return (a << AXIS_BITS | b) << AXIS_BITS | c


@compiled
def rate_extensions(to_flag: Array, gains: Array, spaces: Array, axes: Array, n: int, ones: Array, found: Array) -> int:
    """Rate each way to add one of `axes` to one of some spaces of commuting axes, and return how many there are.

    A space is its least basis (A, B), with leading zeros for the axes that it lacks. Each entry of `found` is the
    larger space's least basis, less its gain shifted above that. The tables are those of `flag_tables`.
    """
    size, count = 1 << n, 0
    basis, chosen, parts = np.empty((2, size), np.int64), np.empty_like(axes), np.zeros((3, size, size), np.int64)
    vectors, totals = np.empty((size, 1, _BLOCK), np.int64), np.empty(_BLOCK, np.int64)
    for space in range(len(spaces)):
        a, b, fitting = spaces[space, 0], spaces[space, 1], 0
        dual_a, dual_b = a >> n | (a & size - 1) << n, b >> n | (b & size - 1) << n
        for j in range(len(axes)):
            c = axes[j]
            odd = c & dual_a | (c & dual_b) << 16
            for step in (8, 4, 2, 1):
                odd ^= odd >> step
            chosen[np.uint64(fitting)] = c
            fitting += (odd & 0x10001 == 0) & (c ^ a >= c) & (c ^ b >= c)
        rank = _image(a, b, n, ones, basis)
        _tabulate(basis, rank, to_flag, n, parts)
        for start in range(0, fitting, _BLOCK):
            block = min(_BLOCK, fitting - start)
            for j in range(block):
                c = chosen[start + j]
                x, z = c >> n & 63, c & size - 1 & 63
                odd = ones[x & z] & 1
                for k in range(rank):
                    vectors[k, 0, j] = parts[0, k, z] ^ parts[1, k, x] ^ parts[2, k, odd]
            sum_pivots(vectors, rank, block, gains, totals)
            for j in range(block):
                found[count + j] = _code(a, b, chosen[start + j]) - (totals[j] << 3 * AXIS_BITS)
            count += block
    return count


@compiled
def flag_tables(directions: Array, divisors: Array) -> tuple[Array, Array]:
    """The tables that give a vector's coordinates in a flag, last direction first, and that sum their divisors."""
    size = len(divisors)
    flag, rising = np.zeros((size, 1), np.int64), np.empty(size, np.int64)
    for place in range(size):
        rising[place] = divisors[size - 1 - place]
        for word in directions[size - 1 - place]:
            flag[place, 0] ^= word
    return coordinate_tables(flag), byte_sums(rising)


@compiled
def rate_flips(to_flag: Array, gains: Array, totals: Array) -> None:
    """For a flag in the computational basis, set totals[x − 1] to the gain of mixing each row r with r ⊕ x."""
    size = len(totals) + 1
    vectors, zero = np.empty((size // 2, 1, size - 1), np.int64), size - size
    for x in range(1, size):
        rank = zero
        for row in range(size):
            if row < row ^ x:
                vectors[rank, 0, x - 1] = convert(to_flag, zero, zero, 1 << row | 1 << (row ^ x))
                rank += 1
    sum_pivots(vectors, size // 2, size - 1, gains, totals)
