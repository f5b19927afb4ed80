"""Pauli networks, sketches and channel representations against the matrices that they stand for."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.random_matrices import DENSE_SETS, random_circuit
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import gate, inverse
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.search.pauli_network import PauliNetwork, factor_of, multiply
from certsynth.synthesis.search.paulis import paulis_on
from certsynth.synthesis.search.rotations.channel_kernels import TOFFOLI
from certsynth.synthesis.search.rotations.channel_representation import Channels, embeddings
from certsynth.synthesis.search.rotations.pauli_rotations import factor_of_move, propose, with_adjoints
from certsynth.synthesis.search.routing.clifford_routing import Router
from certsynth.synthesis.search.routing.pauli_frames import realise
from certsynth.synthesis.search.target import Target

PAULIS = paulis_on(3)
signed = st.integers(0, 2 * PAULIS.count - 1)


def matrix_of(pauli):
    return PAULIS.times(pauli, np.eye(8))


@given(signed, signed)
def test_quarter_turns(p, q):
    turn = (np.eye(8) - 1j * matrix_of(p)) / 2**0.5
    assert np.allclose(turn @ matrix_of(q) @ turn.conj().T, matrix_of(int(PAULIS.quarter_turn(p, q))))


@settings(max_examples=20)
@given(st.sampled_from(DENSE_SETS), st.integers(), st.booleans())
def test_routing_a_circuit_keeps_its_matrix(gate_set, seed, backwards):
    source = [g._replace(name="h") if g.name == "wh" else g for g in random_circuit(gate_set, 3, 20, seed)]
    network = PauliNetwork.of([factor_of(g, PAULIS) for g in source], PAULIS)
    [sketch] = Router(network.inverse() if backwards else network, gate_set, 4).sketches(1)
    assert circuit_matrix(inverse(sketch) if backwards else sketch, 3).ratio(circuit_matrix(source, 3)) is not None


@pytest.mark.parametrize("name", ["super-gaussian", "real", "imaginary", "clifford-t"])
def test_the_kernels_agree_with_matrix_products(name):
    gate_set = GATE_SETS[name]
    matrix = circuit_matrix(random_circuit(gate_set, 3, 40, seed=0), 3)
    channels, pair = Channels(Target(matrix), gate_set, seed=0), embeddings(matrix)
    beam = channels.of(pair)[None]
    parents, moves = with_adjoints(*propose(beam, channels, gate_set, 16), PAULIS)
    assert len(moves) >= 8
    for move, child in zip(moves, channels.children(beam, parents, moves), strict=True):
        assert np.array_equal(child, channels.of(multiply(factor_of_move(move, PAULIS), pair, PAULIS)))


def test_pauli_gates_move_to_where_they_are_cheapest():
    sketch = (gate("h", 0), gate("cx", 0, 1), gate("z", 0))
    circuit = realise(sketch, circuit_matrix(sketch, 2).to_complex(), GATE_SETS["super-integral"])
    assert circuit == (gate("x", 0), gate("h", 0), gate("cx", 0, 1))


def test_a_phase_outside_the_set_is_not_realised():
    assert realise((), 1j * np.eye(2), GATE_SETS["real"]) is None


@pytest.mark.parametrize("name", ["integral", "imaginary"])
def test_a_block_is_routed_that_must_grow_before_it_can_shrink(name):
    paulis = paulis_on(4)
    move = np.array([TOFFOLI, *(paulis.spell(letters, range(4)) for letters in ("IXII", "YIIY", "IIYY"))])
    factor = factor_of_move(move, paulis)
    [sketch] = Router(PauliNetwork.of([factor], paulis), GATE_SETS[name], 2).sketches(1)
    [block] = multiply(factor, np.eye(16, dtype=complex)[None], paulis)
    assert abs(np.vdot(block, circuit_matrix(sketch, 4).to_complex())) == pytest.approx(16)
