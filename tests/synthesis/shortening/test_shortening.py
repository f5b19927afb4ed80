import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.certificate.read import parse_operation
from certsynth.circuits.blocks import Block
from certsynth.circuits.cost import MEASURES, cost
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Call, Gate, gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.synthesis.shortening.cancel import cancel
from certsynth.synthesis.shortening.folding import fold_phases
from certsynth.synthesis.shortening.shorten import gate_price, shorten
from certsynth.synthesis.shortening.windows import peephole
from tests.oracles import circuits

CLIFFORD_T = GATE_SETS["clifford-t"]


def parse(text):
    return tuple(parse_operation(part) for part in text.split("; "))


@pytest.mark.parametrize(
    "name", ["signed", "monomial-omega", "integral", "real", "imaginary", "gaussian", "clifford-t"]
)
@given(data=st.data(), measure=st.sampled_from(MEASURES))
@settings(max_examples=10)
def test_shortening_keeps_the_matrix_and_never_costs_more(name, data, measure):
    gates = data.draw(circuits(GATE_SETS[name], 4, 60))
    shorter = shorten(gates, {}, GATE_SETS[name], 4, measure)
    assert circuit_matrix(shorter, 4) == circuit_matrix(gates, 4)
    assert all(g in GATE_SETS[name] for g in shorter)
    assert cost(shorter, measure) <= cost(gates, measure)


def test_inverses_cancel_only_across_what_commutes():
    assert cancel(parse("t 0; cx 0 1; x 1; tdg 0; cx 0 1"), {}) == parse("x 1")
    assert cancel(parse("t 1; cx 0 1; tdg 1"), {}) == parse("t 1; cx 0 1; tdg 1")


def test_a_borrowed_wire_is_no_obstacle():
    blocks = {"CZ": Block("CZ", 3, 0, (Gate("z", (1,), (0,)),), parse("hh 1 2; cx 0 1; hh 1 2"))}
    assert cancel([Call("CZ", (0, 1, 2)), gate("hh", 2, 3), Call("CZ", (0, 1, 3))], blocks) == (gate("hh", 2, 3),)


def test_phases_on_one_parity_merge():
    folded = fold_phases(parse("cx 0 1; t 1; cx 0 1; cx 1 0; t 0; h 0; t 0"), CLIFFORD_T)
    assert folded == parse("cx 0 1; s 1; cx 0 1; cx 1 0; h 0; t 0")


def test_windows_reach_across_other_wires():
    _, result = peephole(parse("h 0; cx 2 3; z 0; t 4; h 0"), CLIFFORD_T, gate_price("gates"))
    assert result == parse("x 0; cx 2 3; t 4")
