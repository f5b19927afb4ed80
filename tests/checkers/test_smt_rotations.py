"""The Z3 checker on proofs by rotations and refutations, against the reference checker."""

from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.checkers import reference, smt
from certsynth.checkers.smt.decoding import Limits, Node
from certsynth.checkers.smt.gates import GATES
from certsynth.checkers.smt.operations import Scope
from certsynth.checkers.smt.paulis import Pauli
from certsynth.checkers.smt.rotations import ledger, live, spelling, sums
from tests.checkers.build import encode, inverse
from tests.checkers.smt_certificates import by_rotations, refutation, step
from tests.checkers.test_smt_encodings import operations

CLIFFORD = ["h 0", "h 1", "s 0", "sdg 1", "cx 0 1", "cx 1 0", "sx 0", "sxdg 1", "y 1", "wh 0", "whdg 1", "swap 0 1"]
CLIFFORD += ["hh 0 1", "y 0 if !1", "z 0 if 1", "i if !0", "omega"]


def rule(document):
    return smt.check(encode(document)).rule


def live_count(gates, width=3):
    read = Scope(Limits(), width, angles=True).plain(Node(gates, ""))
    return sum(not rotation.is_clifford() for operation in read for rotation in spelling.rotations_of(operation))


@pytest.mark.parametrize("name", GATES)
def test_every_gate_is_spelled_as_its_matrix(name):
    own = " ".join([name, *map(str, range(GATES[name].wires))])
    gates = [own, f"{own} if !3", f"{own} if 4 !3"]
    count = live_count(gates, 5)
    assert rule(by_rotations(5, gates, gates, step(6, range(2 * count)))) == ""


@settings(max_examples=25)
@given(st.lists(st.sampled_from(CLIFFORD), min_size=1, max_size=7), st.sampled_from([3, 2000]))
def test_phase_of_a_clifford_circuit(word, segment):
    one = power = reference.circuit(word, 4)
    gates = word
    scalars = [reference.circuit(["omega"] * k, 4) for k in range(8)]
    while power not in scalars:
        power, gates = reference.times(one, power), gates + word
    phase = Fraction(scalars.index(power), 4)
    with patch.object(ledger, "_SEGMENT", segment if len(gates) < 15 else 2000):
        assert rule(by_rotations(2, [], gates, phase=str(phase))) == ""
    assert rule(by_rotations(2, [], gates, phase=str((phase + 1) % 2))) == "equal"
    assert rule(refutation(2, [], gates, "phase")) == ("" if phase else "witness")


def test_clifford_rotation_with_no_diagonal_axis():
    gates = ["h 0", "h 1", "z 0 if 1", "h 0", "h 1"]
    left, right = ["t 0", "t 1", "cx 0 1", "tdg 1", "cx 0 1"] * 2, []
    steps = [step(14, range(6), "1 X0 X1")]
    assert rule(by_rotations(2, right, ["h 0", "h 1", *left, "h 0", "h 1", *gates], *steps)) == ""


@pytest.mark.parametrize("few", [0, 4])
@settings(max_examples=25)
@given(st.lists(operations(), max_size=3), st.sampled_from(["t 0", "cs 0 1", "ccx 1 2 0", "ccx 0 2 1"]), st.data())
def test_window_agrees_with_the_reference(few, around, middle, data):
    """The Clifford parts cancel, so the rotations multiply to 1 just if the whole does."""
    zero = sorted(data.draw(st.sets(st.integers(0, 2))))
    gates = [*around, middle, *inverse(around)]
    terms = reference.circuit(gates, 8)
    inputs = [j for j in range(8) if not any(j >> 2 - wire & 1 for wire in zero)]
    expected = "" if all((j, j, 0, 1) in terms for j in inputs) else "rotation"
    with patch.object(sums, "_FEW_QUBITS", few):
        assert rule(by_rotations(3, [], gates, step(len(gates), range(live_count(gates))), zero=zero)) == expected


@settings(max_examples=40)
@given(st.lists(operations(), max_size=5), st.integers(0, 7), st.sampled_from(["X0", "-Z1", "Y0Z2", "X1Y2", "Z0"]))
def test_witness_agrees_with_the_reference(gates, state, axis):
    letters = axis.lstrip("-").lower()
    q = [f"{letter} {wire}" for letter, wire in zip(letters[::2], letters[1::2], strict=True)]
    one, other = ([t for t in reference.circuit(ops, 8) if t[1] == state] for ops in ([*gates, *q, *inverse(gates)], q))
    expected = "" if one != other else "witness"
    assert rule(refutation(3, [], gates, {"input": f"{state:03b}", "axis": axis})) == expected


@pytest.mark.parametrize("angle", ["1/3", "2/15", f"1/{2**40}", "1/1000003"])
def test_window_with_any_angle(angle):
    gates = [f"p({angle}) 0", "h 0", f"p({angle}) 0"]
    other = [*gates[:2], f"p({Fraction(angle) + 1}) 0"]
    assert rule(by_rotations(1, gates, gates, step(6, [0, 1, 2, 3]))) == ""
    assert rule(by_rotations(1, gates, other, step(6, [0, 1, 2, 3]))) == "rotation"


def test_relation_between_cube_roots():
    """1 + ζ + ζ² = 0, which no cancelling of equal terms shows."""
    calculation = sums.Calculation(smt.checker.Prover(Limits(), False), [spelling.Rotation(Fraction(1, 3), ())], "")
    roots = sums.Sum({((0, 0), 4 * k): ("1", 1) for k in range(3)})
    total = calculation.total(roots.parts(), 0)
    assert calculation.prover.proves(calculation.query(total, sums.Sum({}), equal=True), "")
    assert not calculation.prover.proves(calculation.query(total, sums.Sum({}), equal=False), "")


@pytest.mark.parametrize("long_run", [2, 1024])
@pytest.mark.parametrize("blocker", [[], ["h 0", "t 0", "h 0"]])
def test_commutation_across_blocks_and_runs(long_run, blocker):
    gates = ["t 0", "cx 0 1"] + ["t 1", "t 2"] * 5 + ["cx 0 1", *blocker, "tdg 0"]
    take = [0, live_count(gates) - 1]
    with patch.multiple(live, _BLOCK=4, _LONG_RUN=long_run):
        found = rule(by_rotations(3, [], gates, step(len(gates), take), relative=True))
    assert found == ("commute" if blocker else "")


@pytest.mark.parametrize(
    ("owner", "name", "fault"),
    [
        (Pauli, "times", lambda p, q: Pauli(p.power + q.power & 3, p.x ^ q.x, p.z ^ q.z)),
        (live._Run, "admit", lambda run, axis, _: run.basis.append(axis) or setattr(run, "stop", 9) or True),
        (spelling, "_CORES", spelling._CORES | {"t": [(7, ["Z"])]}),
    ],
)
def test_fault_in_python_is_caught(owner, name, fault, monkeypatch):
    gates = ["t 0", "h 0", "t 0"]
    monkeypatch.setattr(live, "_LONG_RUN", 2)
    monkeypatch.setattr(owner, name, fault)
    monkeypatch.setattr(live._Run, "confirm", lambda run, book: ledger.confirm_commutation(book, run.basis, {}))
    spelling.rotations_of.cache_clear()
    try:
        with pytest.raises(RuntimeError, match="Z3 refutes"):
            rule(by_rotations(1, gates, gates, step(6, [1, 2]), step(6, [0, 3])))
    finally:
        spelling.rotations_of.cache_clear()
