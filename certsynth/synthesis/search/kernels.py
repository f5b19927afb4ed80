"""The compiled inner loop of the search for rotations: conjugating a spectrum, and measuring the result.

See `spectra` for the layout of a spectrum, and `moves` for that of a move. `ones` is the table of bit counts.
numba widens every integer result to 64 bits; the casts to int32 let it use vectors of twice as many lanes.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np

from certsynth.synthesis.search.paulis import Array

LANES = 32
KINDS = ("t", "ccx", "ch", "f")
T, TOFFOLI, CH, F = range(len(KINDS))

_Function = TypeVar("_Function", bound=Callable[..., Any])


def compiled(function: _Function) -> _Function:
    try:
        return cast(_Function, numba.njit(function, cache=True))
    except RuntimeError:  # No folder for the cache is writable.
        return cast(_Function, numba.njit(function))


@compiled
def power(p: int, q: int, n: int, ones: Array) -> int:
    """The k for which the product of the axes p and q is i^k times the axis p ^ q."""
    r = p ^ q
    k: int = ones[p >> n & p] + ones[q >> n & q] - ones[r >> n & r] + 2 * ones[q >> n & p]
    return k & 3


@compiled
def _turn(spectrum: Array, p: int, quarter: bool, n: int, ones: Array) -> None:
    """Conjugate by exp(−iπP/4) if `quarter`, and otherwise by exp(−iπP/8)."""
    for u in range(spectrum.shape[1]):
        if power(p, u, n, ones) == 1:
            v = u ^ p
            for k in range(LANES):
                a, b, c, d = spectrum[0, u, k], spectrum[1, u, k], spectrum[0, v, k], spectrum[1, v, k]
                spectrum[0, u, k] = -c if quarter else b - d
                spectrum[1, u, k] = -d if quarter else np.int32(a - c) >> 1
                spectrum[0, v, k] = a if quarter else b + d
                spectrum[1, v, k] = b if quarter else np.int32(a + c) >> 1


@compiled
def _reflect(plane: Array, a: int, b: int, c: int, n: int, ones: Array) -> None:
    """Conjugate by I − (I + A)(I + B)(I + C)/4.

    An axis Q that does not commute with all three loses half the sum of QW, over the four products W of them that
    commute with Q.
    """
    for q in range(len(plane)):
        s = ones[(a >> n & q) ^ (q >> n & a)] & 1
        t = ones[(b >> n & q) ^ (q >> n & b)] & 1
        u = ones[(c >> n & q) ^ (q >> n & c)] & 1
        pivot, v, w, mixes_v, mixes_w = (a, b, c, t, u) if s else (b, a, c, s, u) if t else (c, a, b, s, t)
        q1, q2 = q ^ v ^ pivot * mixes_v, q ^ w ^ pivot * mixes_w
        q3 = q ^ q1 ^ q2
        if (s | t | u) & (q < q1) & (q < q2) & (q < q3):
            k1 = power(q, q ^ q1, n, ones) + power(v, pivot * mixes_v, n, ones)
            k2 = power(w, pivot * mixes_w, n, ones)
            k3 = k1 + k2 + power(q1, q ^ q2, n, ones)
            e1, e2, e3 = 1 - (k1 & 2), 1 - (k2 + power(q, q ^ q2, n, ones) & 2), 1 - (k3 & 2)
            for k in range(LANES):
                x0, x1, x2, x3 = plane[q, k], plane[q1, k], plane[q2, k], plane[q3, k]
                half = np.int32(x0 + e1 * x1 + e2 * x2 + e3 * x3) >> 1
                plane[q, k] = x0 - half
                plane[q1, k] = x1 - e1 * half
                plane[q2, k] = x2 - e2 * half
                plane[q3, k] = x3 - e3 * half


@compiled
def advance(spectra: Array, parents: Array, moves: Array, n: int, ones: Array, children: Array, marks: Array) -> None:
    """Apply each move to its parent. `children` has room for every result, or for one at a time.

    In each lane, marks[j] gains the bitwise OR of either plane, and the number of nonzero coefficients.
    """
    last = spectra.shape[1] - 1
    for j in range(len(moves)):
        child = children[j % len(children)]
        source, copy = spectra[parents[j]].reshape(-1), child.reshape(-1)
        for k in range(len(source)):
            copy[k] = source[k]
        if moves[j, 0] == TOFFOLI:
            for plane in range(len(child)):
                _reflect(child[plane], moves[j, 1], moves[j, 2], moves[j, 3], n, ones)
        else:
            for step in range(1, 4):
                if moves[j, step]:
                    _turn(child, moves[j, step], step == 3, n, ones)
        for q in range(child.shape[1]):
            for k in range(LANES):
                a, b = child[0, q, k], child[last, q, k]
                marks[j, 0, k] |= a
                marks[j, 1, k] |= b
                marks[j, 2, k] += a | b != 0
