"""The first stage of the search: ever wider runs of two beam searches, each of which may give a Pauli network.

The search on the channel representation takes any target, and is the quicker on shallow ones. The descent on the
lattice takes whole unitaries, of any depth. Budgets count work, not time. A unit is about the cost of updating one row
of a channel representation.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GATE_SETS, GateSet
from certsynth.synthesis.search.barnes_wall.descent import NO_MOVES, Descent, Ends
from certsynth.synthesis.search.barnes_wall.framed_descent import FramedDescent
from certsynth.synthesis.search.barnes_wall.frames import FramedLattices
from certsynth.synthesis.search.barnes_wall.lattices import Lattices
from certsynth.synthesis.search.barnes_wall.plain_basis import sparsest
from certsynth.synthesis.search.beam import BeamSettings
from certsynth.synthesis.search.pauli_network import PartialNetwork, PauliNetwork
from certsynth.synthesis.search.paulis import Array, paulis_on
from certsynth.synthesis.search.rotations.beam_search import BeamSearch
from certsynth.synthesis.search.rotations.channel_kernels import COLUMNS
from certsynth.synthesis.search.target import Target

ANY_NUMBER = 1 << 30

_BEAM_BYTES = 1 << 26
_HEAD_START = 10_000_000  # The channels' work before the descent begins, so that small targets never compile it.
_DESCENT_SHARE = 3
_NEARLY_DONE, _LAST_BEAM, _LAST_BUDGET = 0.06, 24, 30_000_000
_TAKEN_BACK = (ANY_NUMBER, 8, 16)  # A descent begins with the moves of the best failed one, less so many at each end.
_WEIGHT_PENALTIES = (20, 70, 20)  # A stronger preference for low Pauli weight fails on different targets.


@dataclass
class _Series:
    """The runs of one beam search. Each is `growth` times as wide as the last, up to `widest`."""

    budget: int
    width: int
    widest: int
    growth: float
    runs: int = 0
    work: int = 0
    latest: int = 0
    closest: PartialNetwork | None = None

    def record(self, run: BeamSearch | Descent) -> None:
        self.runs, self.work, self.latest = self.runs + 1, self.work + run.work, run.work
        self.width += int((self.growth - 1) * min(self.width, self.widest))
        self.closest = min(filter(None, (self.closest, run.closest)), key=lambda end: end.score, default=None)


def _worth(left: float) -> float:
    """The share of its budget that a descent deserves, if its best run has left this share of the score."""
    return max(1 / 16, (1 - left) * (1 - left))


class NetworkSearch:
    """Runs on one target, within a budget for each of the two searches. If `light`, they prefer axes of low weight."""

    def __init__(self, target: Target, gate_set: GateSet, channels: int, descent: int, light: bool = True) -> None:
        self.target, self.gate_set, self.light, count = target, gate_set, light, target.paulis.count
        self.channels = _Series(channels, 2, _BEAM_BYTES // (8 * COLUMNS * count), 2)
        self.descent = _Series(0 if target.is_partial else descent, 4, _BEAM_BYTES // (64 * max(count, 256)), 1.5)
        self._reached, self._rest = NO_MOVES, target.columns

    @property
    def work(self) -> int:
        return self.channels.work + self.descent.work

    @property
    def closest(self) -> list[PartialNetwork]:
        """Where each search came nearest."""
        return [series.closest for series in (self.channels, self.descent) if series.closest]

    def closest_in_sparsest_frame(self) -> list[PartialNetwork]:
        """The same, with the quarter turns that make the descent's rest easiest to reduce."""
        descent = self.descent.closest and sparsest(self.descent.closest, self._rest, self._lattices)
        return [ends for ends in (self.channels.closest, descent) if ends]

    @cached_property
    def _lattices(self) -> Lattices:
        return (FramedLattices if "f" in self.gate_set.gates else Lattices)(self.target.paulis, self.gate_set)

    def descent_on(
        self, matrix: Matrix, settings: BeamSettings, report: Callable[[int], None], begun: Ends = NO_MOVES
    ) -> Descent:
        """A run, not yet made, on any unitary of this gate set and size."""
        kind = FramedDescent if isinstance(self._lattices, FramedLattices) else Descent
        return kind(matrix, self._lattices, settings, report, begun)

    def _next(self, allowed: int) -> _Series | None:
        """Whose turn it is, if either can afford one. A beam that outgrows its budget has run out of states."""
        channels, descent = self.channels, self.descent
        affordable = [
            series
            for series, width in (
                (channels, channels.budget << self.target.paulis.qubits >> 21),
                (descent, descent.widest),
            )
            if series.latest < min(allowed, series.budget - series.work) and series.width <= max(width, 16)
        ]
        if len(affordable) == 2 and _DESCENT_SHARE * (channels.work - _HEAD_START) > descent.work:
            return descent
        return affordable[0] if affordable else None

    def next_width(self, allowed: int) -> int:
        """The beam of the next run, or 0 if there is none within so much more work."""
        series = self._next(allowed)
        return min(series.width, series.widest) if series else 0

    def _begun(self, most_blocks: int) -> Ends:
        """A failed run has wrong moves, so one that must be short begins with none."""
        back = _TAKEN_BACK[self.descent.runs % len(_TAKEN_BACK)] if most_blocks == ANY_NUMBER else ANY_NUMBER
        first, last = (end[: max(0, len(end) - back)] for end in self._reached)
        return first, last

    def run(self, most_blocks: int, allowed: int, report: Callable[[int], None]) -> PauliNetwork | None:
        """Make the next run. `report` is told its work from time to time."""
        if (series := self._next(allowed)) is None:
            return None
        penalty = _WEIGHT_PENALTIES[series.runs % len(_WEIGHT_PENALTIES)] if self.light else 1
        budget = min(allowed, series.budget - series.work)
        settings = BeamSettings(
            self.next_width(allowed), series.runs % 2 == 1, series.runs, most_blocks, budget, penalty
        )
        run: BeamSearch | Descent
        if series is self.channels:
            run = BeamSearch(self.target, self.gate_set, settings, report)
        else:
            run = self.descent_on(self.target.columns, settings, report, self._begun(most_blocks))
        run.descend()
        series.record(run)
        if isinstance(run, Descent) and series.closest:
            if series.closest is run.closest:
                self._reached, self._rest = run.reached, run.rest
            if series.work > series.budget * _worth(series.closest.score):
                series.budget = series.work
            # With F, the frames count for more than the number of blocks.
            may_be_long = most_blocks == ANY_NUMBER or isinstance(run, FramedDescent)
            if run.network is None and run.closest and run.closest.score < _NEARLY_DONE and may_be_long:
                return self._finish(run.closest, run.rest, settings)
        return run.network

    def _finish(self, ends: PartialNetwork, rest: Matrix, settings: BeamSettings) -> PauliNetwork | None:
        """Near the Clifford group the divisors tell few moves apart, and the channels do better."""
        settings = settings._replace(width=_LAST_BEAM, budget=min(settings.budget, _LAST_BUDGET))
        run = BeamSearch(Target(rest), self.gate_set, settings, lambda work: None)
        run.descend()
        self.descent.work += run.work
        return run.network and ends.around(run.network)


def shortest_network(
    target: Target, gate_set: GateSet, budget: int, most_blocks: int = ANY_NUMBER
) -> PauliNetwork | None:
    """The network with the fewest blocks, at most `most_blocks`, that so much work finds. Nothing is routed."""
    runs, best = NetworkSearch(target, gate_set, budget, budget if budget > _HEAD_START else 0, light=False), None
    while most_blocks >= 0 and runs.next_width(budget - runs.work):
        if network := runs.run(most_blocks, budget - runs.work, lambda work: None):
            best, most_blocks = network, len(network.blocks) - 1
    return best


def fewer_rotations(axes: Sequence[int], qubits: int, budget: int) -> PauliNetwork | None:
    """A network with fewer T rotations than those about these signed axes, in time order, and with the same product.

    The axes are spelled as `Paulis` has them, on at most six qubits. The result is untrusted, like all of the search.
    """
    paulis, product = paulis_on(qubits), Matrix.identity(1 << qubits)
    for axis in axes:
        rows = np.arange(1 << qubits) ^ paulis.x(axis)
        signs = 1 - 2 * ((paulis.ones[rows & paulis.z(axis)] + axis // paulis.minus) % 2)
        moved = _times_omega(product.planes[:, rows] * signs[:, None], 2 * paulis.ys(axis))
        product = Matrix(product.planes + moved + _times_omega(product.planes - moved, 1), 2 * product.denominator)
    return shortest_network(Target(product), GATE_SETS["clifford-t"], budget, len(axes) - 1)


def _times_omega(planes: Array, power: int) -> Array:
    for _ in range(power % 8):
        planes = np.concatenate([-planes[3:], planes[:3]])
    return planes
