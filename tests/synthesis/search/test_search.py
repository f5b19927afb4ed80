import subprocess
import sys

import pytest

from benchmarks.long_circuits import merged_t_count
from benchmarks.random_matrices import DENSE_SETS, random_circuit
from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA
from certsynth.circuits.cost import cost
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.search.networks import fewer_rotations, shortest_network
from certsynth.synthesis.search.pauli_network import Factor, PauliNetwork, factor_of
from certsynth.synthesis.search.paulis import paulis_on
from certsynth.synthesis.search.routing.clifford_routing import Router
from certsynth.synthesis.search.search import Peeled, search
from certsynth.synthesis.search.target import Target

CLIFFORD_T = GATE_SETS["clifford-t"]


def peel(target, gate_set, **options):
    """The search's result, checked against its promise."""
    peeled, qubits = search(target, gate_set, **options), target.dimension.bit_length() - 1
    assert all(g in gate_set for g in peeled.first + peeled.last)
    assert circuit_matrix(peeled.last, qubits) @ peeled.rest @ circuit_matrix(peeled.first, qubits) == target
    return peeled


def solve(target, gate_set, **options):
    peeled = peel(target, gate_set, **options)
    assert peeled.rest == Matrix.identity(target.dimension)
    return peeled.first + peeled.last


@pytest.mark.parametrize("gate_set", DENSE_SETS, ids=lambda gate_set: gate_set.name)
@pytest.mark.parametrize(("qubits", "length"), [(2, 12), (3, 20), (4, 30)])
def test_random_circuits_are_found_again(gate_set, qubits, length):
    target = circuit_matrix(random_circuit(gate_set, qubits, length, seed=0), qubits)
    assert len(solve(target, gate_set, effort=1)) <= 1.5 * length


@pytest.mark.parametrize(
    ("name", "named", "gates", "non_clifford"),
    [
        ("clifford-t", gate("ccx", 0, 1, 2), 15, 7),
        ("clifford-t", Gate("z", (2,), (0, 1)), 13, 7),
        ("clifford-t", Gate("swap", (1, 2), (0,)), 17, 7),
        ("clifford-t", Gate("s", (1,), (0,)), 5, 3),
        ("clifford-t", gate("ch", 0, 1), 7, 2),
        ("imaginary", Gate("f", (1,), (0,)), 7, 4),
        ("integral", Gate("swap", (1, 2), (0,)), 3, 1),
    ],
)
def test_named_gates(name, named, gates, non_clifford):
    circuit = solve(circuit_matrix([named], len(named.wires)), GATE_SETS[name])
    assert cost(circuit, "gates") == (gates, non_clifford)


def test_a_spare_wire_lets_toffoli_gates_make_cs():
    assert len(solve(circuit_matrix([Gate("s", (1,), (0,))], 3), GATE_SETS["gaussian"])) <= 10


@pytest.mark.parametrize("controls", [(0,), (0, 1)])
def test_diagonal_targets_that_need_an_ancilla_are_not_searched(controls):
    target, reports = circuit_matrix([Gate("s", (len(controls),), controls)], len(controls) + 1), []
    assert peel(target, GATE_SETS["gaussian"], progress=lambda *report: reports.append(report)) == Peeled(
        (), (), target
    )
    assert not reports


def test_a_failed_search_still_lowers_the_exponent():
    gate_set = GATE_SETS["imaginary"]
    target = circuit_matrix(random_circuit(gate_set, 4, 400, seed=0), 4)
    assert 0 < peel(target, gate_set, effort=1).rest.exponent() < target.exponent()


def test_a_deep_target_that_needs_an_ancilla_is_peeled():
    gate_set = GATE_SETS["gaussian"]
    before, after = (random_circuit(gate_set, 3, 100, seed) for seed in (1, 2))
    target = circuit_matrix([*before, Gate("s", (0,), (1, 2)), *after], 3)
    assert peel(target, gate_set).rest.exponent() < target.exponent()


def test_an_exponent_too_large_for_a_machine_word_is_no_obstacle():
    source = [gate("h", 0), gate("t", 0)] * 270
    target = circuit_matrix(source, 1)
    assert target.denominator > 1 << 64
    assert len(shortest_network(Target(target), CLIFFORD_T, budget=12_000_000).blocks) == 270


def test_a_deep_circuit_keeps_no_more_t_gates_than_its_merged_source():
    source = random_circuit(CLIFFORD_T, 2, 800, seed=0)
    circuit = solve(circuit_matrix(source, 2), CLIFFORD_T, effort=1)
    assert cost(circuit, "nonclifford")[0] <= merged_t_count(source, 2)


def test_a_controlled_phase_in_another_basis_is_left_as_a_diagonal():
    around = random_circuit(CLIFFORD_T, 3, 40, seed=0)
    target = circuit_matrix([*around[:20], Gate("t", (2,), (0, 1)), *around[20:]], 3)
    assert peel(target, CLIFFORD_T, effort=1).rest.is_monomial()


def test_fewer_rotations_keeps_the_product():
    """The fifteen rotations about the parities of four wires cancel, so eleven of them are as good as four."""
    paulis = paulis_on(4)
    axes = [axis + paulis.minus * (axis % 3 == 0) for axis in range(1, 12)] + [paulis.spell("-XY", (0, 2))]
    network = fewer_rotations(axes, 4, budget=5_000_000)
    assert len(network.blocks) == 5
    source = PauliNetwork.of([Factor("t", (axis,), ()) for axis in axes], paulis)
    ours, theirs = (circuit_matrix(Router(each, CLIFFORD_T, 4).sketches(1)[0], 4) for each in (network, source))
    assert ours.ratio(theirs) is not None
    assert fewer_rotations(axes[:2], 4, budget=1_000_000) is None


def test_up_to_phase_leaves_a_scalar():
    peeled = peel(circuit_matrix([gate("t", 0)], 1) * OMEGA, CLIFFORD_T, up_to_phase=True)
    assert peeled.first + peeled.last == (gate("t", 0),)
    assert peeled.rest == Matrix.identity(2) * OMEGA


@pytest.mark.parametrize("minimize", ["nonclifford", "depth"])
def test_other_measures(minimize):
    source = random_circuit(CLIFFORD_T, 3, 40, seed=1)
    circuit = solve(circuit_matrix(source, 3), CLIFFORD_T, effort=1, minimize=minimize)
    assert cost(circuit, minimize) < cost(source, minimize)


def test_routing_by_depth_gives_fewer_layers():
    network = PauliNetwork.of([factor_of(g, paulis_on(5)) for g in random_circuit(CLIFFORD_T, 5, 60, 1)], paulis_on(5))
    plain, shallow = (Router(network, CLIFFORD_T, 16, by_depth).sketches(1)[0] for by_depth in (False, True))
    assert circuit_matrix(shallow, 5).ratio(circuit_matrix(plain, 5)) is not None
    assert cost(shallow, "depth")[0] < cost(plain, "depth")[0]


def test_the_result_is_reproducible():
    target = circuit_matrix(random_circuit(GATE_SETS["real"], 3, 30, seed=2), 3)
    assert search(target, GATE_SETS["real"], effort=1) == search(target, GATE_SETS["real"], effort=1)


def test_importing_the_search_does_not_load_numba():
    script = "import sys; from certsynth.synthesis.search.search import search; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
