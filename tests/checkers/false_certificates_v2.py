"""Well-formed near misses of version 2, laid out as those of version 1 are."""

from tests.checkers.build import DROP, circuit, edit, impossibility, inequality, matrix, synthesis
from tests.checkers.build_v2 import (
    EVERY_INPUT,
    compared,
    comparison,
    frozen_v2,
    refuted,
    replace,
    rotations,
    version_2,
)

STEPS, SEEN = "evidence.equal.rotations", "evidence.witness"
STEP, MERGE, ANCILLAS = f"{STEPS}.0", "rotations-merge", "rotations-ancillas"
THT, NO_STEPS, RELATIVE = ["t 0", "h 0", "t 0"], rotations(), {"relative": True, "up_to_phase": True}
SPINOR = "obstruction-spinor-real-cch"
NINE_CONTROLS = "if 0 1 2 3 4 5 6 7 8"
MIRRORS = frozen_v2(SPINOR)["evidence"]["mirrors"]


def trivial(wires, gates, *steps, **fields):
    """The claim that some gates do nothing, by rotations."""
    return compared(wires, [], gates, rotations(*steps), **fields)


def directly(wires, gates, **fields):
    return compared(wires, [], gates, {"order": list(range(wires))}, **fields)


def widely(*gates):
    """The same claim, on enough wires for a symbolic input."""
    return directly(8, [*["z 7 if 0 1 2 3 4 5 6"] * 2, *gates])


def at_once(wires, gates, count, *put, **fields):
    """The same claim, by one replacement of all the gates' `count` rotations."""
    return trivial(wires, gates, replace(len(gates), list(range(count)), *put), **fields)


def bounded(gate_set, gates, count, argument, p, q, ancillas="none", **fields):
    document = synthesis(gate_set, circuit(len(p), *gates), gates, comparison(EVERY_INPUT))
    document["evidence"]["lower_bound"] = {"argument": argument, "p": p, "q": q}
    return version_2(document, lower_bound={"count": count, "ancillas": ancillas}, **fields)


def obstructed(gate_set, target, obstruction, **detail):
    return version_2(impossibility(gate_set, target, obstruction, **detail))


FALSE_V2 = {
    "unitary": {
        "isometry-with-a-long-column": (frozen_v2("isometry", {"claim.left.rows.1.1": 1}), "column 1 to have length"),
        "isometry-with-equal-columns": (
            compared(2, matrix([[1, 1], *[[0, 0]] * 3]), [], EVERY_INPUT, zero=[1]),
            "orth",
        ),
    },
    "gate-set": {
        "t-over-clifford-cs": (version_2(synthesis("clifford-cs", circuit(1, "t 0"), ["t 0"])), "t 0"),
        "cs-over-super-gaussian": (frozen_v2("synthesis-clifford-cs", {"claim.gate_set": "super-gaussian"}), "cs 0 1"),
        "with-a-comparison": (frozen_v2("synthesis-relative", {"claim.gate_set": "real"}), "t 2"),
    },
    "counts": {"with-a-comparison": (frozen_v2("synthesis-relative", {"claim.counts.t": 1}), '2 for "t"')},
    "phase": {
        "no-p-gate": (trivial(1, [], replace(0, []), phase="1/3"), "1/3"),
        "relative-is-false": (compared(1, circuit(1, phase="1/8"), [], EVERY_INPUT, relative=False), "1/8"),
        "on-the-right": (compared(1, [], circuit(1, phase="1/8"), NO_STEPS), "15/8"),
        "sides-add-up-to-a-power": (compared(1, circuit(1, phase="1/16"), circuit(1, phase="3/16"), NO_STEPS), "15/8"),
        "synthesis-by-rotations": (
            version_2(synthesis("classical", circuit(1), [], comparison(NO_STEPS), phase="1/3")),
            "1/3",
        ),
    },
    "clean": {
        "borrowed-from-the-target": (
            frozen_v2("synthesis-comparison", {"claim.target.qubits": 3, "claim.clean": [2]}),
            "no clean ancilla",
        ),
    },
    "block": {"with-a-comparison": (frozen_v2("synthesis-comparison", {"claim.blocks.0.gates.1": "s 0"}), "amplitude")},
    "ring": {
        "state-outside-the-ring": (frozen_v2("synthesis-state", {"claim.target": matrix([[3], [4], [0], [0]], 5)}), "5")
    },
    "exponent": {"of-a-state": (frozen_v2("synthesis-state", {"evidence.steps.0.exponent": 0}), "expected 1")},
    "reduction": {
        "another-wire-is-zero": (
            frozen_v2("synthesis-zero-steps", {"claim.target.gates.0": "cx 1 0", "claim.zero": [0]}),
            "row",
        ),
        "state-left-unreduced": (frozen_v2("synthesis-state", {"evidence.steps.1": DROP}), "row 0"),
    },
    "step-gates": {
        "right-only-on-inputs": (
            frozen_v2("synthesis-zero-steps", {"evidence.steps.0.undo": ["cx 1 0", "cx 0 1"]}),
            "ampl",
        ),
    },
    "order": {"of-the-right-side": (frozen_v2("passes", {"evidence.passes.right.0.1.take": []}), "passes.right")},
    "rewrite": {
        "of-the-left-side": (frozen_v2("passes", {"evidence.passes.left.0.0.put": ["sdg 0"]}), "passes.left"),
        "zero-wires-are-not-assumed": (
            trivial(1, ["x 0", "z 0", "x 0"], zero=[0])
            | {"evidence": comparison(NO_STEPS, right=[[{"take": [0]}, {"take": [1], "put": []}, {"take": [2]}]])},
            "passes.right",
        ),
    },
    "commute": {
        "past-the-end": (frozen_v2(MERGE, {f"{STEP}.at": 5}), "from 0 to 4"),
        "going-back": (frozen_v2(MERGE, {f"{STEPS}.+": replace(2, [])}), "from 3 to 4"),
        "going-back-after-a-turn": (frozen_v2("rotations-turn", {f"{STEPS}.1.at": 1}), "from 2 to 2"),
        "not-yet-read": (frozen_v2(MERGE, {f"{STEP}.at": 2}), "live rotations, found 1"),
        "taken-twice": (trivial(1, ["t 0"], replace(1, [0] * 8)), "distinct"),
        "no-longer-live": (frozen_v2(MERGE, {f"{STEPS}.+": replace(4, [0])}), "live rotations, found 0"),
        "clifford-gates-have-no-number": (trivial(2, ["cx 0 1", "h 0", "s 0"], replace(3, [0])), "live"),
        "past-an-anticommuting-rotation": (
            trivial(1, [*THT, "h 0", "tdg 0"], replace(5, [0, 2])),
            "0 to commute with 1",
        ),
        "listed-out-of-order": (trivial(1, THT, replace(3, [1, 0], "1/4 Z0", "1/4 X0")), "0 to commute with 1"),
        "past-two-that-anticommute": (
            trivial(1, ["h 0", "t 0", "h 0", "t 0", "t 0"], replace(5, [0])),
            "0 to commute with 1",
        ),
        "second-axis-anticommutes": (trivial(3, ["ccx 0 1 2", "t 2"], replace(2, [0])), "0 to commute with 1"),
        "two-axes-anticommute": (
            trivial(2, ["cs 0 1", "h 0", "h 1", "cx 0 1", "t 1"], replace(5, [0])),
            "0 to commute with 1",
        ),
    },
    "rotation": {
        "scalar-dropped": (frozen_v2(MERGE, {f"{STEP}.put": [], "claim.phase": "0"}), "`put`"),
        "sign-of-an-axis": (frozen_v2("rotations-clifford-put", {f"{STEP}.put": ["1/2 -Z0"]}), "`put`"),
        "axis-not-carried-through-c": (frozen_v2("rotations-clifford-put", {f"{STEP}.put": ["1/2 X0"]}), "`put`"),
        "put-out-of-order": (frozen_v2("rotations-same-ends", {f"{STEP}.put": ["1/4 Z0", "1/4 X0"]}), "`put`"),
        "something-from-nothing": (trivial(1, ["s 0"], replace(0, [], "3/2 Z0")), "`put`"),
        "toffoli-gate-left-out": (frozen_v2("rotations-toffoli", {f"{STEP}.take.7": DROP}), "`put`"),
        "anticommuting-phases-do-not-add": (
            trivial(1, [*THT, "h 0", "tdg 0", "h 0", "tdg 0", "h 0"], replace(8, [0, 1, 2, 3])),
            "`put`",
        ),
        "wire-is-not-fixed": (frozen_v2("rotations-known-wire", {"claim.clean": [], "claim.dirty": [1]}), "`put`"),
        "fixed-wire-is-not-known": (trivial(2, ["sx 1 if 0", "t 1"], replace(2, [1]), zero=[1]), "`put`"),
        "fixed-wire-flipped-twice": (trivial(2, ["sx 1 if 0", "sx 1 if 0", "t 1"], replace(3, [2]), zero=[1]), "`put`"),
        "fixed-wire-flipped-before-another": (
            trivial(3, ["sx 1 if 0", "sx 2 if 0", "t 1"], replace(3, [2]), zero=[1, 2]),
            "`put`",
        ),
        "fixed-wire-flipped-by-two-axes": (
            trivial(2, ["t 0"], replace(0, [], "1/4 X0 X0X1", "7/4 X0 X0X1"), replace(1, [2]), zero=[0]),
            "`put`",
        ),
        "known-axis-negated-twice": (at_once(2, ["x 0", "omega if !0", "x 0", "tdg 1"], 2, zero=[0]), "`put`"),
        "put-has-another-axis": (at_once(2, ["t 0"], 1, "1/4 Z0 Z1"), "`put`"),
        "last-axis-taken-differs": (at_once(2, ["t 0", "t 1"], 2, "1/4 Z0", "1/4 Z0"), "`put`"),
        "last-axis-put-differs": (at_once(2, ["t 0", "t 0"], 2, "1/4 Z0", "1/4 Z1"), "`put`"),
        "last-phase-taken-differs": (at_once(1, ["t 0", "tdg 0"], 2, "1/4 Z0", "1/4 Z0"), "`put`"),
        "last-phase-put-differs": (at_once(1, ["t 0", "t 0"], 2, "1/4 Z0", "7/4 Z0"), "`put`"),
        "three-half-turns": (at_once(1, [], 0, *["1 Z0"] * 3), "`put`"),
        "257-quarter-turns": (at_once(1, [], 0, *["3/2 Z0"] * 85, "1 Z0"), "`put`"),
        "sign-of-two-ys": (at_once(1, [], 0, *["1 Y0", "1 Z0"] * 2), "`put`"),
        "first-of-two-axes-cancels": (at_once(2, [], 0, "1/4 Z0", "7/4 -Z0", "1/4", "3/2 Z0", "1/4 Z1"), "`put`"),
        "parity-is-not-a-sum": (at_once(2, [], 0, "1/4 Z0Z1", "7/4 Z0", "7/4 Z1"), "`put`"),
        "parity-is-not-a-sum-of-thirds": (at_once(2, [], 0, "2/3 Z0Z1", "4/3 Z0", "4/3 Z1"), "`put`"),
        "wide-phase-among-narrow-ones": (
            at_once(10, [f"t 9 {NINE_CONTROLS}", "t 0", "omega if !0"], 3, "1/4"),
            "`put`",
        ),
        "wide-phase-with-a-negated-control": (
            at_once(10, [f"t 9 {NINE_CONTROLS}", f"tdg 9 {NINE_CONTROLS}", "t 9 if !0 1 2 3 4 5 6 7 8"], 3),
            "`put`",
        ),
        "known-wire-flipped-within": (
            trivial(2, ["sx 1 if 0", "t 1", "sxdg 1 if 0"], replace(3, [0, 1, 2]), zero=[1]),
            "`put`",
        ),
        "known-wire-negated": (trivial(1, ["x 0", "t 0", "x 0"], replace(3, [0]), zero=[0]), "`put`"),
        "wire-unfixed-by-a-turn": (
            trivial(
                1,
                ["h 0", "t 0", "h 0", "t 0", "h 0", "tdg 0", "h 0"],
                {"turn": 0},
                replace(7, [2, 3]),
                replace(7, [1]),
                zero=[0],
            ),
            "`put`",
        ),
        "off-by-a-tiny-angle": (
            frozen_v2("rotations-p-gate", {"claim.left.gates.0": "p(1/1099511627776) 1 if 0"}),
            "`put`",
        ),
        "off-by-an-odd-angle": (frozen_v2("rotations-p-anticommuting", {"claim.left.gates.0": "p(2/3) 0"}), "`put`"),
        "one-of-forty-controls": (frozen_v2("rotations-wide-control", {f"{STEP}.take": [0, 2]}), "`put`"),
        "in-an-ancilla-proof": (frozen_v2(ANCILLAS, {"evidence.ancilla.2.rotations.0.put": ["1"]}), r"ancilla\[2\]"),
    },
    "turn": {
        "not-live": (frozen_v2("rotations-turn", {f"{STEP}.turn": 2}), "a live rotation"),
        "behind-an-anticommuting-rotation": (trivial(1, THT, {"turn": 1}), "1 to commute with 0"),
        "diagonal-goal": (frozen_v2("rotations-turn", {"claim.relative": True}), "not diagonal"),
        "unfixing-in-a-refutation": (
            frozen_v2("refutation-turn", {"claim.zero": [0], "evidence.rotations.+": {"turn": 1}}),
            "unfix",
        ),
    },
    "circuit": {
        "wrong-on-an-input": (frozen_v2("synthesis-state", {"claim.circuit": ["h 1", "cx 0 1"]}), "amplitude"),
        "zero-wire-is-not-peeled": (
            version_2(
                synthesis(
                    "signed",
                    circuit(1, "x 0"),
                    ["x 0", "z 0"],
                    {"steps": [{"side": "left", "apply": ["x 0"], "exponent": 0, "undo": ["x 0"]}]},
                ),
                zero=[0],
            ),
            "amplitude",
        ),
    },
    "equal": {
        "rotation-left-live": (trivial(1, ["t 0"]), "nothing to be live"),
        "wrong-scalar": (frozen_v2(MERGE, {"claim.phase": "0"}), "scalar"),
        "wrong-scalar-of-hadamards": (frozen_v2("rotations-clifford", {"claim.phase": "5/4"}), "scalar"),
        "wrong-scalar-outside-the-ring": (frozen_v2("rotations-p-phase", {"claim.phase": "2/3"}), "scalar"),
        "scalar-of-a-fifth": (
            compared(1, ["p(1) 0"], ["z 0"], rotations(replace(0, [], "1/5", "9/5")), phase="7/4"),
            "scalar",
        ),
        "z-negated": (trivial(1, ["x 0"]), "keep Z0"),
        "z-negated-on-a-fixed-wire": (trivial(2, ["x 1"], clean=[1]), "keep Z1"),
        "x-negated": (trivial(1, ["z 0"]), "keep X0"),
        "x-negated-on-a-dirty-wire": (trivial(2, ["z 1"], dirty=[1]), "keep X1"),
        "z-of-a-wire-that-is-not-fixed": (frozen_v2("rotations-zero", {"claim.zero": DROP}), "keep X0"),
        "x-on-a-wire-unfixed-by-a-turn": (
            trivial(1, ["h 0", "t 0", "h 0", "z 0", "h 0", "tdg 0", "h 0"], {"turn": 0}, replace(7, [1, 2]), zero=[0]),
            "keep X0",
        ),
        "diagonal-with-a-live-x": (trivial(2, ["sx 1 if 0"], relative=True), "live axes"),
        "diagonal-with-a-live-dirty-z": (trivial(2, ["t 1"], relative=True, dirty=[1]), "live axes"),
        "diagonal-with-a-flip": (trivial(2, ["cx 0 1"], relative=True), "keep Z1"),
        "diagonal-with-a-dirty-sign": (trivial(2, ["z 1 if 0"], relative=True, dirty=[1]), "keep X1"),
        "direct-wrong-scalar": (frozen_v2("direct-order", {"claim.phase": "1/4"}), "its scalar"),
        "direct-wire-not-in-the-order": (compared(2, [], ["z 1"], {"order": [0]}), '"1"'),
        "direct-not-relative": (frozen_v2("direct-relative", {"claim.relative": False}), "its scalar"),
        "direct-not-diagonal": (directly(2, ["ch 0 1"], relative=True), "only on the data"),
        "direct-dirty-phase": (directly(2, ["cs 0 1"], relative=True, dirty=[1]), "only on the data"),
        "direct-relative-swap": (directly(2, ["swap 0 1"], relative=True), "only on the data"),
        "direct-ancilla-is-not-peeled": (
            compared(2, ["x 1", "x 1"], ["x 1", "cx 1 0", "x 1"], EVERY_INPUT, clean=[1]),
            "its scalar",
        ),
        "direct-relative-leak": (directly(2, ["cx 0 1"], relative=True, clean=[1]), "only on the data"),
        "direct-zero-wire-is-not-peeled": (compared(1, ["x 0"], ["x 0", "z 0"], EVERY_INPUT, zero=[0]), "its scalar"),
        "direct-relative-front-is-not-peeled": (
            compared(1, ["h 0"], ["h 0", "t 0"], EVERY_INPUT, relative=True),
            "data",
        ),
        "direct-wide-ancilla-left-set": (frozen_v2("direct-wide-ladder", {"claim.right.gates.-1": DROP}), '"0 1"'),
        "direct-wide-one-phase": (frozen_v2("direct-wide-hadamard", {"claim.right.gates.30": "t 30"}), "its scalar"),
        "direct-wide-control-negated": (widely("x 1 if !0", "cx 0 1"), "its scalar"),
        "direct-wide-control-of-a-phase": (widely("t 0 if 1", "tdg 0"), "its scalar"),
        "direct-wide-control-of-a-hadamard": (widely("ch 0 1", "h 1"), "its scalar"),
        "direct-wide-hh": (widely("hh 0 1"), "its scalar"),
        "direct-wide-swap": (widely("swap 0 1"), "its scalar"),
        "layout-ends-elsewhere": (frozen_v2("layout-matrix", {"claim.layout.end": [1, 0]}), "its scalar"),
        "layout-inverted": (
            frozen_v2(
                "layout", {"claim.layout": {"start": [1, 2, 0], "end": [2, 0, 1]}, "evidence.equal": EVERY_INPUT}
            ),
            "its scalar",
        ),
        "isometry-missed": (frozen_v2("isometry", {"claim.right.gates": []}), "its scalar"),
        "isometry-missed-in-part": (frozen_v2("isometry-relative", {"claim.right.gates": ["ch 0 2"]}), "data"),
        "synthesis-not-relative": (frozen_v2("synthesis-relative", {"claim.relative": DROP}), "its scalar"),
        "before-the-count-of-ancilla-proofs": (compared(1, [], ["x 0"], EVERY_INPUT, EVERY_INPUT), "its scalar"),
    },
    "ancilla": {
        "a-proof-too-few": (frozen_v2(ANCILLAS, {"evidence.ancilla.2": DROP}), "3 proofs, found 2"),
        "a-proof-too-many": (frozen_v2(ANCILLAS, {"evidence.ancilla.+": EVERY_INPUT}), "3 proofs, found 4"),
        "a-proof-that-is-not-needed": (compared(2, ["z 1"], [], EVERY_INPUT, EVERY_INPUT, clean=[1]), "0 proofs"),
        "both-sides-leak": (compared(2, ["cx 0 1"], ["cx 0 1"], NO_STEPS, NO_STEPS, clean=[1]), "keep X0"),
        "both-sides-flip": (compared(2, ["x 1"], ["x 1"], NO_STEPS, NO_STEPS, clean=[1]), "scalar"),
        "both-sides-depend": (compared(2, ["cx 1 0"], ["cx 1 0"], *[EVERY_INPUT] * 3, dirty=[1]), r"ancilla\[1\]"),
        "not-relaxed-by-relative": (
            compared(2, ["cs 1 0"], ["cs 1 0"], *[EVERY_INPUT] * 3, dirty=[1], relative=True),
            r"\[1\]",
        ),
        "target-leaks": (
            version_2(
                synthesis("classical", circuit(2, "cx 0 1"), ["cx 0 1"], comparison(EVERY_INPUT, EVERY_INPUT)),
                clean=[1],
            ),
            "its scalar",
        ),
    },
    "amplitude": {
        "zero-wire-at-1": (
            version_2(inequality(1, circuit(1, "z 0"), circuit(1), "differ", ("1", "1", 1, -1, 1)), zero=[0]),
            "fixed",
        ),
        "zero-wire-peeled": (
            frozen_v2("inequality-zero", {f"{SEEN}.0.output": "00", f"{SEEN}.0.right": 1}),
            "amplitude 0",
        ),
        "layout-ignored": (frozen_v2("inequality-layout", {"claim.layout.end": [0, 1]}), "amplitude 0"),
    },
    "witness": {
        "relative-with-two-inputs": (
            version_2(
                inequality(
                    1, circuit(1, "z 0"), circuit(1), "not-proportional", ("0", "0", 1, 1, 1), ("1", "1", 1, -1, 1)
                ),
                **RELATIVE,
            ),
            "same input",
        ),
        "relative-with-two-inputs-descending": (
            version_2(
                inequality(
                    1, circuit(1, "z 0"), circuit(1), "not-proportional", ("1", "1", 1, -1, 1), ("0", "0", 1, 1, 1)
                ),
                **RELATIVE,
            ),
            "same input",
        ),
        "input-with-a-fixed-1": (refuted(2, [], ["cs 0 1"], ("01", "X0"), zero=[1]), "fixed wires at 0"),
        "x-on-a-fixed-wire": (refuted(1, [], ["t 0"], ("0", "X0"), zero=[0]), "wire 0"),
        "y-on-a-data-wire-of-a-diagonal-goal": (refuted(1, [], ["t 0"], ("0", "Y0"), **RELATIVE), "wire 0"),
        "axis-commutes": (frozen_v2("refutation-axis", {f"{SEEN}.axis": "X0Z1"}), "does not commute"),
        "axis-commutes-on-this-input": (refuted(2, [], ["cs 0 1"], ("00", "X1")), "does not commute"),
        "axis-commutes-by-the-second-wire": (refuted(2, [], ["cs 0 1"], ("00", "X0")), "does not commute"),
        "axis-commutes-by-a-wire-at-1": (refuted(2, [], ["t 0 if !1"], ("01", "X0")), "does not commute"),
        "control-flipped-only-later": (
            refuted(2, [], ["sx 0 if 1", "h 1", "t 1", "h 1"], ("00", "Z0")),
            "does not commute",
        ),
        "live-rotations-cancel": (refuted(1, THT, THT, ("0", "Y0")), "does not commute"),
        "thirds-cancel": (refuted(1, [], ["p(2/3) 0"] * 3, ("0", "X0")), "does not commute"),
        "phase-up-to-a-phase": (frozen_v2("refutation-phase", {"claim.up_to_phase": True}), "up to a phase"),
        "phase-is-right": (frozen_v2("refutation-phase", {"claim.left.phase": "1/4"}), "the same"),
        "phase-is-right-past-a-full-turn": (refuted(1, ["omegadg"], circuit(1, phase="7/4"), "phase"), "the same"),
        "phase-with-something-live": (frozen_v2("refutation-phase", {"evidence.rotations": []}), "live"),
        "phase-of-no-scalar": (refuted(1, [], ["z 0", "neg"], "phase"), "keep X0"),
        "ancilla-goal-holds": (frozen_v2("refutation-leak", {"claim.left.gates": ["z 1"]}), "the same"),
    },
    "obstruction": {
        "column-is-no-input": (frozen_v2("impossibility-zero", {"claim.zero": [0]}), "zero wires are 0"),
        "second-column-is-no-input": (
            frozen_v2("impossibility-zero", {"evidence.entries": [[0, 0], [3, 3]]}),
            "zero wires are 0",
        ),
        "relative-with-two-columns": (
            version_2(impossibility("real", circuit(1, "s 0"), "ring", entries=[[0, 0], [1, 1]]), **RELATIVE),
            "one column",
        ),
        "determinant-with-zero": (
            version_2(impossibility("clifford-t", circuit(2, "t 0 if 1"), "determinant", power=1), zero=[1]),
            "zero",
        ),
        "determinant-with-relative": (
            version_2(impossibility("clifford-t", circuit(2, "t 0 if 1"), "determinant", power=1), **RELATIVE),
            "relative",
        ),
        "pauli-over-clifford-cs": (obstructed("clifford-cs", circuit(2, "cs 0 1"), "pauli", pauli="XI"), "Clifford"),
        "several-with-ancillas": (
            frozen_v2("obstruction-several-cz-signed", {"claim.ancillas": "any"}),
            "without ancillas",
        ),
        "several-spares-a-candidate": (
            frozen_v2("obstruction-several-cz-signed", {"evidence.parts.0": DROP}),
            "some part",
        ),
        "several-with-a-part-that-does-not-apply": (
            frozen_v2("obstruction-several-cz-signed", {"evidence.parts.+": {"obstruction": "parity"}}),
            "four qubits",
        ),
        "lattice-of-another-set": (
            frozen_v2("obstruction-lattice-cz", {"claim.gate_set": "super-integral"}),
            "integral",
        ),
        "lattice-of-clifford-t": (frozen_v2("obstruction-lattice-cz", {"claim.gate_set": "clifford-t"}), "integral"),
        "lattice-on-four-qubits": (
            obstructed("integral", circuit(4, "z 0 if 1 2 3"), "lattice", vector=[1] * 16),
            "three",
        ),
        "lattice-vector-of-the-wrong-sum": (
            frozen_v2("obstruction-lattice-cz", {"evidence.vector": [1, 1, 1, 1]}),
            "a vector",
        ),
        "lattice-vector-of-mixed-parity": (
            frozen_v2("obstruction-lattice-cz", {"evidence.vector": [1, 1, 2, 0]}),
            "a vector",
        ),
        "lattice-is-kept": (obstructed("integral", circuit(3, "hh 0 1"), "lattice", vector=[1] * 8), "inside"),
        "lattice-is-kept-up-to-a-phase": (
            obstructed("integral", circuit(2, "i"), "lattice", up_to_phase=True, vector=[2, 2, 0, 0]),
            "inside",
        ),
        "spinor-of-another-set": (frozen_v2(SPINOR, {"claim.gate_set": "clifford-t"}), "the set"),
        "spinor-on-too-few-qubits": (
            obstructed("integral", circuit(3, "ccx 0 1 2"), "spinor", power=0, mirrors=["00000012"]),
            "4 qubits",
        ),
        "spinor-on-three-super-integral-qubits": (
            obstructed("super-integral", circuit(3, "ccx 0 1 2"), "spinor", power=0, mirrors=["00000012"]),
            "4 qubits",
        ),
        "spinor-on-two-real-qubits": (
            obstructed("real", circuit(2, "ch 0 1"), "spinor", power=0, mirrors=["0045"]),
            "3 qubits",
        ),
        "spinor-mirror-after-a-hadamard": (
            obstructed("super-integral", circuit(4, "h 0"), "spinor", power=0, mirrors=["11" + "0" * 14]),
            "identity",
        ),
        "spinor-norm-is-4": (
            obstructed("real", circuit(3, "z 2 if 0 1"), "spinor", power=0, mirrors=["00000002"]),
            "no square",
        ),
        "spinor-of-the-wrong-power": (frozen_v2(SPINOR, {"evidence.power": 2}), "entries that fit"),
        "spinor-mirror-missing": (frozen_v2(SPINOR, {"evidence.mirrors": MIRRORS[1:]}), "identity"),
        "spinor-mirror-of-square-0": (frozen_v2(SPINOR, {"evidence.mirrors.+": "12300000"}), "nonzero square"),
        "spinor-norm-is-a-square": (
            obstructed("real", circuit(3, "ccx 0 1 2"), "spinor", power=0, mirrors=["00000016"]),
            "no square",
        ),
    },
    "bound": {
        "one-too-many": (bounded("clifford-t", ["t 0"], 2, "pauli", "X", "X"), "above 1, found 1"),
        "coefficient-is-0": (bounded("clifford-t", ["t 0"], 1, "pauli", "Z", "X"), "found 0"),
        "weight-of-a-toffoli-gate": (bounded("classical", ["ccx 0 1 2"], 2, "pauli", "IIZ", "IIZ"), "above 2, found 2"),
        "weight-of-an-adjoint": (bounded(["csdg"], ["csdg 0 1"], 2, "pauli", "XI", "XI"), "above 2, found 2"),
        "q-on-a-zero-wire": (bounded("clifford-t", ["t 0"], 1, "pauli", "X", "X", zero=[0]), "fixed wire"),
        "q-not-diagonal": (bounded("clifford-t", ["t 0"], 1, "pauli", "X", "X", relative=True), "no X or Y"),
        "target-with-a-p-gate": (
            version_2(bounded("clifford-t", ["t 0"], 1, "pauli", "X", "X"), target=circuit(1, "p(1/4) 0"))
            | {
                "evidence": comparison(rotations(replace(2, [0, 1])))
                | {"lower_bound": {"argument": "pauli", "p": "X", "q": "X"}}
            },
            "`p` gates",
        ),
        "so6-with-any-ancillas": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "YI", "YI", "any"), "without ancillas"),
        "so6-on-one-qubit": (bounded("clifford-cs", ["s 0"], 1, "so6", "Y", "Y"), "two qubits"),
        "so6-with-an-ancilla": (
            edit(bounded("clifford-cs", ["cs 0 1"], 1, "so6", "YI", "YI"), {"claim.ancillas.dirty": 1}),
            "without ancillas",
        ),
        "so6-with-a-zero-wire": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "YI", "YI", zero=[1]), "no fixed"),
        "so6-relative": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "YI", "YI", relative=True), "relative"),
        "so6-with-t": (bounded(["cs", "tdg"], ["cs 0 1"], 1, "so6", "YI", "YI"), "without t"),
        "so6-symmetric": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "XI", "XI"), "one Y"),
        "so6-with-two-ys": (bounded("clifford-cs", ["cs 0 1"], 1, "so6", "YY", "YI"), "one Y"),
        "so6-one-too-many": (bounded("clifford-cs", ["cs 0 1"], 2, "so6", "YI", "YI"), "above 1, found 1"),
    },
}
