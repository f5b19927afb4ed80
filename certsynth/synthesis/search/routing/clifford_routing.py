"""Clifford routing: a beam search for the Clifford gates between the rotations of a Pauli network.

A state is what remains of the network after some gates have been peeled off its front. A step peels an entangler, or
places a block that nothing precedes. States are ranked by their price so far plus the heuristic's estimate.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.beam import hash64, least, unseen
from certsynth.synthesis.search.pauli_network import ROTATIONS, PauliNetwork
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.routing.clifford_words import Word, entanglers, is_local, last_layer, length
from certsynth.synthesis.search.routing.depths import area, deepened, shapes_of
from certsynth.synthesis.search.routing.heuristic import GATE, Heuristic, Lookahead
from certsynth.synthesis.search.routing.placements import placements_of
from certsynth.synthesis.search.routing.tableau_elimination import eliminate

_USUAL = Lookahead(weight=1.3, decay=0.7, least=0.3, block=4.0)
_GREEDY = Lookahead(weight=8, decay=0.05, least=0, block=100, in_order=True)
"""Places a block whenever it can, and so gets through where the other stalls."""

_GATE_SHARE, _AREA_SHARE = 1 / 2, 1 / 8  # Powers of 2, so that prices stay exact.
_PATIENCE = 12
_ENTANGLER = -1


class _States(NamedTuple):
    """A beam. The rows of placed blocks are zeroed.

    A state's origin is (parent, _ENTANGLER, 0, entangler), or (parent, index of the block's kind, site, placement).
    `depths` has the layers so far on each wire.
    """

    rows: Array
    left: Array
    spent: Array
    scores: Array
    origins: Array
    depths: Array


class Router:
    """One run of the search. `work` counts what it has cost. If `by_depth`, layers count for more than gates."""

    def __init__(self, network: PauliNetwork, gate_set: GateSet, width: int, by_depth: bool = False) -> None:
        self.by_depth = by_depth
        self.network, self.gate_set, self.paulis, self.width = network, gate_set, network.paulis, width
        self.heuristic, self.greedy = Heuristic(network, gate_set, _USUAL), Heuristic(network, gate_set, _GREEDY)
        self.entanglers = entanglers(self.paulis.qubits, gate_set)
        self.prices = np.array([GATE * length(word, gate_set) for word in self.entanglers])
        self.placements = [placements_of(kind, self.paulis, gate_set) for kind in sorted(set(network.kinds))]
        self.salts = hash64(np.arange(len(self.heuristic.owner))) | np.uint64(1)
        self.history: list[Array] = []
        self.seen: set[int] = set()
        self.exhaustive, self.work = False, 0

    def _charged(self, prices: Array, depths: Array, shapes: Callable[[], Array]) -> tuple[Array, Array]:
        """The price of words of these `shapes` after so many layers, and the layers after them."""
        if not self.by_depth:
            return prices, depths
        after = deepened(depths, shapes())
        return prices * _GATE_SHARE + GATE * _AREA_SHARE * (area(after) - area(depths)), after

    def _entangle(self, states: _States) -> _States:
        """The most promising results of one entangler."""
        estimates = self.heuristic.after_entanglers(states.rows, states.left)
        shapes = partial(shapes_of, self.entanglers, self.paulis.qubits, self.gate_set)
        prices, depths = self._charged(self.prices, states.depths[:, None], shapes)
        spent = states.spent[:, None] + prices
        scores = (estimates + spent).ravel()
        self.work += states.rows.size * (len(self.prices) + 100) // 64 + 6_000
        best = least(scores, len(scores) if self.exhaustive else 3 * self.width)
        parent, word = np.divmod(best, len(self.prices))
        rows = self.heuristic.images.take(word[:, None] * (2 * self.paulis.count) + states.rows[parent])
        origins = np.column_stack([parent, np.full_like(word, _ENTANGLER), 0 * word, word])
        depths = depths[parent, word * self.by_depth]
        return _States(rows, states.left[parent], spent[parent, word], scores[best], origins, depths)

    def _place(self, states: _States, ready: Array, kind: int) -> _States:
        """The most promising results of placing one block of a kind."""
        placements, heuristic = self.placements[kind], self.heuristic
        parent, block = np.nonzero(ready & (np.array(self.network.kinds) == placements.kind))
        axes = states.rows[parent[:, None], heuristic.starts[block, None] + np.arange(ROTATIONS[placements.kind])]
        found, site, placement = placements.find(axes)
        left = states.left[parent] & (np.arange(len(heuristic.starts)) != block[:, None])
        weights, fixed = heuristic.weights(left)
        rows = placements.apply((states.rows[parent] * (heuristic.owner != block[:, None]))[found], site, placement)
        self.work += rows.size // 3 + 4_000
        prices, shapes = np.rint(GATE * placements.prices[placement]), partial(placements.shapes, site, placement)
        prices, depths = self._charged(prices, states.depths[parent[found]], shapes)
        spent = states.spent[parent[found]] + prices
        scores = spent + fixed[found] + heuristic.of(rows, weights[found])
        best = least(scores, 2 * self.width)
        origins = np.column_stack([parent[found], np.full_like(site, kind), site, placement])
        return _States(rows[best], left[found[best]], spent[best], scores[best], origins[best], depths[best])

    def _step(self, states: _States) -> _States:
        """The best states one step on that have not been seen before."""
        ready = self.heuristic.ready(states.left)
        parts = [self._entangle(states), *(self._place(states, ready, k) for k in range(len(self.placements)))]
        states = _States(*map(np.concatenate, zip(*parts, strict=True)))
        kept = unseen(states.scores, hash64(states.rows & self.paulis.mask) @ self.salts, self.seen, self.width)
        self.history.append(states.origins[kept])
        return _States(*(part[kept] for part in states))

    def _sketch(self, steps: int, state: int) -> Word:
        """The gates that led to a state of the beam after this many steps."""
        sketch: Word = ()
        for origins in reversed(self.history[:steps]):
            state, kind, site, word = origins[state].tolist()
            sketch = (self.entanglers[word] if kind == _ENTANGLER else self.placements[kind].word(site, word)) + sketch
        return sketch

    def _advance(self, states: _States, patience: int) -> _States | None:
        """Step until some state has fewer blocks left than any had."""
        fewest = states.left.sum(axis=1).min()
        for _ in range(patience):
            states = self._step(states)
            if not len(states.rows):
                break
            if states.left.sum(axis=1).min() < fewest:
                return states
        return None

    def _force(self, states: _States) -> _States | None:
        """Place the leading state's first block. States count as equal if that block is, so none is tried twice.

        If the block must grow before it can shrink, the most promising entanglers all leave it as it is, and the beam
        empties. A second attempt then weighs every entangler.
        """
        leader = int(states.left.sum(axis=1).argmin())
        usual = self.heuristic, self.salts
        self.heuristic, self.salts = self.greedy, self.salts * (self.greedy.owner == states.left[leader].argmax())
        if self.history:
            self.history[-1] = self.history[-1][[leader]]
        steps = len(self.history)
        for exhaustive in (False, True):
            del self.history[steps:]
            self.seen, self.exhaustive = set(), exhaustive
            if (placed := self._advance(_States(*(part[[leader]] for part in states)), 3 * _PATIENCE)) is not None:
                break
        (self.heuristic, self.salts), self.exhaustive = usual, False
        self.seen.clear()
        return placed

    def _place_all(self) -> _States | None:
        """The first beam in which some state has no block left."""
        rows, zero = np.concatenate([*self.network.blocks, self.network.tableau])[None], np.zeros(1)
        left, depths = np.ones((1, len(self.network.blocks)), dtype=bool), np.zeros((1, self.paulis.qubits))
        states: _States | None = _States(rows, left, zero, zero, zero, depths)
        while states is not None and states.left.any(axis=1).all():
            start, steps = states, len(self.history)
            states = self._advance(start, self.paulis.qubits + 2)
            if states is None:
                del self.history[steps:]
                states = self._force(start)
        return states

    def sketches(self, most: int) -> list[Word]:
        """Up to `most` sketches of the network, the most promising first."""
        states = self._place_all()
        if states is None:
            return []
        generators, first = len(self.network.tableau), int(states.left.any(axis=1).argmin())
        start, tableau = self._sketch(len(self.history), first), states.rows[first, -generators:]
        finished: list[tuple[float, int, int, Word]] = []
        nearest, stalled = np.inf, 0
        while stalled < _PATIENCE and len(states.rows):
            tableaux = states.rows[:, -generators:]
            for k in np.flatnonzero(~states.left.any(axis=1) & is_local(tableaux, self.paulis))[:most].tolist():
                if (layer := last_layer(tableaux[k], self.paulis, self.gate_set)) is not None:
                    price = states.spent[k] + GATE * length(layer, self.gate_set)
                    finished.append((price, len(self.history), k, layer))
            if finished and states.spent.min() >= min(finished)[0]:
                break
            states = self._step(states)
            estimate = (states.scores - states.spent).min(initial=np.inf)
            nearest, stalled = min(nearest, estimate), 0 if estimate < nearest else stalled + 1
        if not finished and (rest := eliminate(tableau, self.paulis, self.gate_set)) is not None:
            return [start + rest]
        return [self._sketch(steps, k) + layer for _, steps, k, layer in sorted(finished)[:most]]
