"""The Z3 checker's direct proofs, on amplitudes and on branches, against the reference checker."""

from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.checkers import reference, smt
from certsynth.checkers.smt import branches, sweeping
from certsynth.checkers.smt.decoding import Limits
from certsynth.checkers.smt.prover import Prover
from tests.checkers.build import circuit, encode, inverse, matrix, matrix_of
from tests.checkers.smt_certificates import DIRECT, compared, controlled_h
from tests.checkers.test_smt_encodings import actions, operations


def rule(document, **limits):
    return smt.check(encode(document), limits).rule


@settings(max_examples=30)
@given(st.lists(operations(levels=True), max_size=4), st.lists(operations(), max_size=1), st.integers(0, 7))
def test_branches_agree_with_the_reference(gates, middle, free):
    """There is only one sample at first, so Z3 has to correct Python's guesses."""
    whole = [*gates, *middle, *inverse(gates)]
    terms = reference.circuit(whole, 8)
    with patch.multiple(sweeping, _DENSITIES=(0.5,), _SAMPLES=1):
        failing = branches.Symbolic(Prover(Limits(), False), 7, free, "", 0).not_identity(actions(whole))
    wrong = [j for j in range(8) if not j & ~free and (j, j, 0, 1) not in terms]
    assert failing in wrong if wrong else failing is None


def test_many_controlled_gate_needs_no_amplitudes():
    left, right, ancillas = controlled_h(20)
    assert rule(compared(38, left, right, DIRECT, dirty=ancillas), amplitudes=64) == ""
    assert rule(compared(38, left, right[:-9] + right[-8:], DIRECT, dirty=ancillas), amplitudes=64) == "equal"


def test_adjoint_of_an_isometry_must_lose_nothing():
    zero = matrix([[1], [0]])
    assert rule(compared(1, zero, ["x 0", "t 0", "x 0"], DIRECT, zero=[0], relative=True)) == ""
    for gate in ("h 0", "x 0"):
        assert rule(compared(1, zero, [gate], DIRECT, zero=[0], relative=True)) == "equal"


@pytest.mark.parametrize("operand", [lambda *gates: circuit(3, *gates), lambda *gates: matrix_of(8, *gates)])
def test_layout(operand):
    left, right = ["h 0", "cx 0 1", "t 2"], operand("h 1", "cx 1 2", "t 0", "swap 0 1")
    assert rule(compared(3, left, right, DIRECT, layout={"start": [1, 2, 0], "end": [0, 2, 1]})) == ""
    assert rule(compared(3, left, right, DIRECT, layout={"start": [2, 0, 1], "end": [0, 2, 1]})) == "equal"
    assert rule(compared(3, left, right, DIRECT, layout={"start": [1, 2, 0], "end": [2, 0, 1]})) == "equal"
