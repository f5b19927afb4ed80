"""Compiled tests that pick, out of all rotations, the few that lower the exponent of many lanes.

Only the two leading digits of each coefficient matter here. top[Q] has one bit for each lane, set where Q's coefficient
has that lane's full exponent, and second[Q] holds the next digit. Each test reads a sample of the axes with a nonzero
`top`: rows[1:], of which there are rows[0].
"""

from certsynth.synthesis.search.kernels import LANES, compiled, power
from certsynth.synthesis.search.paulis import Array

_REFUSED = -2 * LANES


@compiled
def _count(lanes: int) -> int:
    """The number of bits set among 32."""
    pairs = lanes - (lanes >> 1 & 0x55555555)
    nibbles = (pairs & 0x33333333) + (pairs >> 2 & 0x33333333)
    return (nibbles + (nibbles >> 4) & 0x0F0F0F0F) * 0x01010101 >> 24 & 63


@compiled
def rate_axes(top: Array, second: Array, order: Array, n: int, ones: Array, rows: Array, out: Array) -> None:
    """Sample the rows in rounds that each cover every lane, using up `order`, and then rate each axis P.

    out[0, P] is mainly the number of lanes that a T rotation about P lowers, less the number that it raises.
    out[1, P] has the lanes in which QP is a top coefficient whenever Q is one that commutes with P. No Toffoli rotation
    with P among its axes can lower any other lane.
    """
    size, before = 0, -1
    while before < size:
        before, covered = size, 0
        for i in range(len(order)):
            q = order[i]
            if q and top[q] & ~covered and size + 1 < len(rows):
                covered |= top[q]
                size += 1
                rows[size], order[i] = q, 0
    rows[0] = size
    for p in range(len(top)):
        stays = rises = unpaired = pairs = 0
        for i in range(1, size + 1):
            q = rows[i]
            here, there, mixed = top[q], top[q ^ p], -(ones[(p >> n & q) ^ (q >> n & p)] & 1)
            rises |= (here ^ there) & mixed
            stays |= here & ~mixed | (second[q] ^ second[q ^ p]) & mixed
            unpaired |= here & ~there & ~mixed
            pairs += _count(here & there & mixed)
        out[0, p] = 16 * (LANES - _count(stays | rises) - _count(rises)) + pairs
        out[1, p] = ~unpaired & (1 << LANES) - 1


@compiled
def _gain(
    top: Array, second: Array, rows: Array, a: int, b: int, c: int, falls: int, floor: int, n: int, ones: Array
) -> int:
    """How many of the lanes `falls` a Toffoli rotation lowers, less how many it raises, unless that is at most `floor`.

    With c = 0 it is an upper bound for every rotation that has the axes a and b.
    """
    rises = 0
    for i in range(1, rows[0] + 1):
        q = rows[i]
        s = ones[(a >> n & q) ^ (q >> n & a)] & 1
        t = ones[(b >> n & q) ^ (q >> n & b)] & 1
        u = ones[(c >> n & q) ^ (q >> n & c)] & 1
        if c == 0 and s | t:
            continue
        v, w = (b ^ a * t, c ^ a * u) if s else (a, c ^ b * u) if t else (a, b)
        t0, t1, t2, t3 = top[q], top[q ^ v], top[q ^ w], top[q ^ v ^ w]
        # Each of the four coefficients loses half their signed sum. All become even only if all or none are odd, and
        # the sum is then 2 or 0 modulo 4.
        full = t0 & t1 & t2 & t3
        wrong = second[q] ^ second[q ^ v] ^ second[q ^ w] ^ second[q ^ v ^ w]
        if not power(q, w, n, ones) + power(q ^ v, w, n, ones) & 2:
            wrong ^= full
        if c == 0:
            falls &= ~((wrong | ~full) & t0)
        elif s | t | u:
            falls &= ~(wrong | (t0 | t1 | t2 | t3) & ~full)
            rises |= t0 ^ t1 ^ t2 ^ t3
        else:
            falls &= ~t0
        if not falls or _count(falls) - _count(rises) <= floor:
            return _REFUSED
    return _count(falls) - _count(rises)


@compiled
def best_triples(
    top: Array, second: Array, rows: Array, hopes: Array, ranked: Array, rank: Array, n: int, ones: Array, found: Array
) -> int:
    """Keep in `found`, as rows (gain, A, B, C), the commuting triples of `ranked` axes that gain most.

    `hopes` is out[1] of `rate_axes`. Each space is met once, by its basis of least `rank`. Returns the number of tests.
    """
    worst = tests = 0
    floor = found[0, 0]
    for j in range(len(ranked)):
        for i in range(j):
            a, b = ranked[i], ranked[j]
            both = hopes[a] & hopes[b] & hopes[a ^ b]
            if rank[a ^ b] < j or ones[(a >> n & b) ^ (b >> n & a)] & 1 or not both or _count(both) <= floor:
                continue
            tests += 1
            if _gain(top, second, rows, a, b, a ^ a, both, floor, n, ones) <= floor:
                continue
            tests += (len(ranked) - j) // 16
            for k in range(j + 1, len(ranked)):
                c = ranked[k]
                if (ones[(a >> n & c) ^ (c >> n & a)] | ones[(b >> n & c) ^ (c >> n & b)]) & 1:
                    continue
                falls = both & hopes[c] & hopes[a ^ c] & hopes[b ^ c] & hopes[a ^ b ^ c]
                if rank[a ^ c] < k or rank[b ^ c] < k or rank[a ^ b ^ c] < k or not falls or _count(falls) <= floor:
                    continue
                tests += 1
                gain = _gain(top, second, rows, a, b, c, falls, floor, n, ones)
                if gain > floor:
                    found[worst, 0], found[worst, 1], found[worst, 2], found[worst, 3] = gain, a, b, c
                    for m in range(len(found)):
                        if found[m, 0] < found[worst, 0]:
                            worst = m
                    floor = found[worst, 0]
    return tests
