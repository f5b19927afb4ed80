"""Every way in which the Z3 checker encodes a comparison, against the reference checker."""

from itertools import permutations
from unittest.mock import patch

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from certsynth.checkers import reference, smt
from certsynth.checkers.smt import amplitudes, comparing, exponents, linear, obstructions, synthesis
from certsynth.checkers.smt.decoding import Limits, Node
from certsynth.checkers.smt.linear import NOTHING
from certsynth.checkers.smt.operations import Scope, lowered
from certsynth.checkers.smt.paths import cores, diverging
from certsynth.checkers.smt.prover import Prover
from certsynth.checkers.smt.reading import read
from tests.checkers.build import (
    V1_GATES,
    circuit,
    encode,
    exponent,
    frozen,
    identity,
    impossibility,
    inverse,
    matrix_of,
)
from tests.checkers.smt_near_misses import SMT_CASES

X = [(f"x{j}", j + 1) for j in range(3)]


@st.composite
def operations(draw, levels=False):
    name = draw(st.sampled_from(sorted(V1_GATES)))
    arity = reference.ARITY[name]
    if levels and draw(st.booleans()):
        return f"{name} [{','.join(map(str, draw(st.permutations(range(8)))[: 2**arity]))}]"
    wires = draw(st.permutations(range(3)))
    controls = [draw(st.sampled_from(["", "!"])) + str(wire) for wire in wires[arity : draw(st.integers(arity, 3))]]
    return " ".join([name, *map(str, wires[:arity]), *["if"] * bool(controls), *controls])


def actions(texts):
    return lowered(Scope(Limits(), 3, 8).applied(Node(texts, ""), filled=False), 3)


@pytest.mark.parametrize("packed", [False, True])
@pytest.mark.parametrize(("terms", "batch"), [(10**6, 3), (10, 3), (0, 1)])
@settings(max_examples=10)
@given(st.lists(operations(), min_size=4, max_size=10), operations())
def test_amplitudes_agree_with_the_reference(packed, terms, batch, gates, extra):
    with (
        patch.multiple(linear, _SPARSE=0, _SYMBOLIC_MONOMIALS=0 if packed else 10**9),
        patch.object(amplitudes, "_TERMS", terms),
        patch.object(comparing, "_BATCH_WIRES", batch),
    ):
        target = matrix_of(8, *gates)
        assert smt.check(encode(identity(3, circuit(3, *gates), target))).status == "verified"
        assert smt.check(encode(identity(3, circuit(3, *gates[:2], extra, *gates[2:]), target))).rule == "equal"


@given(st.lists(operations(levels=True), min_size=1, max_size=3), st.data())
def test_paths_agree_only_for_equal_operators(gates, data):
    others = [data.draw(st.just(gate) | operations(levels=True)) for gate in data.draw(st.permutations(gates))]
    left, right = actions(gates), actions(others)
    equal = reference.circuit(gates, 8) == reference.circuit(others, 8)
    prover = Prover(Limits(), recording=False)
    assert (comparing.compare(prover, left, right, 0, "") is None) == equal
    if not cores(left + right):
        assert prover.proves(diverging(left, right, {1: "b0", 2: "b1", 4: "b2"}), "") == equal


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (["h [0,1]"], ["h [1,0]"]),
        (["h [0,1]"], ["h [0,2]"]),
        (["h 0 if 1"], ["h 0"]),
        (["h 0"], ["wh 0"]),
        (["f 0"], ["fdg 0"]),
        (["h 0", "h 0"], ["h 0", "z 0", "h 0"]),
        (["h 0", "h 1"], ["h 0", "h 0"]),
    ],
)
def test_similar_paths_are_told_apart(left, right):
    assert comparing.compare(Prover(Limits(), recording=False), actions(left), actions(right), 0, "")


@pytest.mark.parametrize("bits", range(12))
@pytest.mark.parametrize("sign", [1, -1])
def test_packing_never_carries_between_variables(bits, sign):
    """c·x₀ − x₁ would vanish if the base were c."""
    program = linear.Program(2, lambda: None)
    term = program.total([(X[0], sign), (X[1], sign)])
    for _ in range(bits):
        program.bind([f"(t {term[0]})"])
        term = program.total([(("t", term[1]), 1)] * 2)
    term = program.total([(term, sign), (X[1], -(2**bits) - 1)])
    assert program.expanded([term[1], -term[1]]) == [((1, 2**bits), (2, -1)), ((1, -(2**bits)), (2, 1))]
    with patch.multiple(linear, _SPARSE=0, _SYMBOLIC_MONOMIALS=0):
        query = program.differing([(NOTHING, NOTHING), (program.total([(term, -1)]), NOTHING)])
    assert query.variables == ["x0"]
    assert not Prover(Limits(), recording=False).proves(query, "")


def test_a_wrong_hint_is_caught(monkeypatch):
    monkeypatch.setattr(amplitudes, "_TERMS", 0)
    monkeypatch.setattr(linear.Program, "expanded", lambda _, terms: [()] * len(terms))
    with pytest.raises(RuntimeError, match="Z3 refutes the expansion"):
        smt.check(encode(identity(1, circuit(1, "h 0", "t 0", "h 0"), circuit(1, "x 0"))))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (["h [1,7]"], ["cx 0 1", "h 0 if !1 2", "cx 0 1"]),
        (["f [5,7]", "f [4,6]"], ["f 1 if 0 2", "f 1 if !2 0"]),
        (["x [5,6]"], ["cx 1 2", "ccx 0 2 1", "cx 1 2"]),
        (["t 0", "t 0"], ["s 0"]),
    ],
)
def test_paths_alone_prove_a_routed_gate(left, right, monkeypatch):
    monkeypatch.delattr(comparing, "compare_on")
    assert comparing.compare(Prover(Limits(), recording=False), actions(left), actions(right), 0, "") is None


@pytest.mark.parametrize(
    ("name", "place"),
    [
        ("impossibility-determinant", "evidence"),
        ("impossibility-parity", "evidence"),
        ("synthesis-steps-then-reflections", "evidence.steps"),
    ],
)
def test_what_python_finds_needs_the_word_of_z3(name, place, monkeypatch):
    def doubting(_, query, where):
        return where != place or "x0" not in query.variables

    monkeypatch.setattr(Prover, "proves", doubting)
    monkeypatch.setattr(amplitudes.Experiment, "difference", lambda experiment, *_: experiment.place == place)
    with pytest.raises(RuntimeError, match="Z3 refutes"):
        smt.check(encode(frozen(name)))


def test_wrong_elimination_is_caught(monkeypatch):
    monkeypatch.setattr(obstructions, "pow", lambda *_: 1, raising=False)
    with pytest.raises(RuntimeError, match="Z3 refutes the elimination"):
        smt.check(encode(impossibility("classical", circuit(1, "t 0", "wh 0"), "determinant", power=7)))


def test_determinants_of_the_gates():
    for name, power in obstructions._DETERMINANTS.items():
        levels = range(2 ** reference.ARITY[name])
        assert reference.eliminate(reference.GATES[name], levels, 17, [1, 2, 4, 8])[1] == 2**power % 17


@pytest.mark.parametrize("document", [frozen("synthesis-two-sided"), SMT_CASES["reflections-after-a-phase"][1]])
def test_derived_circuit_needs_no_direct_check(document, monkeypatch):
    monkeypatch.delattr(synthesis._Check, "_circuit")
    assert smt.check(encode(document)).status == "verified"


@given(st.lists(st.tuples(st.sampled_from(["left", "right"]), operations(levels=True)), max_size=8))
@example([("left", "h [1,2]"), ("left", "f [0,1]")])
@example([("left", "h [1,2]"), ("left", "f [1,0]")])
@example([("left", "omegadg"), ("left", "h 0"), ("left", "h 0")])
@settings(max_examples=15)
def test_exponents_agree_with_the_reference(steps):
    table, rows = exponents.Table([{j: (1, 0, 0, 0)} for j in range(8)], 8, 0, lambda: None), reference.eye(range(8))
    for side, gate in steps:
        for action in actions([gate])[:: 1 if side == "left" else -1]:
            with patch.object(exponents, "_HEADROOM", 1):
                table.apply(action, side)
        factor = reference.circuit([gate], 8)
        rows = reference.times(factor, rows) if side == "left" else reference.times(rows, factor)
        assert table.exponent() == exponent(rows)


def test_exponent_of_a_last_coordinate_over_a_long_denominator():
    assert exponents.Table([{0: (0, 0, 0, 2**99)}], 2, 100, lambda: None).exponent() == 2


@pytest.mark.parametrize("factor", range(-4, 5))
def test_packing_tells_all_variables_apart(factor):
    program, prover = linear.Program(3, lambda: None), Prover(Limits(), recording=False)
    with patch.multiple(linear, _SPARSE=0, _SYMBOLIC_MONOMIALS=-1), patch.object(program, "_monomials", 1):
        for first, second in permutations(X, 2):
            multiple = program.total([(first, 1 if factor > 0 else -1)] * abs(factor))
            difference = program.total([(first, factor), (second, -1)])
            for pair in ((multiple, second), (second, multiple), (NOTHING, difference)):
                assert not prover.proves(program.differing([(X[0], X[0]), pair]), "")


def test_matrix_follows_amplitudes_of_unequal_scales():
    gates = ["h [0,1]", "h [1,2]"]
    operand = read(encode(identity(3, matrix_of(8, *inverse(gates)), circuit(3))), Limits()).pair.left
    prover = Prover(Limits(), recording=False)
    assert comparing.compare_levels(prover, actions(gates) + operand.actions(), [], range(8), "") is None


def test_columns_of_two_batches_share_a_denominator(monkeypatch):
    monkeypatch.setattr(comparing, "_BATCH_WIRES", 1)
    operand = read(encode(identity(2, circuit(2, "s 1", "h 1 if 0"), circuit(2))), Limits()).pair.left
    denominator, columns = comparing.columns_of(Prover(Limits(), recording=False), operand)
    assert (denominator, columns[1]) == (2, {1: (0, 0, 2, 0)})


def test_columns_of_a_circuit_need_the_word_of_z3(monkeypatch):
    experiment = amplitudes.Experiment(Prover(Limits(), recording=False), [0], "")
    assert experiment.matrix(experiment.run(actions(["h 0"]))) == (2, {0: {0: (0, 1, 0, -1), 4: (0, 1, 0, -1)}})
    monkeypatch.setattr(Prover, "proves", lambda *_: False)
    with pytest.raises(RuntimeError, match="Z3 refutes the columns"):
        experiment.matrix(experiment.run(actions(["f 0"])))
