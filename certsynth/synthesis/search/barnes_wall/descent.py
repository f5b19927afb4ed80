"""From a matrix of any exponent to a Pauli network: a beam search that lowers the lattice's score to 0.

Many wrong moves lower the score, and some right ones raise it, so the beam must be wide. It peels one end of the
circuit until it stalls, and then the other.

States with equal scores tend to differ by moves that gain nothing, and would fill the beam with one line of descent. So
each pays for those before it. Over Clifford+T the scores are too few for that.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.synthesis.search.barnes_wall.lattices import Flags, Lattices, Unitaries
from certsynth.synthesis.search.beam import BeamSettings, earlier_ties
from certsynth.synthesis.search.clifford import read_tableau
from certsynth.synthesis.search.pauli_network import PartialNetwork, PauliNetwork
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations.pauli_rotations import excess_weight, factor_of_move

_CROWDING = 4  # What a tie costs, for each row of the matrix.
_STEPS_PER_UNIT = 5  # The lattices count their work in smaller steps than the budgets do.
_MOST_BATCHES = 6  # Of candidates, each as many as the beam is wide, that are searched for distinct ones.

Ends = tuple[Array, Array]
"""The moves at the first end of a circuit and those at the last, from the outside in."""

NO_MOVES: Ends = np.zeros((0, 4), dtype=np.int64), np.zeros((0, 4), dtype=np.int64)


class Level(NamedTuple):
    """A beam, the best first. Row j of `moves` leads to unitary j, and `sides` says which moves were backwards."""

    unitaries: Unitaries
    scores: Array
    penalties: Array
    moves: Array
    sides: tuple[bool, ...]
    backwards: bool

    def turned(self) -> "Level":
        return self._replace(unitaries=self.unitaries.adjoints(), backwards=not self.backwards)


class Descent:
    """One run of the beam search. It leaves a `network` or the `closest` it came, and its cost in `work`.

    It starts after the moves `begun`. Those of `closest` are also in `reached` and leave `rest`, and its
    score is the share of the target's that is left. `report` is told the work so far before each step.
    """

    def __init__(
        self,
        matrix: Matrix,
        lattices: Lattices,
        settings: BeamSettings,
        report: Callable[[int], None],
        begun: Ends = NO_MOVES,
    ) -> None:
        self.lattices, self.paulis, self.settings, self.report = lattices, lattices.paulis, settings, report
        self.matrix, self.rest, self.begun, self.reached = matrix, matrix, begun, begun
        self.patience = 7 if "t" in lattices.gate_set.gates else 3  # A Toffoli gate is seven T rotations.
        self.crowding = 0 if "t" in lattices.gate_set.gates else _CROWDING * lattices.size
        self.network: PauliNetwork | None = None
        self.closest: PartialNetwork | None = None
        self._earlier_work = lattices.work

    @property
    def work(self) -> int:
        return (self.lattices.work - self._earlier_work) // _STEPS_PER_UNIT

    def _score(self, unitary: Unitaries) -> Array:
        return self.lattices.flags(unitary).scores

    def _height(self, level: Level) -> int:
        """What must keep falling, or the run turns to the other end."""
        return int(level.scores[0])

    def _propose(self, beam: Unitaries, flags: Flags) -> list[Array]:
        return self.lattices.propose(flags)

    def _start(self) -> Level:
        """The level after the moves that the run begins with."""
        unitary, zero = self.lattices.of(self.matrix), np.zeros(1, dtype=np.int64)
        for end in self.begun:
            unitary = unitary.adjoints()
            for move in end:
                unitary = self.lattices.children(unitary, zero, move[None])
        sides = (True,) * len(self.begun[0]) + (False,) * len(self.begun[1])
        level = Level(unitary, self._score(unitary), zero, np.concatenate(self.begun)[None], sides, backwards=False)
        return level.turned() if self.settings.backwards else level

    def descend(self) -> None:
        level, failures = self._start(), 0
        while failures < 2 and self.network is None:
            lowest = self._peel_one_end(level)
            level, failures = lowest.turned(), failures + 1 if lowest is level else 0
        backwards = np.array(level.sides, dtype=bool)
        self.reached = level.moves[0, backwards], level.moves[0, ~backwards]
        self.rest = (level.turned() if level.backwards else level).unitaries.matrix(0)
        whole = max(1, self._score(self.lattices.of(self.matrix))[0])
        self.closest = self._ends(level, 0)._replace(score=level.scores[0] / whole)

    def _ends(self, level: Level, place: int) -> PartialNetwork:
        steps = list(zip(level.sides, level.moves[place], strict=True))
        first, last = (
            tuple(factor_of_move(move, self.paulis) for side, move in steps if side == end) for end in (True, False)
        )
        return PartialNetwork(first, last, level.scores[place])

    def _finish(self, level: Level, place: int) -> None:
        """Join the ends of a path by the Clifford operator that they leave."""
        rest = level.unitaries.matrix(place)
        if (tableau := read_tableau(rest.adjoint() if level.backwards else rest)) is not None:
            self.network = self._ends(level, place).around(PauliNetwork(self.paulis, (), (), tableau))

    def _peel_one_end(self, level: Level) -> Level:
        """Peel one end until that succeeds or stalls. Returns the lowest level reached."""
        lattices, settings, lowest, seen = self.lattices, self.settings, level, set[tuple[int, int]]()
        self._unseen(level.unitaries, level.scores, seen, len(level.scores))
        record = self._height(level)
        while len(level.scores) and len(level.sides) <= len(lowest.sides) + self.patience:
            flags = lattices.flags(level.unitaries)
            if not flags.divisors[0].any():
                self._finish(level, 0)
                break
            if len(level.sides) >= settings.most_blocks or self.work > settings.budget:
                break
            self.report(self.work)
            moves = self._propose(level.unitaries, flags)
            parents = np.repeat(np.arange(len(moves)), [len(own) for own in moves])
            scores = level.scores[parents] + lattices.changes(flags, moves)
            level = self._best_children(level, parents, np.concatenate(moves), scores, seen)
            if len(level.scores) and (height := self._height(level)) < record:
                lowest, record = level, height
        return lowest

    def _unseen(self, unitaries: Unitaries, scores: Array, seen: set[tuple[int, int]], most: int) -> list[int]:
        """The places of the first `most` whose hashes are distinct and new. They join `seen`."""
        places = list[int]()
        for place, key in enumerate(zip(scores.tolist(), self.lattices.hashes(unitaries).tolist(), strict=True)):
            if key not in seen and len(places) < most:
                seen.add(key)
                places.append(place)
        return places

    def _best_children(
        self, level: Level, parents: Array, moves: Array, scores: Array, seen: set[tuple[int, int]]
    ) -> Level:
        width = self.settings.width
        near = np.argsort(scores, kind="stable")[: (6 if self.crowding else 2) * _MOST_BATCHES * width]
        weights = level.penalties[parents[near]] + excess_weight(moves[near], self.paulis)
        ties = earlier_ties(scores[near], np.argsort(weights, kind="stable"))
        order = np.lexsort([weights, scores[near] + self.crowding * ties])[: _MOST_BATCHES * width]
        kept, parts = list[int](), [level.unitaries.at([])]
        while len(order) and len(kept) < width:
            batch, order = np.split(order, [max(width - len(kept), width // 4)])
            children = self.lattices.children(level.unitaries, parents[near[batch]], moves[near[batch]])
            new = self._unseen(children, scores[near[batch]], seen, len(batch))[: width - len(kept)]
            kept += batch[new].tolist()
            parts.append(children.at(new))
        places = near[kept]
        paths = np.concatenate([level.moves[parents[places]], moves[places, None]], axis=1)
        unitaries = Unitaries(*map(np.concatenate, zip(*parts, strict=True)))
        return Level(unitaries, scores[places], weights[kept], paths, (*level.sides, level.backwards), level.backwards)
