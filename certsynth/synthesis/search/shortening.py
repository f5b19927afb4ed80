"""The best circuit found for one target, and ways to improve on it."""

from certsynth.circuits.cost import cost
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import inverse
from certsynth.synthesis.search.dialect import Word
from certsynth.synthesis.search.frames import realise
from certsynth.synthesis.search.network import Network, factor_of
from certsynth.synthesis.search.paulis import Array, paulis_on
from certsynth.synthesis.search.routing import route


class Shortener:
    """`circuit` is the cheapest native circuit so far for a floating-point target, and `sketch` is its sketch."""

    def __init__(self, target: Array, gate_set: GateSet, minimize: str = "gates", up_to_phase: bool = False) -> None:
        self.target, self.gate_set, self.minimize, self.up_to_phase = target, gate_set, minimize, up_to_phase
        self.paulis = paulis_on(len(target).bit_length() - 1)
        self.circuit: Word | None = None
        self.sketch: Word = ()

    def offer(self, sketch: Word) -> None:
        circuit = realise(sketch, self.target, self.gate_set, self.up_to_phase)
        if circuit is not None and (
            self.circuit is None or cost(circuit, self.minimize) < cost(self.circuit, self.minimize)
        ):
            self.circuit, self.sketch = circuit, sketch

    def route(self, network: Network, beam: int) -> None:
        """Route a network of the whole target from either end."""
        for sketch in route(network, self.gate_set, beam)[:2]:
            self.offer(sketch)
        for sketch in route(network.inverse(), self.gate_set, beam)[:2]:
            self.offer(inverse(sketch))

    def polish(self, beam: int) -> None:
        self.route(Network.of([factor_of(g, self.paulis) for g in self.sketch], self.paulis), beam)
