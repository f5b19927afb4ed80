"""Each checker alone on the cases that mutants of the Z3 checker's code called for."""

import pytest

from tests.checkers.smt_near_misses import SMT_CASES, SMT_MALFORMED


@pytest.mark.parametrize("name", SMT_MALFORMED)
def test_malformed(check, name):
    verdict = check(SMT_MALFORMED[name])
    assert (verdict.status, verdict.rule) == ("malformed", "shape"), verdict.message


@pytest.mark.parametrize("name", SMT_CASES)
def test_case(check, name):
    rule, document = SMT_CASES[name]
    verdict = check(document)
    assert (verdict.status, verdict.rule) == ("rejected" if rule else "verified", rule), verdict.message
