"""How the work is shared out: ever wider beams until one succeeds, and then ways to shorten what it found."""

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.simulate import circuit_matrix
from certsynth.progress import Progress
from certsynth.synthesis.search.dialect import Word
from certsynth.synthesis.search.network import Network
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations import Descent, Plan
from certsynth.synthesis.search.shortening import Shortener
from certsynth.synthesis.search.spectra import embeddings
from certsynth.synthesis.search.tune import E

_MOST_BLOCKS = 200
_SLACK = 3  # A network with a few more blocks may need far fewer Clifford gates.


def _blocks(sketch: Word) -> int:
    return sum(g.label in NON_CLIFFORD for g in sketch)


class Campaign:
    """Fills a shortener with circuits for a target that is not a Clifford operator."""

    def __init__(self, target: Matrix, shortener: Shortener, effort: int, progress: Progress) -> None:
        self.pair, self.shortener, self.progress = embeddings(target), shortener, progress
        self.scale, self.attempts, self.latest = 3 ** (effort - 1), 0, 0

    def _descend(self, pair: Array, width: int, most_blocks: int, budget: int, thrift: int) -> list[Network]:
        plan = Plan(width, self.attempts % 2 == 1, self.attempts, most_blocks, budget, thrift)
        descent = Descent(self.shortener.paulis, self.shortener.gate_set, plan)
        networks = descent.networks(pair)
        if E("V", 0):
            print(
                plan,
                descent.spectra.work,
                [len(n.kinds) for n in networks],
                self.shortener.circuit and len(self.shortener.circuit),
                *descent.trace,
            )
        self.attempts += 1
        self.shortener.work += descent.spectra.work
        return networks

    def _widen(self, width: int, limit: int, patience: int) -> int:
        """Try beams that double from `width`, until `patience` of them in a row improve on no circuit found."""
        shortener, fruitless = self.shortener, 0
        while fruitless < patience and shortener.work + self.latest < limit and width <= self.widest:
            self.progress(f"searching with a beam of {width}")
            most_blocks = _MOST_BLOCKS if shortener.circuit is None else _blocks(shortener.sketch) + _SLACK
            before = shortener.work
            networks = self._descend(self.pair, width, most_blocks, limit - before, E("LAM", 20))
            self.latest = shortener.work - before
            gains = [shortener.route(network, E("RW", 16)) for network in networks[:1]]
            fruitless = 0 if any(gains) else fruitless + (shortener.circuit is not None)
            width *= 2
            if patience == 1 and any(gains):
                break
        return width

    def _other_networks(self, part: Word) -> list[Network]:
        """Networks for part of a sketch. Near its ends, the lightest moves tend to be the ones that route best."""
        if _blocks(part) < 2 or not E("RES", 1):
            return []
        pair = embeddings(circuit_matrix(part, self.shortener.paulis.qubits))
        return self._descend(pair, E("WW", 8), _blocks(part) + _SLACK, self.scale * 1_000_000, E("LAM2", 60))

    def run(self) -> None:
        shortener, qubits = self.shortener, self.shortener.paulis.qubits
        self.widest = min(self.scale * 8 << qubits, (1 << 27) // (32 * shortener.paulis.count * 8))
        width = self._widen(2, self.scale * (75_000_000 if qubits > 5 else 28_000_000), 1)
        if shortener.circuit is None:
            return
        allowance = self.scale * E("AL", 250_000) * min(_blocks(shortener.sketch), 16)
        self._widen(width, shortener.work + allowance, E("WP", 4))
        self.progress(f"shortening a circuit of {len(shortener.circuit)} gates")
        shortener.polish(E("PW", 32), allowance, self._other_networks)
