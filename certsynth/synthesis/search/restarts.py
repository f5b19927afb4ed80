"""The restart schedule: runs until one gives a network, and then attempts at a cheaper circuit."""

from collections.abc import Callable

from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.simulate import circuit_matrix
from certsynth.progress import Progress
from certsynth.synthesis.search.barnes_wall.descent import Descent
from certsynth.synthesis.search.beam import BeamSettings
from certsynth.synthesis.search.incumbent import Incumbent
from certsynth.synthesis.search.networks import ANY_NUMBER, NetworkSearch
from certsynth.synthesis.search.pauli_network import PauliNetwork
from certsynth.synthesis.search.rotations.beam_search import BeamSearch
from certsynth.synthesis.search.routing.clifford_words import Word
from certsynth.synthesis.search.target import Target
from certsynth.synthesis.search.windows import SHARES, STRETCHES, Schedule

_SLACK = 3  # A network with a few more blocks may need far fewer Clifford gates.
_MOST_FAILURES = 6
_GATES_PER_BLOCK = 3  # With F, in a network that routes well.
_SHALLOW = 15  # The descent does not shorten a network of so few blocks.

# The budgets at the least effort, in the units of `networks`.
_CHANNELS, _CHANNELS_AT_SIX_QUBITS = 28_000_000, 50_000_000
_DESCENT, _DESCENT_AT_SIX_QUBITS = 130_000_000, 400_000_000
_WIDENING_AT_SIX_QUBITS = 4  # A run costs so much more there.
_PERSISTENCE = 3  # The descent's budget for a first circuit. Outside Clifford+T, wider beams keep getting deeper.
_RESYNTHESIS, _WINDOW, _STRETCHES = 5_000_000, 1_000_000, 50_000_000
_PER_PAIR_OF_BLOCKS = 25_000
_MONOMIAL_SHARE = 8  # More work seldom shortens a monomial matrix that is no larger than a Toffoli gate.


def _blocks(sketch: Word) -> int:
    return sum(g.label in NON_CLIFFORD for g in sketch)


class Restarts:
    """Offers the incumbent circuits for its target. If it finds none, `networks.closest` has the nearest misses."""

    def __init__(self, incumbent: Incumbent, effort: int, progress: Progress) -> None:
        self.target, self.paulis = incumbent.target, incumbent.paulis
        self.incumbent, self.progress = incumbent, progress
        self.scale: int = 3 ** (effort - 1)
        # Where routing takes F gates, fewer blocks need not mean fewer non-Clifford gates.
        self.has_f = "f" in incumbent.gate_set.gates
        self.counts_blocks = incumbent.minimize in ("nonclifford", "t-depth") and not self.has_f
        self.slack = 0 if self.counts_blocks else _SLACK
        self.is_monomial = self.target.columns.is_monomial() and not self.target.is_partial
        wide = self.paulis.qubits > 5
        channels, descent = (_CHANNELS_AT_SIX_QUBITS, _DESCENT_AT_SIX_QUBITS) if wide else (_CHANNELS, _DESCENT)
        if self.is_monomial:  # If it is not solved early it is seldom solved at all, and it has methods of its own.
            channels, descent = channels // (2 if self.counts_blocks else 6), 0
        self._descent = self.scale * descent
        to_find = self._descent * (1 if wide or "t" in incumbent.gate_set.gates else _PERSISTENCE)
        self.networks = NetworkSearch(
            self.target, incumbent.gate_set, self.scale * channels, to_find, light=not self.counts_blocks
        )
        self._windows = 0
        self._status, self._stage_limit = "", 1

    def _announce(self, status: str, limit: int) -> None:
        """Begin a stage that ends, at the latest, when the work reaches `limit`."""
        self._status, self._stage_limit = f"of budget: {status}", limit
        self._report(0)

    def _report(self, running: int) -> None:
        """Report in hundredths. `running` is the work of a beam search that has not yet ended."""
        self.progress(self._status, min(100, int(100 * (self.incumbent.work + running) / self._stage_limit)), 100)

    def _can_widen(self, limit: int) -> bool:
        return self.networks.next_width(limit - self.incumbent.work) > 0

    def _widen(self, most_blocks: int, limit: int) -> bool:
        """Make the next run, and tell whether it gained."""
        allowed, before = limit - self.incumbent.work, self.networks.work
        self._announce(f"searching, beam {self.networks.next_width(allowed)}", limit)
        network = self.networks.run(most_blocks, allowed, self._report)
        self.incumbent.work += self.networks.work - before
        return network is not None and self.incumbent.route(network, 16)

    def _another_network(self, window: Word, is_first: bool) -> PauliNetwork | None:
        """A network for a window of a sketch. Near its ends, the lightest moves tend to be the ones that route best."""
        if is_first and self.target.is_partial:
            target = self.target.of_circuit(window)
        elif _blocks(window) > 1:
            target = Target(circuit_matrix(window, self.paulis.qubits))
        else:
            return None
        self._windows += 1
        most_blocks, budget = _blocks(window) + self.slack, self.scale * _WINDOW
        settings = BeamSettings(8, self._windows % 2 == 1, self._windows, most_blocks, budget, weight_penalty=60)
        return self._network_of(BeamSearch(target, self.incumbent.gate_set, settings, self._report))

    def _descend_again(self, window: Word, is_first: bool) -> PauliNetwork | None:
        """A network for a window, by a narrow descent."""
        self._windows += 1
        most_blocks = _blocks(window) + self.slack * (1 + self.has_f)  # With F, Hadamard gates are moves too.
        settings = BeamSettings(8, self._windows % 8 > 3, self._windows, most_blocks, self.scale * _DESCENT, 0)
        matrix = circuit_matrix(window, self.paulis.qubits)
        return self._network_of(self.networks.descent_on(matrix, settings, self._report))

    def _network_of(self, run: BeamSearch | Descent) -> PauliNetwork | None:
        """Make the run, at the incumbent's expense."""
        run.descend()
        self.incumbent.work += run.work
        return run.network

    def _size(self) -> int:
        """The incumbent's blocks. Where routing takes F gates, the most that a cheaper circuit is likely to have."""
        blocks = _blocks(self.incumbent.sketch)
        return max(blocks, len(self.incumbent.circuit or ()) // _GATES_PER_BLOCK) if self.has_f else blocks

    def find(self) -> None:
        """Search until there is a circuit, or the budget is spent."""
        limit = self.networks.channels.budget + self.networks.descent.budget
        while self.incumbent.circuit is None and self._can_widen(limit):
            self._widen(ANY_NUMBER, limit)

    def _limit(self, allowance: int) -> int:
        """The work at which wider runs stop improving a circuit."""
        networks = self.networks
        # Fewer rotations nearly always mean fewer gates over Clifford+T, and less often in the other sets.
        share = 2 if self.counts_blocks or "t" in self.incumbent.gate_set.gates else 4 if self.has_f else 12
        channels = networks.channels.budget * (3 if self.counts_blocks else 2) // 3
        allowance *= (1 + 2 * self.counts_blocks) * (_WIDENING_AT_SIX_QUBITS if self.paulis.qubits > 5 else 1)
        return min(channels + networks.descent.budget // share + networks.descent.work, self.incumbent.work + allowance)

    def _resynthesize(
        self, schedule: Schedule, width: int, budget: int, another: Callable[[Word, bool], PauliNetwork | None]
    ) -> None:
        self._announce(f"shortening {len(self.incumbent.circuit or ())} gates", self.incumbent.work + budget)
        self.incumbent.resynthesize(schedule, width, budget, another)

    def improve(self) -> None:
        """Search again with wider beams, and then redo windows of the best circuit."""
        incumbent, descent = self.incumbent, self.networks.descent
        if incumbent.circuit is None or len(incumbent.circuit) < 2:
            return
        blocks = self._size()
        allowance = self.scale * _PER_PAIR_OF_BLOCKS * max(blocks, 1) * max(blocks, 12)
        if self.paulis.qubits <= 3 and blocks <= 7 and self.is_monomial:
            allowance //= _MONOMIAL_SHARE
        descent.budget = 0 if blocks <= _SHALLOW else min(descent.budget, self._descent)
        limit, failures = self._limit(allowance), 0
        most_failures = _MOST_FAILURES + 2 * self.counts_blocks + 5 * (self.has_f and blocks > _SHALLOW)
        while blocks > max(1, incumbent.fewest) and failures < most_failures and self._can_widen(limit):
            failures = 0 if self._widen(blocks + self.slack, limit) else failures + 1
            blocks = self._size()
        if descent.runs and blocks > _SHALLOW and "t" not in incumbent.gate_set.gates:
            self._resynthesize(STRETCHES, 12, min(allowance, self.scale * _STRETCHES), self._descend_again)
        budget = min(allowance, self.scale * _RESYNTHESIS)
        self._resynthesize(SHARES, round(11 * self.scale**0.5), budget, self._another_network)
