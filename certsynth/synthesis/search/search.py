"""The search as a whole: find the non-Clifford gates, route the Clifford gates between them, and confirm the result."""

from dataclasses import dataclass
from math import gcd
from typing import TYPE_CHECKING

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.cost import NON_CLIFFORD
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate, inverse, width
from certsynth.circuits.simulate import apply, apply_right, circuit_matrix
from certsynth.groups.determinant import determinant_power, determinant_step
from certsynth.progress import Progress, silent
from certsynth.synthesis.search.clifford import read_tableau, synthesize_clifford
from certsynth.synthesis.search.diagonal_core import diagonal_core
from certsynth.synthesis.search.incumbent import Incumbent
from certsynth.synthesis.search.monomial_search import search_monomial
from certsynth.synthesis.search.pauli_network import PartialNetwork, PauliNetwork
from certsynth.synthesis.search.paulis import MOST_QUBITS
from certsynth.synthesis.search.routing.clifford_routing import Router
from certsynth.synthesis.search.routing.clifford_words import Word
from certsynth.synthesis.search.routing.pauli_frames import realise
from certsynth.synthesis.search.target import Target

if TYPE_CHECKING:
    from certsynth.synthesis.search.restarts import Restarts

_CORE_BUDGET = 3_000_000
_SHALLOW = 6  # Up to this exponent the descent on the lattice would add nothing.


@dataclass(frozen=True)
class Peeled:
    """target = product(last) · rest · product(first), exactly. Both lists hold native gates in time order."""

    first: tuple[Gate, ...]
    last: tuple[Gate, ...]
    rest: Matrix


def _spell(network: PauliNetwork, gate_set: GateSet) -> Word:
    """Native gates for a network up to a phase, or none if the router finds no way."""
    for sketch in Router(network, gate_set, 16).sketches(1):
        matrix = circuit_matrix(sketch, network.paulis.qubits).to_complex()
        return realise(sketch, matrix, gate_set, up_to_phase=True) or ()
    return ()


def _peel(target: Matrix, first: Word = (), last: Word = ()) -> Peeled:
    return Peeled(first, last, apply_right(apply(inverse(last), target), inverse(first)))


def _has_moves(gate_set: GateSet, qubits: int) -> bool:
    return any(label in NON_CLIFFORD and width(label) <= qubits for label in gate_set.gates)


def _restarts(incumbent: Incumbent, effort: int, progress: Progress) -> "Restarts":
    from certsynth.synthesis.search.restarts import Restarts  # Only targets that get this far load numba.

    restarts = Restarts(incumbent, effort, progress)
    restarts.find()
    restarts.improve()
    return restarts


def _peel_networks(target: Matrix, networks: tuple[PauliNetwork, PauliNetwork], gate_set: GateSet) -> Peeled:
    return _peel(target, _spell(networks[0], gate_set), _spell(networks[1], gate_set))


def _peel_nearest(target: Target, gate_set: GateSet, closest: list[PartialNetwork]) -> Peeled:
    """Whichever moves leave the lowest exponent."""
    peeled = (_peel_networks(target.columns, ends.networks(target.paulis), gate_set) for ends in closest)
    return min([_peel(target.columns), *peeled], key=lambda each: each.rest.exponent() or 0)


def _peel_to_core(target: Target, gate_set: GateSet, effort: int) -> Peeled:
    """For a target that needs an ancilla, leave a diagonal matrix if possible."""
    matrix, real = target.columns, "s" not in gate_set.gates
    if matrix.is_monomial():
        return _peel(matrix)
    core, closest = diagonal_core(target, PartialNetwork((), (), 0), real), list[PartialNetwork]()
    if core is None and _has_moves(gate_set, target.paulis.qubits):
        from certsynth.synthesis.search.networks import ANY_NUMBER, NetworkSearch

        budget = _CORE_BUDGET * 3 ** (effort - 1)
        runs = NetworkSearch(target, gate_set, budget, 4 * budget if (matrix.exponent() or 0) > _SHALLOW else 0)
        while core is None and runs.next_width(ANY_NUMBER):
            runs.run(ANY_NUMBER, ANY_NUMBER, lambda work: None)
            fresh, closest = [ends for ends in runs.closest if ends not in closest], runs.closest
            core = next(filter(None, (diagonal_core(target, ends, real) for ends in fresh)), None)
        if core is None:
            closest = runs.closest_in_sparsest_frame()
    return _peel_networks(matrix, core, gate_set) if core else _peel_nearest(target, gate_set, closest)


def search(
    target: Matrix,
    gate_set: GateSet,
    *,
    effort: int = 3,
    minimize: str = "gates",
    up_to_phase: bool = False,
    fewest: int = 0,
    ancilla_free: bool = True,
    progress: Progress | None = None,
) -> Peeled:
    """Peel native gates off a unitary, without ancillas. On success `rest` is 1, or a scalar if `up_to_phase`.

    Otherwise `rest` has a lower exponent than the target, or nothing is peeled. Each level of `effort`, from 1 to 9,
    about triples the work. `ancilla_free` is false if success is known to be impossible. The result depends on nothing
    but the arguments.
    """
    if target.dimension > 1 << MOST_QUBITS:
        return _peel(target, last=synthesize_clifford(target, gate_set) or ())
    if target.dimension == 1 or target.exponent() is None:
        return _peel(target)
    incumbent = Incumbent(Target(target, up_to_phase=up_to_phase), gate_set, minimize, fewest)
    if (tableau := read_tableau(target)) is not None:
        incumbent.add_clifford(tableau, 8 * 2**effort)
    elif gate_set.ring.dyadic:
        qubits = incumbent.paulis.qubits
        step = gcd(determinant_step(gate_set, qubits), target.dimension * up_to_phase)
        if not (ancilla_free and _has_moves(gate_set, qubits)) or determinant_power(target) % step:
            return _peel_to_core(incumbent.target, gate_set, effort)
        networks = _restarts(incumbent, effort, progress or silent).networks
        if incumbent.circuit is None:
            return _peel_nearest(incumbent.target, gate_set, networks.closest_in_sparsest_frame())
    return _peel(target, last=incumbent.circuit or ())


def search_partial(
    target: Target, gate_set: GateSet, *, effort: int = 3, minimize: str = "gates", progress: Progress | None = None
) -> Word | None:
    """Native gates on the target's own wires that meet it, as exact simulation confirms, or None if none are found.

    For a clean ancilla, pass `target.with_ancilla()`. The columns must be orthonormal. The rest is as for `search`.
    """
    if not 0 < target.paulis.qubits <= MOST_QUBITS:
        return None
    if gate_set.ring.dyadic:
        circuit = _restarts(Incumbent(target, gate_set, minimize), effort, progress or silent).incumbent.circuit
    else:
        circuit = search_monomial(target, gate_set, 8 * 3**effort)
    return circuit if circuit is not None and target.is_met_by(circuit) else None
