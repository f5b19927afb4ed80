"""The descent for the gate set with F, which keeps track of the Clifford frame and prefers the moves native to it.

Among so many F moves, some wrong one nearly always lowers the score, and each costs Hadamard gates to route. So the
moves here are exact gates, Hadamard gates among them, and a state pays for those of its moves that were not native.
Its *height* adds the score in the computational basis to the lattice's.
"""

from typing import NamedTuple

import numpy as np

from certsynth.synthesis.search.barnes_wall.descent import Descent, Level
from certsynth.synthesis.search.barnes_wall.frames import FramedLattices, as_gates, departures
from certsynth.synthesis.search.barnes_wall.lattices import Flags, Unitaries
from certsynth.synthesis.search.barnes_wall.plain_basis import plain_flags
from certsynth.synthesis.search.beam import earlier_ties
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations.channel_kernels import F

_LATTICE_WEIGHT = 10

# In units of height, for each row of the matrix.
_FALL_OF_F = 4  # Assumed, until the move is made.
_F_PENALTY, _HADAMARD_PENALTY = 5, 1


class _Strictness(NamedTuple):
    """The penalties for a missing Z axis and X axis, and how many of the best states try moves in any frame."""

    z_penalty: int
    x_penalty: int
    unconfined: int


_RUNS = (
    _Strictness(40, 40, 1),
    _Strictness(20, 10, 1 << 30),
    _Strictness(20, 20, 2),
    _Strictness(10, 5, 1 << 30),
    _Strictness(20, 10, 8),
)
"""The runs take these in turn. A strict one gives shorter circuits, and stalls sooner."""


class FramedDescent(Descent):
    lattices: FramedLattices

    @property
    def _strictness(self) -> _Strictness:
        return _RUNS[self.settings.seed % len(_RUNS)]

    def _height(self, level: Level) -> int:
        plain = plain_flags(self.lattices, level.unitaries.at([0])).scores[0]
        return int(level.scores[0] and _LATTICE_WEIGHT * level.scores[0] + plain)

    def _propose(self, beam: Unitaries, flags: Flags) -> list[Array]:
        places, unconfined = range(len(beam.exponents)), self._strictness.unconfined
        return [self.lattices.propose_in_frame(beam, flags, place, place < unconfined) for place in places]

    def _penalties(self, moves: Array) -> Array:
        (lacking_z, lacking_x), strictness = departures(moves, self.paulis), self._strictness
        own = np.where(moves[:, 1], _F_PENALTY * (moves[:, 0] == F), _HADAMARD_PENALTY)
        departed = strictness.z_penalty * lacking_z + strictness.x_penalty * lacking_x
        return np.asarray((own + departed) * self.lattices.size)

    def _ranking(self, scores: Array, costs: Array) -> Array:
        """The places in order of cost, crowding included. A Clifford operator comes first, whatever it cost."""
        ties = earlier_ties(scores, np.argsort(costs, kind="stable"))
        return np.lexsort([costs + _LATTICE_WEIGHT * self.crowding * ties, scores > 0])

    def _candidates(
        self, level: Level, plain: Flags, parents: Array, moves: Array, scores: Array
    ) -> tuple[Array, Array, Array]:
        """The parents, moves and scores of the children worth making: the most promising gates, and Hadamard gates."""
        assumed = (plain.scores + level.penalties)[parents] - _FALL_OF_F * self.lattices.size * (moves[:, 0] == F)
        costs = _LATTICE_WEIGHT * scores + assumed + self._penalties(moves)
        near = self._ranking(scores, costs)[: 2 * self.settings.width]
        gates, sources = as_gates(moves[near], self.paulis)
        turned, hadamards = self.lattices.hadamards(level.unitaries, plain)
        return (
            np.concatenate([parents[near[sources]], turned]),
            np.concatenate([gates, hadamards]),
            np.concatenate([scores[near[sources]], level.scores[turned]]),
        )

    def _best_children(
        self, level: Level, parents: Array, moves: Array, scores: Array, seen: set[tuple[int, int]]
    ) -> Level:
        lattices, plain = self.lattices, plain_flags(self.lattices, level.unitaries)
        parents, moves, scores = self._candidates(level, plain, parents, moves, scores)
        children, heights = lattices.children(level.unitaries, parents, moves), plain.scores[parents]
        mixing = np.flatnonzero((moves[:, 0] == F) | (departures(moves, self.paulis)[0] > 0))
        heights[mixing] = plain_flags(lattices, children.at(mixing)).scores
        penalties = level.penalties[parents] + self._penalties(moves)
        order = self._ranking(scores, _LATTICE_WEIGHT * scores + heights + penalties)
        kept = order[self._unseen(children.at(order), scores[order], seen, self.settings.width)]
        paths = np.concatenate([level.moves[parents[kept]], moves[kept, None]], axis=1)
        sides = (*level.sides, level.backwards)
        return Level(children.at(kept), scores[kept], penalties[kept], paths, sides, level.backwards)
