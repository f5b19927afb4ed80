"""From a network to a sketch: a beam search for the Clifford gates between the blocks.

A state is what remains of the network after some gates have been peeled off its front. A step peels an entangler, or
lands a block that nothing precedes. States are ranked by their price so far plus an estimate of the rest.
"""

from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.dialect import Word, entanglers, is_local, last_layer, length
from certsynth.synthesis.search.elimination import eliminate
from certsynth.synthesis.search.estimates import GATE, Estimator, Outlook
from certsynth.synthesis.search.landings import landings_of
from certsynth.synthesis.search.network import ROTATIONS, Network
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.selection import least, scramble, unseen

_FAR = Outlook(trust=1.3, decay=0.7, least=0.3, block=4.0)
_NEAR = Outlook(trust=8, decay=0.05, least=0, block=100, in_order=True)
"""Lands a block whenever it can, and so gets through where the other stalls."""

_PATIENCE = 12
_ENTANGLER = -1


class _States(NamedTuple):
    """A beam. The rows of landed blocks are zeroed.

    A state's origin is (parent, _ENTANGLER, 0, entangler), or (parent, place of the block's kind, site, landing).
    """

    rows: Array
    left: Array
    spent: Array
    scores: Array
    origins: Array


class Router:
    """One run of the search. `work` counts what it has cost."""

    def __init__(self, network: Network, gate_set: GateSet, width: int) -> None:
        self.network, self.gate_set, self.paulis, self.width = network, gate_set, network.paulis, width
        self.estimator, self.reserve = Estimator(network, gate_set, _FAR), Estimator(network, gate_set, _NEAR)
        self.entanglers = entanglers(self.paulis.qubits, gate_set)
        self.prices = np.array([GATE * length(word, gate_set) for word in self.entanglers])
        self.landings = [landings_of(kind, self.paulis, gate_set) for kind in sorted(set(network.kinds))]
        self.salts = scramble(np.arange(len(self.estimator.owner))) | np.uint64(1)
        self.history: list[Array] = []
        self.seen: set[int] = set()
        self.work = 0

    def _entangle(self, states: _States) -> _States:
        """The most promising results of one entangler."""
        estimates = self.estimator.after_entanglers(states.rows, states.left)
        scores = (estimates + states.spent[:, None] + self.prices).ravel()
        self.work += states.rows.size * (len(self.prices) + 100) // 64 + 6_000
        best = least(scores, 3 * self.width)
        parent, word = np.divmod(best, len(self.prices))
        rows = self.estimator.images.take(word[:, None] * (2 * self.paulis.count) + states.rows[parent])
        origins = np.column_stack([parent, np.full_like(word, _ENTANGLER), 0 * word, word])
        return _States(rows, states.left[parent], states.spent[parent] + self.prices[word], scores[best], origins)

    def _land(self, states: _States, ready: Array, place: int) -> _States:
        """The most promising results of landing one block of a kind."""
        landings, estimator = self.landings[place], self.estimator
        parent, block = np.nonzero(ready & (np.array(self.network.kinds) == landings.kind))
        axes = states.rows[parent[:, None], estimator.starts[block, None] + np.arange(ROTATIONS[landings.kind])]
        found, site, landing = landings.find(axes)
        left = states.left[parent] & (np.arange(len(estimator.starts)) != block[:, None])
        weights, fixed = estimator.weights(left)
        rows = landings.apply((states.rows[parent] * (estimator.owner != block[:, None]))[found], site, landing)
        self.work += rows.size // 3 + 4_000
        spent = states.spent[parent[found]] + np.rint(GATE * landings.prices[landing])
        scores = spent + fixed[found] + estimator.of(rows, weights[found])
        best = least(scores, 2 * self.width)
        origins = np.column_stack([parent[found], np.full_like(site, place), site, landing])
        return _States(rows[best], left[found[best]], spent[best], scores[best], origins[best])

    def _step(self, states: _States) -> _States:
        """The best states one step on that have not been seen before."""
        ready = self.estimator.ready(states.left)
        parts = [self._entangle(states), *(self._land(states, ready, k) for k in range(len(self.landings)))]
        states = _States(*map(np.concatenate, zip(*parts, strict=True)))
        kept = unseen(states.scores, scramble(states.rows & self.paulis.mask) @ self.salts, self.seen, self.width)
        self.history.append(states.origins[kept])
        return _States(*(part[kept] for part in states))

    def _sketch(self, steps: int, state: int) -> Word:
        """The gates that led to a state of the beam after this many steps."""
        sketch: Word = ()
        for origins in reversed(self.history[:steps]):
            state, place, site, word = origins[state].tolist()
            sketch = (self.entanglers[word] if place == _ENTANGLER else self.landings[place].word(site, word)) + sketch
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
        """Land the first block of the leading state. States count as equal if that block is, so none is tried twice."""
        leader = int(states.left.sum(axis=1).argmin())
        usual = self.estimator, self.salts
        self.estimator, self.salts = self.reserve, self.salts * (self.reserve.owner == states.left[leader].argmax())
        self.seen.clear()
        if self.history:
            self.history[-1] = self.history[-1][[leader]]
        landed = self._advance(_States(*(part[[leader]] for part in states)), 3 * _PATIENCE)
        self.estimator, self.salts = usual
        self.seen.clear()
        return landed

    def _land_all(self) -> _States | None:
        """The first beam in which some state has no block left."""
        rows, zero = np.concatenate([*self.network.blocks, self.network.tableau])[None], np.zeros(1)
        states: _States | None = _States(rows, np.ones((1, len(self.network.blocks)), dtype=bool), zero, zero, zero)
        while states is not None and states.left.any(axis=1).all():
            start, steps = states, len(self.history)
            states = self._advance(start, self.paulis.qubits + 2)
            if states is None:
                del self.history[steps:]
                states = self._force(start)
        return states

    def sketches(self, most: int) -> list[Word]:
        """Up to `most` sketches of the network, the most promising first."""
        states = self._land_all()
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
