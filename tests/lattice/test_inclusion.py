from itertools import product

import pytest

from certsynth.certificate.claims import Identity, Impossibility
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.errors import InputError
from certsynth.groups.membership import includes
from certsynth.lattice.gate_lists import GateList, name_of, parse_gate_list
from certsynth.lattice.graph import edges
from certsynth.lattice.inclusion import certify_label, decide

BOTH = {"replay": "verified", "z3": "verified"}


def ask(small, large):
    found = decide(parse_gate_list(small), parse_gate_list(large))
    assert all(evidence.certified.verification.checkers == BOTH for evidence in found.evidence)
    return found


def test_every_pair_of_groups_is_decided():
    for small, large in product(GATE_SETS.values(), repeat=2):
        found = ask(small.name, large.name)
        if includes(small, large):
            assert found.status == "included"
            assert tuple(evidence.gate for evidence in found.evidence) == small.gates
            assert len(found.path) >= (small != large)
        else:
            assert found.status == "refuted"
            assert isinstance(found.evidence[0].certified.claim, Impossibility)
            assert "the entry in row" in found.reason
        assert {evidence.certified.claim.gate_set for evidence in found.evidence} == {large.name}


@pytest.mark.parametrize(("small", "large", "gate"), edges())
def test_every_label(small, large, gate):
    reaches, stays = certify_label(small, large, gate)
    assert (reaches.status, stays.status) == ("included", "included")
    assert {evidence.certified.claim.gate_set for evidence in reaches.evidence} == {(*GATE_SETS[small].gates, gate)}


def test_a_wrong_label_is_refuted():
    assert [found.status for found in certify_label("integral", "real", "h")] == ["refuted", "included"]
    assert [found.status for found in certify_label("integral", "gaussian", "t")] == ["included", "refuted"]


@pytest.mark.parametrize(
    ("small", "large", "status"),
    [
        ("super-gaussian", "ccx,h,s", "included"),
        ("toffoli-h", "ccx,h", "included"),
        ("ccx,h,s", "clifford-t", "included"),
        ("cswap,sdg", "monomial-i", "included"),
        ("ccx,h,s", "gaussian", "refuted"),
        ("ccx", "h,s,cx", "undecided"),
        ("x", "ccx", "undecided"),
    ],
)
def test_gate_lists(small, large, status):
    assert ask(small, large).status == status


def test_a_no_about_a_list_also_certifies_the_group_around_it():
    found = ask("t", "ccx,h,s")
    assert [(evidence.gate, str(evidence.gates), bool(evidence.size)) for evidence in found.evidence] == [
        (gate, "super-gaussian", gate != "t") for gate in ("ccx", "h", "s", "t")
    ]


def test_gates_that_the_format_cannot_list_are_certified_as_identities():
    (evidence,) = ask("ccx", "h,cs").evidence
    claim = evidence.certified.claim
    assert isinstance(claim, Identity)
    assert {name_of(gate) for gate in claim.sides.right.gates} <= {"h", "cs", "csdg"}


def test_spellings():
    assert parse_gate_list("{Toffoli, H, h}") == GateList(("ccx", "h"))
    assert parse_gate_list("integral,f") == GateList(("x", "cx", "ccx", "hh", "f"))
    assert parse_gate_list("Clifford+T").group.name == "clifford-t"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("gausian", "neither a group nor a gate"),
        (" ,", "names no group"),
        ("c" * 99 + "x", "too wide"),
        ("c", "neither"),
    ],
)
def test_bad_lists(text, message):
    with pytest.raises(InputError, match=message):
        parse_gate_list(text)
