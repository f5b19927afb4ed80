"""Each checker alone on the cases that mutants of the Z3 checker's code called for."""

import pytest

from tests.checkers.lowered_certificates import LOWERED
from tests.checkers.mutate_certificates import thresholds
from tests.checkers.smt_near_misses import SMT_CASES, SMT_MALFORMED
from tests.checkers.smt_near_misses_v2 import SMT_CASES_V2, SMT_MALFORMED_V2

CASES, MALFORMED = SMT_CASES | SMT_CASES_V2, SMT_MALFORMED | SMT_MALFORMED_V2


def require(verdict, rule):
    assert (verdict.status, verdict.rule) == ("rejected" if rule else "verified", rule), verdict.message


@pytest.mark.parametrize("name", MALFORMED)
def test_malformed(check, name):
    verdict = check(MALFORMED[name])
    assert (verdict.status, verdict.rule) == ("malformed", "shape"), verdict.message


@pytest.mark.parametrize("name", CASES)
def test_case(check, name):
    rule, document = CASES[name]
    require(check(document), rule)


@pytest.mark.parametrize("name", LOWERED)
def test_case_with_and_without_lowered_thresholds(checker, check, name):
    lowered, rule, document = LOWERED[name]
    with thresholds(checker, lowered):
        require(check(document), rule)
    require(check(document), rule)
