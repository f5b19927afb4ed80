"""States, isometries, zero wires and relative phases, from the request to a certificate that both checkers accept."""

import json

import numpy as np
import pytest

from benchmarks.random_matrices import random_circuit
from certsynth import InputError, NotRepresentableError, UndecidedError, classify, synthesize
from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import NAMED_GATE_SETS
from certsynth.circuits.gates import Gate, LevelOp, gate
from certsynth.circuits.operands import Circuit, Unitary
from certsynth.circuits.simulate import apply, circuit_matrix
from certsynth.cli.main import main
from certsynth.formats.readers.load import load
from certsynth.synthesis.options import Options
from certsynth.synthesis.partial.completion import why_an_ancilla
from certsynth.synthesis.partial.disentangling import _weights
from certsynth.synthesis.partial.toffolis import with_fewer_cs
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction.moves import GaveUpError
from certsynth.synthesis.search.target import Target

TOFFOLI = Circuit(3, (gate("ccx", 0, 1, 2),))
CONTROLLED_T = Circuit(2, (Gate("t", (1,), (0,)),))
QASM = 'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\n'


def isometry(name, qubits, inputs, length=30):
    matrix = circuit_matrix(random_circuit(NAMED_GATE_SETS[name], qubits, length, seed=1), qubits)
    return Unitary(matrix.select(range(1 << qubits), range(0, 1 << qubits, 1 << qubits - inputs)))


def t_count(certificate):
    return certificate.counts.get("t", 0) + certificate.counts.get("tdg", 0)


def columns_built(certificate, inputs):
    wires = certificate.qubits + certificate.ancillas
    matrix = circuit_matrix([gate(label, *on) for label, on in certificate.gates], wires)
    return matrix.select(range(0, 1 << wires, 1 << certificate.ancillas), range(0, 1 << wires, 1 << wires - inputs))


@pytest.mark.parametrize("name", NAMED_GATE_SETS)
def test_an_isometry_in_every_gate_set_without_an_ancilla(name):
    target = isometry(name, 4, 1, length=14)
    certificate = synthesize(target, name, ancillas=0, effort=0, checker="replay")
    assert columns_built(certificate, 1) == target.matrix


@pytest.mark.parametrize("name", ["signed", "super-integral", "real", "clifford-t"])
@pytest.mark.parametrize(("method", "ancillas"), [("paper", 0), ("paper", 1), ("householder", 2)])
def test_each_named_method(name, method, ancillas):
    target = isometry(name, 4, 1, length=10)
    certificate = synthesize(target, name, method=method, ancillas=ancillas, checker="replay")
    assert columns_built(certificate, 1) == target.matrix
    assert ("steps" in json.loads(certificate.data)["evidence"]) == (method == "paper")


@pytest.mark.parametrize("options", [{"zero": [2]}, {"relative_phase": True}])
def test_the_toffoli_gate_takes_four_t_gates(options):
    certificate = synthesize(TOFFOLI, "clifford-t", **options)
    assert t_count(certificate) == 4
    assert len(certificate.gates) <= (10 if certificate.zero else 9)
    assert (certificate.zero, certificate.relative_phase) == (tuple(options.get("zero", ())), "zero" not in options)


@pytest.mark.parametrize("options", [{"zero": [2]}, {"relative_phase": True}])
def test_the_toffoli_gate_takes_two_cs_gates(options):
    certificate = synthesize(TOFFOLI, "clifford-cs", effort=1, checker="replay", **options)
    assert certificate.counts.get("cs", 0) + certificate.counts.get("csdg", 0) == 2


def test_two_toffoli_gates_share_their_phases():
    gates = (gate("ccx", 0, 1, 2), gate("cx", 2, 3), gate("ccx", 0, 1, 2))
    target = Target(circuit_matrix(gates, 4))
    cheaper = with_fewer_cs(gates, target)
    assert target.is_met_by(cheaper)
    assert sorted(g.label for g in cheaper if g.label not in ("h", "cx")) == ["cs", "cs", "csdg", "csdg"]


def test_a_wide_ghz_state_takes_one_gate_a_qubit():
    assert len(synthesize(f"(|{'0' * 8}> + |{'1' * 8}>)/sqrt(2)", "clifford-t").gates) == 8


def test_the_magic_state_is_optimal_and_exports_as_it_came():
    certificate = synthesize("(|0> + omega|1>)/sqrt(2)", effort=0, adjoints=False)
    assert (certificate.gate_set, certificate.lower_bound, certificate.optimal) == ("clifford-t", 1, True)
    assert "2 × 1" in certificate.export("report")
    assert np.allclose(
        load(certificate.export("matrix"), accept_isometry=True).operand.matrix.to_complex(), certificate.to_numpy()
    )


def test_a_basis_state_of_one_qubit_is_not_exported_as_a_permutation():
    assert json.loads(synthesize("|1>", effort=0).export("matrix")) == {"state": [0, 1]}


def test_free_columns_and_phases_mend_the_determinant():
    three_controls = Circuit(4, (Gate("x", (3,), (0, 1, 2)),))
    with pytest.raises(NotRepresentableError):
        synthesize(three_controls, "classical", ancillas=0)
    assert not synthesize(three_controls, "classical", ancillas=0, zero=[3], effort=0).ancillas
    assert not synthesize(three_controls, "gaussian", ancillas=0, relative_phase=True, effort=0).ancillas


def test_only_the_inputs_need_lie_in_the_ring():
    assert synthesize(CONTROLLED_T, "classical", zero=[0]).gates == []
    assert synthesize(CONTROLLED_T, "classical", relative_phase=True).gates == []


@pytest.mark.parametrize(
    ("target", "name", "options", "place"),
    [
        ("(|00> + i|11>)/sqrt(2)", "real", {"up_to_phase": True}, "row 3, column 0"),
        ([[1, 0], [0, 0], [0, 0], [0, "i"]], "signed", {}, "row 3, column 1"),
        (Circuit(2, (gate("t", 0),)), "gaussian", {"zero": [1]}, "row 2, column 2"),
        (Circuit(2, (gate("ch", 0, 1),)), "integral", {"relative_phase": True}, "row 2, column 2"),
        ("exp(i*pi/8)|1>", "clifford-t", {}, "row 1, column 0"),
    ],
)
def test_a_target_outside_the_ring_is_refuted(target, name, options, place):
    with pytest.raises(NotRepresentableError, match=place) as caught:
        synthesize(target, name, **options)
    assert caught.value.certificate.kind == "impossibility"


def test_a_global_phase_is_dropped_only_on_request():
    assert synthesize("omega|10>", "classical", up_to_phase=True).gates == [("x", (0,))]


@pytest.mark.parametrize(
    ("target", "name", "options"),
    [
        ("(|00> + |01> + |10> + i|11>)/2", "gaussian", {"ancillas": 0, "effort": 0}),
        (Circuit(2, (gate("ch", 0, 1),)), "super-integral", {"relative_phase": True}),
        ("(3+4i)/5|1>", "clifford-t", {"up_to_phase": True}),
    ],
)
def test_what_cannot_be_certified_is_undecided(target, name, options):
    with pytest.raises(UndecidedError, match="cannot be certified"):
        synthesize(target, name, **options)


@pytest.mark.parametrize(
    ("target", "name", "options", "reason"),
    [
        ("(|00> + |01> + |10> + i|11>)/2", "super-gaussian", {}, "all Clifford"),
        ("(|00> + |01> + |10> - |11>)/2", "integral", {}, "finite group"),
        (Circuit(4, (Gate("x", (3,), (0, 1, 2)),)), "monomial-i", {"relative_phase": True}, "oddly"),
        (Circuit(3, (Gate("h", (2,), (0, 1)),)), "real", {"relative_phase": True}, "spinor norm"),
    ],
)
def test_a_need_for_an_ancilla_is_stated_with_its_reason(target, name, options, reason):
    with pytest.raises(UndecidedError, match=f"has no circuit without an ancilla: .*{reason}.*--ancillas 1"):
        synthesize(target, name, ancillas=0, **options)
    assert synthesize(target, name, ancillas=1, effort=0, checker="replay", **options).ancillas == 1


def test_on_one_integral_qubit_that_need_is_certified():
    with pytest.raises(NotRepresentableError, match="its only gate is x") as caught:
        synthesize("-|1>", "integral", ancillas=0)
    assert "without ancillas" in caught.value.certificate.claim


@pytest.mark.parametrize(("name", "qubits"), [("integral", 2), ("integral", 3), ("gaussian", 2), ("super-gaussian", 2)])
def test_in_a_finite_group_the_columns_of_a_circuit_need_no_ancilla(name, qubits):
    for inputs in range(qubits):
        target = isometry(name, qubits, inputs)
        assert classify(target).needs_ancilla[name] == "no"
        assert columns_built(synthesize(target, name, ancillas=0, effort=0, checker="replay"), inputs) == target.matrix


def test_an_ancilla_is_needed_just_where_the_list_of_all_circuits_says():
    gates = [gate("x", 0), gate("cx", 0, 1), gate("cx", 1, 0), gate("hh", 0, 1)]
    start = Matrix.identity(4).select(range(4), [0, 2])

    def orbit(moves):
        found, fresh = set(), {start}
        while fresh:
            found |= fresh
            fresh = {apply([move], columns) for columns in fresh for move in moves} - found
        return found

    free, options = orbit(gates), Options()
    with_ancilla = orbit([*gates, LevelOp("neg", (0,))])
    problems = (Problem(Unitary(m), NAMED_GATE_SETS["integral"], options, [0], m, zero=(1,)) for m in with_ancilla)
    assert free < with_ancilla
    assert {problem.matrix for problem in problems if not why_an_ancilla(problem)} == free


def test_entries_that_outgrow_machine_words_end_the_disentangling():
    columns = apply([gate(label, 0) for label in ["h", "t"] * 100], Matrix.identity(2).select(range(2), [0]))
    with pytest.raises(GaveUpError, match="outgrew"):
        _weights(columns)


def test_an_entry_outside_the_field_refutes_nothing_if_it_may_not_matter():
    with pytest.raises(InputError, match="only the columns that matter"):
        synthesize([[1, 0], [0, "exp(i*pi/8)"]], zero=[0])


def test_a_wide_circuit_is_no_worse_with_relative_phases():
    circuit = Circuit(14, tuple(gate("ccx", k, k + 1, k + 2) for k in range(0, 12, 4)))
    exact, relative = (synthesize(circuit, "real", relative_phase=flag) for flag in (False, True))
    assert len(relative.gates) <= len(exact.gates)


def test_a_clean_qubit_is_claimed_only_if_it_is_restored():
    gates = (gate("ccx", 0, 1, 2), gate("z", 2), gate("ccx", 0, 1, 2))
    claims = [
        json.loads(synthesize(Circuit(3, each), "signed", clean=[2], effort=0).data)["claim"]
        for each in (gates, gates[:2])
    ]
    assert [(claim.get("clean"), claim.get("zero")) for claim in claims] == [([2], None), (None, [2])]


def test_a_leading_reset_needs_its_qubit_listed(tmp_path, capsys):
    (path := tmp_path / "and.qasm").write_text(QASM + "reset q[2];\nccx q[0],q[1],q[2];\n")
    assert main(["synth", str(path), "--zero", "1"]) == 2
    assert "resetting qubit 2" in capsys.readouterr().err
    assert main(["synth", str(path), "--zero", "2", "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["zero"] == [2]


def test_classifying_a_state():
    found = classify("(|00> + |11>)/sqrt(2)")
    assert (found.minimal, found.zero, found.exponent, found.determinant) == (("super-integral",), (0, 1), 1, None)
    assert found.needs_ancilla == dict.fromkeys(found.groups, "no")


def test_classifying_a_circuit_with_a_qubit_at_zero(cli, tmp_path):
    (path := tmp_path / "cs.qasm").write_text(QASM.replace("[3]", "[2]") + "reset q[1]; h q[1]; cs q[0],q[1];")
    found = json.loads(cli("classify", path, "--zero", "1", "--json").out)
    assert (found["zero"], found["needs_ancilla"]) == ([1], {"super-gaussian": "yes", "clifford-t": "no"})
    assert "Clifford" in found["reasons"]["super-gaussian"]
    assert "give --zero 1" in cli("classify", path).err
    assert "qubits 0 to 1" in cli("classify", path, "--zero", "1,2").err
