"""Cancelling an item against its inverse, across items that commute with it."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache

from certsynth.circuits.blocks import Blocks, meaning
from certsynth.circuits.gates import DIAGONAL, Gate, Item, inverse

_REACH = 40


def cancel(items: Sequence[Item], blocks: Blocks) -> tuple[Item, ...]:
    """Calls count by their meanings, so a wire that one only borrows is no obstacle."""

    @cache
    def profile(item: Item) -> tuple[tuple[Gate, ...], tuple[Gate, ...], dict[int, str]]:
        """The item's meaning, the inverse of that, and the Pauli operator that it commutes with on each wire."""
        gates = tuple(map(_canonical, meaning([item], blocks)))
        axes: dict[int, str] = {}
        for g in gates:
            for wire in g.wires:
                axis = "z" if wire not in g.targets or g.name in DIAGONAL else "x" if g.name == "x" else ""
                axes[wire] = axis if axes.get(wire, axis) == axis else ""
        return gates, inverse(gates), axes

    kept: dict[int, Item] = {}
    on_wire: defaultdict[int, list[int]] = defaultdict(list)

    def partner(wire: int, axis: str, wanted: tuple[Gate, ...]) -> int | None:
        for index in on_wire[wire][: -_REACH - 1 : -1]:
            gates, _, axes = profile(kept[index])
            if gates == wanted:
                return index
            if not axis or axes[wire] != axis:
                break
        return None

    for index, item in enumerate(items):
        _, wanted, axes = profile(item)
        found = {partner(wire, axis, wanted) for wire, axis in axes.items()}
        if len(found) == 1 and (earlier := found.pop()) is not None:
            del kept[earlier]
            for wire in axes:
                stack = on_wire[wire]
                del stack[stack.index(earlier, max(0, len(stack) - _REACH))]
        else:
            kept[index] = item
            for wire in axes:
                on_wire[wire].append(index)
    return tuple(kept.values())


def _canonical(g: Gate) -> Gate:
    return Gate(g.name, tuple(sorted(g.targets)), tuple(sorted(g.controls)), tuple(sorted(g.anticontrols)))
