"""The incumbent: the cheapest circuit found so far for one target, and the resynthesis of its windows."""

from collections.abc import Callable
from itertools import count
from math import inf

from certsynth.circuits.cost import cost
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import inverse
from certsynth.synthesis.search.pauli_network import PauliNetwork, factor_of
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.routing.clifford_routing import Router
from certsynth.synthesis.search.routing.clifford_words import Word, length
from certsynth.synthesis.search.routing.pauli_frames import realise
from certsynth.synthesis.search.routing.tableau_elimination import eliminate
from certsynth.synthesis.search.target import Target
from certsynth.synthesis.search.windows import Schedule

_SKETCHES = 3  # Sketches of equal length differ in how many Pauli gates they need.
_MOST_SAVED = 4  # A sketch longer than the best by more than this will not make it up in Pauli gates.


class Incumbent:
    """`circuit` is the cheapest native circuit so far for the target, and `sketch` is its sketch.

    No circuit has fewer non-Clifford gates than `fewest`.
    """

    def __init__(self, target: Target, gate_set: GateSet, minimize: str = "gates", fewest: int = 0) -> None:
        self.fewest = fewest
        self.target, self.paulis, self.gate_set, self.minimize = target, target.paulis, gate_set, minimize
        self.circuit: Word | None = None
        self.sketch: Word = ()
        self.best: tuple[float, ...] = (inf,)
        self.work = 0
        self._offered: set[Word] = set()

    def _offer(self, sketch: Word) -> None:
        """Keep a sketch of the target, unless it costs more than the best so far."""
        if sketch not in self._offered:
            self._offered.add(sketch)
            self.work += len(sketch) * (self.paulis.count * 3 + 4_000)
            target, any_phase = self.target, self.target.up_to_phase or self.target.relative_phase
            circuit = realise(sketch, target.completed_by(sketch), self.gate_set, any_phase, target.unseen_axes)
            if circuit is not None and (price := cost(circuit, self.minimize)) <= self.best:
                self.circuit, self.sketch, self.best = circuit, sketch, price

    def _sketches(self, network: PauliNetwork, width: int, backwards: bool) -> list[Word]:
        network = network.inverse() if backwards else network
        router = Router(network, self.gate_set, width, by_depth=self.minimize == "depth")
        sketches = router.sketches(_SKETCHES)
        self.work += router.work
        return [inverse(sketch) if backwards else sketch for sketch in sketches]

    def route(self, network: PauliNetwork, width: int) -> bool:
        """Route a network of the whole target from either end, and tell whether that gave a better circuit."""
        sketches = self._sketches(network, width, False) + self._sketches(network, width, True)
        return self._offer_shortest(sketches)

    def add_clifford(self, tableau: Array, width: int) -> None:
        """Synthesize a target that is the Clifford operator with this tableau."""
        if (sketch := eliminate(tableau, self.paulis, self.gate_set)) is not None:
            self._offer_shortest([sketch])
        if self.circuit is None or len(self.circuit) > 2:
            self.route(PauliNetwork(self.paulis, (), (), tableau), width)

    def _offer_shortest(self, sketches: list[Word]) -> bool:
        """Offer the sketches that are short enough to stand a chance, and tell whether one was better."""
        before = self.best
        for size, sketch in sorted(
            (length(sketch, self.gate_set), sketch) for sketch in map(self.target.trimmed, sketches)
        ):
            bound = min(self.best[0], length(self.sketch, self.gate_set) + _MOST_SAVED)
            if self.circuit is None or self.minimize != "gates" or size <= bound:
                self._offer(sketch)
        return self.best < before

    def resynthesize(
        self, schedule: Schedule, width: int, budget: int, another: Callable[[Word, bool], PauliNetwork | None]
    ) -> None:
        """Route windows of the best sketch again, as they are and as `another` network.

        `another` is also told whether the window is the first, and so shares the target's freedom.
        It ends when the budget is spent, or the schedule's patience.
        """
        failures, limit = 0, self.work + budget
        for turn in count():
            if failures == schedule.patience or self.work > limit:
                return
            sketch = self.sketch
            low, high = schedule.window(turn, len(sketch))
            same = PauliNetwork.of([factor_of(g, self.paulis) for g in sketch[low:high]], self.paulis)
            networks = filter(None, (same, another(sketch[low:high], low == 0)))
            parts = [part for network in networks for part in self._sketches(network, width, turn % 2 == 1)]
            failures = 0 if self._offer_shortest([sketch[:low] + p + sketch[high:] for p in parts]) else failures + 1
