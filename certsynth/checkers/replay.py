"""The replay verifier: checks a certsynth certificate with exact integers and the standard library alone.

Run it by itself as `python replay.py CERT_OR_FOLDER...` (Python 3.9 or later). The rules and their names are those of
docs/certificate-format.md. The file reads top to bottom: arithmetic, simulation, reading, rules, claims, command line.
Every list of operations or moves is in time order.
"""
# ruff: noqa: B905 (Python 3.9 has no `zip(strict=...)`.)

from __future__ import annotations

import json
import os
import re
import sys
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate, chain, product, zip_longest
from math import gcd
from struct import Struct
from typing import Any, NamedTuple, NoReturn

LIMITS = {"bytes": 2**28, "depth": 200, "qubits": 4096, "digits": 100_000, "gates": 50_000_000, "amplitudes": 2**26}
STATUS = dict.fromkeys(("json", "version", "limit", "shape"), "malformed") | {"budget": "undecided"}
EXIT = {"verified": 0, "rejected": 1, "malformed": 2, "undecided": 3}

# A gate is its number of wires and a list of moves on its levels: (SWAP, p, q) exchanges two levels, (MIX, p, q)
# applies H to them, and (TURN, p, k) multiplies level p by ω^k. All three are symmetric matrices.
SWAP, MIX, TURN, MATRIX = range(4)
H, S, T = (MIX, 0, 1), (TURN, 1, 2), (TURN, 1, 1)
GATES: dict[str, tuple[int, list[tuple[int, int, int]]]] = {
    "neg": (0, [(TURN, 0, 4)]),
    "i": (0, [(TURN, 0, 2)]),
    "omega": (0, [(TURN, 0, 1)]),
    "x": (1, [(SWAP, 0, 1)]),
    "y": (1, [(SWAP, 0, 1), (TURN, 0, 6), S]),
    "z": (1, [(TURN, 1, 4)]),
    "s": (1, [S]),
    "t": (1, [T]),
    "h": (1, [H]),
    "wh": (1, [H, (TURN, 0, 1), T]),
    "sx": (1, [H, S, H]),
    "f": (1, [S, H, (TURN, 1, 3), H, (TURN, 1, 3), H, (TURN, 0, 7), T]),  # F = ω⁻¹ SHTSHTSHS
    "hh": (2, [H, (MIX, 2, 3), (MIX, 0, 2), (MIX, 1, 3)]),
    "swap": (2, [(SWAP, 1, 2)]),
    "cx": (2, [(SWAP, 2, 3)]),
    "ch": (2, [(MIX, 2, 3)]),
    "ccx": (3, [(SWAP, 6, 7)]),
}
ADJOINT = {name: name for name in GATES}
for _name in ("i", "omega", "s", "t", "wh", "sx", "f"):
    _wires, _moves = GATES[_name]
    GATES[_name + "dg"] = (_wires, [(kind, p, -q % 8 if kind == TURN else q) for kind, p, q in reversed(_moves)])
    ADJOINT |= {_name: _name + "dg", _name + "dg": _name}

# Gates, generators, and the forms that entries [a, b, c, d] may take, where n stands for -b. The first four sets are
# the monomial ones: their entries are integers.
GATE_SETS = {
    "classical": ("x cx ccx", "x", "a000"),
    "signed": ("x cx ccx z", "x neg", "a000"),
    "monomial-i": ("x cx ccx s", "x neg i", "a0c0"),
    "monomial-omega": ("x cx ccx t", "x neg i omega", "abcd"),
    "integral": ("x cx ccx hh", "x neg hh", "a000"),
    "super-integral": ("x cx ccx h", "x neg hh", "a000 0b0n"),
    "real": ("x cx ccx h ch", "x neg h", "ab0n"),
    "imaginary": ("x cx ccx f", "x neg f", "ab0b"),
    "gaussian": ("x cx ccx wh s", "x neg i wh", "a0c0"),
    "super-gaussian": ("x cx ccx h s", "x neg i wh", "a0c0 0b0d"),
    "clifford-t": ("x z s h t cx", "x neg i omega h", "abcd"),
}
EXTRA_GENERATORS = {"super-integral": ("h *",), "super-gaussian": ("omega", "omegadg")}
ZETA = {"classical": 0, "signed": 4, "monomial-i": 2, "monomial-omega": 1}  # as powers of ω


class Verdict(NamedTuple):
    """The outcome of a check. `message` is the claim in words if it is verified, and otherwise "place: cause"."""

    status: str
    rule: str
    message: str


class Failure(Exception):
    """A rule that does not hold. Its arguments are the rule's name and the message."""


def fail(rule: str, place: str, expected: str, found: str) -> NoReturn:
    raise Failure(rule, f"{place}: expected {expected}, found {found}")


def show(value: Any) -> str:
    """Any JSON value, short and safe for a terminal."""
    if isinstance(value, (list, dict)):
        return f"{'a list' if isinstance(value, list) else 'an object'} of length {len(value)}"
    if isinstance(value, int) and value.bit_length() > 128:
        return f"{'-' * (value < 0)}<{value.bit_length()}-bit integer>"
    return json.dumps(value[:60] + "..." if isinstance(value, str) and len(value) > 60 else value)


# ---------------------------------------------------------------------------------------------------------- Arithmetic

Value = tuple[int, int, int, int, int]  # (a, b, c, d, k) is (a + bω + cω² + dω³)/√2^k.
Rows = list[Sequence[Value]]
ZERO, ONE = (0, 0, 0, 0, 0), (1, 0, 0, 0, 0)


def turn(value: Value, power: int) -> Value:
    """The value times ω^power."""
    a, b, c, d, k = value
    if power & 1:
        a, b, c, d = -d, a, b, c
    if power & 2:
        return (c, d, -a, -b, k) if power & 4 else (-c, -d, a, b, k)
    return (-a, -b, -c, -d, k) if power & 4 else (a, b, c, d, k)


def lift(value: Value, exponent: int) -> Value:
    """The same number over √2^exponent, which is no less than its own denominator. √2 = ω − ω³."""
    a, b, c, d, k = value
    if (exponent - k) & 1:
        a, b, c, d = b - d, a + c, b + d, c - a
    shift = (exponent - k) >> 1
    return (a << shift, b << shift, c << shift, d << shift, exponent)


def lowest(value: Value) -> Value:
    """The same number with its least exponent."""
    a, b, c, d, k = value
    if (a ^ c | b ^ d) & 1 or not k:
        return value
    bits = a | b | c | d
    if not bits:
        return ZERO
    shift = min((bits & -bits).bit_length() - 1, k >> 1)
    a, b, c, d, k = a >> shift, b >> shift, c >> shift, d >> shift, k - 2 * shift
    if (a ^ c | b ^ d) & 1 or not k:
        return (a, b, c, d, k)
    return ((b - d) >> 1, (a + c) >> 1, (b + d) >> 1, (c - a) >> 1, k - 1)


def mix(u: Value, v: Value) -> tuple[Value, Value]:
    """(u + v)/√2 and (u − v)/√2."""
    a, b, c, d, k = u if u[4] >= v[4] else lift(u, v[4])
    e, f, g, h, _ = v if v[4] == k else lift(v, k)
    return (a + e, b + f, c + g, d + h, k + 1), (a - e, b - f, c - g, d - h, k + 1)


def times(u: Value, v: Value, plus: Value = ZERO) -> Value:
    """uv + plus, where `plus` is zero or has the exponent of uv."""
    a, b, c, d, _ = plus
    for power in range(4):
        if factor := u[power]:
            e, f, g, h, _ = turn(v, power)
            a, b, c, d = a + factor * e, b + factor * f, c + factor * g, d + factor * h
    return (a, b, c, d, u[4] + v[4])


class Number(NamedTuple):
    """An element of Q(ω) in lowest terms, so that equal numbers are equal tuples. The numerator's exponent is 0."""

    numerator: Value
    denominator: int

    def __str__(self) -> str:
        entry = self.numerator[:4] if any(self.numerator[1:]) else self.numerator[:1]
        text = ", ".join(map(show, entry))
        return (f"[{text}]" if entry[1:] else text) + f"/{show(self.denominator)}" * (self.denominator > 1)


def number(value: Value, denominator: int = 1) -> Number:
    a, b, c, d, k = lift(value, value[4] + value[4] % 2)
    denominator <<= k // 2
    g = gcd(denominator, a, b, c, d)
    return Number((a // g, b // g, c // g, d // g, 0), denominator // g)


class Matrix:
    """A square matrix over Q(ω): the nonzero numerators of each column, by row, and their least common denominator."""

    def __init__(self, columns: list[dict[int, Value]], denominator: int) -> None:
        g = gcd(denominator, *(x for column in columns for value in column.values() for x in value))
        self.denominator = denominator // g
        self.columns = [
            {i: (a // g, b // g, c // g, d // g, 0) for i, (a, b, c, d, _) in column.items()} for column in columns
        ]

    def adjoint(self) -> Matrix:
        columns: list[dict[int, Value]] = [{} for _ in self.columns]
        for j, column in enumerate(self.columns):
            for i, (a, b, c, d, _) in column.items():
                columns[i][j] = (a, -d, -c, -b, 0)
        return Matrix(columns, self.denominator)


# ---------------------------------------------------------------------------------------------------------- Simulation


class Op(NamedTuple):
    """A wire operation, a level operation, a call, or a whole matrix acting on some wires."""

    name: str
    wires: tuple[int, ...] = ()  # All that it touches: the gate's own, then the controls.
    controls: tuple[int, ...] = ()  # The value that each control must have.
    levels: tuple[int, ...] = ()
    matrix: Matrix | None = None

    def moved(self, wires: Sequence[int] | Mapping[int, int]) -> Op:
        return Op(self.name, tuple([wires[w] for w in self.wires]), *self[2:])

    def __str__(self) -> str:
        own = len(self.wires) - len(self.controls)
        tests = ["!" * (1 - value) + str(w) for w, value in zip(self.wires[own:], self.controls)]
        levels = [f"[{','.join(map(show, self.levels))}]"] if self.levels else []
        return show(" ".join([self.name, *map(str, self.wires[:own]), *["if"] * bool(tests), *tests, *levels]))


# (kind, mask, p, q) acts on the basis states whose bits under the mask are p (or q), whatever their other bits.
Move = tuple[int, int, Any, Any]


def bit(wire: int, n: int) -> int:
    """A wire's bit in a basis state. The first n wires spell a matrix index; any others lie above them."""
    return 1 << (n - 1 - wire if wire < n else wire)


def spread(bits: Iterable[int], base: int = 0) -> list[int]:
    """`base` plus each subset of the bits, in the order of a matrix index."""
    states = [base]
    for b in bits:
        states = [state | value for state in states for value in (0, b)]
    return states


@lru_cache(maxsize=4096)
def bits_of(mask: int) -> list[int]:
    return [1 << i for i in range(mask.bit_length()) if mask >> i & 1]


@lru_cache(maxsize=65536)
def gate_moves(op: Op, n: int) -> list[Move]:
    if op.name == "h *":
        return [(MIX, 1, 0, 1)]
    size, moves = GATES[op.name]
    bits = [bit(wire, n) for wire in op.wires]
    levels = op.levels or spread(bits[:size], sum(b * value for b, value in zip(bits[size:], op.controls)))
    mask = (1 << n) - 1 if op.levels else sum(bits)
    return [(kind, mask, levels[p], q if kind == TURN else levels[q]) for kind, p, q in moves]


def moves_of(ops: Iterable[Op], n: int) -> list[Move]:
    moves: list[Move] = []
    for op in ops:
        if op.matrix:
            states = spread(bit(wire, n) for wire in op.wires)
            moves.append((MATRIX, states[-1], states, op.matrix))
        else:
            moves += gate_moves(op, n)
    return moves


def inverse(ops: Sequence[Op]) -> list[Op]:
    return [
        op._replace(matrix=op.matrix.adjoint()) if op.matrix else Op(ADJOINT.get(op.name, op.name), *op[1:])
        for op in reversed(ops)
    ]


def afford(amplitudes: int, budget: int, place: str) -> None:
    if amplitudes > budget:
        fail("budget", place, f"at most {show(budget)} amplitudes (limit `amplitudes`)", show(amplitudes))


class Columns:
    """Some columns of the product of some moves, kept as the nonzero rows.

    A row is one Value, divided by `scale`. Each of its four integers packs that coefficient of every column, `width`
    bits apart, so that one addition serves all the columns. The product and its Galois conjugates are unitary, so no
    coefficient exceeds scale × √2^k. `reserve` keeps the width above that bound: a slot never reaches its neighbour.
    """

    def __init__(self, moves: list[Move], inputs: Sequence[int], budget: int, place: str, parts: int = 1) -> None:
        """`parts` such batches share the budget."""
        self.inputs, self.budget, self.place, self.parts = inputs, budget, place, parts
        self.width, self.scale, self.top = 16, 1, 0  # No row's exponent is above `top`.
        self.rows = self.identity()
        for kind, mask, p, q in moves:
            rows = self.rows
            if kind == SWAP:
                pair, flip = (p, q), p ^ q
                self.rows = {i ^ flip if i & mask in pair else i: row for i, row in rows.items()}
            elif kind == TURN:
                for i in rows:
                    if i & mask == p:
                        rows[i] = turn(rows[i], q)
            elif kind == MIX:
                self.mix(mask, p, q)
            else:
                self.multiply(mask, p, q)

    def identity(self) -> dict[int, Value]:
        return {x: (self.scale << slot * self.width, 0, 0, 0, 0) for slot, x in enumerate(self.inputs)}

    def bias(self) -> int:
        """The top bit of each slot. Adding it makes every slot non-negative, so that none borrows from the next."""
        return int.from_bytes((bytes(self.width // 8 - 1) + b"\x80") * len(self.inputs), "little")

    def unpack(self, packed: int, bias: int) -> list[int]:
        size, half = self.width // 8, 1 << self.width - 1
        data = (packed + bias).to_bytes(size * len(self.inputs), "little")
        return [int.from_bytes(data[i : i + size], "little") - half for i in range(0, len(data), size)]

    def reserve(self, growth: int) -> None:
        """Make room for the coefficients to gain this many bits: cancel twos, then widen the slots if need be."""
        if self.scale.bit_length() + self.top // 2 + growth + 2 > self.width:
            bias = self.bias()
            ones = bias >> self.width - 1
            for i, (a, b, c, d, k) in self.rows.items():
                bits, shift = (a + bias) | (b + bias) | (c + bias) | (d + bias), 0
                while shift < k // 2 and not bits & ones << shift:
                    shift += 1
                self.rows[i] = (a >> shift, b >> shift, c >> shift, d >> shift, k - 2 * shift)
            self.top = max(row[4] for row in self.rows.values())
            needed = self.scale.bit_length() + self.top // 2 + growth + 2
            if needed + 8 > self.width:
                self.widen(8 * (needed * 5 // 32 + 3), bias)

    def widen(self, width: int, bias: int) -> None:
        self.afford(len(self.rows), width)
        size, padding = self.width // 8, bytes((width - self.width) // 8)
        slots = Struct(f"{size}s" * len(self.inputs))

        def spaced(biased: int) -> int:
            return int.from_bytes(padding.join(slots.unpack(biased.to_bytes(slots.size, "little"))), "little")

        wide_bias = spaced(bias)
        for i, row in self.rows.items():
            a, b, c, d = (packed and spaced(packed + bias) - wide_bias for packed in row[:4])
            self.rows[i] = (a, b, c, d, row[4])
        self.width = width

    def afford(self, rows: int, width: int) -> None:
        afford(self.parts * rows * len(self.inputs) * (1 + width // 128), self.budget, self.place)

    def mix(self, mask: int, p: int, q: int) -> None:
        self.reserve(1)
        self.top += 1
        rows, pair, others = self.rows, (p, q), ~mask
        rests = {i & others for i in rows if i & mask in pair}
        self.afford(max(len(rows), 2 * len(rests)), self.width)
        for rest in rests:
            i, j = rest | p, rest | q
            u, v = rows[i], rows[j] = mix(rows.get(i, ZERO), rows.get(j, ZERO))
            if not (u[0] or u[1] or u[2] or u[3]):
                del rows[i]
            if not (v[0] or v[1] or v[2] or v[3]):
                del rows[j]

    def multiply(self, mask: int, states: list[int], matrix: Matrix) -> None:
        self.reserve(matrix.denominator.bit_length())
        self.scale *= matrix.denominator
        columns, rows = dict(zip(states, matrix.columns)), dict[int, Value]()
        for state, row in self.rows.items():
            rest, row = state & ~mask, lift(row, self.top)
            for i, entry in columns[state & mask].items():
                rows[rest | states[i]] = times(entry, row, rows.get(rest | states[i], ZERO))
            self.afford(len(rows), self.width)
        self.rows = {i: row for i, row in rows.items() if any(row[:4])}

    def disturbed(self) -> int | None:
        """An input that does not come out as it went in, if there is one."""
        identity = self.identity()
        for i, _ in self.rows.items() ^ identity.items():
            row = self.rows.get(i, ZERO)
            for found, expected in zip(row, lift(identity.get(i, ZERO), row[4])):
                if difference := found - expected:
                    return self.inputs[((difference & -difference).bit_length() - 1) // self.width]
        return None

    def numerators(self, exponent: int) -> list[dict[int, Value]]:
        """Each column's nonzero entries, by row, over scale × √2^exponent."""
        columns, bias = [dict[int, Value]() for _ in self.inputs], self.bias()
        for i, row in self.rows.items():
            for column, a, b, c, d in zip(columns, *(self.unpack(packed, bias) for packed in row[:4])):
                if a or b or c or d:
                    column[i] = (*lift((a, b, c, d, row[4]), exponent)[:4], 0)
        return columns


def image(ops: Sequence[Op], n: int, state: int, budget: int, place: str) -> defaultdict[int, Number]:
    """The amplitudes of what the operations make of one basis state."""
    column = Columns(moves_of(ops, n), [state], budget, place)
    return defaultdict(lambda: number(ZERO), {i: number(row, column.scale) for i, row in column.rows.items()})


def disturbed_by_monomial(moves: list[Move], free: list[int], touched: int) -> int | None:
    """Run every input at once: bit x of a wire's integer is the wire's value on input x, and likewise for the phase."""
    start, size = dict.fromkeys(bits_of(touched), 0), 1
    for b in free:
        start = {other: plane | plane << size for other, plane in start.items()}
        start[b], size = ((1 << size) - 1) << size, 2 * size
    planes, phase, everywhere = dict(start), [0, 0, 0], (1 << size) - 1

    def where(mask: int, value: int) -> int:
        hit = everywhere
        for b in bits_of(mask):
            hit &= planes[b] if value & b else everywhere ^ planes[b]
        return hit

    for kind, mask, p, q in moves:
        if kind == SWAP:
            flips = bits_of(p ^ q)
            hit = where(mask, p) | where(mask, q) if flips[1:] else where(mask ^ flips[0], p)
            for b in flips:
                planes[b] ^= hit
        else:
            hit, carry = where(mask, p), 0
            for digit, plane in enumerate(phase):
                term = hit if q >> digit & 1 else 0
                phase[digit], carry = plane ^ term ^ carry, plane & term | carry & (plane ^ term)
    for wrong in chain((planes[b] ^ start[b] for b in start), phase):
        if wrong:
            x = (wrong & -wrong).bit_length() - 1
            return sum(b for i, b in enumerate(free) if x >> i & 1)
    return None


def disturbed(moves: list[Move], clean: int, budget: int, place: str) -> int | None:
    """A basis state with the `clean` bits at 0 that the moves do not fix, if there is one."""
    touched = mixed = 0
    for kind, mask, p, q in moves:
        touched |= mask
        mixed |= p ^ q if kind == MIX else mask if kind == MATRIX else 0
    free = bits_of(touched & ~clean)
    afford((1 + len(bits_of(touched)) // 64) << len(free), budget, place)
    if not mixed:
        return disturbed_by_monomial(moves, free, touched)
    free = sorted(free, key=lambda b: not b & mixed)  # Inputs that get mixed share their rows, so they go together.
    batch = min(max(7, len(bits_of(mixed))), 9)
    inner, outer = free[:batch], free[batch:]
    for choice in product(*((0, b) for b in outer)):
        state = Columns(moves, spread(inner, sum(choice)), budget, place, 1 << len(outer)).disturbed()
        if state is not None:
            return state
    return None


def compare(
    rule: str, place: str, found: Sequence[Op], expected: Sequence[Op], clean: Iterable[int], budget: int, n: int = 0
) -> None:
    """Require two lists to agree on every input with the clean wires at 0. Level operations span the first n wires."""
    if found == expected:
        return
    mask = sum(bit(wire, n) for wire in clean)
    state = disturbed(moves_of([*found, *inverse(expected)], n), mask, budget, place)
    if state is not None:
        got, wanted = image(found, n, state, budget, place), image(expected, n, state, budget, place)
        output = min(i for i in {*got, *wanted} if got[i] != wanted[i])
        wires = sorted({*range(n), *(wire for op in chain(found, expected) for wire in op.wires)})
        source, sink = ("".join("01"[bool(s & bit(wire, n))] for wire in wires) for s in (state, output))
        path = f"from |{source}> to |{sink}> on wires {wires}" if wires else "as the global phase"
        fail(rule, place, f"amplitude {wanted[output]} {path}", str(got[output]))


def peel(left: Sequence[Op], right: Sequence[Op], ancillas: Collection[int]) -> tuple[list[Op], list[Op]]:
    """Strip the operations that both circuits begin with, and then those that both end with."""
    sides = [list(left), list(right)]
    for _ in () if set(right).isdisjoint(left) else ("first", "last"):
        queues = [defaultdict[int, deque[int]](deque) for _ in sides]
        for side, queue in zip(sides, queues):
            for index, op in enumerate(side):
                for wire in op.wires:
                    queue[wire].append(index)
        (one, two), todo, gone = queues, list(queues[0]), set[tuple[int, int]]()
        while todo:
            wire = todo.pop()
            if one[wire] and two[wire] and (op := sides[0][one[wire][0]]) == sides[1][two[wire][0]]:
                heads = {(one[w][0], two[w][0]) for w in op.wires}
                if len(heads) == 1 and not any(w in ancillas for w in op.wires):
                    for w in op.wires:
                        gone |= {(0, one[w].popleft()), (1, two[w].popleft())}
                    todo += op.wires
        sides = [[op for i, op in enumerate(side) if (s, i) not in gone][::-1] for s, side in enumerate(sides)]
    return sides[0], sides[1]


# ------------------------------------------------------------------------------------------------------------- Reading


def is_a(kind: type, value: Any, place: str) -> Any:
    if type(value) is not kind:
        names = {dict: "an object", list: "a list", str: "a string", int: "an integer", bool: "true or false"}
        fail("shape", place, names[kind], show(value))
    return value


def fields(value: Any, place: str, names: str) -> list[Any]:
    keys = names.split()
    for key in is_a(dict, value, place):
        if key not in keys:
            fail("shape", place, f"only the fields {', '.join(keys)}", show(key))
    if len(value) < len(keys):
        fail("shape", place, f"the field {next(key for key in keys if key not in value)}", "none")
    return [value[key] for key in keys]


def integer(value: Any, place: str, least: int = 0, below: int | None = None) -> int:
    if type(value) is not int or value < least or (below is not None and value >= below):
        bounds = f"of at least {least}" if below is None else f"from {least} to {show(below - 1)}"
        fail("shape", place, f"an integer {bounds}", show(value))
    return value


def items(value: Any, place: str, length: int | None = None, least: int = 0) -> list[tuple[Any, str]]:
    """A list's members, each with its place."""
    if len(is_a(list, value, place)) < least or length not in (None, len(value)):
        fail("shape", place, "a non-empty list" if length is None else f"a list of length {show(length)}", show(value))
    return [(item, f"{place}[{index}]") for index, item in enumerate(value)]


def one_of(value: Any, place: str, names: Collection[str]) -> str:
    if type(value) is not str or value not in names:
        fail("shape", place, f"one of {', '.join(names)}", show(value))
    return value


def entry(value: Any, place: str) -> Value:
    if type(value) is int:
        return (value, 0, 0, 0, 0)
    if type(value) is not list or list(map(type, value)) != [int] * 4:
        fail("shape", place, "an integer or a list of four integers", show(value))
    return (value[0], value[1], value[2], value[3], 0)


class Operand(NamedTuple):
    place: str
    phase: Fraction  # in units of π
    n: int
    dimension: int
    ops: list[Op]  # the body
    matrix: Matrix | None


class Listing:
    """A list of operations, with the first place where it stands. Equal lists share one, and are checked once."""

    def __init__(self, place: str, ops: list[Op], clean: range) -> None:
        self.place, self.ops, self.clean = place, ops, clean


class Block(NamedTuple):
    wires: int
    means: list[Op]
    gates: Listing
    touched: set[int]  # by `means`
    counts: Counter[str]
    depth: int


class Step(NamedTuple):
    place: str
    right: bool
    apply: Listing
    exponent: int
    gates: dict[str, Listing]  # `do` and `undo`, where it has them


Pass = list[tuple[str, list[int], "list[Op] | None"]]  # each piece's place, `take` and `put`
NATURAL = "(?:0|[1-9][0-9]*)"
OPERATION = re.compile(
    rf"(?P<name>\w+)(?:(?P<wires>(?: {NATURAL})*)(?: if(?P<controls>(?: !?{NATURAL})+))?"
    rf"| \[(?P<levels>{NATURAL}(?:,{NATURAL})*)\])",
    re.ASCII,
)
FORMS = {"w": "a wire operation", "c": "a call", "l": "a level operation", "*": '"h *"', "s": "a scalar"}


class Reader:
    """Turns JSON into checked shapes. A claim is read in full before any rule is tried."""

    def __init__(self, limits: Mapping[str, int]) -> None:
        self.limits, self.budget = limits, limits["amplitudes"]
        self.blocks: dict[str, Block] = {}
        self.circuits: list[Listing] = []  # every list that may hold calls
        self.known: dict[tuple[Any, ...], Any] = {}

    def limit(self, name: str, value: int, place: str) -> int:
        if value > self.limits[name]:
            fail("limit", place, f"at most {show(self.limits[name])} (limit `{name}`)", show(value))
        return value

    def decimal(self, text: str) -> int:
        """Convert by halves, which is quick and clear of Python's own limit on digits."""
        if text[0] == "-":
            return -self.decimal(text[1:])
        if self.limit("digits", len(text), "an integer") <= 600:
            return int(text)
        half = len(text) // 2
        return int(self.decimal(text[:-half]) * 10**half + self.decimal(text[-half:]))

    def document(self, data: bytes) -> Any:
        def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            if len(result := dict(pairs)) < len(pairs):
                twice = Counter(key for key, _ in pairs).most_common(1)[0][0]
                fail("json", "file", "distinct keys", f"the duplicate key {show(twice)}")
            return result

        def refuse(text: str) -> NoReturn:
            fail("json", "file", "only integers as numbers", show(text))

        self.limit("bytes", len(data), "file size")
        marks = data.replace(b"\\\\", b"").replace(b'\\"', b"")
        marks = marks.translate(bytes.maketrans(b"[{]}", b"\1\1\xff\xff"), bytes(set(range(256)) - set(b'"[]{}')))
        depths = accumulate(memoryview(b"".join(marks.split(b'"')[::2])).cast("b"))  # outside the strings
        self.limit("depth", next(filter(self.limits["depth"].__lt__, depths), 0), "nesting of JSON")
        try:
            text = data.decode("utf-8-sig")
            return json.loads(
                text, object_pairs_hook=unique, parse_int=self.decimal, parse_float=refuse, parse_constant=refuse
            )
        except UnicodeDecodeError as error:
            fail("json", f"byte {error.start}", "UTF-8", error.reason)
        except json.JSONDecodeError as error:
            fail("json", f"line {error.lineno}, column {error.colno}", "JSON", f"a syntax error ({error.msg})")
        except RecursionError:
            fail("limit", "nesting of JSON", "a depth that Python can read", "more")

    def phase(self, text: Any, place: str) -> Fraction:
        if text in ("0", "1"):
            return Fraction(int(text))
        if re.fullmatch("[1-9][0-9]*/[1-9][0-9]*", is_a(str, text, place)):
            p, q = map(self.decimal, text.split("/"))
            if q > 1 and p < 2 * q and gcd(p, q) == 1:
                return Fraction(p, q)
        fail("shape", place, 'a phase: "0", "1", or "p/q" in lowest terms below 2', show(text))

    def op(self, text: str, place: str, forms: str, wires: int, dimension: int) -> Op:
        if text == "h *" and "*" in forms:
            if dimension % 2:
                fail("shape", place, 'an even dimension for "h *"', show(dimension))
            return Op(text)
        match = OPERATION.fullmatch(text) or fail("shape", place, "an operation", show(text))
        name, own, tests, listed = match.groups("")
        if name not in GATES and name not in self.blocks:
            fail("shape", place, "a gate or an earlier block", show(name))
        form = "l" if listed else "w" if own or tests or "s" not in forms else "s"
        if form not in forms or (name in self.blocks and ("c" not in forms or tests or listed)):
            fail("shape", place, " or ".join(FORMS[f] for f in forms), show(text))
        size = GATES[name][0] if name in GATES else self.blocks[name].wires
        noun, size, bound = ("level", 1 << size, dimension) if listed else ("wire", size, wires)
        indices = tuple(map(self.decimal, listed.split(",") if listed else (own + tests).replace("!", "").split()))
        controls = tuple(int(test[0] != "!") for test in tests.split())
        if len(indices) - len(controls) != size:
            fail("shape", place, f"{plural(size, noun)} for {show(name)}", show(text))
        if len(set(indices)) < len(indices) or any(index >= bound for index in indices):
            fail("shape", place, f"distinct {noun}s below {show(bound)}", show(text))
        return Op(name, levels=indices) if listed else Op(name, indices, controls)

    def ops(self, texts: Any, place: str, forms: str, wires: int, dimension: int = 0) -> list[Op]:
        """Read a list of operations, each in one of the given FORMS."""
        self.limit("gates", len(is_a(list, texts, place)), place)
        known, ops = self.known.setdefault((forms, wires, dimension), {}), list[Op]()
        for text in texts:
            if type(text) is not str or text not in known:
                at = f"{place}[{len(ops)}]"
                known[text] = self.op(is_a(str, text, at), at, forms, wires, dimension)
            ops.append(known[text])
        return ops

    def listing(
        self, texts: Any, place: str, forms: str, wires: int, clean: range = range(0), size: int = 0
    ) -> Listing:
        ops = self.ops(texts, place, forms, wires, size)
        new = Listing(place, ops, clean)
        listing: Listing = self.known.setdefault((forms, wires, clean.start, clean.stop, size, *texts), new)
        if listing is new and "c" in forms:
            self.circuits.append(new)
            calls = [self.blocks[op.name] for op in ops if op.name in self.blocks]
            for sizes in ([sum(block.counts.values()) for block in calls], [len(block.means) for block in calls]):
                self.limit("gates", len(ops) - len(calls) + sum(sizes), f"{place}, with its calls expanded")
        return listing

    def operand(self, value: Any, place: str, any_dimension: bool = False) -> Operand:
        if "rows" not in is_a(dict, value, place):
            phase, n, gates = fields(value, place, "phase qubits gates")
            n = self.limit("qubits", integer(n, f"{place}.qubits", 1), f"{place}.qubits")
            ops = self.ops(gates, f"{place}.gates", "w", n)
            return Operand(place, self.phase(phase, f"{place}.phase"), n, 1 << n, ops, None)
        phase, denominator, rows = fields(value, place, "phase denominator rows")
        columns = [dict[int, Value]() for _ in items(rows, f"{place}.rows", least=1)]
        n = self.limit("qubits", (len(rows) - 1).bit_length(), f"{place}.rows")
        if not any_dimension and (n < 1 or len(rows) != 1 << n):
            fail("shape", f"{place}.rows", "2^n rows with n at least 1", show(rows))
        for i, (row, row_place) in enumerate(items(rows, f"{place}.rows")):
            for column, (item, at) in zip(columns, items(row, row_place, len(rows))):
                if (numerator := entry(item, at)) != ZERO:
                    column[i] = numerator
        matrix = Matrix(columns, integer(denominator, f"{place}.denominator", 1))
        ops = [Op("matrix", tuple(range(n)), matrix=matrix)]
        return Operand(place, self.phase(phase, f"{place}.phase"), n, len(rows), ops, matrix)

    def block(self, value: Any, place: str) -> None:
        name, wires, clean, means, gates = fields(value, place, "name wires clean means gates")
        if not re.fullmatch("[A-Z][A-Za-z0-9_]*", is_a(str, name, f"{place}.name")) or name in self.blocks:
            fail("shape", f"{place}.name", "a new name that matches [A-Z][A-Za-z0-9_]*", show(name))
        wires = self.limit("qubits", integer(wires, f"{place}.wires", 1), f"{place}.wires")
        data = wires - integer(clean, f"{place}.clean", 0, wires)
        means = self.ops(means, f"{place}.means", "w", data)
        gates = self.listing(gates, f"{place}.gates", "wc", wires, range(data, wires))
        depth = 1 + max((self.blocks[op.name].depth for op in gates.ops if op.name in self.blocks), default=0)
        touched = {wire for op in means for wire in op.wires}
        self.blocks[name] = Block(wires, means, gates, touched, self.counts(gates), self.limit("depth", depth, place))

    def counts(self, listing: Listing) -> Counter[str]:
        total = Counter[str]()
        for name, uses in Counter(op.name for op in listing.ops).items():
            inner = self.blocks[name].counts if name in self.blocks else {name: 1}
            total.update({gate: uses * count for gate, count in inner.items()})
        return total

    def meaning(self, listing: Listing) -> list[Op]:
        """The list with each call replaced by what its block means."""
        ops: list[Op] = []
        for op in listing.ops:
            if op.name in self.blocks and (op,) not in self.known:
                self.known[op,] = [inner.moved(op.wires) for inner in self.blocks[op.name].means]
            ops += self.known[op,] if op.name in self.blocks else [op]
        return ops

    def step(self, value: Any, place: str, names: str, forms: str, dimension: int, wires: int, clean: range) -> Step:
        fields(value, place, names)
        right = one_of(value.get("side", "left"), f"{place}.side", ("left", "right")) == "right"
        apply = self.listing(value["apply"], f"{place}.apply", forms, (dimension - 1).bit_length(), size=dimension)
        if not apply.ops:
            fail("shape", f"{place}.apply", "a non-empty list", "an empty one")
        gates = {k: self.listing(value[k], f"{place}.{k}", "wc", wires, clean) for k in ("do", "undo") if k in value}
        return Step(place, right, apply, integer(value.get("exponent", 0), f"{place}.exponent"), gates)

    def reflection(self, value: Any, place: str, dimension: int, wires: int, clean: range) -> list[Step]:
        """A reflection's steps, and last its turn."""
        listed, pivot = fields(value, place, "steps turn")
        space = (dimension, wires, clean)
        steps = [self.step(v, at, "apply exponent do undo", "wl*", *space) for v, at in items(listed, f"{place}.steps")]
        steps.append(self.step(pivot, f"{place}.turn", "apply do", "l", *space))
        if len(levels := {level for op in steps[-1].apply.ops for level in op.levels}) != 2:
            fail("shape", f"{place}.turn.apply", "exactly two levels", str(len(levels)))
        return steps

    def passes(self, value: Any, start: Operand, wires: int) -> list[Pass]:
        passes = []
        for listed, pass_place in items(value, "evidence.rewrites"):
            pieces: Pass = []
            for piece, place in items(listed, pass_place):
                take, *put = fields(piece, place, "take put" if "put" in is_a(dict, piece, place) else "take")
                take = [integer(*item) for item in items(take, f"{place}.take")]
                pieces.append((place, take, self.ops(put[0], f"{place}.put", "w", wires) if put else None))
            passes.append(pieces)
        if passes and start.matrix:
            fail("shape", start.place, "a circuit operand to rewrite", "a matrix")
        return passes

    def sides(self, claim: dict[str, Any]) -> tuple[int, set[int], set[int], Operand, Operand]:
        """An identity's wires, its clean and dirty ones, and its two operands moved onto those wires."""
        wires = self.limit("qubits", integer(claim["qubits"], "claim.qubits", 1), "claim.qubits")
        clean, dirty = (
            [integer(*item, 0, wires) for item in items(claim[key], f"claim.{key}")] for key in ("clean", "dirty")
        )
        data = sorted(set(range(wires)) - {*clean, *dirty})
        if clean != sorted(clean) or dirty != sorted(dirty) or len(clean + dirty + data) > wires or not data:
            fail("shape", "claim", "disjoint, increasing lists that leave a data wire", f"{clean} and {dirty}"[:80])
        sides = []
        for key in ("left", "right"):
            side = self.operand(claim[key], f"claim.{key}")
            if side.n not in (wires, len(data)):
                fail("shape", side.place, f"{wires} qubits, or {len(data)} for the data wires", str(side.n))
            sides.append(side if side.n == wires else side._replace(ops=[op.moved(data) for op in side.ops]))
        return wires, set(clean), set(dirty), sides[0], sides[1]


# --------------------------------------------------------------------------------------------------------------- Rules


def rule_unitary(operand: Operand, budget: int) -> None:
    if not (matrix := operand.matrix):
        return
    # A unit column's squared coefficients sum to the squared denominator. By Cauchy-Schwarz, that alone gives M and
    # M†M the bound on coefficients that `Columns` relies on.
    for j, column in enumerate(matrix.columns):
        if sum(x * x for value in column.values() for x in value) != matrix.denominator**2:
            fail("unitary", operand.place, f"column {j} to have length 1", "another length")
    moves = moves_of([Op("matrix", tuple(range(operand.n)), matrix=m) for m in (matrix, matrix.adjoint())], operand.n)
    for first in range(0, operand.dimension, 128):
        wrong = Columns(moves, range(operand.dimension)[first : first + 128], budget, operand.place).disturbed()
        if wrong is not None:
            fail("unitary", operand.place, "orthonormal columns", f"that column {wrong} is not")


def rule_gate_set(circuits: list[Listing], permitted: set[str]) -> None:
    for listing in circuits:
        for op in listing.ops:
            if op.controls or (op.name not in permitted and op.name in GATES):
                place = f"{listing.place}[{listing.ops.index(op)}]"
                fail("gate-set", place, f"a plain gate of {' '.join(sorted(permitted))}", str(op))


def rule_generators(word: list[Op], gate_set: str) -> None:
    names = GATE_SETS[gate_set][1].split()
    for index, op in enumerate(word):
        if not ({op.name, ADJOINT[op.name]} & {*names} if op.levels else op.name in EXTRA_GENERATORS.get(gate_set, ())):
            fail("gate-set", f"claim.word[{index}]", f"a generator of {gate_set}", str(op))


def rule_counts(claimed: dict[str, int], counts: Counter[str]) -> None:
    for name in chain(counts, claimed):
        if claimed.get(name) != counts.get(name):
            expected, found = (show(table[name]) if name in table else "no count" for table in (counts, claimed))
            fail("counts", "claim.counts", f"{expected} for {show(name)}", found)


def rule_phase(phase: Fraction) -> list[Op]:
    """The phase, which must be a power of ω, as that many operations."""
    if 4 % phase.denominator:
        fail("phase", "claim.phase", "the phases to combine to a power of omega", f"exp(i pi {angle(phase % 2)})")
    return [Op("omega")] * (int(4 * phase) % 8)


def rule_clean(listing: Listing, blocks: dict[str, Block]) -> None:
    touched, borrowed = set[int](), set[int]()
    for op in set(listing.ops):
        if block := blocks.get(op.name):
            touched.update([op.wires[w] for w in block.touched])
            borrowed.update(op.wires[block.gates.clean.start :])
        else:
            touched.update(op.wires)
    for wire in sorted(borrowed):
        if wire not in listing.clean or wire in touched:
            found = "that the list touches it" if wire in listing.clean else "that it is no clean ancilla"
            fail("clean", listing.place, f"wire {wire} to be clean, since a call borrows it", found)


def rule_block(reader: Reader) -> None:
    for index, (name, block) in enumerate(reader.blocks.items()):
        place = f"claim.blocks[{index}] ({show(name)})"
        compare("block", place, reader.meaning(block.gates), block.means, block.gates.clean, reader.budget)


def body(operand: Operand, budget: int) -> Matrix:
    if operand.matrix:
        return operand.matrix
    afford(operand.dimension * 128, budget, operand.place)
    moves, firsts = moves_of(operand.ops, operand.n), range(0, operand.dimension, 128)
    parts = [Columns(moves, range(operand.dimension)[x : x + 128], budget, operand.place, len(firsts)) for x in firsts]
    half = (max(part.top for part in parts) + 1) // 2
    return Matrix([column for part in parts for column in part.numerators(2 * half)], 1 << half)


def rule_ring(target: Operand, power: int, budget: int) -> Rows:
    """The rows of U, which is ω^power times the target's body."""
    afford(target.dimension**2, budget, target.place)
    matrix = body(target, budget)
    if matrix.denominator & (matrix.denominator - 1):
        fail("ring", target.place, "entries in D[omega]", f"the denominator {show(matrix.denominator)}")
    k, rows = 2 * matrix.denominator.bit_length() - 2, [[ZERO] * target.dimension for _ in matrix.columns]
    for j, column in enumerate(matrix.columns):
        for i, value in column.items():
            rows[i][j] = lowest(turn((*value[:4], k), power))
    return list(rows)


class Tableau:
    """The matrix M under reduction, entry by entry in lowest terms, with a tally of the entries' exponents."""

    def __init__(self, rows: Rows) -> None:
        self.lines, self.transposed, self.n = rows, False, (len(rows) - 1).bit_length()
        self.tally = defaultdict(int, Counter(value[4] for row in rows for value in row))
        self.top = max(self.tally)

    def apply(self, step: Step) -> int:
        """Take the step, and return the new exponent. MG is the transpose of GᵀMᵀ, and Gᵀ is G's moves reversed."""
        if step.right != self.transposed:
            self.lines, self.transposed = list(zip(*self.lines)), step.right
        lines, moves = self.lines, moves_of(step.apply.ops, self.n)
        for kind, mask, p, q in reversed(moves) if step.right else moves:
            for rest in (0,) if mask + 1 >= len(lines) else [i for i in range(len(lines)) if not i & mask]:
                if kind == TURN:
                    lines[rest | p] = [value if value is ZERO else turn(value, q) for value in lines[rest | p]]
                elif kind == SWAP:
                    lines[rest | p], lines[rest | q] = lines[rest | q], lines[rest | p]
                else:
                    lines[rest | p], lines[rest | q] = zip(*map(self.mix, lines[rest | p], lines[rest | q]))
            self.top += kind == MIX
        while not self.tally[self.top]:
            self.top -= 1
        return self.top

    def mix(self, u: Value, v: Value) -> tuple[Value, Value]:
        if u is v is ZERO:
            return u, v
        tally, (x, y) = self.tally, mix(u, v)
        x, y = lowest(x), lowest(y)
        tally[u[4]] -= 1
        tally[v[4]] -= 1
        tally[x[4]] += 1
        tally[y[4]] += 1
        return x, y


def rule_exponent(rows: Rows, steps: list[Step]) -> Rows:
    """The rows that the steps leave."""
    tableau = Tableau(rows)
    for step in steps:
        if (exponent := tableau.apply(step)) != step.exponent:
            fail("exponent", f"{step.place}.exponent", str(exponent), show(step.exponent))
    return list(zip(*tableau.lines)) if tableau.transposed else tableau.lines


def rule_reduction(rows: Rows) -> None:
    for i, row in enumerate(rows):
        for j, value in enumerate(row):
            if value != (ONE if i == j else ZERO):
                fail("reduction", "evidence.steps", f"{int(i == j)} left at row {i}, column {j}", str(number(value)))


def rule_reduction_to_turn(rows: Rows, pivot: Step) -> None:
    levels = {level for op in pivot.apply.ops for level in op.levels}
    turned = Tableau([row[:1] for row in rows])
    turned.apply(pivot)
    for i, ((first, second), (value,)) in enumerate(zip(rows, turned.lines)):
        if i not in levels and (first, second) != (ZERO, ZERO):
            fail("reduction", pivot.place, f"zeros outside levels {sorted(levels)}", f"a nonzero entry at level {i}")
        if value != second:
            fail("reduction", pivot.place, f"the turn to give {number(second)} at level {i}", str(number(value)))


def unrouted(found: list[Op], meant: list[Op], n: int) -> tuple[Any, ...]:
    """An equivalent comparison, which many steps share: P C P⁻¹ acts on some levels as C does on P's images of them."""
    if not all(op.levels for op in meant):
        return tuple(found), tuple(meant)
    levels, depth = [level for op in meant for level in op.levels], 0
    for op, last in zip(found[: len(found) // 2], reversed(found)):
        if op != last or op.name not in ("x", "cx") or max(op.wires) >= n:
            break
        ((_, mask, p, q),) = gate_moves(op, n)
        levels, depth = [i ^ p ^ q if i & mask in (p, q) else i for i in levels], depth + 1
    return tuple(found[depth : len(found) - depth]), tuple([op.name for op in meant]), tuple(levels)


def rule_step_gates(reader: Reader, steps: Iterable[Step], n: int) -> None:
    seen, proved = set(), set()
    for step in steps:
        for key, gates in step.gates.items():
            if (step.apply, key, gates) not in seen:
                seen.add((step.apply, key, gates))
                found, meant = reader.meaning(gates), step.apply.ops if key == "do" else inverse(step.apply.ops)
                if (case := (unrouted(found, meant, n), gates.clean)) not in proved:
                    compare("step-gates", f"{step.place}.{key}", found, meant, gates.clean, reader.budget, n)
                    proved.add(case)


def rule_order(ops: list[Op], pieces: Pass, place: str) -> None:
    unused, latest = set(range(len(ops))), dict[int, int]()
    for piece, take, _ in pieces:
        for index in take:
            if index not in unused:
                fail("order", piece, f"an index below {len(ops)} that is not yet taken", show(index))
            unused.remove(index)
            for wire in ops[index].wires:
                if latest.get(wire, index) > index:
                    fail("order", piece, f"operation {index} before {latest[wire]} on wire {wire}", "it after")
                latest[wire] = index
    if unused:
        fail("order", place, "every operation to be taken", f"that {min(unused)} is not")


def rule_rewrite(ops: list[Op], passes: list[Pass], clean: set[int], ancillas: set[int], budget: int) -> list[Op]:
    """The circuit that the passes leave."""
    done = set()
    for index, pieces in enumerate(passes):
        rule_order(ops, pieces, f"evidence.rewrites[{index}]")
        zero, result = clean if all(ancillas.isdisjoint(op.wires) for op in ops) else set(), list[Op]()
        for place, take, put in pieces:
            taken = [ops[i] for i in take]
            if put is not None:
                # The same rewrite on other wires needs no second check.
                names = {w: i for i, w in enumerate(dict.fromkeys(w for op in taken + put for w in op.wires))}
                key = (len(put), *(op.moved(names) for op in put + taken), *(w in zero for w in names))
                if key not in done:
                    done.add(key)
                    compare("rewrite", place, *peel(put, taken, zero), zero & names.keys(), budget)
            result += taken if put is None else put
        ops = result
    return ops


def undone(steps: list[Step]) -> tuple[list[Step], list[Step]]:
    """The order in which undoing builds U: the right steps as they came, and later the left steps backwards."""
    return [step for step in steps if step.right], [step for step in reversed(steps) if not step.right]


def rule_circuit(reader: Reader, circuit: Listing, derived: Iterable[Op] | None, u: list[Op], ancillas: range) -> None:
    ops = reader.meaning(circuit)
    if derived is None or any(a != b for a, b in zip_longest(ops, derived)):
        compare("circuit", "claim.circuit", *peel(ops, u, ancillas), circuit.clean, reader.budget)


def rule_word(word: list[Op], steps: list[Step]) -> None:
    derived = (op for step in chain(*undone(steps)) for op in inverse(step.apply.ops))
    for index, (found, expected) in enumerate(zip_longest(word, derived, fillvalue="the end of the word")):
        if found != expected:
            fail("circuit", f"claim.word[{index}]", str(expected), str(found))


def rule_ancilla(ops: list[Op], clean: set[int], dirty: set[int], budget: int) -> None:
    """An operator implements some W just when it commutes with Z on each ancilla, and with X on each dirty one."""
    for wire in sorted((clean | dirty) & {wire for op in ops for wire in op.wires}):
        for name, fault in (("z", "changes it"), ("x", "depends on it"))[: 1 + (wire in dirty)]:
            pauli, mask = Op(name, (wire,)), sum(bit(w, 0) for w in clean)
            if disturbed(moves_of([pauli, *ops, pauli, *inverse(ops)], 0), mask, budget, "claim.left") is not None:
                fail("ancilla", "claim.left", f"ancilla {wire} to be left alone", f"that the operand {fault}")


class Observation(NamedTuple):
    place: str
    source: int  # Wire w is bit w.
    sink: int
    left: Number
    right: Number


def rule_amplitude(seen: Observation, left: list[Op], right: list[Op], clean: set[int], budget: int) -> None:
    if any(seen.source >> wire & 1 for wire in clean):
        fail("amplitude", f"{seen.place}.input", "the clean wires at 0", "a 1")
    for key, ops, claimed in (("left", left, seen.left), ("right", right, seen.right)):
        if (amplitude := image(ops, 0, seen.source, budget, seen.place)[seen.sink]) != claimed:
            fail("amplitude", f"{seen.place}.{key}", f"amplitude {amplitude}", str(claimed))


def rule_witness(reason: str, witness: list[Observation], ancillas: int, phase: Fraction | None) -> None:
    """`ancillas` is a mask. `phase` is left's over right's, or None if the claim is up to a phase."""
    one, two = witness[0], witness[-1]
    nonzero = one.left.numerator != ZERO or one.right.numerator != ZERO
    if reason == "differ":
        if phase is None:
            fail("witness", "evidence.witness", "a reason that holds up to a phase", show(reason))
        turned = number(turn(one.left.numerator, int(4 * phase) % 8), one.left.denominator)
        holds, needs = nonzero if 4 % phase.denominator else turned != one.right, "amplitudes that differ"
    elif reason == "not-proportional":
        pairs = ((one.left, two.right), (two.left, one.right))
        cross = {number(times(x.numerator, y.numerator), x.denominator * y.denominator) for x, y in pairs}
        holds, needs = len(cross) == 2, "amplitudes that are not proportional"
    elif reason == "leak":
        holds, needs = nonzero and bool((one.source ^ one.sink) & ancillas), "a nonzero amplitude that moves an ancilla"
    else:
        on_data = (one.source ^ two.source | one.sink ^ two.sink) & ~ancillas
        on_ancillas = (one.source ^ one.sink | two.source ^ two.sink) & ancillas
        holds = not on_data and not on_ancillas and (one.left, one.right) != (two.left, two.right)
        needs = "unequal amplitudes for the same data, with the ancillas unmoved"
    if not holds:
        fail("witness", "evidence.witness", needs, "observations that do not show that")


def fits(entries: list[Number], gate_set: str, power: int) -> bool:
    """Whether ω^power times the entries all fit the set's "entries" column."""
    numerators = [turn(x.numerator, power)[:4] for x in entries]
    if any(x.denominator > 1 if gate_set in ZETA else x.denominator & (x.denominator - 1) for x in entries):
        return False
    if gate_set == "classical" and any(a not in (0, 1) for a, *_ in numerators):
        return False
    return any(
        all((a, b, c, d) == tuple((a, b, c, d, -b, 0)["abcdn0".index(x)] for x in form) for a, b, c, d in numerators)
        for form in GATE_SETS[gate_set][2].split()
    )


def determinant(operand: Operand) -> int:
    """The power of ω that is the determinant of a unitary body over D[ω]."""
    if not operand.matrix:
        moves = moves_of(operand.ops, operand.n)
        return sum((q if kind == TURN else 4) << operand.n - bin(mask).count("1") for kind, mask, _, q in moves) % 8
    # Gaussian elimination modulo 17, where ω ↦ 2.
    size, result = operand.dimension, pow(operand.matrix.denominator, -operand.dimension, 17)
    columns = ((column.get(i, ZERO) for i in range(size)) for column in operand.matrix.columns)
    lines = [[(a + 2 * b + 4 * c + 8 * d) % 17 for a, b, c, d, _ in column] for column in columns]
    for i in range(size):
        index = next(index for index, line in enumerate(lines) if line[i])
        pivot = lines.pop(index)
        result, unit = result * (-1) ** index * pivot[i] % 17, pow(pivot[i], -1, 17)
        lines = [[(x - line[i] * unit * y) % 17 for x, y in zip(line, pivot)] if line[i] else line for line in lines]
    return [2**k % 17 for k in range(8)].index(result)


def monomial(matrix: Matrix) -> tuple[int, int]:
    """The parity of a monomial unitary over D[ω], and the product of its nonzero entries as a power of ω."""
    if any(len(column) != 1 for column in matrix.columns):
        fail("obstruction", "claim.target", "one nonzero entry in each row", "more")
    rows, swaps = [min(column) for column in matrix.columns], 0
    for j in range(len(rows)):
        while (i := rows[j]) != j:
            rows[j], rows[i], swaps = rows[i], i, swaps + 1
    powers = [turn(ONE, k) for k in range(8)]
    return swaps % 2, sum(powers.index(value) for column in matrix.columns for value in column.values()) % 8


def normalises(target: Operand, pauli: str, budget: int) -> bool:
    """Whether the body conjugates this Pauli operator to a multiple of one, by a scalar that can only be ±1."""

    def ops(letters: Iterable[str]) -> list[Op]:
        return [Op(letter.lower(), (wire,)) for wire, letter in enumerate(letters) if letter != "I"]

    conjugate = moves_of([*inverse(target.ops), *ops(pauli), *target.ops], target.n)
    others = ([*ops(letters), *sign] for letters in product("IXYZ", repeat=target.n) for sign in ([], [Op("neg")]))
    return any(disturbed(conjugate + moves_of(other, target.n), 0, budget, target.place) is None for other in others)


def rule_obstruction(claim: dict[str, Any], evidence: dict[str, Any], target: Operand, budget: int) -> None:
    name, gate_set, n = evidence["obstruction"], claim["gate_set"], target.n
    gates = GATE_SETS[gate_set][0].split()
    foreign = not claim["up_to_phase"] and 4 % target.phase.denominator  # The phase is outside Q(ω).
    powers = range(8) if claim["up_to_phase"] else [int(4 * target.phase)]

    def require(holds: object, expected: str, found: str = "otherwise") -> None:
        if not holds:
            fail("obstruction", f"evidence ({name})", expected, found)

    if name == "ring":
        columns = {j: image(target.ops, n, j, budget, target.place) for j in {j for _, j in evidence["entries"]}}
        entries = [columns[j][i] for i, j in evidence["entries"]]
        ring = "classical" if (gate_set, target.dimension, claim["ancillas"]) == ("integral", 2, "none") else gate_set
        fit = all(x.numerator == ZERO for x in entries) if foreign else any(fits(entries, ring, k) for k in powers)
        return require(not fit, f"entries that do not fit {ring}", "that they do")
    require(claim["ancillas"] == "none", "a claim about circuits without ancillas", 'ancillas "any"')
    require(not foreign, "a phase that is a power of omega", angle(target.phase))
    denominator = target.matrix.denominator if target.matrix else 1
    require(not denominator & (denominator - 1), "entries in D[omega]", f"the denominator {show(denominator)}")
    if name == "pauli":
        require(n <= 2 and not {"t", "ch", "f"} & {*gates}, "at most two qubits and only Clifford gates")
        return require(not normalises(target, evidence["pauli"], budget), "an image that is no Pauli operator", "one")
    if name == "determinant":
        power = determinant(target)
        require(power == evidence["power"], f"the power {power}", str(evidence["power"]))
        placed = [Op(gate, tuple(range(GATES[gate][0]))) for gate in gates if GATES[gate][0] <= n]
        unit = gcd(8, *(determinant(target._replace(ops=[op], matrix=None)) for op in placed))
    else:
        require(gate_set in ZETA, "one of the four monomial sets", gate_set)
        require(name == "product" or n >= 4, "at least four qubits", str(n))
        parity, power = monomial(body(target, budget))
        if name == "parity":
            return require(parity, "an odd permutation", "an even one")
        unit = gcd(8, ZETA[gate_set] << n - 1)
    require(
        all((power + (k << n)) % unit for k in powers), f"a {name} that the gates cannot reach", "one that they can"
    )


# -------------------------------------------------------------------------------------------------------------- Claims


def plural(count: int, noun: str) -> str:
    return f"{show(count)} {noun}{'s' * (count != 1)}"


def angle(phase: Fraction) -> str:
    return show(phase.numerator) + f"/{show(phase.denominator)}" * (phase.denominator > 1)


def in_words(operand: Operand, role: str, phase: Fraction = Fraction(0)) -> str:
    size, gates = show(operand.dimension), plural(len(operand.ops), "gate")
    noun = f"{size}x{size} matrix" if operand.matrix else f"{gates} on {plural(operand.n, 'qubit')}"
    return f"exp(i pi {angle(phase)}) times " * bool(phase) + f"the {role} ({noun})"


def ancillas_in_words(clean: int, dirty: int) -> str:
    counts = [f"{count} {kind}" for count, kind in ((clean, "clean"), (dirty, "dirty")) if count]
    return f"{' and '.join(counts) or 'no'} ancilla{'s' * (clean + dirty != 1)}"


def replay(reader: Reader, u: Rows, steps: list[Step], reflections: list[list[Step]], n: int) -> Iterator[Op]:
    """Check the steps, then the reflections if there are any, and return the derived circuit."""
    v, ends, middle = rule_exponent(u, steps), [], []
    for j, (*inner, pivot) in enumerate(reflections):
        pairs = (((ONE if i == j else ZERO, ZERO), (ZERO, row[j])) for i, row in enumerate(v))
        ends.append((rule_exponent(list(chain.from_iterable(pairs)), inner), pivot))
        middle += [step.gates["do"] for step in (*inner, pivot)] + [step.gates["undo"] for step in reversed(inner)]
    for end, pivot in ends:
        rule_reduction_to_turn(end, pivot)
    if reflections:
        middle.append(Listing("", [Op("x", (n,))], range(0)))
    else:
        rule_reduction(v)
    rule_step_gates(reader, steps, n)
    rule_step_gates(reader, chain.from_iterable(reflections), n + 1)
    first, last = ([step.gates["undo"] for step in side] for side in undone(steps))
    return chain.from_iterable(map(reader.meaning, first + middle + last))


def synthesis(reader: Reader, claim: dict[str, Any], evidence: dict[str, Any]) -> str:
    fields(claim, "claim", "kind gate_set adjoints ancillas phase target blocks circuit counts")
    if type(claim["gate_set"]) is list:
        names = [name for name in GATES if GATES[name][0]]
        gates = [one_of(*item, names) for item in items(claim["gate_set"], "claim.gate_set", least=1)]
        if len(set(gates)) < len(gates):
            fail("shape", "claim.gate_set", "distinct gates", "a repeat")
    else:
        gates = GATE_SETS[one_of(claim["gate_set"], "claim.gate_set", GATE_SETS)][0].split()
    adjoints = is_a(bool, claim["adjoints"], "claim.adjoints")
    c, d = (integer(count, "claim.ancillas") for count in fields(claim["ancillas"], "claim.ancillas", "clean dirty"))
    phase, target = reader.phase(claim["phase"], "claim.phase"), reader.operand(claim["target"], "claim.target")
    n, size, budget = target.n, target.dimension, reader.budget
    wires, clean = reader.limit("qubits", n + c + d, "claim.ancillas"), range(n, n + c)
    for item in items(claim["blocks"], "claim.blocks"):
        reader.block(*item)
    circuit = reader.listing(claim["circuit"], "claim.circuit", "wc", wires, clean)
    for name, count in is_a(dict, claim["counts"], "claim.counts").items():
        is_a(int, count, f"claim.counts[{show(name)}]")
    if "rewrites" in evidence:
        passes = reader.passes(fields(evidence, "evidence", "rewrites")[0], target, wires)
    else:
        fields(evidence, "evidence", "steps reflections" if "reflections" in evidence else "steps")
        listed, reflections = items(evidence["steps"], "evidence.steps"), []
        steps = [reader.step(*item, "side apply exponent undo", "wl*", size, wires, clean) for item in listed]
        if "reflections" in evidence:
            integer(c, "claim.ancillas.clean (for the flag)", 1)
            listed = items(evidence["reflections"], "evidence.reflections", size)
            reflections = [reader.reflection(*item, 2 * size, wires, clean[1:]) for item in listed]

    rule_unitary(target, budget)
    rule_gate_set(reader.circuits, {*gates, *(ADJOINT[gate] for gate in gates if adjoints)})
    rule_counts(claim["counts"], reader.counts(circuit))
    omegas = rule_phase(phase + target.phase)
    for listing in reader.circuits:
        rule_clean(listing, reader.blocks)
    rule_block(reader)
    derived: Iterable[Op] | None = None
    if "steps" in evidence:
        derived = replay(reader, rule_ring(target, len(omegas), budget), steps, reflections, n)
    elif passes:
        derived = rule_rewrite(target.ops + omegas, passes, set(clean), set(range(n, wires)), budget)
    rule_circuit(reader, circuit, derived, target.ops + omegas, range(n, wires))
    over = "{" + ", ".join(gates) + "}" if type(claim["gate_set"]) is list else claim["gate_set"]
    length = plural(sum(claim["counts"].values()), "gate")
    return (
        f"the circuit of {length} over {over}{'' if adjoints else ' without adjoints'}, "
        f"with {ancillas_in_words(c, d)}, implements exactly {in_words(target, 'target', phase)}"
    )


def word(reader: Reader, claim: dict[str, Any], evidence: dict[str, Any]) -> str:
    fields(claim, "claim", "kind gate_set phase target word")
    gate_set, phase = (
        one_of(claim["gate_set"], "claim.gate_set", GATE_SETS),
        reader.phase(claim["phase"], "claim.phase"),
    )
    target = reader.operand(claim["target"], "claim.target", any_dimension=True)
    if not target.matrix:
        fail("shape", target.place, "a matrix operand", "a circuit")
    ops = reader.ops(claim["word"], "claim.word", "l*s", target.n, target.dimension)
    listed = items(fields(evidence, "evidence", "steps")[0], "evidence.steps")
    steps = [reader.step(*item, "side apply exponent", "l*s", target.dimension, 0, range(0)) for item in listed]

    rule_unitary(target, reader.budget)
    rule_generators(ops, gate_set)
    omegas = rule_phase(phase + target.phase)
    rule_reduction(rule_exponent(rule_ring(target, len(omegas), reader.budget), steps))
    rule_word(ops, steps)
    return (
        f"the word of {plural(len(ops), 'generator')} of {gate_set} equals exactly {in_words(target, 'target', phase)}"
    )


def identity(reader: Reader, claim: dict[str, Any], evidence: dict[str, Any]) -> str:
    fields(claim, "claim", "kind qubits clean dirty left right phase")
    wires, clean, dirty, left, right = reader.sides(claim)
    phase, ancillas, budget = reader.phase(claim["phase"], "claim.phase"), clean | dirty, reader.budget
    passes = reader.passes(fields(evidence, "evidence", "rewrites")[0], left, wires)

    rule_unitary(left, budget)
    rule_unitary(right, budget)
    omegas = rule_phase(phase + left.phase - right.phase)
    found, expected = peel(right.ops, rule_rewrite(left.ops + omegas, passes, clean, ancillas, budget), ancillas)
    compare("equal", "claim.right", found, expected, clean, budget)
    if all(any(ancillas.intersection(op.wires) for op in ops) for ops in (left.ops, found)):
        rule_ancilla(expected, clean, dirty, budget)
    return (
        f"on {plural(wires, 'wire')} with {ancillas_in_words(len(clean), len(dirty))}, "
        f"{in_words(right, 'right side')} equals exactly {in_words(left, 'left side', phase)}"
    )


def inequality(reader: Reader, claim: dict[str, Any], evidence: dict[str, Any]) -> str:
    fields(claim, "claim", "kind qubits clean dirty left right up_to_phase")
    wires, clean, dirty, left, right = reader.sides(claim)
    up_to_phase, ancillas = is_a(bool, claim["up_to_phase"], "claim.up_to_phase"), clean | dirty
    reason, peeled, listed = fields(evidence, "evidence", "reason peeled witness")
    lengths, witness = {"differ": 1, "not-proportional": 2, "leak": 1, "depends": 2}, []
    if is_a(bool, peeled, "evidence.peeled") and (left.matrix or right.matrix):
        fail("shape", "evidence.peeled", "two circuit operands to peel", "a matrix")
    for value, place in items(listed, "evidence.witness", lengths[one_of(reason, "evidence.reason", lengths)]):
        source, sink, denominator, *_ = fields(value, place, "input output denominator left right")
        for bits in (source, sink):
            if len(is_a(str, bits, place)) != wires or bits.strip("01"):
                fail("shape", place, f"a string of {wires} bits", show(bits))
        integer(denominator, f"{place}.denominator", 1)
        x, y = (number(entry(value[key], f"{place}.{key}"), denominator) for key in ("left", "right"))
        witness.append(Observation(place, int(source[::-1], 2), int(sink[::-1], 2), x, y))

    rule_unitary(left, reader.budget)
    rule_unitary(right, reader.budget)
    sides = peel(left.ops, right.ops, ancillas) if peeled else (left.ops, right.ops)
    for seen in witness:
        rule_amplitude(seen, *sides, clean, reader.budget)
    rule_witness(reason, witness, sum(1 << w for w in ancillas), None if up_to_phase else left.phase - right.phase)
    return (
        f"on {plural(wires, 'wire')} with {ancillas_in_words(len(clean), len(dirty))}, "
        f"{in_words(left, 'left side')} and {in_words(right, 'right side')} "
        f"do not implement the same operator{', even up to a phase' * up_to_phase}"
    )


def impossibility(reader: Reader, claim: dict[str, Any], evidence: dict[str, Any]) -> str:
    fields(claim, "claim", "kind gate_set target ancillas up_to_phase")
    gate_set = one_of(claim["gate_set"], "claim.gate_set", GATE_SETS)
    ancillas = one_of(claim["ancillas"], "claim.ancillas", ("any", "none"))
    up_to_phase = is_a(bool, claim["up_to_phase"], "claim.up_to_phase")
    extras = {"ring": "entries", "determinant": "power", "parity": "", "product": "", "pauli": "pauli"}
    name = one_of(evidence.get("obstruction"), "evidence.obstruction", extras)
    detail = fields(evidence, "evidence", f"obstruction {extras[name]}")[-1]
    target = reader.operand(claim["target"], "claim.target", any_dimension=name == "ring")
    if name == "ring":
        for pair, place in items(detail, "evidence.entries", least=1):
            for item in items(pair, place, 2):
                integer(*item, 0, target.dimension)
    elif name == "determinant":
        integer(detail, "evidence.power", 0, 8)
    elif name == "pauli" and (len(is_a(str, detail, "evidence.pauli")) != target.n or detail.strip("IXYZ")):
        fail("shape", "evidence.pauli", f"{target.n} letters from IXYZ", show(detail))

    rule_unitary(target, reader.budget)
    rule_obstruction(claim, evidence, target, reader.budget)
    return (
        f"no circuit over {gate_set}, {'with any' if ancillas == 'any' else 'without'} ancillas, "
        f"implements {in_words(target, 'target')}{', even up to a phase' * up_to_phase}"
    )


CLAIMS = {claim.__name__: claim for claim in (synthesis, word, identity, inequality, impossibility)}


def check(data: bytes, limits: Mapping[str, int] | None = None) -> Verdict:
    """Check a certificate's bytes. Bad input gives a verdict; only a fault in this file raises."""
    reader = Reader({**LIMITS, **(limits or {})})
    try:
        document = is_a(dict, reader.document(data), "file")
        if document.get("format") != "certsynth":
            fail("version", "format", '"certsynth"', show(document.get("format")))
        if type(version := document.get("version")) is not int or version != 1:
            advice = "; upgrade certsynth to read this file" if type(version) is int and version > 1 else ""
            fail("version", "version", "1", show(version) + advice)
        for key, text in is_a(dict, document.pop("about", {}), "about").items():
            is_a(str, text, f"about[{show(key)}]")
        _, _, claim, evidence = fields(document, "file", "format version claim evidence")
        kind = one_of(is_a(dict, claim, "claim").get("kind"), "claim.kind", CLAIMS)
        return Verdict("verified", "", CLAIMS[kind](reader, claim, is_a(dict, evidence, "evidence")))
    except Failure as failure:
        return Verdict(STATUS.get(failure.args[0], "rejected"), *failure.args)
    except MemoryError:
        return Verdict("undecided", "budget", "file: ran out of memory")


# -------------------------------------------------------------------------------------------------------- Command line


def verdicts(names: list[str], limits: dict[str, int]) -> Iterator[tuple[object, Verdict]]:
    from pathlib import Path

    for name in names:
        paths = sorted(Path(name).rglob("*.json")) if os.path.isdir(name) else [Path(name)]
        if not paths:
            yield name, Verdict("malformed", "", "the folder holds no .json file")
        for path in paths:
            try:
                with path.open("rb") as file:
                    data = file.read(min(limits["bytes"], path.stat().st_size or LIMITS["bytes"]) + 1)
            except OSError as error:
                yield path, Verdict("malformed", "", f"cannot be read: {error.strerror}")
            else:
                yield path, check(data, limits)


def main() -> int:
    import argparse

    parser = argparse.ArgumentParser(description="Check certsynth certificates by exact replay.")
    parser.add_argument("names", nargs="+", metavar="CERT_OR_FOLDER")
    for name, default in LIMITS.items():
        parser.add_argument(f"--max-{name}", dest=name, type=int, default=default, metavar="N", help=f"({default:,})")
    limits, code = vars(parser.parse_args()), 0
    try:
        for path, (status, rule, message) in verdicts(limits.pop("names"), limits):
            print(f"{ascii(str(path))[1:-1]}: {status}{f' (rule {rule})' * bool(rule)}: {message}", flush=True)
            code = max(code, EXIT[status])
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        sys.stdout = None  # Python must not flush it again at exit.
        print(f"cannot write the verdicts: {error.strerror}", file=sys.stderr)
        return 2
    except Exception as error:  # Python's own exit status for this would read as "rejected".
        print(f"internal error: {error!a}", file=sys.stderr)
        return 4
    return code


if __name__ == "__main__":
    sys.exit(main())
