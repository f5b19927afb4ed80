"""From a matrix to networks: a beam search that peels non-Clifford moves until a Clifford operator is left.

Moves multiply on the left. When they stop helping, the best states are replaced by their adjoints, and the search goes
on from the other end of the circuit.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.moves import burden, factor_of_move, propose
from certsynth.synthesis.search.network import Network
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.selection import least, unseen
from certsynth.synthesis.search.spectra import Spectra, multiply
from certsynth.synthesis.search.tune import E

_MOST_NETWORKS = 2
_MOST_TURNED = 8
_PROGRESS = 100  # A smaller fall in the score counts as a stall.


class Plan(NamedTuple):
    """A beam's width, its first end and its lanes; its limits; and what one wire too many adds to a score."""

    width: int
    backwards: bool
    seed: int
    most_blocks: int
    budget: int
    thrift: int


class _Path(NamedTuple):
    """The moves made at the end being peeled and at the other. `pair` includes `far` and `applied` of `near`."""

    near: tuple[Array, ...]
    far: tuple[Array, ...]
    pair: Array
    applied: int
    burden: float

    def turned(self, paulis: Paulis) -> _Path:
        """The path of the adjoint, whose ends have changed places."""
        pair = self.pair
        for move in self.near[self.applied :]:
            pair = multiply(factor_of_move(move, paulis), pair, paulis)
        return _Path(self.far, self.near, pair.conj().swapaxes(1, 2), len(self.far), self.burden)

    def network(self, tableau: Array, paulis: Paulis) -> Network:
        """The adjoint of the matrix that the near moves multiply, given the tableau of the adjoint of what is left."""
        near, far = (Network.of([factor_of_move(m, paulis) for m in end], paulis) for end in (self.near, self.far))
        return near.then(Network(paulis, (), (), tableau)).then(far.inverse())


class Descent:
    """One run of the beam search. `spectra.work` counts what it has cost."""

    def __init__(self, paulis: Paulis, gate_set: GateSet, plan: Plan) -> None:
        self.paulis, self.gate_set, self.plan = paulis, gate_set, plan
        irrational = not {"t", "ch", "f"}.isdisjoint(gate_set.gates)
        self.spectra = Spectra(paulis, "s" not in gate_set.gates, 1 + irrational, plan.seed)
        # The exponent of a Toffoli gate falls only with the last of its seven T rotations.
        self.patience = E("STALL", 4) + 4 * ("t" in gate_set.gates)
        self.found: list[Network] = []
        self.trace = []

    def networks(self, pair: Array) -> list[Network]:
        """Networks of the unitary with these embeddings, the lightest first."""
        paths, backwards, fruitless = [_Path((), (), pair, 0, 0)], self.plan.backwards, 0
        if backwards:
            paths = [paths[0].turned(self.paulis)]
        while fruitless < 2 and self.spectra.work < self.plan.budget:
            best = self._descend(paths)
            if self.found:
                break
            self.trace.append("|")
            fruitless = fruitless + 1 if best is paths else 0
            paths, backwards = [path.turned(self.paulis) for path in best[:_MOST_TURNED]], not backwards
        return self.found if backwards else [network.inverse() for network in self.found]

    def _descend(self, paths: list[_Path]) -> list[_Path]:
        """Peel one end until that succeeds or stalls, and return the paths that last made progress."""
        spectra, plan, best, stalled = self.spectra, self.plan, paths, 0
        start = [spectra.of(path.pair) for path in paths]
        if any(spectrum is None for spectrum in start):
            return best
        beam = np.array(start)
        scores, hashes = spectra.scores(beam, np.arange(len(paths)), np.zeros((len(paths), 4), dtype=np.int64))
        lowest, seen = scores.min(), set(hashes.tolist())
        for _ in range(plan.most_blocks - len(paths[0].near + paths[0].far)):
            if stalled == self.patience or spectra.work > plan.budget:
                break
            parents, moves = propose(beam, spectra, self.gate_set)
            scores, hashes = spectra.scores(beam, parents, moves)
            burdens = np.array([path.burden for path in paths])[parents] + burden(moves, self.paulis)
            solved = np.flatnonzero(scores == 0)
            kept = solved[least(burdens[solved], _MOST_NETWORKS)].tolist()
            kept = kept or unseen(scores + plan.thrift * burdens, hashes, seen, plan.width)
            if not kept:
                break
            parents, moves, score = parents[kept], moves[kept], scores[kept].min()
            self.trace.append(round(float(score) / 1000, 1))
            beam = spectra.children(beam, parents, moves)
            steps = zip(parents, moves, burdens[kept], strict=True)
            paths = [paths[k]._replace(near=(*paths[k].near, move), burden=total) for k, move, total in steps]
            if score == 0:
                self.found = [p.network(spectra.tableau(s), self.paulis) for p, s in zip(paths, beam, strict=True)]
                break
            lowest, best, stalled = (score, paths, 0) if score < lowest - _PROGRESS else (lowest, best, stalled + 1)
        return best
