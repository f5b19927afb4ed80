"""What the replay verifier says: each claim in words, and text quoted from the file."""

import json

import pytest

from certsynth.checkers import replay
from tests.checkers.build import circuit, edit, encode, frozen, identity, synthesis
from tests.checkers.build_v2 import frozen_v2

CZ = "synthesis-steps"


@pytest.mark.parametrize(
    ("name", "words"),
    [
        (
            "synthesis-dropped-phase",
            "1 gate over clifford-t, with no ancillas, implements exactly exp(i pi 1/8) times the target (2x2 matrix)",
        ),
        ("synthesis-gate-list", "3 gates over {sx, s} without adjoints"),
        ("synthesis-dirty", "with 1 dirty ancilla (wire 4), implements exactly the target (1 gate on 4 qubits)"),
        ("word-odd-dimension", "the word of 5 generators of gaussian equals exactly the target (3x3 matrix)"),
        ("identity-both-ancillas", "on 3 wires with 1 clean ancilla (wire 1) and 1 dirty ancilla (wire 2),"),
        ("identity-phase", "equals exactly exp(i pi 3/2) times the left side"),
        ("inequality-leak", "do not implement the same operator, even up to a phase"),
        ("impossibility-ring", "no circuit over super-gaussian, with any ancillas, implements"),
        ("impossibility-parity", "no circuit over monomial-omega, without ancillas, implements"),
    ],
)
def test_the_claim_is_put_in_words(name, words):
    assert words in replay.check(encode(frozen(name))).message


@pytest.mark.parametrize(
    ("document", "words"),
    [
        (synthesis("classical", circuit(3), [], clean=1, dirty=2), "(wire 3) and 2 dirty ancillas (wires 4, 5),"),
        (synthesis("classical", circuit(4), [], clean=6), "with 6 clean ancillas (wires 4-9),"),
        (identity(12, circuit(12), circuit(12), dirty=[0, 2, 3, 4, 6, 7, 11]), "(wires 0, 2-4, 6, 7, 11),"),
    ],
)
def test_the_ancillas_are_named_by_wire(document, words):
    assert words in replay.check(encode(document)).message


@pytest.mark.parametrize(
    ("name", "ending"),
    [
        ("bound-one-qubit-optimal", "with any ancillas, has at least 3 non-Clifford gates, so this one is optimal"),
        ("bound-not-met", "any such circuit, with any ancillas, has at least 2 non-Clifford gates"),
        ("synthesis-relative", "implements, up to relative phases, the target (1 gate on 3 qubits)"),
        ("synthesis-state", "no ancillas and wires 0, 1 starting in 0, implements exactly the target (4x1 matrix)"),
        ("inequality-relative", "do not implement the same operator, even up to relative phases"),
        ("impossibility-zero", "implements the target (1 gate on 2 qubits) with wire 1 starting in 0"),
    ],
)
def test_what_version_2_adds_is_put_in_words(name, ending):
    assert replay.check(encode(frozen_v2(name))).message.endswith(ending)


def test_a_layout_is_put_in_words():
    assert "laid out as 2,0,1 at the start and 1,2,0 at the end" in replay.check(encode(frozen_v2("layout"))).message


def test_about_is_never_part_of_the_claim():
    assert replay.check(encode(edit(CZ, {"about.title": "Shor"}))) == replay.check(encode(frozen(CZ)))


def test_text_from_the_file_is_escaped_and_shortened():
    text = "\x1b[2J\u202e" * 1000
    assert replay.check(encode(edit(CZ, {"claim.kind": text}))).message.endswith(json.dumps(text[:60] + "..."))
