"""Each fault in the Python that guides a proof meets a query of its own, and so gives no verdict."""

from fractions import Fraction

import pytest

from certsynth.checkers import smt
from certsynth.checkers.smt import phases
from certsynth.checkers.smt.paulis import IDENTITY, Pauli
from certsynth.checkers.smt.rotations import ledger, live, overlap, patterns, proofs, refutations, spans, sums, tableau
from tests.checkers.build import circuit, encode, impossibility
from tests.checkers.build_v2 import refuted, replace
from tests.checkers.false_certificates_v2 import THT, at_once, trivial

Z = Pauli(0, 0, 1)
BLOCKED_TURN = trivial(1, THT, {"turn": 1})
COMMUTATOR = at_once(1, [], 0, "1/4 X0", "1/4 Z0", "7/4 X0", "7/4 Z0")
T_DROPPED = at_once(1, ["t 0"], 1)
HADAMARDS = trivial(1, ["h 0", "h 0"])
NOT_REAL = impossibility("real", circuit(1, "s 0"), "ring", entries=[[1, 1]])
ALL_COMMUTE = Pauli, "commutes", lambda *_: True


class EveryImageIsZ(tableau.Tableau):
    def image(self, operator):
        return super().image(operator)._replace(value=Z)


class NothingUsed(spans.Span):
    def reduce(self, vector):
        return super().reduce(vector)[0], 0


class SpannedByTheFirst(spans.Span):
    def reduce(self, vector):
        return (0, 1) if self._rows else (vector, 0)


def no_clash(columns, book, operator, right=ledger.Columns.clashes):
    return right(columns, book, operator)[0], 0


def starting_in_zero(*given, right=patterns._generators):
    return right(*given)._replace(zero=1)


def times_i(*given, right=patterns._generators):
    found = right(*given)
    return found._replace(z=[z._replace(power=z.power + 1 & 3) for z in found.z])


def nothing_flipped(axes, right=patterns.support):
    x, z = right(axes)
    return 0, x | z


FAULTS = {
    "rotation-passed-by-a-witness": (*ALL_COMMUTE, refuted(1, [], ["t 0"], ("0", "X0"))),
    "generators-commute": (*ALL_COMMUTE, COMMUTATOR),
    "clash-missed": (ledger.Columns, "clashes", no_clash, BLOCKED_TURN),
    "flip-missed": (live, "any", lambda _: False, trivial(2, ["sx 1 if 0", "t 1"], replace(2, [1]), zero=[1])),
    "axis-is-another-product": (patterns, "Span", NothingUsed, T_DROPPED),
    "qubit-starts-in-zero": (patterns, "_generators", starting_in_zero, at_once(1, ["t 0"], 1, "1 X0", "1 X0")),
    "generator-is-not-hermitian": (patterns, "_generators", times_i, at_once(1, [], 0, "1 X0", "1 X0")),
    "flipped-wire-is-idle": (patterns, "support", nothing_flipped, at_once(1, [], 0, "1 X0", "1 X0", zero=[0])),
    "axis-carried-wrongly": (proofs, "Tableau", EveryImageIsZ, trivial(1, ["p(1/4) 0"], replace(1, [0], "1/4 X0"))),
    "ratio-vanishes": (overlap.Overlap, "_hint", lambda *_: (True, IDENTITY), HADAMARDS),
    "ratio-does-not-vanish": (overlap.Overlap, "_hint", lambda *_: (False, IDENTITY), HADAMARDS),
    "tableau-stands-still": (tableau.Tableau, "push", lambda *_: None, trivial(1, ["x 0"])),
    "another-power-of-omega": (phases, "sum", lambda some: Fraction(len(some), 4), NOT_REAL),
    "no-power-of-omega": (phases, "sum", lambda some: Fraction(len(some), 3), NOT_REAL),
}


@pytest.mark.parametrize("name", FAULTS)
def test_fault_is_refuted(name, monkeypatch):
    *fault, document = FAULTS[name]
    monkeypatch.setattr(*fault, raising=False)
    with pytest.raises(RuntimeError, match="Z3 refutes"):
        smt.check(encode(document))


@pytest.mark.parametrize("fault", [ALL_COMMUTE, (live, "all", lambda _: True), (live, "Span", SpannedByTheFirst)])
def test_run_that_does_not_commute_is_refuted(fault, monkeypatch):
    monkeypatch.setattr(live, "_LONG_RUN", 2)
    monkeypatch.setattr(*fault, raising=False)
    with pytest.raises(RuntimeError, match="Z3 refutes"):
        smt.check(encode(BLOCKED_TURN))


def test_rotation_passed_before_another_is_applied_is_refuted(monkeypatch):
    commutes = iter([True, False])
    monkeypatch.setattr(refutations, "all", lambda _: next(commutes), raising=False)
    with pytest.raises(RuntimeError, match="Z3 refutes"):
        smt.check(encode(refuted(1, [], ["t 0", "t 0"], ("0", "X0"))))


def test_terms_wrongly_cancelled_prove_nothing(monkeypatch):
    monkeypatch.setattr(sums, "sum", lambda _: 0, raising=False)
    assert smt.check(encode(COMMUTATOR)).rule == "rotation"
