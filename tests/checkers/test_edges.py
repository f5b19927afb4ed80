import sys

import pytest

from tests.checkers.build import circuit, frozen, identity
from tests.checkers.edge_certificates import AT_A_LIMIT, HUGE, VALID


@pytest.mark.parametrize("name", VALID)
def test_valid_edge_case_is_verified(check, name):
    verdict = check(VALID[name])
    assert verdict.status == "verified", verdict.message


@pytest.mark.parametrize("name", AT_A_LIMIT)
def test_limit_is_exact(check, name):
    limit, least, document = AT_A_LIMIT[name]
    assert check(document, **{limit: least}).status == "verified"
    verdict = check(document, **{limit: least - 1})
    assert (verdict.status, verdict.rule) == ("malformed", "limit")
    assert limit in verdict.message


def test_a_spent_budget_is_never_a_pass(check):
    layer = [f"{gate} {wire}" for gate in ("h", "t", "h") for wire in range(4)]
    ladder = ["cx 0 1", "cx 1 2", "cx 2 3"]
    left, right = circuit(4, *layer, *ladder, *layer), circuit(4, *layer[::-1], *ladder[::-1], *layer[::-1])
    verdict = check(identity(4, left, right), amplitudes=2)
    assert (verdict.status, verdict.rule) in [("undecided", "budget"), ("rejected", "equal")]


def test_other_limits_are_ignored(check):
    assert check(frozen("synthesis-steps"), colours=0).status == "verified"


def test_long_integers_leave_the_interpreter_alone(check):
    before = sys.get_int_max_str_digits()
    verdict = check(HUGE.replace(b"-2", b"-3", 1))
    assert (verdict.status, verdict.rule) == ("rejected", "unitary")
    assert sys.get_int_max_str_digits() == before
