import numpy as np
import pytest
from hypothesis import given

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import IMAGINARY_UNIT, OMEGA
from certsynth.certificate.read import parse_operation
from certsynth.circuits.blocks import Block, blocks_used, count_gates, expand, meaning
from certsynth.circuits.cost import cost, depth
from certsynth.circuits.gate_sets import GATE_SETS, find_gate_set
from certsynth.circuits.gates import ARITY, Call, Gate, LevelOp, gate, inverse
from certsynth.circuits.simulate import apply, circuit_matrix, gate_matrix
from certsynth.errors import InputError
from tests.oracles import circuits, qiskit_matrix


@pytest.mark.parametrize("name", ARITY)
def test_each_gate_is_undone_by_its_adjoint(name):
    one = Gate(name, tuple(range(ARITY[name])), (2,), (3,))
    assert circuit_matrix([one, one.adjoint()], 4) == Matrix.identity(16) != circuit_matrix([one], 4)
    assert parse_operation(str(one)) == one


def test_the_papers_relations():
    h, s, f = map(gate_matrix, "hsf")
    assert f @ f == h * IMAGINARY_UNIT
    assert s @ h @ s @ h @ s @ h == Matrix.identity(2) * OMEGA


def test_qubit_0_is_the_highest_bit():
    assert circuit_matrix([gate("cx", 0, 1)], 2) == apply([LevelOp("x", (2, 3))], Matrix.identity(4))


@given(circuits(GATE_SETS["clifford-t"], 3))
def test_qiskit_agrees(gates):
    lines = [f"{g.label} {','.join(f'q[{w}]' for w in g.wires)};" for g in gates]
    qasm = "\n".join(['OPENQASM 2.0; include "qelib1.inc"; qreg q[3];', *lines])
    assert np.allclose(qiskit_matrix(qasm, 0), circuit_matrix(gates, 3).to_complex())
    assert circuit_matrix(inverse(gates), 3) == circuit_matrix(gates, 3).adjoint()


def test_blocks_expand_and_count():
    cz = Block("CZ", 2, 0, (Gate("z", (1,), (0,)),), (gate("h", 1), gate("cx", 0, 1), gate("h", 1)))
    twice = Block("Twice", 2, 0, (), (Call("CZ", (0, 1)), Call("CZ", (1, 0))))
    blocks = {"CZ": cz, "Twice": twice}
    items = [gate("t", 0), Call("Twice", (2, 0))]
    assert [str(g) for g in expand(items, blocks)] == ["t 0", "h 0", "cx 2 0", "h 0", "h 2", "cx 0 2", "h 2"]
    assert list(meaning([Call("CZ", (3, 1))], blocks)) == [Gate("z", (1,), (3,))]
    assert count_gates(items, blocks) == {"t": 1, "h": 4, "cx": 2}
    assert list(blocks_used([Call("CZ", (0, 1))], blocks)) == ["CZ"]
    assert depth(expand(items, blocks)) == 6
    assert [cost(items, measure, blocks) for measure in ("gates", "nonclifford", "depth")] == [(7, 1), (1, 7), (6, 7)]


def test_gate_sets_by_name():
    assert find_gate_set("Toffoli-H").name == "super-integral"
    assert find_gate_set("Clifford+T").name == "clifford-t"
    with pytest.raises(InputError, match="unknown gate set 'pauli'; choose one of classical"):
        find_gate_set("pauli")
