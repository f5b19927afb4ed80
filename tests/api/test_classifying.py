import dataclasses

import pytest

from certsynth.api.classifying import classify
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import circuit_matrix


def rows(gates):
    return [[str(entry) for entry in row] for row in circuit_matrix(gates, 3).rows()]


def test_the_result_is_a_frozen_value():
    found = classify([["1/sqrt(2)", "1/sqrt(2)"], ["1/sqrt(2)", "-1/sqrt(2)"]])
    assert (found.minimal, found.qubits, found.exponent, found.determinant) == (("super-integral",), 1, 1, "-1")
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.exponent = 0


@pytest.mark.parametrize(
    ("gates", "group", "answer"),
    [
        ([Gate("z", (2,), (0, 1))], "super-integral", "no"),
        ([Gate("z", (2,), (0, 1))], "integral", "open"),
        ([gate("h", 0), gate("cx", 0, 2)], "super-integral", "no"),
        ([Gate("h", (2,), (0, 1))], "real", "open"),
    ],
)
def test_a_plain_circuit_settles_an_open_case(gates, group, answer):
    assert classify(rows(gates)).needs_ancilla[group] == answer


def test_so_do_the_gates_of_the_input(tmp_path):
    path = tmp_path / "input.qasm"
    path.write_text('OPENQASM 2.0; include "qelib1.inc"; qreg q[6]; h q; ccx q[0],q[1],q[2]; h q[0]; cz q[0],q[5];')
    assert classify(path).needs_ancilla["super-integral"] == "no"
