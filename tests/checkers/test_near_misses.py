import re

import pytest

from tests.checkers.false_certificates import FALSE
from tests.checkers.malformed_certificates import MALFORMED

CASES = [
    pytest.param(status, rule, document, reason, id=f"{rule}/{flaw}")
    for status, table in (("rejected", FALSE), ("malformed", MALFORMED))
    for rule, cases in table.items()
    for flaw, (document, reason) in cases.items()
]


@pytest.mark.parametrize(("status", "rule", "document", "reason"), CASES)
def test_near_miss(checker, check, status, rule, document, reason):
    verdict = check(document)
    assert (verdict.status, verdict.rule) == (status, rule), verdict.message
    assert verdict.message.isprintable()
    assert len(verdict.message) < 400
    if checker == "replay":
        assert re.search(reason, verdict.message)
