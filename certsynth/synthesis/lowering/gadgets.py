"""Gadgets: sub-circuits that know their meaning and their size, and become blocks when they are used."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.gates import Gate, inverse

Wires = Sequence[int]


class Shape(NamedTuple):
    """The wires round a controlled gate. They are numbered in the order controls, targets, dirty, clean."""

    controls: int
    dirty: int
    clean: int = 0

    def layout(self, targets: int) -> tuple[range, range, range, range]:
        """The wires of each kind."""
        active = self.controls + targets
        borrowed = active + self.dirty
        return (
            range(self.controls),
            range(self.controls, active),
            range(active, borrowed),
            range(borrowed, borrowed + self.clean),
        )

    def trimmed(self) -> Shape:
        """The same shape less the dirty wires that no construction has a use for."""
        return self._replace(dirty=min(self.dirty, self.controls + 1))


@dataclass(frozen=True, eq=False)
class Gadget:
    """`body` implements `means`, which acts on the first `active` wires. Dirty wires follow them, then clean ones."""

    label: str
    active: int
    dirty: int
    clean: int
    means: tuple[Gate, ...]
    body: tuple[Part, ...]

    @cached_property
    def size(self) -> tuple[int, int]:
        return size(self.body)

    @cached_property
    def adjoint(self) -> Gadget:
        if inverse(self.means) == self.means or undo(self.body) == self.body:
            return self
        return replace(self, label=self.label + "_dg", means=inverse(self.means), body=undo(self.body))

    def on(self, active: Wires, dirty: Wires = (), clean: Wires = ()) -> list[Part]:
        """The gadget on these wires, borrowing as many of the others as it needs. A trivial one is spelled out."""
        wires = (*active, *dirty[: self.dirty], *clean[: self.clean])
        if not self.clean and (len(self.body) <= 1 or self.active == 1):
            return [part.on(wires) for part in self.body]
        return [Use(self, wires)]


class Use(NamedTuple):
    gadget: Gadget
    wires: tuple[int, ...]

    def on(self, wires: Wires | Mapping[int, int]) -> Use:
        return Use(self.gadget, tuple(wires[w] for w in self.wires))

    def adjoint(self) -> Use:
        return Use(self.gadget.adjoint, self.wires)


Part = Gate | Use
"""A native gate, or a gadget in place."""


def undo(parts: Sequence[Part]) -> tuple[Part, ...]:
    return tuple(part.adjoint() for part in reversed(parts))


def size(parts: Iterable[Part]) -> tuple[int, int]:
    """The number of native gates, and of non-Clifford ones among them."""
    gates = non_clifford = 0
    for part in parts:
        more, harder = (1, part.label in NON_CLIFFORD) if isinstance(part, Gate) else part.gadget.size
        gates += more
        non_clifford += harder
    return gates, non_clifford


@dataclass(frozen=True)
class Weights:
    """Every gate costs 1, and a non-Clifford gate `surcharge` more."""

    surcharge: int

    def price(self, parts: Iterable[Part]) -> int:
        gates, non_clifford = size(parts)
        return gates + self.surcharge * non_clifford

    def __call__(self, parts: Iterable[Part]) -> int:
        """The price on a finer scale, on which fewer non-Clifford gates break a tie."""
        gates, non_clifford = size(parts)
        return 1024 * (gates + self.surcharge * non_clifford) + non_clifford


def assemble(label: str, means: Iterable[Gate], shape: Shape, targets: int, parts: Iterable[Part]) -> Gadget:
    """The gadget with this body, less neighbours that cancel and ancillas that it never touches."""
    body: list[Part] = []
    for part in parts:
        if body and isinstance(part, Gate) and body[-1] == part.adjoint():
            body.pop()
        else:
            body.append(part)
    touched = {wire for part in body for wire in part.wires}
    active = shape.controls + targets
    dirty, clean = ([wire for wire in wires if wire in touched] for wires in shape.layout(targets)[2:])
    places = {wire: place for place, wire in enumerate([*range(active), *dirty, *clean])}
    return Gadget(label, active, len(dirty), len(clean), tuple(means), tuple(part.on(places) for part in body))
