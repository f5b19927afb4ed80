"""The best circuit found for one target, and ways to improve on it."""

from collections.abc import Callable
from itertools import count
from math import inf

from certsynth.circuits.cost import cost
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import inverse
from certsynth.synthesis.search.dialect import Word, length
from certsynth.synthesis.search.elimination import eliminate
from certsynth.synthesis.search.frames import realise
from certsynth.synthesis.search.network import Network, factor_of
from certsynth.synthesis.search.paulis import Array, paulis_on
from certsynth.synthesis.search.routing import Router
from certsynth.synthesis.search.tune import E

_WINDOWS = (
    (0, 1),
    (0.4, 1),
    (0, 0.6),
    (0.25, 0.75),
    (0.6, 1),
    (0, 0.4),
    (0.2, 1),
    (0.15, 0.5),
    (0.45, 0.8),
    (0, 0.8),
    (0.75, 1),
)
"""The parts of a sketch to route again. Their number is odd, so each is taken from both ends in turn."""


class Shortener:
    """`circuit` is the cheapest native circuit so far for a floating-point target, and `sketch` is its sketch."""

    def __init__(self, target: Array, gate_set: GateSet, minimize: str = "gates", up_to_phase: bool = False) -> None:
        self.target, self.gate_set, self.minimize, self.up_to_phase = target, gate_set, minimize, up_to_phase
        self.paulis = paulis_on(len(target).bit_length() - 1)
        self.circuit: Word | None = None
        self.sketch: Word = ()
        self.best: tuple[float, ...] = (inf,)
        self.work = 0
        self._offered: set[Word] = set()

    def offer(self, sketch: Word) -> None:
        """Keep a sketch of the target, unless it costs more than the best so far."""
        if sketch not in self._offered:
            self._offered.add(sketch)
            self.work += len(sketch) * (self.paulis.count * 3 + 4_000)
            circuit = realise(sketch, self.target, self.gate_set, self.up_to_phase)
            if circuit is not None and (price := cost(circuit, self.minimize)) <= self.best:
                self.circuit, self.sketch, self.best = circuit, sketch, price

    def _sketches(self, network: Network, width: int, backwards: bool) -> list[Word]:
        network = network.inverse() if backwards else network
        router = Router(network, self.gate_set, width)
        sketches = router.sketches(E("MOST", 3))
        self.work += router.work
        return [inverse(sketch) if backwards else sketch for sketch in sketches]

    def route(self, network: Network, width: int) -> bool:
        """Route a network of the whole target from either end, and tell whether that gave a better circuit."""
        sketches = self._sketches(network, width, False) + self._sketches(network, width, True)
        return self._offer_shortest(sketches)

    def add_clifford(self, tableau: Array, width: int) -> None:
        """Synthesize a target that is the Clifford operator with this tableau."""
        if (sketch := eliminate(tableau, self.paulis, self.gate_set)) is not None:
            self.offer(sketch)
        if self.circuit is None or len(self.circuit) > 2:
            self.route(Network(self.paulis, (), (), tableau), width)

    def _offer_shortest(self, sketches: list[Word]) -> bool:
        """Offer the sketches, except those that are longer than the best circuit even without their Pauli gates."""
        before = self.best
        for sketch in sorted(sketches, key=lambda sketch: length(sketch, self.gate_set)):
            if (
                self.circuit is None
                or self.minimize != "gates"
                or length(sketch, self.gate_set) <= min(len(self.circuit), length(self.sketch, self.gate_set) + 4)
            ):
                self.offer(sketch)
        return self.best < before

    def polish(self, width: int, budget: int, others: Callable[[Word], list[Network]]) -> None:
        """Route parts of the best sketch again, as they are and as the `others` networks for them.

        It ends when the budget is spent, or when a whole round of parts gains nothing.
        """
        fruitless, limit = 0, self.work + budget
        for turn in count():
            if fruitless == E("FR", 11) or self.work > limit or length(self.sketch, self.gate_set) < 2:
                return
            sketch = self.sketch
            low, high = (round(len(sketch) * end) for end in _WINDOWS[turn % len(_WINDOWS)])
            networks = [Network.of([factor_of(g, self.paulis) for g in sketch[low:high]], self.paulis)]
            networks += others(sketch[low:high])[:1]
            parts = [part for network in networks for part in self._sketches(network, width, turn % 2 == 1)]
            fruitless = 0 if self._offer_shortest([sketch[:low] + p + sketch[high:] for p in parts]) else fruitless + 1
