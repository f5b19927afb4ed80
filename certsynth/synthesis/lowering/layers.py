"""The shortest-path search that finds a circuit for each element of a small group, for one shape of wires.

Rules offer circuits for some elements outright. The search closes them under products and under conjugation by
uncontrolled gates, which is how the paper builds its circuits by hand.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from certsynth.algebra.matrix import Integers
from certsynth.circuits.gates import Gate, inverse
from certsynth.synthesis.lowering.gadgets import Gadget, Part, Shape, Weights, assemble
from certsynth.synthesis.lowering.small_groups import SmallGroup

NEVER = 1 << 56
"""The cost of an element with no known circuit."""

Recipe = Callable[[int], Gadget]
"""Builds the gadget of an element, once the search has chosen it."""


class Conjugation(NamedTuple):
    """`gates` come before and their inverse after, which turns element g into images[g]. They may need a dirty wire."""

    images: Integers
    gates: tuple[Gate, ...]
    dirty: int


class Layer:
    """The costs of all elements for one shape, and how each is reached."""

    def __init__(self, group: SmallGroup, shape: Shape, weigh: Weights) -> None:
        self.group, self.shape, self.weigh = group, shape, weigh
        self.controls, self.targets, self.dirty, self.clean = shape.layout(self.group.targets)
        self.active = [*self.controls, *self.targets]
        self.costs = np.full(self.group.outside + 1, NEVER)
        self._ways: dict[int, Recipe | tuple[int, int | Conjugation]] = {}
        self._gadgets: dict[int, Gadget] = {}
        self.offer_parts(0, [])

    def offer(self, elements: Integers | Sequence[int], costs: Integers | Sequence[int], recipe: Recipe) -> None:
        for element in self._improve(np.asarray(elements), np.asarray(costs)):
            self._ways[int(elements[element])] = recipe

    def offer_parts(self, element: int, parts: Sequence[Part]) -> None:
        self.offer([element], [self.weigh(parts)], lambda element: self.assemble(element, parts))

    def offer_gadget(self, element: int, gadget: Gadget | None) -> None:
        if gadget:
            self.offer([element], [self.weigh(gadget.body)], lambda _: gadget)

    def _improve(self, elements: Integers, costs: Integers) -> list[int]:
        """Lower the costs of these distinct elements, and give the places at which that happened."""
        places = np.flatnonzero((costs < self.costs[elements]) & (elements != self.group.outside))
        self.costs[elements[places]] = costs[places]
        return list(places.tolist())

    def close(self, conjugations: Iterable[Conjugation]) -> None:
        """Dijkstra's search, in Knuth's form for rules with two premises."""
        product, outside = self.group.product, self.group.outside
        moves = [(c, c.images.tolist(), 2 * self.weigh(c.gates)) for c in conjugations if c.dirty <= self.shape.dirty]
        settled = np.zeros_like(self.costs)
        while True:
            g = int(np.argmin(self.costs + settled))
            cost = int(self.costs[g])
            if settled[g] or cost >= NEVER:
                return
            settled[g] = NEVER
            for conjugation, images, extra in moves:
                if images[g] != outside and cost + extra < self.costs[images[g]]:
                    self.costs[images[g]] = cost + extra
                    self._ways[images[g]] = (g, conjugation)
            for h in self._improve(product[g], self.costs + cost):
                self._ways[int(product[g, h])] = (h, g)
            for h in self._improve(product[:, g], self.costs + cost):
                self._ways[int(product[h, g])] = (g, h)

    def find(self, element: int) -> Gadget | None:
        return self.gadget(element) if self.costs[element] < NEVER else None

    def gadget(self, element: int) -> Gadget:
        """The gadget of an element that has one."""
        if element not in self._gadgets:
            way = self._ways[element]
            self._gadgets[element] = way(element) if callable(way) else self.assemble(element, self._parts(element))
        return self._gadgets[element]

    def _parts(self, element: int) -> list[Part]:
        way = self._ways[element]
        if callable(way):
            return self.gadget(element).on(self.active, self.dirty, self.clean)
        first, then = way
        if isinstance(then, int):
            return self._parts(first) + self._parts(then)
        before = [g.on([*self.targets, *self.dirty]) for g in then.gates]
        return [*before, *self._parts(first), *inverse(before)]

    def assemble(self, element: int, parts: Iterable[Part]) -> Gadget:
        word = self.group.words[element]
        letters = [g.name.capitalize() + ("".join(map(str, g.wires)) if self.group.targets > 1 else "") for g in word]
        means = [g._replace(controls=(*self.controls, *g.controls)) for g in (g.on(self.targets) for g in word)]
        label = "_".join([f"C{self.shape.controls}", *letters])
        return assemble(label, means, self.shape, self.group.targets, parts)
