"""The checkers against each other and against the oracle. mutate_certificates.py runs the same on many more."""

from collections import Counter
from random import Random

import pytest

from tests.checkers import oracle, random_certificates
from tests.checkers.build import encode
from tests.checkers.false_certificates import FALSE
from tests.checkers.mutate_certificates import judge, quick_sample


def test_the_checkers_agree_and_accept_only_true_claims():
    statuses = Counter()
    for data in quick_sample():
        verdict, fault = judge(data)
        assert fault is None, data
        statuses[verdict.status] += 1
    assert min(statuses[status] for status in ("verified", "rejected", "malformed")) > 50


@pytest.mark.parametrize("seed", range(20))
def test_an_identity_without_passes_is_verified_just_when_true(check, seed):
    document = random_certificates.identity(Random(seed)) | {"evidence": {"rewrites": []}}
    assert (check(encode(document)).status == "verified") == oracle.is_true(document["claim"])


@pytest.mark.parametrize(
    "name",
    [
        "unitary/zero-matrix",
        "gate-set/controlled-gate",
        "gate-set/generator-of-another-set",
        "counts/too-low",
        "phase/sixteenth-root",
        "circuit/wrong-global-phase",
        "circuit/dirty-but-right-only-when-clean",
        "circuit/word-reversed",
        "equal/phase-conjugated",
        "ancilla/both-read-a-dirty-one",
        "amplitude/equal-circuits",
        "witness/proportional",
        "obstruction/entries-fit-imaginary",
        "obstruction/determinant-reached-by-toffoli",
        "obstruction/parity-even",
        "obstruction/pauli-negated",
    ],
)
def test_the_oracle_can_say_no(name):
    rule, flaw = name.split("/")
    assert not oracle.is_true(FALSE[rule][flaw][0]["claim"])
