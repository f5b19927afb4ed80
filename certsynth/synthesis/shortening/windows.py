"""Peephole optimisation: replace runs of gates on a few wires by shorter ones. Each pass is recorded as pieces."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from certsynth.certificate.claims import Piece
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.shortening.tables import PRIME, modular_matrix, probe, shortest_circuits

Pass = tuple[Piece, ...]
Price = Callable[[Gate], int]

_LONGEST = 20  # Gates in a window.
_HORIZON = 120  # How far ahead they are looked for.
_ROUNDS = 6


def result_of(pieces: Pass, gates: Sequence[Gate]) -> tuple[Gate, ...]:
    return tuple(g for piece in pieces for g in ([gates[k] for k in piece.take] if piece.put is None else piece.put))


def peephole(gates: Sequence[Gate], gate_set: GateSet, price: Price) -> tuple[list[Pass], tuple[Gate, ...]]:
    """The passes that lowered the price, and their result. The gates may be any; the replacements are native."""
    passes, current = [], tuple(gates)
    for _ in range(_ROUNDS):
        changes = 0
        for width in range(1, 1 + min(3, len({wire for g in current for wire in g.wires}))):
            pieces = _one_pass(current, gate_set, width, price)
            if replaced := sum(piece.put is not None for piece in pieces):
                passes.append(pieces)
                current = result_of(pieces, current)
                changes += replaced
        if 300 * changes <= len(current):
            break
    return passes, current


def _one_pass(gates: Sequence[Gate], gate_set: GateSet, width: int, price: Price) -> Pass:
    table, start = shortest_circuits(gate_set, width), probe(width)
    wires = [g.wires for g in gates]
    used = [False] * len(gates)
    pieces: list[Piece] = []
    kept: list[int] = []
    for first in range(len(gates)):
        if used[first]:
            continue
        places: dict[int, int] = {}
        taken: list[int] = []
        local: list[Gate] = []
        vector, spent, best, saved = start, 0, None, 0
        for index in _window(wires, used, first, width, places):
            taken.append(index)
            local.append(_moved(gates[index], tuple([places[wire] for wire in wires[index]])))
            vector = modular_matrix(local[-1], width) @ vector % PRIME
            spent += price(gates[index])
            word = table.get(vector.tobytes())
            if word is None or (saving := spent - sum(map(price, word))) <= saved:
                continue
            if all(wire < len(places) for g in word for wire in g.wires) and _equal(tuple(local), word, width):
                best, saved = Piece(tuple(taken), tuple(g.on(list(places)) for g in word)), saving
        if best is None:
            kept.append(first)
            continue
        pieces += [Piece(tuple(kept)), best] if kept else [best]
        kept = []
        for index in best.take:
            used[index] = True
    return (*pieces, Piece(tuple(kept))) if kept else tuple(pieces)


def _window(
    wires: Sequence[tuple[int, ...]], used: Sequence[bool], first: int, width: int, places: dict[int, int]
) -> Iterator[int]:
    """The gates from `first` on that can be pulled together on `width` wires, which are numbered in `places`."""
    blocked: set[int] = set()
    length = 0
    for index in range(first, min(len(wires), first + _HORIZON)):
        if used[index]:
            continue
        new = [wire for wire in wires[index] if wire not in places]
        joins = index == first or len(new) < len(wires[index]) or len(wires[index]) == 1 < width == len(places) + 1
        if joins and wires[index] and len(places) + len(new) <= width and blocked.isdisjoint(wires[index]):
            for wire in new:
                places[wire] = len(places)
            yield index
            length += 1
        else:
            blocked.update(wires[index])
        if length == _LONGEST or blocked.issuperset(places):
            return


@lru_cache(maxsize=1 << 14)
def _moved(operation: Gate, wires: tuple[int, ...]) -> Gate:
    return operation.on(dict(zip(operation.wires, wires, strict=True)))


@lru_cache(maxsize=1 << 14)
def _equal(a: tuple[Gate, ...], b: tuple[Gate, ...], wires: int) -> bool:
    return circuit_matrix(a, wires) == circuit_matrix(b, wires)
