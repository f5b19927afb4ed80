from fractions import Fraction

import numpy as np
import pytest
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator

from certsynth.circuits.blocks import Block
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate, width
from certsynth.circuits.operands import Circuit
from certsynth.errors import InputError
from tests.formats.writers.claims import circuit, every_gate, gates, identity, numeric, synthesis, written

LOADERS = {"qasm2": qasm2.loads, "qasm3": qasm3.loads}
LABELS = sorted(set().union(*(gate_set.labels for gate_set in GATE_SETS.values())))


def qiskit_matrix(claim, to):
    return Operator(LOADERS[to](written(claim, to))).reverse_qargs().data


@pytest.mark.parametrize("to", LOADERS)
@pytest.mark.parametrize("label", LABELS)
def test_qiskit_gives_each_native_gate_its_exact_phase(label, to):
    claim = synthesis(3, str(gate(label, *(2, 0, 1)[: width(label)])))
    assert np.allclose(qiskit_matrix(claim, to), numeric(claim.target))
    assert written(claim, to).splitlines()[-1].startswith(f"{label} q[2]")


@pytest.mark.filterwarnings("ignore::DeprecationWarning:qiskit")
@pytest.mark.parametrize("to", LOADERS)
@pytest.mark.parametrize("condition", [((), ()), ((2,), ()), ((), (0,)), ((4,), (0,)), ((2, 0), (4,))], ids=str)
def test_qiskit_agrees_on_every_gate_under_controls(condition, to):
    for g in every_gate(condition):
        side = Circuit(5, (g,))
        assert np.allclose(qiskit_matrix(identity(side), to), numeric(side)), g


@pytest.mark.parametrize("to", LOADERS)
@pytest.mark.parametrize("phase", ["3/4", "1", "7/4", "1/8", "5/3"])
def test_a_side_keeps_its_global_phase(phase, to):
    side = circuit(2, "h 1; omega", phase)
    assert np.allclose(qiskit_matrix(identity(side), to), numeric(side))


def test_qasm2_is_one_register_and_a_flat_list_with_only_the_definitions_it_needs():
    blocks = {
        "A": Block("A", 2, 0, (), gates("wh 1; cx 1 0")),
        "B": Block("B", 2, 0, (), gates("A 1 0; s 0")),
        "Unused": Block("Unused", 1, 0, (), gates("f 0")),
    }
    claim = synthesis(1, "B 2 0; x 1", "gaussian", blocks=blocks, clean=1, dirty=1, phase=Fraction(7, 4))
    assert written(claim, "qasm2").splitlines() == [
        "OPENQASM 2.0;",
        'include "qelib1.inc";',
        "// Gate set: gaussian",
        "// Global phase: this circuit is exp(i*(-pi/4)) times the target.",
        "// Clean ancillas, which start in |0>: q[1]",
        "// Dirty ancillas: q[2]",
        "gate wh a0 { s a0; h a0; s a0; h a0; s a0; }",
        "qreg q[3];",
        "wh q[2];",
        "cx q[2],q[0];",
        "s q[2];",
        "x q[1];",
    ]


def test_a_side_on_the_data_wires_is_moved_past_the_ancillas():
    claim = identity(circuit(3, ""), circuit(2, "cx 0 1"), clean=(1,))
    assert written(claim, "qasm3", side="right").endswith("qubit[3] q;\ncx q[0], q[2];\n")


def test_qasm2_refuses_a_gate_whose_definition_would_explode():
    claim = identity(Circuit(31, (Gate("x", (30,), tuple(range(30))),)))
    with pytest.raises(InputError, match="no gate with 30 controls; export the circuit as qasm3"):
        written(claim, "qasm2")
    assert "ctrl(30) @ x q[0], q[1]," in written(claim, "qasm3")
