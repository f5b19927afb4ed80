"""How the work is shared out: ever wider beams until one succeeds, and then ways to shorten what it found.

A unit of work is about the cost of updating one row of a spectrum.
"""

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.simulate import circuit_matrix
from certsynth.progress import Progress
from certsynth.synthesis.search.dialect import Word
from certsynth.synthesis.search.kernels import LANES
from certsynth.synthesis.search.network import Network
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations import Descent, Plan, Unfinished
from certsynth.synthesis.search.shortening import Shortener
from certsynth.synthesis.search.spectra import embeddings

_MOST_BLOCKS = 200
_SLACK = 3  # A network with a few more blocks may need far fewer Clifford gates.
_BEAM_BYTES = 1 << 26
_FRUITLESS = 6
_THRIFTS = (20, 70, 20)  # A stronger liking for light moves fails on different targets.

# The budgets at the least effort.
_SEARCH, _SEARCH_AT_SIX_QUBITS = 28_000_000, 50_000_000
_POLISH, _PART = 5_000_000, 1_000_000
_PER_PAIR_OF_BLOCKS = 25_000


def _blocks(sketch: Word) -> int:
    return sum(g.label in NON_CLIFFORD for g in sketch)


class Campaign:
    """Fills a shortener with circuits for a target that is not a Clifford operator.

    If it finds none, `closest` has the moves that came nearest.
    """

    def __init__(self, target: Matrix, shortener: Shortener, effort: int, progress: Progress) -> None:
        self.pair, self.shortener, self.progress, self.paulis = (
            embeddings(target),
            shortener,
            progress,
            shortener.paulis,
        )
        self.scale: int = 3 ** (effort - 1)
        # A monomial matrix that is not solved early is seldom solved at all, and has good methods of its own.
        budget = _SEARCH_AT_SIX_QUBITS if self.paulis.qubits > 5 else _SEARCH
        self.limit = self.scale * budget // (6 if target.is_monomial() else 1)
        self.closest: Unfinished | None = None
        self.runs, self.width, self.latest = 0, 2, 0

    def _descend(self, pair: Array, width: int, most_blocks: int, budget: int, thrift: int) -> Descent:
        plan = Plan(width, self.runs % 2 == 1, self.runs, most_blocks, budget, thrift)
        descent = Descent(self.paulis, self.shortener.gate_set, plan)
        descent.run(pair)
        self.runs += 1
        self.shortener.work += descent.spectra.work
        return descent

    def _can_widen(self, limit: int) -> bool:
        return self.shortener.work + self.latest < limit and self.width <= self.scale * 8 << self.paulis.qubits

    def _widen(self, most_blocks: int, limit: int) -> bool:
        """Search with twice the last beam, or with new lanes once memory forbids that. Tells whether it gained."""
        width = min(self.width, _BEAM_BYTES // (8 * LANES * self.paulis.count))
        self.progress(f"searching with a beam of {width}")
        thrift = _THRIFTS[self.runs % len(_THRIFTS)]
        descent = self._descend(self.pair, width, most_blocks, limit - self.shortener.work, thrift)
        self.width, self.latest = self.width + width, descent.spectra.work
        self.closest = min(filter(None, (self.closest, descent.closest)), key=lambda end: end.score, default=None)
        return descent.network is not None and self.shortener.route(descent.network, 16)

    def _another_network(self, part: Word) -> Network | None:
        """A network for part of a sketch. Near its ends, the lightest moves tend to be the ones that route best."""
        if _blocks(part) < 2:
            return None
        pair = embeddings(circuit_matrix(part, self.paulis.qubits))
        return self._descend(pair, 8, _blocks(part) + _SLACK, self.scale * _PART, thrift=60).network

    def run(self) -> None:
        shortener = self.shortener
        while shortener.circuit is None and self._can_widen(self.limit):
            self._widen(_MOST_BLOCKS, self.limit)
        if shortener.circuit is None or len(shortener.circuit) < 2:
            return
        blocks = _blocks(shortener.sketch)
        allowance = self.scale * _PER_PAIR_OF_BLOCKS * blocks * max(blocks, 12)
        limit, fruitless = min(2 * self.limit // 3, shortener.work + allowance), 0
        while blocks > 1 and fruitless < _FRUITLESS and self._can_widen(limit):
            fruitless = 0 if self._widen(_blocks(shortener.sketch) + _SLACK, limit) else fruitless + 1
        self.progress(f"shortening a circuit of {len(shortener.circuit)} gates")
        shortener.polish(round(11 * self.scale**0.5), min(allowance, self.scale * _POLISH), self._another_network)
