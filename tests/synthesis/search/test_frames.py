"""Divisors in the computational basis, and the descent that tracks Clifford frames, on known gates."""

import numpy as np
import pytest

from benchmarks.random_matrices import random_circuit
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.search.barnes_wall.frames import FramedLattices, as_gates, departures
from certsynth.synthesis.search.barnes_wall.lattices import Lattices, moves_of
from certsynth.synthesis.search.barnes_wall.plain_basis import plain_flags, sparsest
from certsynth.synthesis.search.incumbent import Incumbent
from certsynth.synthesis.search.networks import NetworkSearch
from certsynth.synthesis.search.pauli_network import PartialNetwork
from certsynth.synthesis.search.paulis import paulis_on
from certsynth.synthesis.search.rotations.channel_kernels import TOFFOLI, F
from certsynth.synthesis.search.search import _peel_networks
from certsynth.synthesis.search.target import Target
from certsynth.synthesis.search.windows import SHARES, STRETCHES

IMAGINARY, PAULIS = GATE_SETS["imaginary"], paulis_on(3)
PERMUTATION = [gate("cx", 0, 2), gate("ccx", 2, 1, 0), gate("x", 1), gate("cx", 1, 0)]


@pytest.fixture(scope="module")
def lattices():
    return FramedLattices(PAULIS, IMAGINARY)


def move(kind, letters):
    return moves_of(kind, *(np.array([PAULIS.spell(axis, range(3))]) for axis in letters.split()))


def after(lattices, unitary, moves):
    return lattices.children(unitary, np.zeros(len(moves), dtype=int), moves)


@pytest.mark.parametrize(("repeats", "divisor"), [(0, 0), (1, 4), (2, 2)])
def test_the_computational_basis_sees_f_and_hadamard_gates_alone(lattices, repeats, divisor):
    unitary = lattices.of(circuit_matrix(PERMUTATION + [gate("f", 1)] * repeats + PERMUTATION, 3))
    assert plain_flags(lattices, unitary).divisors.tolist() == [[divisor] * 4 + [-divisor] * 4]


@pytest.mark.parametrize(
    ("kind", "letters", "lacking"),
    [
        (TOFFOLI, "IZI ZZI IIX", (0, False)),
        (TOFFOLI, "IIZ IZI ZII", (0, True)),
        (TOFFOLI, "ZII IXI IIX", (1, False)),
        (TOFFOLI, "XII IXI IIX", (2, False)),
        (F, "YZX XIX ZZI", (0, False)),
        (F, "YZI XZI ZII", (0, True)),
        (F, "YZX XZI ZIX", (1, True)),
    ],
)
def test_departures_from_the_frame(kind, letters, lacking):
    assert [part.item() for part in departures(move(kind, letters), PAULIS)] == list(lacking)


def test_signed_moves_are_the_native_gates(lattices):
    moves, sources = as_gates(np.concatenate([move(TOFFOLI, "IZI ZII IIX"), move(F, "YII ZII XII")]), PAULIS)
    made = after(lattices, lattices.of(circuit_matrix([], 3)), moves)
    flips = [gate("x", 0), gate("x", 1)]
    assert sources.tolist() == [0, 1, 1]
    for place, native in enumerate([[*flips, gate("ccx", 0, 1, 2), *flips], [gate("f", 0)], [gate("fdg", 0)]]):
        assert made.matrix(place).ratio(circuit_matrix(native, 3)) is not None


def test_the_hash_ignores_cx_gates_but_not_the_frame(lattices):
    body, hadamard = list(random_circuit(IMAGINARY, 3, 20, seed=1)), [gate("f", 0)] * 2
    ends = [], [gate("cx", 0, 1), gate("x", 2)], hadamard, [*hadamard, gate("cx", 1, 0), *hadamard]
    plain, moved, *others = (lattices.hashes(lattices.of(circuit_matrix(body + end, 3))).item() for end in ends)
    assert plain == moved not in others


def test_a_hadamard_gate_is_found_behind_cx_gates(lattices):
    mixing = [gate("cx", 1, 0), gate("cx", 0, 2)]
    unitary = lattices.of(circuit_matrix([gate("f", 0), gate("f", 0), *mixing], 3))
    parents, moves = lattices.hadamards(unitary, plain_flags(lattices, unitary))
    assert parents.tolist() == [0, 0]
    assert (moves[:, 3] & PAULIS.mask).tolist() == [PAULIS.spell("YZX", range(3))] * 2
    assert not plain_flags(lattices, after(lattices, unitary, moves)).divisors.any()


@pytest.mark.parametrize(("qubits", "length"), [(1, 9), (2, 20), (3, 30), (4, 30)])
def test_descents_alone_come_near_the_length_of_the_source(qubits, length):
    target = circuit_matrix(random_circuit(IMAGINARY, qubits, length, seed=0), qubits)
    runs, incumbent = NetworkSearch(Target(target), IMAGINARY, 0, 10**8), Incumbent(Target(target), IMAGINARY)
    for _ in range(4):
        if network := runs.run(60, 10**8, int):
            incumbent.route(network, 4)
    assert circuit_matrix(incumbent.circuit, qubits) == target
    assert len(incumbent.circuit) <= 1.5 * length


@pytest.mark.parametrize("name", ["integral", "real", "imaginary", "gaussian", "clifford-t"])
def test_the_sparsest_frame_uncovers_a_permutation_between_clifford_operators(name):
    gate_set, paulis = GATE_SETS[name], paulis_on(4)
    before = [gate("cx", 1, 3), gate("h", 0), gate("h", 3), gate("cx", 0, 1)]
    behind = [gate("cx", 3, 0), gate("h", 1), gate("h", 2), gate("cx", 1, 2)]
    matrix = circuit_matrix([*before, Gate("x", (2,), (0, 1, 3)), *behind], 4)
    ends = sparsest(PartialNetwork((), (), 1), matrix, Lattices(paulis, gate_set))
    assert not matrix.is_monomial()
    assert _peel_networks(matrix, ends.networks(paulis), gate_set).rest.is_monomial()


@pytest.mark.parametrize("schedule", [SHARES, STRETCHES])
@pytest.mark.parametrize("length", [20, 300])
def test_the_windows_of_a_round_cover_the_sketch(schedule, length):
    windows = (range(*schedule.window(turn, length)) for turn in range(schedule.patience))
    assert set().union(*windows) >= set(range(length))
