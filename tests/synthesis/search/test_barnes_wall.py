"""The lattice's scores, against elementary divisors that are known and against scoring each move afresh."""

import numpy as np
import pytest

from benchmarks.random_matrices import DENSE_SETS, random_circuit
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.search.barnes_wall.descent import NO_MOVES, Descent
from certsynth.synthesis.search.barnes_wall.frames import FramedLattices
from certsynth.synthesis.search.barnes_wall.lattices import Lattices
from certsynth.synthesis.search.beam import BeamSettings, earlier_ties
from certsynth.synthesis.search.paulis import paulis_on
from certsynth.synthesis.search.routing.clifford_routing import Router

CLIFFORD = [gate("h", 0), gate("cx", 0, 2), gate("s", 2), gate("h", 1), gate("cx", 1, 0), gate("h", 2)]


@pytest.mark.parametrize(
    ("middle", "divisors"),
    [
        ([], [0, 0, 0, 0]),
        ([gate("t", 1)], [1, 1, 1, 1]),
        ([Gate("s", (1,), (0,))], [2, 2, 0, 0]),
        ([gate("ccx", 0, 1, 2)], [2, 0, 0, 0]),
    ],
)
def test_clifford_operators_keep_the_divisors(middle, divisors):
    lattices = Lattices(paulis_on(3), GATE_SETS["clifford-t"])
    [found] = lattices.flags(lattices.of(circuit_matrix(CLIFFORD + middle + CLIFFORD, 3))).divisors
    assert found.tolist() == divisors + [-d for d in reversed(divisors)]


def test_the_hash_ignores_only_clifford_operators_on_the_left():
    lattices, t = Lattices(paulis_on(3), GATE_SETS["clifford-t"]), [gate("t", 0)]
    plain, left, right = (lattices.hashes(lattices.of(circuit_matrix(c, 3))) for c in (t, t + CLIFFORD, CLIFFORD + t))
    assert plain == left != right


@pytest.mark.parametrize("name", ["gaussian", "real", "imaginary", "clifford-t"])
@pytest.mark.parametrize("qubits", [3, 6])
def test_the_change_in_score_is_exact(name, qubits):
    lattices = (FramedLattices if name == "imaginary" else Lattices)(paulis_on(qubits), GATE_SETS[name])
    unitary = lattices.of(circuit_matrix(random_circuit(GATE_SETS[name], qubits, 50, seed=0), qubits))
    flags = lattices.flags(unitary)
    moves = lattices.propose_in_frame(unitary, flags, 0, True) if name == "imaginary" else lattices.propose(flags)[0]
    moves = moves[:: 1 if qubits == 3 else 4].copy()
    after = lattices.flags(lattices.children(unitary, np.zeros(len(moves), dtype=int), moves)).divisors
    changes = lattices.changes(flags, [moves])
    assert changes.min() < 0
    assert (2 * changes).tolist() == ((after**2).sum(axis=1) - (flags.divisors**2).sum()).tolist()


def test_a_descent_goes_on_from_the_moves_of_another():
    gate_set = GATE_SETS["real"]
    target, lattices = circuit_matrix(random_circuit(gate_set, 3, 30, seed=0), 3), Lattices(paulis_on(3), gate_set)
    begun = NO_MOVES
    for backwards, most_blocks in ((False, 2), (True, 4), (False, 60)):
        descent = Descent(target, lattices, BeamSettings(8, backwards, 0, most_blocks, 10**8, 0), int, begun)
        descent.descend()
        begun = descent.reached
    assert len(begun[0]) == 2
    [sketch] = Router(descent.network, gate_set, 4).sketches(1)
    assert circuit_matrix(sketch, 3).ratio(target) is not None


@pytest.mark.parametrize("gate_set", [s for s in DENSE_SETS if "f" not in s.gates], ids=lambda gate_set: gate_set.name)
@pytest.mark.parametrize("backwards", [False, True])
def test_the_descent_gives_a_network_of_the_matrix(gate_set, backwards):
    target = circuit_matrix(random_circuit(gate_set, 3, 30, seed=0), 3)
    descent = Descent(target, Lattices(paulis_on(3), gate_set), BeamSettings(8, backwards, 0, 60, 10**8, 0), int)
    descent.descend()
    [sketch] = Router(descent.network, gate_set, 4).sketches(1)
    assert circuit_matrix(sketch, 3).ratio(target) is not None


def test_ties_are_counted_in_the_order_given():
    assert earlier_ties(np.array([7, 3, 7, 7, 3]), np.array([3, 4, 0, 1, 2])).tolist() == [1, 1, 2, 0, 0]
