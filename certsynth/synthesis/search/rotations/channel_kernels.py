"""The compiled inner loop of the beam search: a Pauli rotation applied to a channel representation, and its exponents.

See `channel_representation` for the layout of a channel, and `pauli_rotations` for that of a move. `ones` is the table
of bit counts. numba widens every integer result to 64 bits; the casts to int32 let a vector hold twice as many entries.
"""

import numpy as np

from certsynth.synthesis.compiled import compiled
from certsynth.synthesis.search.paulis import Array

COLUMNS = 32
KINDS = ("t", "ccx", "ch", "f")
T, TOFFOLI, CH, F = range(len(KINDS))


@compiled
def power(p: int, q: int, n: int, ones: Array) -> int:
    """The k for which the product of the axes p and q is i^k times the axis p ^ q."""
    r = p ^ q
    k: int = ones[p >> n & p] + ones[q >> n & q] - ones[r >> n & r] + 2 * ones[q >> n & p]
    return k & 3


@compiled
def _rotate(channel: Array, p: int, quarter: bool, n: int, ones: Array) -> None:
    """Conjugate by exp(−iπP/4) if `quarter`, and otherwise by exp(−iπP/8). P may have a sign."""
    sense, p = 1 + 2 * (p >> 2 * n), p & channel.shape[1] - 1
    for u in range(channel.shape[1]):
        if power(p, u, n, ones) == sense:
            v = u ^ p
            for k in range(COLUMNS):
                a, b, c, d = channel[0, u, k], channel[1, u, k], channel[0, v, k], channel[1, v, k]
                channel[0, u, k] = -c if quarter else b - d
                channel[1, u, k] = -d if quarter else np.int32(a - c) >> 1
                channel[0, v, k] = a if quarter else b + d
                channel[1, v, k] = b if quarter else np.int32(a + c) >> 1


@compiled
def _reflect(channel: Array, a: int, b: int, c: int, n: int, ones: Array) -> None:
    """Conjugate by I − (I + A)(I + B)(I + C)/4, where the three have distinct highest bits.

    An axis Q that does not commute with all three loses half the sum of QW, over the four products W of them that
    commute with Q.
    """
    leading = 0
    for bit in range(2 * n):
        leading |= ((a >> bit == 1) | (b >> bit == 1) | (c >> bit == 1)) << bit
    for base in range(channel.shape[1]):
        if base & leading:
            continue
        s = ones[(a >> n & base) ^ (base >> n & a)] & 1
        t = ones[(b >> n & base) ^ (base >> n & b)] & 1
        u = ones[(c >> n & base) ^ (base >> n & c)] & 1
        pivot, v, w = (a, b, c) if s else (b, a, c) if t else (c, a, b)
        with_v, with_w = pivot * (s & t), pivot * ((s | t) & u)
        kv, kw = power(v, with_v, n, ones), power(w, with_w, n, ones)
        v, w = v ^ with_v, w ^ with_w
        for side in range(2 * (s | t | u)):
            q = base ^ pivot * side
            k1 = kv + power(q, v, n, ones)
            e1 = 1 - (k1 & 2)
            e2 = 1 - (kw + power(q, w, n, ones) & 2)
            e3 = 1 - (k1 + kw + power(q ^ v, w, n, ones) & 2)
            for j in range(len(channel)):
                for k in range(COLUMNS):
                    x0, x1 = channel[j, q, k], channel[j, q ^ v, k]
                    x2, x3 = channel[j, q ^ w, k], channel[j, q ^ v ^ w, k]
                    half = np.int32(x0 + e1 * x1 + e2 * x2 + e3 * x3) >> 1
                    channel[j, q, k] = x0 - half
                    channel[j, q ^ v, k] = x1 - e1 * half
                    channel[j, q ^ w, k] = x2 - e2 * half
                    channel[j, q ^ v ^ w, k] = x3 - e3 * half


@compiled
def _note(totals: Array, k: int, a: np.int32, b: np.int32, size: np.int32) -> np.int32:
    """Add an entry of column k to the summary of its channel, and to the size of its row."""
    totals[0, k] |= a
    totals[1, k] |= b
    totals[2, k] += a | b != 0
    return np.int32(size + np.int32(np.int32(abs(a)) >> 5) + np.int32(np.int32(abs(b)) >> 3))


@compiled
def _mixed(size: np.int32) -> int:
    mixed = int(size) * 0x1E3779B97F4A7C15
    return (mixed ^ mixed >> 31) * 0x3F58476D1CE4E5B9 >> 32


@compiled
def summarise_turns(channels: Array, parents: Array, moves: Array, n: int, ones: Array, summary: Array) -> None:
    """The summaries that `apply_moves` gives for T moves, in half the time, since no child is stored."""
    totals = np.zeros((3, COLUMNS), np.int32)
    for j in range(len(moves)):
        channel, p, digest = channels[parents[j]], moves[j, 1], 0
        for u in range(channel.shape[1]):
            sense, size = power(p, u, n, ones), np.int32(0)
            if sense & 1:
                for k in range(COLUMNS):
                    a = np.int32(channel[1, u, k] + np.int32(np.int32(sense - 2) * channel[1, u ^ p, k]))
                    b = np.int32(channel[0, u, k] + np.int32(np.int32(sense - 2) * channel[0, u ^ p, k]))
                    size = _note(totals, k, a, np.int32(b >> 1), size)
            else:
                for k in range(COLUMNS):
                    size = _note(totals, k, channel[0, u, k], channel[1, u, k], size)
            digest += _mixed(size)
        for part in range(3):
            for k in range(COLUMNS):
                summary[j, part, k], totals[part, k] = totals[part, k], 0
        summary[j, 3, 0] = digest


@compiled
def apply_moves(
    channels: Array, parents: Array, moves: Array, n: int, ones: Array, children: Array, summary: Array
) -> None:
    """Apply each move to its parent. `children` has room for every result, or for one at a time.

    In each column, summary[j] gains the bitwise OR of either plane, and the number of nonzero coefficients. Last comes
    a hash of the rows' sizes, whatever their order.
    """
    last = channels.shape[1] - 1
    for j in range(len(moves)):
        child = children[j % len(children)]
        source, copy = channels[parents[j]].reshape(-1), child.reshape(-1)
        for k in range(len(source)):
            copy[k] = source[k]
        if moves[j, 0] == TOFFOLI:
            _reflect(child, moves[j, 1], moves[j, 2], moves[j, 3], n, ones)
        else:
            for step in range(1, 4):
                if moves[j, step]:
                    _rotate(child, moves[j, step], step == 3, n, ones)
        totals, digest = summary[j], 0
        for q in range(child.shape[1]):
            size = np.int32(0)
            for k in range(COLUMNS):
                size = _note(totals, k, child[0, q, k], child[last, q, k], size)
            digest += _mixed(size)
        summary[j, 3, 0] = digest
