"""From a matrix to a network: a beam search that peels non-Clifford moves until a Clifford operator is left.

Moves multiply on the left. A wrong move often lowers the score a little, and a right one a lot. So when the score stops
falling briskly, the best states are replaced by their adjoints and the search goes on from the other end of the
circuit. Only when both ends are slow does it accept the less slow.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.moves import burden, factor_of_move, propose
from certsynth.synthesis.search.network import Network
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.selection import unseen
from certsynth.synthesis.search.spectra import Spectra, multiply

_MOST_RESTARTED = 8
_FRUITLESS = 4
_BRISK, _SLOW = 450, 20
"""A fall in the score for each move that is trusted at once, and the least that counts as progress at all."""


class Plan(NamedTuple):
    """A beam's width, its first end and its lanes; its limits; and what one wire too many adds to a score."""

    width: int
    backwards: bool
    seed: int
    most_blocks: int
    budget: int
    thrift: int


class Unfinished(NamedTuple):
    """The unitary is last · rest · first, for some rest with this score."""

    first: Network
    last: Network
    score: float


class _Path(NamedTuple):
    """The moves made at the end being peeled and at the other. `pair` includes `far` and `applied` of `near`."""

    near: tuple[Array, ...]
    far: tuple[Array, ...]
    pair: Array
    applied: int
    burden: float

    def settled(self, paulis: Paulis) -> _Path:
        """The same path, with every move included in `pair`."""
        pair = self.pair
        for move in self.near[self.applied :]:
            pair = multiply(factor_of_move(move, paulis), pair, paulis)
        return self._replace(pair=pair, applied=len(self.near))

    def turned(self, paulis: Paulis) -> _Path:
        """The path of the adjoint, whose ends have changed places."""
        return _Path(self.far, self.near, self.settled(paulis).pair.conj().swapaxes(1, 2), len(self.far), self.burden)


class _Level(NamedTuple):
    """The paths of a beam, the best first; which end they peel; their score, and how fast it fell on the way."""

    paths: list[_Path]
    backwards: bool
    score: float = np.inf
    pace: float = 0

    def turned(self, paulis: Paulis) -> _Level:
        return _Level([path.turned(paulis) for path in self.paths[:_MOST_RESTARTED]], not self.backwards, self.score)

    def ends(self, paulis: Paulis) -> Unfinished:
        path = self.paths[0]
        near, far = (
            Network.of([factor_of_move(move, paulis) for move in end], paulis) for end in (path.near, path.far)
        )
        first, last = (near, far) if self.backwards else (far, near)
        return Unfinished(first, last.inverse(), self.score)


class Descent:
    """One run of the beam search. It leaves a `network` or the `closest` it came, and its cost in `spectra.work`."""

    def __init__(self, paulis: Paulis, gate_set: GateSet, plan: Plan) -> None:
        self.paulis, self.gate_set, self.plan = paulis, gate_set, plan
        irrational = not {"t", "ch", "f"}.isdisjoint(gate_set.gates)
        self.spectra = Spectra(paulis, "s" not in gate_set.gates, 1 + irrational, plan.seed)
        # The exponent of a Toffoli gate falls only with the last of its seven T rotations.
        self.patience = 8 if "t" in gate_set.gates else 4
        self.network: Network | None = None
        self.closest: Unfinished | None = None

    def run(self, pair: Array) -> None:
        """Search for the unitary with these embeddings."""
        level, other = _Level([_Path((), (), pair, 0, 0)], backwards=False), None
        if self.plan.backwards:
            level = level.turned(self.paulis)
        # Each end has its own score, and a move that lowers one may raise the other: without records that never ends.
        records, fruitless = {False: np.inf, True: np.inf}, 0
        while self.spectra.work < self.plan.budget and fruitless < _FRUITLESS:
            trusted, slow = self._descend(level)
            if self.network is not None:
                return
            fruitless = 0 if slow.score < records[level.backwards] else fruitless + 1
            records[level.backwards] = min(slow.score, records[level.backwards])
            if trusted is not level or other is None:
                level, other = trusted.turned(self.paulis), slow
            elif max(slow.pace, other.pace) >= _SLOW:
                level, other = slow if slow.pace > other.pace else other, None
                level = level._replace(paths=[path.settled(self.paulis) for path in level.paths[:_MOST_RESTARTED]])
            else:
                break
        self.closest = level.ends(self.paulis)

    def _finish(self, level: _Level, spectrum: Array) -> None:
        """Join the ends of a level's first path by the Clifford operator that has this spectrum."""
        ends, middle = level.ends(self.paulis), Network(self.paulis, (), (), self.spectra.tableau(spectrum))
        self.network = ends.first.then(middle if level.backwards else middle.inverse()).then(ends.last)

    def _descend(self, level: _Level) -> tuple[_Level, _Level]:
        """Peel one end until that succeeds or stalls. Returns the last level reached briskly, and the best after it."""
        spectra, plan, paths, stalled = self.spectra, self.plan, level.paths, 0
        trusted, slow = level, level._replace(pace=0)
        start = [spectra.of(path.pair) for path in paths]
        if any(spectrum is None for spectrum in start):
            return trusted, slow
        beam = np.array(start)
        scores, hashes = spectra.scores(beam, np.arange(len(paths)), np.zeros((len(paths), 4), dtype=np.int64))
        lowest, seen = scores.min(), set(hashes.tolist())
        slow = slow._replace(score=lowest)
        for _ in range(plan.most_blocks - len(paths[0].near + paths[0].far)):
            if stalled == self.patience or spectra.work > plan.budget:
                break
            parents, moves = propose(beam, spectra, self.gate_set)
            scores, hashes = spectra.scores(beam, parents, moves)
            burdens = np.array([path.burden for path in paths])[parents] + burden(moves, self.paulis)
            solved = np.flatnonzero(scores == 0)
            if len(solved):
                kept = [int(solved[burdens[solved].argmin()])]
            elif not (kept := unseen(scores + plan.thrift * burdens, hashes, seen, plan.width)):
                break
            beam = spectra.children(beam, parents[kept], moves[kept])
            steps = zip(parents[kept], moves[kept], burdens[kept], strict=True)
            paths = [paths[k]._replace(near=(*paths[k].near, move), burden=total) for k, move, total in steps]
            score, stalled = scores[kept].min(), stalled + 1
            reached = _Level(paths, level.backwards, score, (lowest - score) / stalled)
            if score == 0:
                self._finish(reached, beam[0])
                break
            if reached.pace > _BRISK:
                trusted, slow, lowest, stalled = reached, reached._replace(pace=0), score, 0
            elif reached.pace > slow.pace:
                slow = reached
        return trusted, slow
