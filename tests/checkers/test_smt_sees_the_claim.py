"""The queries carry the claim: a spoiled certificate has a counterexample even if Python objects to nothing."""

import re
from collections import Counter

import pytest

from certsynth.checkers import smt
from certsynth.checkers.smt import amplitudes, reduction, rewriting, ring, synthesis
from certsynth.checkers.smt.prover import Prover
from tests.checkers import build
from tests.checkers.build import FROZEN, circuit, edit, encode, frozen, identity, impossibility, inequality, matrix_of
from tests.checkers.smt_certificates import DIRECT, by_rotations, compared, controlled_h, refutation, step
from tests.checkers.solvers import cvc5_answers, z3_answers

NAMES = sorted(path.stem for path in FROZEN.glob("*.json"))


@pytest.fixture
def credulous(monkeypatch):
    """The checker without its own checks. It writes each obligation down unasked, and carries on as if it held."""

    def believe(prover, query, place):
        prover.record(query, place)
        return True

    monkeypatch.setattr(Prover, "proves", believe)
    for name in ("_gate_set", "_counts", "_clean"):
        monkeypatch.setattr(synthesis._Check, name, lambda *_: None)
    monkeypatch.setattr(rewriting, "_require_order", lambda *_: None)
    follow = reduction.require_exponents

    def follow_any_exponent(table, steps):
        with monkeypatch.context() as patch:
            patch.setattr(table, "exponent", lambda: 0)
            follow(table, [step._replace(exponent=0) for step in steps])

    monkeypatch.setattr(reduction, "require_exponents", follow_any_exponent)


def refuted_places(document):
    """The places of the queries that are sat. The two solvers must agree on every query."""
    script = smt.obligations(encode(document))
    assert "bookkeeping" not in script
    answers = z3_answers(script)
    assert answers == cvc5_answers(script)
    assert set(answers) <= {"sat", "unsat"}
    places = re.findall(r"^; (\S+)\n\(push 1\)", script, re.MULTILINE)
    return {place for place, answer in zip(places, answers, strict=True) if answer == "sat"}


def negated(entry):
    return [-c for c in entry] if isinstance(entry, list) else -entry


def spoiled_operand(path, operand):
    """One more gate, or one row negated: in either case still unitary."""
    if "gates" in operand:
        return {f"{path}.gates.+": "z 0"}
    return {f"{path}.rows.0": [negated(entry) for entry in operand["rows"][0]]}


def lists_of_operations(node, path):
    if isinstance(node, dict | list):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            if key in ("circuit", "word", "gates", "means", "apply", "do", "undo", "put"):
                yield f"{path}.{key}", child
            else:
                yield from lists_of_operations(child, f"{path}.{key}")


def spoilings(name):
    """Changes that each make a certificate of equality or inequality false."""
    document = frozen(name)
    claim, evidence = document["claim"], document["evidence"]
    if claim["kind"] == "inequality":
        for side in ("left", "right"):
            yield {f"evidence.witness.0.{side}": [1, 2, 3, 4]}
            if any(seen[side] not in (0, [0, 0, 0, 0]) for seen in evidence["witness"]):
                if "gates" in claim[side]:
                    yield {f"claim.{side}.gates.+": "neg"}
                else:
                    yield {f"claim.{side}.rows": [list(map(negated, row)) for row in claim[side]["rows"]]}
        return
    yield {"claim.phase": "1/3"}
    for side in claim.keys() & {"target", "left", "right"}:
        yield spoiled_operand(f"claim.{side}", claim[side])
    rest = {key: claim[key] for key in claim.keys() & {"circuit", "word", "blocks"}}
    kinds = {}
    for path, operations in [*lists_of_operations(rest, "claim"), *lists_of_operations(evidence, "evidence")]:
        kinds.setdefault(re.sub(r"\d+", "", path), (path, operations))
    for path, operations in kinds.values():
        if path.endswith("turn.apply"):
            yield {f"{path}.+": operations[0]}
        else:
            yield {f"{path}.+": "neg [0]" if claim["kind"] == "word" else "x 0"}


SPOILED = {
    f"{name}/{next(iter(change))}": edit(name, change)
    for name in NAMES
    if not name.startswith("impossibility")
    for change in spoilings(name)
}

C3X = "x 3 if 0 1 2"
OBSTRUCTED = {
    "ring": ("real", 1, "s 0", "z 0", {"entries": [[1, 1]]}),
    "determinant": ("real", 1, "s 0", "z 0", {"power": 2}),
    "parity": ("classical", 4, C3X, "ccx 0 1 3", {}),
    "product": ("signed", 1, "s 0", "z 0", {}),
    "pauli": ("gaussian", 1, "t 0", "s 0", {"pauli": "X"}),
}
"""A gate set, the qubits, a gate that the obstruction excludes, one that it does not, and its details."""


@pytest.mark.parametrize("name", NAMES)
def test_valid_certificate_has_no_counterexample(name, credulous):
    assert not refuted_places(frozen(name))


@pytest.mark.parametrize("name", sorted(SPOILED))
def test_spoiled_certificate_has_one(name, credulous):
    assert refuted_places(SPOILED[name])


def newer(document, changes=()):
    return edit(document, {"version": 2, **dict(changes)})


def bounded(gate_set, gates, count, argument, p, q):
    document = build.synthesis(gate_set, circuit(len(p), *gates), gates)
    bound, evidence = {"count": count, "ancillas": "none"}, {"argument": argument, "p": p, "q": q}
    return newer(document, {"claim.lower_bound": bound, "evidence.lower_bound": evidence})


GATE, LADDER, DIRTY = controlled_h(9)
MERGE = by_rotations(2, ["s 1"], ["t 1", "cx 0 1", "cx 0 1", "t 1"], step(4, [0, 1], "1/2 Z1"))
WINDOW = ["t 0", "h 0", "t 0"]
LAYER = [f"t {wire}" for wire in range(9)]
PARTS = [{"obstruction": "ring", "entries": [[0, 0]]}, {"obstruction": "product"}]
STATE = build.synthesis("real", build.matrix([[0], [1]]), ["x 0"])
STATE["evidence"] = {"steps": [{"side": "left", "apply": ["x 0"], "exponent": 0, "undo": ["x 0"]}]}
RIGHT, TARGET = "claim.right.gates", "claim.target.gates"

SECOND = {
    "direct": (compared(1, ["s 0"], ["t 0", "t 0"], DIRECT), {f"{RIGHT}.0": "s 0"}),
    "zero": (compared(2, [], ["cx 0 1"], DIRECT, zero=[0]), {"claim.zero": [1]}),
    "layout": (compared(2, [], ["swap 0 1"], DIRECT, layout={"start": [0, 1], "end": [1, 0]}), {RIGHT: []}),
    "diagonal": (compared(1, ["h 0"], ["t 0", "h 0"], DIRECT, relative=True), {f"{RIGHT}.0": "x 0"}),
    "probe": (compared(2, ["cx 1 0"], ["z 1"], DIRECT, [DIRECT], clean=[1]), {"claim.left.gates.0": "x 1"}),
    "wide": (compared(16, GATE, LADDER, DIRECT, dirty=DIRTY), {f"{RIGHT}.2": "tdg 8"}),
    "wide-diagonal": (compared(16, GATE, LADDER, DIRECT, dirty=DIRTY, relative=True), {f"{RIGHT}.+": "z 9"}),
    "isometry": (newer(STATE, {"claim.zero": [0]}), {"claim.target.rows": [[0], [-1]]}),
    "merge-gate": (MERGE, {f"{RIGHT}.0": "tdg 1"}),
    "merge-axis": (MERGE, {f"{RIGHT}.1": "cx 1 0"}),
    "merge-put": (MERGE, {"evidence.equal.rotations.0.put.0": "1/2 -Z1"}),
    "tableau": (MERGE, {"claim.left.gates.0": "sdg 1"}),
    "scalar": (MERGE, {f"{RIGHT}.+": "omega"}),
    "amplitude": (by_rotations(1, [], ["h 0", "s 0"] * 3, phase="1/4"), {RIGHT: ["h 0", "sdg 0"] * 3}),
    "commute": (
        by_rotations(2, [], ["t 0", "cs 0 1", "tdg 0"], step(3, [0, 2]), relative=True),
        {f"{RIGHT}.1": "ch 1 0", "evidence.equal.rotations.0.take": [0, 3]},
    ),
    "known-wire": (by_rotations(1, [], ["t 0"], step(1, [0]), zero=[0]), {"claim.zero": []}),
    "window": (by_rotations(1, WINDOW, WINDOW, step(6, range(4))), {f"{RIGHT}.0": "p(1/3) 0"}),
    "polynomial": (by_rotations(9, LAYER, LAYER, step(18, range(18))), {f"{RIGHT}.3": "tdg 3"}),
    "turn": (by_rotations(1, ["t 0"], ["t 0"], {"turn": 0}, step(2, [1, 2])), {f"{RIGHT}.0": "tdg 0"}),
    "refuting-axis": (refutation(1, [], ["t 0"], {"input": "0", "axis": "X0"}), {RIGHT: ["t 0", "tdg 0"]}),
    "refuting-phase": (refutation(1, [], ["x 0", "y 0", "z 0"], "phase"), {f"{RIGHT}.+": "i"}),
    "lattice": (
        newer(impossibility("integral", circuit(2, "z 1 if 0"), "lattice", vector=[-1, 1, 1, 1])),
        {TARGET: []},
    ),
    "spinor": (
        newer(impossibility("real", circuit(3, "h 2 if 0 1"), "spinor", power=0, mirrors=["00000045"])),
        {TARGET: ["ccx 0 1 2"]},
    ),
    "several": (
        newer(impossibility("signed", circuit(2, "z 1 if 0"), "several", up_to_phase=True, parts=PARTS)),
        {TARGET: ["z 1"]},
    ),
    "pauli-bound": (bounded("clifford-t", WINDOW, 2, "pauli", "X", "X"), {"claim.lower_bound.count": 3}),
    "so6-bound": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "XY", "XY"), {"claim.lower_bound.count": 2}),
}
"""A valid certificate of version 2, and a change that spoils it."""


@pytest.mark.parametrize("name", SECOND)
def test_spoiled_evidence_of_version_2_has_one(name, credulous):
    document, change = SECOND[name]
    assert not refuted_places(document)
    assert refuted_places(edit(document, change))


@pytest.mark.parametrize("name", SECOND)
def test_spoiled_evidence_of_version_2_is_rejected(name):
    document, change = SECOND[name]
    assert smt.check(encode(document)).status == "verified"
    assert smt.check(encode(edit(document, change))).status == "rejected"


@pytest.mark.parametrize("obstruction", OBSTRUCTED)
@pytest.mark.parametrize("operand", [circuit, lambda n, gate: matrix_of(2**n, gate)], ids=["circuit", "matrix"])
def test_spoiled_obstruction_has_one(obstruction, operand, credulous):
    gate_set, n, excluded, reached, detail = OBSTRUCTED[obstruction]
    assert not refuted_places(impossibility(gate_set, operand(n, excluded), obstruction, **detail))
    assert refuted_places(impossibility(gate_set, operand(n, reached), obstruction, **detail)) == {"evidence"}


@pytest.mark.parametrize(
    ("reason", "witness", "ancillas"),
    [
        ("differ", [("00", "00", 1, 1, 1)], {}),
        ("not-proportional", [("00", "00", 1, 1, 1), ("01", "01", 1, -1, -1)], {}),
        ("leak", [("00", "00", 1, 1, 1)], {"dirty": [1]}),
        ("leak", [("00", "01", 1, 0, 0)], {"dirty": [1]}),
        ("depends", [("00", "00", 1, 1, 1), ("01", "01", 1, -1, -1)], {"dirty": [0]}),
        ("depends", [("00", "00", 1, 1, 1), ("10", "10", 1, 1, 1)], {"dirty": [0]}),
    ],
)
def test_true_amplitudes_that_witness_nothing(reason, witness, ancillas, credulous):
    document = inequality(2, circuit(2, "z 1"), matrix_of(4, "z 1"), reason, *witness, **ancillas)
    assert refuted_places(document) == {"evidence.witness"}


@pytest.mark.parametrize("kind", ["clean", "dirty"])
def test_equal_sides_that_disturb_an_ancilla(kind, credulous):
    assert refuted_places(identity(2, circuit(2, "cx 0 1"), circuit(2, "cx 0 1"), **{kind: [1]})) == {"claim.left"}


def test_gates_taken_out_of_order(credulous):
    swapped = identity(1, circuit(1, "h 0", "t 0"), circuit(1, "t 0", "h 0"), rewrites=[[{"take": [1, 0]}]])
    assert refuted_places(swapped) == {"evidence.rewrites[0]"}


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (["h 0"], ["x 0"]),
        (["cx 0 1"], ["cx 1 0"]),
        (["x 0 if 1"], ["x 0 if !1"]),
        (["h 0", "cx 0 1"], ["cx 0 1", "h 0"]),
        (["t 0"], ["t 0", "t 1"]),
        (["omega"], ["omegadg"]),
    ],
)
@pytest.mark.parametrize("side", [0, 1])
def test_wrong_peeling_is_caught(left, right, side, monkeypatch):
    monkeypatch.setattr(rewriting, "_peel_front", lambda _prover, *sides: (sides[side], [], []))
    with pytest.raises(RuntimeError, match="Z3 refutes a reordering"):
        smt.check(encode(identity(2, circuit(2, *left), circuit(2, *right))))


def test_wrong_rescaling_at_a_cut_is_caught(monkeypatch):
    right = amplitudes._expansion
    monkeypatch.setattr(amplitudes, "_TERMS", 0)
    monkeypatch.setattr(amplitudes, "_expansion", lambda *given: right(*given)._replace(denominator=3))
    with pytest.raises(RuntimeError, match="Z3 refutes the expansion"):
        smt.check(encode(identity(1, circuit(1, "h 0", "h 0"), circuit(1))))


@pytest.mark.parametrize("target", [build.matrix([[2, 0], [0, [0, 0, 2, 0]]], 2), circuit(1, "s 0")])
def test_wrong_lowest_terms_are_caught(target, monkeypatch):
    monkeypatch.setattr(ring.Matrix, "reduced", lambda matrix: matrix._replace(denominator=3))
    with pytest.raises(RuntimeError, match="Z3 refutes the"):
        smt.check(encode(impossibility("gaussian", target, "ring", entries=[[0, 0]])))


def test_long_classical_runs_are_cut(monkeypatch):
    monkeypatch.setattr(amplitudes, "_LENGTH", 0)
    gates = ["cx 0 1", "t 1", "x 0"] * 50
    script = smt.obligations(encode(identity(2, circuit(2, *gates), matrix_of(4, *gates))))
    assert script.count("; claim.right\n") > 3
    assert smt.check(encode(identity(2, circuit(2, *gates[1:]), matrix_of(4, *gates)))).rule == "equal"


CIRCUITS = [[], ["ccx 0 1 2"], ["ccx 0 2 1"], ["x 0"], ["x 1"], ["x 0", "x 0"], ["z 0", "z 0"], ["z 0"], ["s 0"]]
CIRCUITS += [["sdg 0"], ["t 0"], ["h 0"], ["wh 0"], ["f 0"], ["swap 0 1"], ["x 0 if !1"]]


@pytest.mark.parametrize(
    "claim",
    [
        lambda gates: identity(3, matrix_of(8, *gates), circuit(3, *gates)),
        lambda gates: identity(3, circuit(3, *gates), circuit(3, *gates)),
        lambda gates: identity(3, circuit(3, *gates, *build.inverse(gates)), circuit(3)),
        lambda gates: identity(
            3, circuit(3, *gates), matrix_of(8, *gates), rewrites=[[{"take": [*range(len(gates))]}]]
        ),
    ],
    ids=["matrix", "same-circuit", "inverse", "rewritten"],
)
def test_different_claims_ask_different_questions(claim):
    scripts = [smt.obligations(encode(claim(gates))) for gates in CIRCUITS]
    questions = Counter(re.sub(r"^;.*\n", "", script, flags=re.MULTILINE) for script in scripts)
    assert len(questions) == len(CIRCUITS)


def test_the_solver_applies_the_permutation():
    script = smt.obligations(encode(identity(3, matrix_of(8, "ccx 0 1 2"), circuit(3, "ccx 0 1 2"))))
    exchange = "(let ((a7_0 a6_0)(a6_0 a7_0))"
    assert script.count(exchange) == 1
    assert z3_answers(script.replace(exchange, "(let ((a7_0 a7_0))"))[-1] == "sat"
