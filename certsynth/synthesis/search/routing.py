"""From a network to a sketch: a beam search for the Clifford gates between the blocks.

A state is what remains of the network after some gates have been peeled off its front. A step peels an entangler, or
lands a block that nothing precedes. States are ranked by their gates so far plus an estimate of those to come, which
adds up how many wires each row acts on, and trusts a row less the more blocks precede it.
"""

from dataclasses import dataclass
from functools import cache

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import width
from certsynth.synthesis.search.dialect import Word, entanglers, is_local, last_layer, length
from certsynth.synthesis.search.elimination import distance, eliminate
from certsynth.synthesis.search.landings import landings_of, scramble
from certsynth.synthesis.search.network import ROTATIONS, Network, conjugate
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.tune import E

_UNIT = 16  # Row sizes and weights count in sixteenths. Every score is then a small integer, exact in float32.
_GATE = 4 * _UNIT**2
_PATIENCE = 16

Trail = tuple["Trail", Word] | None
"""The words peeled so far, the latest outermost."""


class _Tables:
    """The entanglers of a gate set, and the size of each row before and after each of them.

    Sizes are indexed by class · 4^n + axis. Class 0 is for the rows of blocks, and class k + 1 for generator k.
    """

    def __init__(self, paulis: Paulis, gate_set: GateSet) -> None:
        self.words = entanglers(paulis.qubits, gate_set) or ((),)
        self.prices = np.array([_GATE * length(word, gate_set) for word in self.words])
        self.images = paulis.extend(conjugate(self.words, paulis.generators, paulis)).astype(np.int16)
        axes, homes = np.arange(paulis.count), paulis.generators[:, None]
        strange = (axes ^ homes) & paulis.support(homes) * ((1 << paulis.qubits) + 1) != 0
        spread = paulis.ones[paulis.support(axes)] + E("YP", 0.15) * paulis.ys(axes)
        far = (
            distance(axes, homes, paulis) ** E("CONC", 0.75) + E("STR", 0.4) * strange + E("YP", 0.15) * paulis.ys(axes)
        )
        sizes = np.rint(_UNIT * np.vstack([spread, far])).astype(np.uint8)
        self.sizes = sizes.ravel()
        self.sizes_after = sizes.take(self.images[:, : paulis.count].T & paulis.mask, axis=1).reshape(sizes.size, -1)


_tables = cache(_Tables)


@dataclass
class _States:
    """For each state: its rows, with those of landed blocks zeroed; its blocks left; its price so far; its trail."""

    rows: Array
    left: Array
    spent: Array
    trails: list[Trail]


class _Router:
    def __init__(self, network: Network, gate_set: GateSet, decay: float) -> None:
        self.network, self.gate_set, self.paulis = network, gate_set, network.paulis
        self.tables = _tables(self.paulis, gate_set)
        self.generators = generators = len(network.tableau)
        counts = np.array([len(rows) for rows in network.blocks], dtype=np.int64)
        self.starts = counts.cumsum() - counts
        self.owner = np.repeat(np.arange(len(counts) + 1), [*counts, generators])
        self.classes = np.concatenate([np.zeros(counts.sum(), int), 1 + np.arange(generators)]) * self.paulis.count
        # One more wire under a block enlarges half of its space, and one cx spoils two rows of the tableau.
        self.shares = np.append(8 // (counts + 1), 2)
        self.floors = np.array([*(4 * _UNIT * width(kind) for kind in network.kinds), 0])
        self.before = np.column_stack([network.precedence(), np.ones(len(counts))]).astype(np.float32)
        self.trust = (
            np.rint(_UNIT * E("W0", 1.3) * (E("WF", 0.3) + (1 - E("WF", 0.3)) * decay ** np.arange(len(counts) + 1)))
            if decay
            else _UNIT * 2.0 * (np.arange(len(counts) + 1) == 0)
        )
        self.salts = scramble(np.arange(len(self.owner))) | np.uint64(1)
        self.seen: set[int] = set()

    def _weights(self, left: Array) -> tuple[Array, Array]:
        """The weight of each row, and the part of the estimate that does not depend on the rows."""
        trust = self.trust[(left @ self.before).astype(int)] * np.column_stack([left, np.ones(len(left))])
        fixed = round(E("BASE", 3.5) * _GATE) * left.sum(axis=1) - trust @ self.floors
        return (trust * self.shares).astype(np.float32)[:, self.owner], fixed

    def _entangle(self, states: _States, most: int) -> tuple[_States, Array]:
        """The most promising results of one entangler, and their scores."""
        weights, fixed = self._weights(states.left)
        live = np.flatnonzero(weights.any(axis=0))
        sizes = self.tables.sizes_after[(states.rows & self.paulis.mask)[:, live] + self.classes[live]]
        scores = np.einsum("sr,srw->sw", weights[:, live], sizes.astype(np.float32))
        scores = (scores + (fixed + states.spent)[:, None] + self.tables.prices).ravel()
        best = _least(scores, most)
        parent, word = np.divmod(best, len(self.tables.words))
        rows = self.tables.images[word[:, None], states.rows[parent]].astype(np.int64)
        trails: list[Trail] = [
            (states.trails[p], self.tables.words[w]) for p, w in zip(parent.tolist(), word.tolist(), strict=True)
        ]
        return _States(rows, states.left[parent], states.spent[parent] + self.tables.prices[word], trails), scores[best]

    def _land(self, states: _States, kind: str, most: int) -> tuple[_States, Array]:
        """The most promising results of landing one block of this kind, and their scores."""
        landings = landings_of(kind, self.paulis, self.gate_set)
        ready = states.left & (states.left @ self.before[:, :-1] == 0) & (np.array(self.network.kinds) == kind)
        parent, block = np.nonzero(ready)
        found, site, landing = landings.find(
            states.rows[parent[:, None], self.starts[block, None] + np.arange(ROTATIONS[kind])]
        )
        left = states.left[parent] & (np.arange(len(self.starts)) != block[:, None])
        weights, fixed = self._weights(left)
        rows = landings.apply((states.rows[parent] * (self.owner != block[:, None]))[found], site, landing)
        spent = states.spent[parent[found]] + np.rint(_GATE * landings.prices[landing])
        scores = (
            spent
            + fixed[found]
            + (weights[found] * self.tables.sizes.take((rows & self.paulis.mask) + self.classes)).sum(axis=1)
        )
        best = _least(scores, most)
        trails: list[Trail] = [(states.trails[parent[found[k]]], landings.word(site[k], landing[k])) for k in best]
        return _States(rows[best], left[found[best]], spent[best], trails), scores[best]

    def step(self, states: _States, beam: int) -> tuple[_States, float]:
        """The best states one step on that have not been seen before, and the least estimate among them."""
        parts = [self._entangle(states, 3 * beam)]
        parts += [self._land(states, kind, 2 * beam) for kind in sorted(set(self.network.kinds))]
        rows, left, spent, scores = (
            np.concatenate(x) for x in zip(*((s.rows, s.left, s.spent, f) for s, f in parts), strict=True)
        )
        trails = [trail for part, _ in parts for trail in part.trails]
        hashes = (scramble(rows & self.paulis.mask) @ self.salts).tolist()
        kept = []
        for k in np.argsort(scores, kind="stable").tolist():
            if hashes[k] not in self.seen and len(kept) < beam:
                self.seen.add(hashes[k])
                kept.append(k)
        return _States(rows[kept], left[kept], spent[kept], [trails[k] for k in kept]), (scores - spent)[kept].min(
            initial=np.inf
        )

    def run(self, beam: int) -> list[Word]:
        rows = np.concatenate([*self.network.blocks, self.network.tableau])[None]
        states = _States(rows, np.ones((1, len(self.starts)), dtype=bool), np.zeros(1), [None])
        finished: list[tuple[float, Word]] = []
        nearest, stalled, fallback = np.inf, 0, None
        while stalled < _PATIENCE and len(states.trails):
            tableaux, clifford = states.rows[:, -self.generators :], ~states.left.any(axis=1)
            if fallback is None and clifford.any():
                fallback = states.trails[clifford.argmax()], tableaux[clifford.argmax()]
            for k in np.flatnonzero(clifford & is_local(tableaux, self.paulis)):
                if (layer := last_layer(tableaux[k], self.paulis, self.gate_set)) is not None:
                    finished.append(
                        (states.spent[k] + _GATE * length(layer, self.gate_set), _unwind((states.trails[k], layer)))
                    )
            if finished and states.spent.min() + _GATE >= min(finished)[0]:
                break
            states, estimate = self.step(states, beam)
            nearest, stalled = min(nearest, estimate), 0 if estimate < nearest else stalled + 1
        if not finished and fallback and (rest := eliminate(fallback[1], self.paulis, self.gate_set)) is not None:
            return [_unwind((fallback[0], rest))]
        return [sketch for _, sketch in sorted(finished)]


def _least(scores: Array, most: int) -> Array:
    """The places of the `most` least scores. Ties go to the earlier place."""
    if len(scores) <= most:
        return np.arange(len(scores))
    places = np.flatnonzero(scores <= np.partition(scores, most)[most])
    return places[np.argsort(scores[places], kind="stable")[:most]]


def _unwind(trail: Trail) -> Word:
    sketch: Word = ()
    while trail:
        trail, word = trail
        sketch = word + sketch
    return sketch


def route(network: Network, gate_set: GateSet, beam: int) -> list[Word]:
    """Sketches of the network, the most promising first. If looking ahead leads nowhere, only the front blocks count."""
    return _Router(network, gate_set, E("DECAY", 0.7)).run(beam) or _Router(network, gate_set, 0).run(beam)
