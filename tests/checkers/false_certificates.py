"""Well-formed near misses, by the rule that they break: each flaw's name, its certificate and the reason to give."""

from collections import Counter

from tests.checkers.build import (
    DROP,
    block,
    circuit,
    edit,
    identity,
    impossibility,
    inequality,
    matrix,
    matrix_of,
    synthesis,
    word,
)

CZ, TWO, BLOCKS, REFLECT = "synthesis-steps", "synthesis-two-sided", "synthesis-blocks", "synthesis-reflections"
REWRITES, FLAGGED = "synthesis-rewrites", "synthesis-reflections-blocks"
BOTH = "synthesis-steps-then-reflections"
STEP, FIRST, SEEN = "evidence.steps.0", "evidence.reflections.0", "evidence.witness.0"
CS = block("CS", 3, 1, ["s 1 if 0"], ["ccx 0 1 2", "s 2", "ccx 0 1 2"])
THIRDS = matrix([[3, -4], [4, 3]], 5)
C3X, C3S = circuit(4, "x 3 if 0 1 2"), circuit(4, "s 3 if 0 1 2")
HT = ["h 0", "t 0"] * 150  # Its coefficients outgrow any fixed word size.
CZ_GATES = ["h 1", "cx 0 1", "h 1"]
WIDE = [f"cx {wire} {wire + 1}" for wire in range(11)]


def rewriting(left, *passes, qubits=2, right=None, **ancillas):
    return identity(qubits, circuit(qubits, *left), circuit(qubits, *(right or left)), rewrites=passes, **ancillas)


def after_a_proved_gadget(apply, undo):
    """A false step that resembles the true one before it, as a checker's cache might think."""
    steps = [("neg [3]", CZ_GATES), (apply, undo), (apply.replace("i ", "idg "), [])]
    listed = [{"side": "left", "apply": [op], "exponent": 0, "undo": gates} for op, gates in steps]
    return edit(CZ, {"claim.ancillas.dirty": 1, "evidence.steps": listed})


def overflowing(bits):
    """A target that would pass for the identity if 2^bits carried from one packed coefficient into the next."""
    return edit(CZ, {"claim.target.rows.0": [1, 2**bits, -1, 0], "claim.target.rows.1": [0, 1 + 2**bits, -1, 0]})


def nearly_orthogonal(bits):
    """Unit columns whose inner product is about 2^-bits."""
    t = 2**bits
    return identity(1, matrix([[t * t + 1, 2 * t], [0, t * t - 1]], t * t + 1), circuit(1))


def with_circuit(name, *gates):
    return edit(name, {"claim.circuit": list(gates), "claim.counts": Counter(gate.split()[0] for gate in gates)})


def one_long_column(size, j):
    """The identity but for an entry whose length is 1 only on average over its Galois conjugates."""
    rows = [[2 * (i == k) for k in range(size)] for i in range(size)]
    rows[j][j] = [1, 1, 1, 1]
    return impossibility("classical", matrix(rows, 2), "ring", "any", entries=[[j, j]])


DO = [["cx 1 0", "ch 1 0", "x 0", "cx 0 1", "x 0"], ["cx 1 0", "ch 1 0", "cx 0 1"]]  # of REFLECT, with the turns
UNDO = ["ch 1 0", "cx 1 0"]
FALSE = {
    "unitary": {
        "entry-doubled": (edit(CZ, {"claim.target.rows.3.3": -2}), "claim.target: expected column 3 to have length 1"),
        "zero-matrix": (
            identity(1, matrix([[0, 0], [0, 0]]), matrix([[0, 0], [0, 0]])),
            "claim.left: expected column 0",
        ),
        "denominator-doubled": (edit(CZ, {"claim.target.denominator": 2}), "column 0 to have length 1"),
        "repeated-column": (
            edit(CZ, {"claim.target": matrix([[1, 1, 0, 0], [0] * 4, [0, 0, 1, 0], [0, 0, 0, 1]])}),
            "orthonormal",
        ),
        "unit-length-only-on-average": (
            identity(1, matrix([[[1, 1, 0, 0], 1], [[1, 1, 0, 0], [1, 1, 1, 0]]], 2), circuit(1)),
            "orthonormal",
        ),
        "orthogonal-without-conjugation": (
            identity(1, matrix([[[0, 1, 0, -1], [0, 1, 0, 1]], [[0, 1, 0, 1], [0, -1, 0, 1]]], 2), circuit(1)),
            "orthonormal",
        ),
        **{
            f"long-column-{j}": (one_long_column(size, j), f"column {j} is not")
            for size, j in ((2, 0), (129, 127), (129, 128))
        },
        "right-side": (edit("identity-matrices", {"claim.right.denominator": 5}), "claim.right: expected column 0"),
        "word-target": (edit("word-odd-dimension", {"claim.target.rows.2.2": 7}), "claim.target: expected column 2"),
        "inequality-left": (
            inequality(1, matrix([[2, 0], [0, 1]]), circuit(1), "differ", ("0", "0", 1, 2, 1)),
            "claim.left: expected column 0",
        ),
        "inequality-right": (
            inequality(1, circuit(1), matrix([[2, 0], [0, 1]]), "differ", ("0", "0", 1, 1, 2)),
            "claim.right: expected column 0",
        ),
        "impossibility-target": (
            edit("impossibility-ring-odd-dimension", {"claim.target.rows.2.2": -1}),
            "orthonormal",
        ),
        "only-in-the-last-columns": (
            impossibility(
                "classical",
                matrix([[-(i == min(j, 128)) for j in range(130)] for i in range(130)]),
                "ring",
                "any",
                entries=[[0, 0]],
            ),
            "column 12[89] is not",
        ),
        "first-column-repeated-far-off": (
            impossibility(
                "classical",
                matrix([[-(i == j % 128) for j in range(129)] for i in range(129)]),
                "ring",
                "any",
                entries=[[0, 0]],
            ),
            "orthonormal",
        ),
        **{f"carry-at-{bits}-bits": (overflowing(bits), "column 1 to have length 1") for bits in (8, 16, 32, 64)},
        **{f"skew-by-{bits}-bits": (nearly_orthogonal(bits), "orthonormal") for bits in (8, 16, 32, 64, 600)},
    },
    "gate-set": {
        "gate-outside-the-set": (edit(CZ, {"claim.gate_set": "integral"}), r'claim.circuit\[0\]: .* found "h 1"'),
        "controlled-gate": (synthesis("classical", C3X, ["x 3 if 0 1 2"]), 'found "x 3 if 0 1 2"'),
        "negative-control": (synthesis("classical", circuit(2, "x 1 if !0"), ["x 1 if !0"]), 'found "x 1 if !0"'),
        "free-global-phase": (synthesis("clifford-t", circuit(1, "omega"), ["omega"]), 'found "omega"'),
        "adjoint-not-allowed": (edit(TWO, {"claim.adjoints": False}), 'found "sdg 1"'),
        "gate-outside-the-list": (edit("synthesis-gate-list", {"claim.gate_set": ["sx"]}), 'found "s 0"'),
        "toffoli-in-clifford-t": (edit("synthesis-dirty", {"claim.gate_set": "clifford-t"}), 'found "ccx 0 1 4"'),
        "hidden-in-a-block": (edit(BLOCKS, {"claim.gate_set": "signed"}), r"claim.blocks\[0\].gates\[1\]"),
        "in-an-unused-block": (edit(CZ, {"claim.blocks.+": block("T", 1, 0, ["t 0"], ["t 0"])}), 'found "t 0"'),
        "in-an-undo": (edit(CZ, {f"{STEP}.undo": ["z 1 if 0"]}), r"steps\[0\].undo\[0\]"),
        "in-a-do": (edit(REFLECT, {f"{FIRST}.steps.0.do.1": "h 0 if 1"}), r"steps\[0\].do\[1\]"),
        "in-a-turn": (edit(REFLECT, {f"{FIRST}.turn.do": ["x 1 if !0"]}), r"turn.do\[0\]"),
        "generator-of-another-set": (edit("word-odd-dimension", {"claim.gate_set": "real"}), "a generator of real"),
        "h-star-in-integral": (edit("word-super-integral", {"claim.gate_set": "integral"}), r'found "h \*"'),
        "scalar-in-gaussian": (edit("word-super-gaussian", {"claim.gate_set": "gaussian"}), 'found "omega"'),
        "scalar-for-a-level": (word("clifford-t", 2, ("left", ["omega"])), 'found "omegadg"'),
        "level-for-a-scalar": (word("super-gaussian", 2, ("left", ["omega [0]"])), r'found "omegadg \[0\]"'),
    },
    "counts": {
        "too-low": (edit(CZ, {"claim.counts.h": 1}), 'claim.counts: expected 2 for "h", found 1'),
        "too-high": (edit(CZ, {"claim.counts.cx": 2}), 'expected 1 for "cx", found 2'),
        "gate-left-out": (edit(CZ, {"claim.counts.h": DROP}), 'expected 2 for "h", found no count'),
        "zero-listed": (edit(CZ, {"claim.counts.x": 0}), 'expected no count for "x", found 0'),
        "negative": (edit(CZ, {"claim.counts.h": -2}), "found -2"),
        "calls-not-expanded": (edit(BLOCKS, {"claim.counts": {"CS": 1, "C2S": 1, "x": 2}}), 'for "ccx"'),
        "adjoint-counted-with-its-gate": (edit(TWO, {"claim.counts.tdg": DROP, "claim.counts.t": 2}), 'for "t(dg)?"'),
    },
    "phase": {
        "sixteenth-root": (edit(CZ, {"claim.phase": "1/8"}), r"claim.phase: .* found exp\(i pi 1/8\)"),
        "third-root": (edit(CZ, {"claim.target.phase": "2/3"}), "2/3"),
        "dropped-phase-not-recorded": (edit("synthesis-dropped-phase", {"claim.phase": "0"}), "15/8"),
        "in-a-word": (edit("word-imaginary", {"claim.phase": "1/5"}), "1/5"),
        "in-an-identity": (edit("identity-phase", {"claim.right.phase": "23/12"}), "power of omega"),
    },
    "clean": {
        "data-wire-borrowed": (
            synthesis("monomial-i", circuit(3, "s 1 if 0"), ["CS 0 1 2"], blocks=[CS]),
            "wire 2 .* no clean ancilla",
        ),
        "dirty-wire-borrowed": (
            synthesis("monomial-i", circuit(2, "s 1 if 0"), ["CS 0 1 2"], blocks=[CS], dirty=1),
            "wire 2 .* no clean ancilla",
        ),
        "set-before-it-is-borrowed": (
            synthesis("monomial-i", circuit(2, "s 1 if 0"), ["x 2", "CS 0 1 2", "x 2"], blocks=[CS], clean=1),
            "wire 2 .* touches it",
        ),
        "data-of-another-call": (
            synthesis("monomial-i", circuit(2, "s 1 if 0"), ["CS 0 1 2", "CS 0 2 3"], blocks=[CS], clean=2),
            "wire 2 .* touches it",
        ),
        "control-of-another-call": (
            synthesis("monomial-i", circuit(2, "s 1 if 0"), ["CS 0 1 2", "CS 2 0 3"], blocks=[CS], clean=2),
            "wire 2 .* touches it",
        ),
        "inside-a-block": (
            edit(BLOCKS, {"claim.blocks.1.gates.1": "CS 4 2 3"}),
            r"claim.blocks\[1\].gates: expected wire 3",
        ),
        "in-an-undo": (edit(BLOCKS, {"evidence.steps.1.undo": ["CS 0 2 1"]}), r"steps\[1\].undo: expected wire 1"),
        "flag-borrowed": (edit(FLAGGED, {"evidence.reflections.1.turn.do": ["CS 0 2 1"]}), "turn.do: expected wire 1"),
        "flag-borrowed-as-the-circuit-may": (
            edit(
                FLAGGED,
                {
                    "claim.circuit": ["CS 0 2 1"],
                    "claim.counts": {"ccx": 2, "s": 1},
                    "evidence.reflections.1.turn.do": ["CS 0 2 1"],
                },
            ),
            "turn.do: expected wire 1",
        ),
    },
    "block": {
        "means-the-adjoint": (edit(BLOCKS, {"claim.blocks.0.means": ["sdg 1 if 0"]}), r"claim.blocks\[0\]"),
        "control-negated": (edit(BLOCKS, {"claim.blocks.1.means": ["s 2 if !0 1"]}), r"claim.blocks\[1\]"),
        "ancilla-not-declared": (edit(CZ, {"claim.blocks.+": block("B", 2, 0, [], ["cx 1 0"])}), r"blocks\[0\]"),
        "ancilla-left-changed": (
            edit(CZ, {"claim.blocks.+": block("B", 2, 1, [], ["cx 0 1"])}),
            r"from \|10> to \|10>",
        ),
        "global-phase": (edit(CZ, {"claim.blocks.+": block("B", 1, 0, ["neg", "h 0"], ["h 0"])}), r"blocks\[0\]"),
        "empty-but-means-a-phase": (edit(CZ, {"claim.blocks.+": block("B", 1, 0, ["i"], [])}), "global phase, found 1"),
    },
    "ring": {
        "fifths": (synthesis("clifford-t", THIRDS, [], {"steps": []}), "claim.target: .* denominator 5"),
        "fifths-in-a-word": (edit("word-imaginary", {"claim.target": THIRDS}), "denominator 5"),
        "fifths-in-reflections": (edit(REFLECT, {"claim.target": THIRDS}), "denominator 5"),
    },
    "exponent": {
        "too-high": (edit(CZ, {f"{STEP}.exponent": 1}), r"steps\[0\].exponent: expected 0, found 1"),
        "too-low": (edit(TWO, {"evidence.steps.1.exponent": 0}), r"steps\[1\].exponent: expected 1, found 0"),
        "enormous": (edit(CZ, {f"{STEP}.exponent": 10**50}), "expected 0, found <167-bit integer>"),
        "wrong-side": (edit(TWO, {"evidence.steps.3.side": "left"}), r"steps\[3\].exponent: expected 2"),
        "in-a-word": (edit("word-imaginary", {f"{STEP}.exponent": 2}), "expected 0, found 2"),
        "before-the-reflections": (edit(BOTH, {f"{STEP}.exponent": 1}), r"evidence.steps\[0\].exponent"),
        "in-a-reflection": (edit(REFLECT, {f"{FIRST}.steps.0.exponent": 1}), r"reflections\[0\].steps\[0\].exponent"),
        "before-an-earlier-reduction": (
            edit(REFLECT, {f"{FIRST}.steps": [], "evidence.reflections.1.steps.0.exponent": 0}),
            r"reflections\[1\]",
        ),
    },
    "reduction": {
        "no-steps": (edit(CZ, {"evidence.steps": []}), "evidence.steps: expected 1 left at row 3, column 3, found -1"),
        "wrong-level": (edit(CZ, {f"{STEP}.apply": ["neg [2]"]}), "row 2, column 2"),
        "wrong-global-phase": (edit(CZ, {"claim.phase": "1/4"}), r"found \[0, 1, 0, 0\]"),
        "target-negated": (edit(CZ, {"claim.target.phase": "1"}), "row 0, column 0, found -1"),
        "permutation-left": (edit(CZ, {f"{STEP}.apply.+": "x [1,2]"}), "row 1, column 1, found 0"),
        "reflections-of-the-target-itself": (edit(BOTH, {"evidence.steps.1": DROP}), r"reflections\[0\].turn"),
        "positive-entries-left": (
            synthesis("clifford-t", circuit(1, "h 0", "t 0", "h 0"), [], {"steps": []}),
            "row 0, column 0",
        ),
        "turn-gives-minus-the-column": (
            edit(FLAGGED, {f"{FIRST}.turn.apply.+": "neg [1]"}),
            "to give 1 at level 1, found -1",
        ),
        "negative-entries-outside-the-turn": (
            edit(
                FLAGGED,
                {
                    f"{FIRST}.steps.+": {"apply": ["neg"], "exponent": 0, "do": [], "undo": []},
                    f"{FIRST}.turn.apply": ["x [2,3]"],
                },
            ),
            "zeros outside levels",
        ),
        "word-step-dropped": (edit("word-super-integral", {"evidence.steps.2": DROP}), "row 4"),
        "reflection-not-reduced": (edit(REFLECT, {f"{FIRST}.steps": []}), r"reflections\[0\].turn: expected"),
        "turn-on-other-levels": (
            edit(REFLECT, {f"{FIRST}.turn.apply": ["x [0,3]"]}),
            r"reflections\[0\].turn: expected",
        ),
        "turn-lacks-its-phase": (
            edit(FLAGGED, {"evidence.reflections.1.turn.apply": ["x [2,3]"]}),
            r"to give \[0, 0, 1, 0\] at level 3, found 1",
        ),
        "turn-phase-on-the-other-level": (
            edit(FLAGGED, {"evidence.reflections.1.turn.apply.1": "i [2]"}),
            "at level 3",
        ),
        "turn-right-but-not-confined": (
            edit(
                FLAGGED,
                {
                    f"{FIRST}.steps.+": {"apply": ["h [0,1]", "h [0,3]"], "exponent": 2, "do": [], "undo": []},
                    f"{FIRST}.turn.apply": ["neg [1]", "neg [2]", "neg [2]"],
                },
            ),
            "zeros outside levels",
        ),
    },
    "step-gates": {
        "undo-empty": (edit(CZ, {f"{STEP}.undo": []}), r"steps\[0\].undo: expected amplitude -1 from \|11> to \|11>"),
        "gate-dropped": (edit(CZ, {f"{STEP}.undo.2": DROP}), r"steps\[0\].undo"),
        "gate-retargeted": (edit(CZ, {f"{STEP}.undo.1": "cx 1 0"}), r"steps\[0\].undo"),
        "gates-swapped": (edit(TWO, {f"{STEP}.undo": ["t 0", "h 0"]}), r"steps\[0\].undo"),
        "does-instead-of-undoing": (edit(TWO, {"evidence.steps.4.undo": ["t 1"]}), r"steps\[4\].undo"),
        "global-phase": (edit(TWO, {"evidence.steps.2.undo": ["cx 1 0", "x 0", "z 0", "x 0", "z 0"]}), "found -1"),
        "undo-of-an-earlier-step": (edit(TWO, {"evidence.steps.3.undo": ["cx 1 0"]}), r"steps\[3\].undo"),
        "same-step-undone-wrongly-later": (
            edit(
                CZ,
                {
                    "evidence.steps": [
                        {"side": "left", "apply": ["neg [3]"], "exponent": 0, "undo": undo}
                        for undo in (["h 1", "cx 0 1", "h 1"], [], [])
                    ]
                },
            ),
            r"steps\[1\].undo",
        ),
        **{
            f"proved-gadget-{flaw}": (after_a_proved_gadget(apply, undo), r"steps\[1\].undo")
            for flaw, apply, undo in [
                ("on-other-levels", "neg [2]", CZ_GATES),
                ("misrouted", "neg [2]", ["x 0", *CZ_GATES, "x 0"]),
                ("routed-off-its-level", "neg [3]", ["cx 0 1", *CZ_GATES, "cx 0 1"]),
                ("routed-back-wrongly", "neg [2]", ["x 1", *CZ_GATES, "x 0"]),
                ("between-hadamards", "neg [3]", ["h 0", *CZ_GATES, "h 0"]),
                ("routed-by-a-dirty-ancilla", "neg [3]", ["cx 2 0", *CZ_GATES, "cx 2 0"]),
                ("for-another-generator", "i [3]", CZ_GATES),
            ]
        },
        "hadamard-with-level-0-second": (
            synthesis(
                "real",
                matrix_of(2, "h [1,0]"),
                [],
                {"steps": [{"side": "left", "apply": ["h [1,0]"], "exponent": 0, "undo": []}]},
            ),
            r"steps\[0\].undo",
        ),
        "lone-gate-taken-for-routing": (
            edit(CZ, {"evidence.steps.+": {"side": "left", "apply": ["neg [0]"] * 2, "exponent": 0, "undo": ["x 0"]}}),
            r"steps\[1\].undo",
        ),
        "clean-ancilla-left-changed": (edit(BLOCKS, {"evidence.steps.1.undo.+": "cx 0 4"}), r"steps\[1\].undo"),
        "dirty-ancilla-assumed-clean": (
            edit("synthesis-dirty-steps", {f"{STEP}.undo": ["cx 0 2", "cx 2 1", "cx 0 2"]}),
            r"from \|..1>",
        ),
        "before-the-reflections": (edit(BOTH, {f"{STEP}.undo": ["x 0"]}), r"evidence.steps\[0\].undo"),
        "do-is-the-undo": (edit(REFLECT, {f"{FIRST}.steps.0.do": ["ch 1 0", "cx 1 0"]}), r"steps\[0\].do"),
        "undo-is-the-do": (edit(REFLECT, {f"{FIRST}.steps.0.undo": ["cx 1 0", "ch 1 0"]}), r"steps\[0\].undo"),
        "flag-assumed-clean": (
            edit(REFLECT, {"evidence.reflections.1.steps.0.do": []}),
            r"reflections\[1\].steps\[0\].do",
        ),
        "turn-uncontrolled": (edit(REFLECT, {f"{FIRST}.turn.do": ["x 1"]}), r"turn.do"),
    },
    "order": {
        "operation-left-out": (rewriting(["x 0", "x 1"], [{"take": [0]}]), r"rewrites\[0\]: .* that 1 is not"),
        "operation-taken-twice": (
            rewriting(["x 0"], [{"take": [0]}, {"take": [0]}]),
            r"rewrites\[0\]\[1\]: .* found 0",
        ),
        "index-past-the-end": (rewriting(["x 0"], [{"take": [0, 1]}]), "below 1 .* found 1"),
        "swapped-on-a-wire": (
            rewriting(["x 0", "z 0"], [{"take": [1, 0]}], right=["z 0", "x 0"]),
            "0 before 1 on wire 0",
        ),
        "swapped-across-pieces": (rewriting(["x 0", "z 0"], [{"take": [1]}, {"take": [0]}]), "0 before 1 on wire 0"),
        "swapped-on-a-control": (rewriting(["x 0", "x 1 if !0"], [{"take": [1, 0]}]), "on wire 0"),
        "swapped-later": (rewriting(["x 1", "x 1", "z 1"], [{"take": [0, 2, 1]}]), "1 before 2 on wire 1"),
        "phase-left-out": (edit(REWRITES, {"claim.target.phase": "3/4"}), "that 4 is not"),
        "empty-pass": (edit(REWRITES, {"evidence.rewrites.+": []}), r"rewrites\[2\]"),
        "before-a-rewrite-of-its-pass": (rewriting(["x 0", "x 1"], [{"take": [0], "put": []}]), "that 1 is not"),
    },
    "rewrite": {
        "wrong-replacement": (edit("identity-rewrites", {"evidence.rewrites.0.1.put.1": "t 1"}), r"rewrites\[0\]\[1\]"),
        "global-phase": (rewriting(["x 0", "z 0"], [{"take": [0, 1], "put": ["z 0", "x 0"]}]), r"rewrites\[0\]\[0\]"),
        "phase-thrown-away": (rewriting(["omega"], [{"take": [0], "put": []}]), "global phase"),
        "gate-from-nothing": (rewriting([], [{"take": [], "put": ["x 1"]}]), r"on wires \[1\]"),
        "ancilla-left-changed": (edit(REWRITES, {"evidence.rewrites.0.1.put.2": DROP}), r"rewrites\[0\]\[1\]"),
        "ancilla-in-use-assumed-clean": (
            rewriting(
                ["x 1", "cx 1 0", "x 1"],
                [{"take": [0]}, {"take": [1], "put": []}, {"take": [2]}],
                right=["x 1", "x 1"],
                clean=[1],
            ),
            r"rewrites\[0\]\[1\]",
        ),
        "dirty-ancilla-in-use": (
            rewriting(["x 2", "x 2"], [{"take": [0, 1], "put": ["cx 1 0"]}], qubits=3, clean=[1], dirty=[2]),
            r"rewrites\[0\]\[0\]",
        ),
        "dirty-assumed-clean": (edit(REWRITES, {"claim.ancillas": {"clean": 0, "dirty": 1}}), r"rewrites\[0\]\[1\]"),
        "right-only-on-the-clean-wire": (
            rewriting([], [{"take": [], "put": ["z 1"]}, {"take": [], "put": ["z 0"]}], clean=[1]),
            r"rewrites\[0\]\[1\]",
        ),
        "right-only-in-the-first-pass": (
            rewriting([], [{"take": [], "put": ["z 1"]}], [{"take": [0]}, {"take": [], "put": ["z 1"]}], clean=[1]),
            r"rewrites\[1\]\[1\]",
        ),
        "same-gates-replaced-otherwise": (
            rewriting(["z 0", "z 0"], [{"take": [0], "put": ["s 0", "s 0"]}, {"take": [1], "put": ["s 0", "t 0"]}]),
            r"rewrites\[0\]\[1\]",
        ),
        "same-gates-split-otherwise": (
            rewriting(
                ["z 0", "s 0"],
                [{"take": [0], "put": ["s 0", "s 0"]}, {"take": [1]}],
                [{"take": [0, 1], "put": ["z 0"]}, {"take": [2]}],
                [{"take": [0], "put": ["z 0"]}, {"take": [1], "put": ["s 0"]}, {"take": [], "put": ["s 0", "s 0"]}],
            ),
            r"rewrites\[2\]\[2\]",
        ),
        "before-the-order-of-a-later-pass": (
            rewriting(["x 0"], [{"take": [0], "put": []}], [{"take": [5]}]),
            r"rewrites\[0\]\[0\]",
        ),
    },
    "circuit": {
        "unrelated-circuit": (
            edit(CZ, {"claim.circuit": ["x 0"], "claim.counts": {"x": 1}}),
            "claim.circuit: expected amplitude",
        ),
        "empty-circuit": (
            edit(CZ, {"claim.circuit": [], "claim.counts": {}}),
            r"-1 from \|11> to \|11> on wires \[0, 1\], found 1",
        ),
        "last-gate-dropped": (edit(CZ, {"claim.circuit.2": DROP, "claim.counts.h": 1}), "claim.circuit"),
        "gate-appended": (edit(CZ, {"claim.circuit.+": "h 0", "claim.counts.h": 3}), "claim.circuit"),
        "gates-swapped": (edit(CZ, {"claim.circuit": ["cx 0 1", "h 1", "h 1"]}), "claim.circuit"),
        "gate-retargeted": (edit(CZ, {"claim.circuit.1": "cx 1 0"}), "claim.circuit"),
        "call-retargeted": (edit(BLOCKS, {"claim.circuit.0": "CS 1 2 3"}), "claim.circuit"),
        "steps-in-the-order-given": (
            edit(TWO, {"claim.circuit": ["h 0", "t 0", "sdg 1", "cx 0 1", "cx 1 0", "h 1", "tdg 1"]}),
            "claim.circuit",
        ),
        "wrong-global-phase": (edit("synthesis-gate-list", {"claim.target.phase": "0"}), "claim.circuit"),
        "phase-claimed-but-absent": (edit("synthesis-dirty", {"claim.phase": "1"}), "expected amplitude -1"),
        "clean-ancilla-left-changed": (
            synthesis("classical", C3X, ["ccx 0 1 4", "ccx 2 4 3"], clean=1),
            r"from \|11..0>",
        ),
        "dirty-but-right-only-when-clean": (
            synthesis("classical", C3X, ["ccx 0 1 4", "ccx 2 4 3", "ccx 0 1 4"], dirty=1),
            r"from \|..1.1>",
        ),
        "phase-on-a-dirty-ancilla": (
            synthesis("signed", circuit(1), ["z 2"], clean=1, dirty=1),
            r"on wires \[2\], found -1",
        ),
        "outer-steps-left-out": (edit(BOTH, {"claim.circuit.-1": DROP, "claim.counts.h": DROP}), "claim.circuit"),
        **{
            flaw: (document, "claim.circuit")
            for flaw, document in {
                "left-steps-only": with_circuit(TWO, "tdg 1", "cx 1 0", "h 0", "t 0"),
                "right-steps-only": with_circuit(TWO, "sdg 1", "cx 0 1", "h 1"),
                "reflections-left-out": with_circuit(BOTH, "x 0", "h 0"),
                "flag-flipped-and-no-more": with_circuit(REFLECT, "x 1"),
                "reflections-never-undone": with_circuit(REFLECT, *DO[0], *DO[1], "x 1"),
                "reflections-only-undone": with_circuit(REFLECT, *UNDO, *UNDO, "x 1"),
                "reflection-undone-in-the-order-given": with_circuit(
                    REFLECT, *DO[0], *UNDO, *DO[1], *UNDO[::-1], "x 1"
                ),
            }.items()
        },
        "flag-left-set": (edit(REFLECT, {"claim.circuit.-1": DROP, "claim.counts.x": 2}), "claim.circuit"),
        "not-the-rewritten-circuit": (edit(REWRITES, {"claim.circuit.3": "s 1"}), "claim.circuit"),
        "target-outside-the-ring": (synthesis("clifford-t", THIRDS, ["h 0"]), "expected amplitude -?[34]/5"),
        "matrix-transposed": (synthesis("clifford-t", matrix_of(2, "h 0", "s 0"), ["s 0", "h 0"]), "claim.circuit"),
        "matrix-little-endian": (synthesis("classical", matrix_of(4, "cx 0 1"), ["cx 1 0"]), "claim.circuit"),
        "last-gate-of-a-deep-circuit": (synthesis("clifford-t", matrix_of(2, *HT), [*HT, "t 0"]), "claim.circuit"),
        "word-reversed": (
            edit("word-imaginary", {"claim.word": ["x [0,1]", "f [0,1]"]}),
            r'claim.word\[0\]: expected "f \[0,1\]"',
        ),
        "word-too-short": (edit("word-imaginary", {"claim.word.1": DROP}), "found the end of the word"),
        "word-too-long": (edit("word-imaginary", {"claim.word.+": "neg [0]"}), "expected the end of the word"),
        "word-not-adjoint": (edit("word-imaginary", {"claim.word.0": "fdg [0,1]"}), r"claim.word\[0\]"),
        "word-levels-exchanged": (edit("word-imaginary", {"claim.word.0": "f [1,0]"}), r"claim.word\[0\]"),
    },
    "equal": {
        "wrong-global-phase": (edit("identity-circuits", {"claim.phase": "1"}), "claim.right: expected amplitude -1"),
        "phase-conjugated": (edit("identity-matrices", {"claim.phase": "3/2"}), "claim.right"),
        "gate-retargeted": (edit("identity-circuits", {"claim.right.gates": ["cx 0 1"]}), "claim.right"),
        "matrices-transposed": (identity(1, THIRDS, matrix([[3, 4], [-4, 3]], 5)), "4/5"),
        "dirty-but-right-only-when-clean": (
            edit("identity-clean", {"claim.clean": [], "claim.dirty": [1]}),
            r"from \|.1.>",
        ),
        "ancilla-left-changed": (edit("identity-clean", {"claim.right.gates.2": DROP}), r"from \|101>"),
        "data-wires-in-the-wrong-order": (
            identity(3, circuit(2, "cx 0 1"), circuit(3, "cx 2 0"), clean=[1]),
            "claim.right",
        ),
        "not-the-rewritten-circuit": (edit("identity-rewrites", {"claim.right.gates": []}), "claim.right"),
        "common-gate-is-not-first": (
            identity(2, circuit(2, "x 0", "cx 0 1"), circuit(2, "cx 0 1", "x 0")),
            "claim.right",
        ),
        "common-gate-sets-the-ancilla": (
            identity(2, circuit(2, "x 1", "cx 1 0", "x 1"), circuit(2, "x 1", "x 1"), clean=[1]),
            "claim.right",
        ),
        "middle-of-a-wide-circuit": (edit("identity-wide", {"claim.right.gates.79": "sdg 7"}), r"on wires \[7\]"),
        "one-input-in-four-thousand": (
            identity(12, circuit(12, *WIDE), circuit(12, "neg if 0 1 !2 3 4 5 6 !7 8 9 10 11", *WIDE)),
            r"from \|110111101111>",
        ),
        "one-input-in-the-last-batch": (
            identity(9, circuit(9, "h 0", "h 0"), circuit(9, "neg if 0 1 2 3 4 5 6 7 8")),
            r"from \|111111111>",
        ),
        "one-input-in-the-first-batch": (
            identity(9, circuit(9, "h 0", "h 0"), circuit(9, "neg if !0 !1 !2 !3 !4 !5 !6 !7 !8")),
            r"from \|000000000>",
        ),
        "swap-for-nothing": (identity(2, circuit(2), circuit(2, "swap 0 1")), "claim.right"),
        "one-gate-after-256-that-cancel": (identity(1, circuit(1), circuit(1, *["x 0"] * 256, "z 0")), "found -1"),
        "two-t-for-s-dagger": (identity(1, circuit(1), circuit(1, "t 0", "t 0", "s 0")), "found -1"),
        "all-phases-but-one-cancel": (identity(1, circuit(1, *["t 0"] * 12), circuit(1)), "expected amplitude -1"),
        "one-gate-in-a-deep-circuit": (
            identity(1, circuit(1, *HT, *HT), circuit(1, "z 0", "z 0", *HT, "t 0", *HT, "z 0", "z 0")),
            "claim.right",
        ),
        "rotation-by-almost-nothing": (
            identity(1, matrix([[4**200 - 1, -(2**201)], [2**201, 4**200 - 1]], 4**200 + 1), circuit(1)),
            "claim.right",
        ),
    },
    "ancilla": {
        "both-flip-a-clean-one": (rewriting(["x 1"], clean=[1]), "claim.left: expected ancilla 1 .* changes it"),
        "both-leak-into-a-clean-one": (rewriting(["h 0", "cx 0 1"], clean=[1]), "changes it"),
        "both-flip-a-dirty-one": (rewriting(["x 0"], dirty=[0]), "ancilla 0 .* changes it"),
        "both-read-a-dirty-one": (rewriting(["cx 1 0"], dirty=[1]), "depends on it"),
        "both-phase-a-dirty-one": (rewriting(["t 1"], dirty=[1]), "depends on it"),
        "both-read-two-dirty-ones-together": (rewriting(["ccx 1 2 0"], qubits=3, dirty=[1, 2]), "depends on it"),
        "only-the-second-ancilla": (rewriting(["z 1", "x 2"], qubits=3, clean=[1, 2]), "ancilla 2"),
        "matrices": (identity(2, matrix_of(4, "swap 0 1"), matrix_of(4, "swap 0 1"), clean=[1]), "changes it"),
        "after-a-pass": (rewriting(["x 1"], [{"take": [0], "put": ["h 1", "z 1", "h 1"]}], clean=[1]), "changes it"),
    },
    "amplitude": {
        "left-false": (
            edit("inequality-differ", {f"{SEEN}.left": 1}),
            r"witness\[0\].left: expected amplitude \[1, 0, 1, 0\]/2, found 1/2",
        ),
        "right-false": (edit("inequality-differ", {f"{SEEN}.right": 0}), r"witness\[0\].right"),
        "denominator-false": (edit("inequality-differ", {f"{SEEN}.denominator": 4}), r"found \[1, 0, 1, 0\]/4"),
        "input-and-output-exchanged": (
            edit("inequality-differ", {f"{SEEN}.input": "10", f"{SEEN}.output": "00"}),
            "left",
        ),
        "little-endian": (edit("inequality-differ", {f"{SEEN}.output": "01"}), "expected amplitude 0"),
        "second-observation-false": (edit("inequality-depends", {"evidence.witness.1.left": -1}), r"witness\[1\].left"),
        "equal-circuits": (
            inequality(1, circuit(1, "z 0"), circuit(1, "s 0", "s 0"), "differ", ("1", "1", 1, -1, 1)),
            "right",
        ),
        "clean-wire-set": (
            edit("inequality-depends", {"claim.clean": [1], "claim.dirty": []}),
            r"witness\[1\].input: .* clean wires at 0",
        ),
        "not-about-the-peeled-circuits": (edit("inequality-peeled", {"evidence.peeled": False}), "left"),
        "peeled-through-an-ancilla": (edit("inequality-peeled", {"claim.dirty": [1]}), "left"),
        "phase-put-in-the-amplitude": (
            edit("inequality-phase", {"claim.left.phase": "1", f"{SEEN}.left": -1}),
            "expected amplitude 1, found -1",
        ),
    },
    "witness": {
        "same-amplitudes": (edit("inequality-phase", {"claim.left.phase": "0"}), "amplitudes that differ"),
        "same-phases": (edit("inequality-phase", {"claim.right.phase": "15/8"}), "amplitudes that differ"),
        "phases-make-up-the-difference": (
            inequality(
                1, circuit(1, phase="1/2"), circuit(1, "omega", phase="1/4"), "differ", ("0", "0", 1, 1, [0, 1, 0, 0])
            ),
            "amplitudes that differ",
        ),
        "zeros-under-different-phases": (
            edit("inequality-phase", {f"{SEEN}.output": "1", f"{SEEN}.left": 0, f"{SEEN}.right": 0}),
            "amplitudes that differ",
        ),
        "phases-of-three-quarters-turn": (
            inequality(1, circuit(1, phase="7/4"), circuit(1, "omegadg"), "differ", ("0", "0", 1, 1, [0, 0, 0, -1])),
            "amplitudes that differ",
        ),
        "proportional-over-other-denominators": (
            inequality(
                2,
                circuit(2, "ch 0 1"),
                circuit(2, "ch 0 1", "wh 0", "h 0"),
                "not-proportional",
                ("00", "00", 1, 1, [0, 1, 0, 0]),
                ("10", "10", 2, [0, 1, 0, -1], [1, 0, 1, 0]),
            ),
            "not proportional",
        ),
        "proportional-fractions": (
            inequality(
                2,
                circuit(2, "h 0", "ch 0 1", "h 1", "t 1", "h 1"),
                circuit(2, "h 0", "ch 0 1", "h 1", "t 1", "h 1"),
                "not-proportional",
                ("00", "10", 2, 1, 1),
                ("00", "00", 4, [1, 1, 1, -1], [1, 1, 1, -1]),
            ),
            "not proportional",
        ),
        "differ-up-to-phase": (edit("inequality-differ", {"claim.up_to_phase": True}), "holds up to a phase"),
        "proportional": (
            inequality(
                1,
                circuit(1, "h 0"),
                circuit(1, "wh 0"),
                "not-proportional",
                ("0", "0", 2, [0, 1, 0, -1], [1, 0, 1, 0]),
                ("1", "1", 4, [0, -2, 0, 2], [-2, 0, -2, 0]),
                up_to_phase=True,
            ),
            "not proportional",
        ),
        "proportional-by-quarters": (
            inequality(
                5,
                circuit(5, "hh 1 2 if 0"),
                circuit(5, "hh 1 2", "hh 3 4 if 0"),
                "not-proportional",
                ("00000", "00000", 2, 2, 1),
                ("10000", "10000", 4, 2, 1),
            ),
            "not proportional",
        ),
        "one-observation-twice": (
            inequality(1, circuit(1), circuit(1, "i"), "not-proportional", *[("0", "0", 1, 1, [0, 0, 1, 0])] * 2),
            "not proportional",
        ),
        "depends-where-it-leaks": (
            inequality(
                2,
                circuit(2, "y 1"),
                circuit(1),
                "depends",
                ("00", "01", 1, [0, 0, 1, 0], 0),
                ("01", "00", 1, [0, 0, -1, 0], 0),
                dirty=[1],
            ),
            "ancillas unmoved",
        ),
        "leak-of-nothing": (edit("inequality-leak", {f"{SEEN}.input": "00", f"{SEEN}.right": 0}), "nonzero amplitude"),
        "leak-on-a-data-wire": (
            inequality(2, circuit(1, "x 0"), circuit(1, "x 0"), "leak", ("00", "10", 1, 1, 1), clean=[1]),
            "moves an ancilla",
        ),
        "leak-of-an-ancilla-that-stays-1": (
            inequality(2, circuit(1), circuit(1), "leak", ("01", "01", 1, 1, 1), dirty=[1]),
            "moves an ancilla",
        ),
        **{
            f"depends-{flaw}": (
                inequality(2, circuit(1, "z 0"), circuit(1, "z 0"), "depends", *witness, dirty=[1]),
                "unequal amplitudes",
            )
            for flaw, witness in {
                "on-nothing": [("00", "00", 1, 1, 1), ("01", "01", 2, 2, 2)],
                "on-the-data-input": [("00", "00", 1, 1, 1), ("11", "01", 1, 0, 0)],
                "on-the-data-output": [("00", "00", 1, 1, 1), ("01", "11", 1, 0, 0)],
                "on-the-first-data-input": [("11", "01", 1, 0, 0), ("00", "00", 1, 1, 1)],
                "on-the-first-data-output": [("01", "11", 1, 0, 0), ("00", "00", 1, 1, 1)],
                "on-both-data": [("00", "00", 1, 1, 1), ("11", "11", 1, -1, -1)],
                "with-the-first-ancilla-moved": [("00", "01", 1, 0, 0), ("01", "01", 1, 1, 1)],
                "with-the-second-ancilla-moved": [("00", "00", 1, 1, 1), ("01", "00", 1, 0, 0)],
            }.items()
        },
    },
    "obstruction": {
        **{
            f"entries-fit-{name}": (
                impossibility(
                    name, circuit(2, *gates), "ring", "any", entries=[[i, j] for i in range(4) for j in range(4)]
                ),
                f"do not fit {name}",
            )
            for name, gates in {
                "classical": ["cx 0 1"],
                "signed": ["z 0"],
                "monomial-i": ["s 0"],
                "monomial-omega": ["t 0", "t 1", "t 1"],
                "integral": ["hh 0 1"],
                "super-integral": ["h 0"],
                "real": ["ch 0 1", "ch 1 0"],
                "imaginary": ["f 0"],
                "gaussian": ["wh 0"],
                "super-gaussian": ["h 0", "s 0"],
                "clifford-t": ["h 0", "t 0", "h 0"],
            }.items()
        },
        "entry-fits-alone": (edit("impossibility-ring", {"evidence.entries": [[1, 1]]}), "do not fit"),
        "entries-transposed": (
            impossibility("classical", circuit(1, "z 0", "x 0"), "ring", "any", entries=[[1, 0]]),
            "do not fit",
        ),
        "entries-fit-with-the-phase": (
            impossibility("classical", circuit(1, "i", phase="3/2"), "ring", "any", entries=[[0, 0]]),
            "do not fit",
        ),
        "entries-fit-up-to-phase": (
            impossibility("classical", circuit(1, "omega"), "ring", "any", True, entries=[[0, 0]]),
            "do not fit",
        ),
        "entries-fit-in-lowest-terms": (
            impossibility(
                "classical", matrix([[15, 0, 0], [0, 9, -12], [0, 12, 9]], 15), "ring", "any", entries=[[0, 0]]
            ),
            "do not fit",
        ),
        "foreign-phase-on-a-zero": (edit("impossibility-ring-phase", {"evidence.entries": [[0, 1]]}), "do not fit"),
        "foreign-phase-up-to-phase": (edit("impossibility-ring-phase", {"claim.up_to_phase": True}), "do not fit"),
        "integral-on-one-qubit-with-ancillas": (
            edit("impossibility-ring-one-qubit", {"claim.ancillas": "any"}),
            "do not fit integral",
        ),
        "integral-on-two-qubits": (
            edit("impossibility-ring-one-qubit", {"claim.target": circuit(2, "z 1")}),
            "do not fit integral",
        ),
        "integral-on-one-level": (
            impossibility("integral", matrix([[-1]]), "ring", entries=[[0, 0]]),
            "do not fit integral",
        ),
        "signed-on-one-qubit": (
            edit("impossibility-ring-one-qubit", {"claim.gate_set": "signed"}),
            "do not fit signed",
        ),
        **{
            f"{name}-with-ancillas": (edit(f"impossibility-{name}", {"claim.ancillas": "any"}), "without ancillas")
            for name in ("determinant", "parity", "product", "pauli")
        },
        "determinant-false": (
            edit("impossibility-determinant", {"evidence.power": 6}),
            "expected the power 2, found 6",
        ),
        "determinant-of-a-circuit-false": (
            edit("impossibility-determinant-circuit", {"evidence.power": 5}),
            "the power 1",
        ),
        "determinant-understated": (
            edit("impossibility-determinant", {"evidence.power": 1}),
            "expected the power 2, found 1",
        ),
        "determinant-negated": (
            impossibility("real", matrix_of(2, "s 0", "t 0"), "determinant", power=7),
            "the power 3",
        ),
        "determinant-reached": (
            impossibility("gaussian", matrix_of(8, "neg [7]"), "determinant", power=4),
            "cannot reach",
        ),
        "determinant-reached-by-t": (
            impossibility("clifford-t", circuit(2, "s 1 if 0"), "determinant", power=2),
            "cannot reach",
        ),
        "determinant-reached-by-toffoli": (
            impossibility("classical", circuit(3, "ccx 0 1 2"), "determinant", power=4),
            "cannot reach",
        ),
        "determinant-reached-with-the-phase": (
            impossibility("classical", circuit(1, "omega", phase="1/4"), "determinant", power=2),
            "cannot reach",
        ),
        "determinant-reached-up-to-phase": (
            impossibility("classical", circuit(1, "omega"), "determinant", up_to_phase=True, power=2),
            "cannot reach",
        ),
        "determinant-under-a-foreign-phase": (
            edit("impossibility-determinant-circuit", {"claim.target.phase": "1/16"}),
            "power of omega, found 1/16",
        ),
        "determinant-outside-the-ring": (
            impossibility("classical", matrix([[3, [0, 0, -4, 0]], [4, [0, 0, 3, 0]]], 5), "determinant", power=2),
            "denominator 5",
        ),
        "parity-even": (impossibility("classical", circuit(4, "ccx 0 1 2"), "parity"), "an odd permutation"),
        "parity-of-a-three-cycle": (
            impossibility("classical", matrix_of(16, "x [0,1]", "x [1,2]"), "parity"),
            "an odd permutation",
        ),
        "parity-of-the-other-three-cycle": (
            impossibility("classical", matrix_of(16, "x [1,2]", "x [0,1]"), "parity"),
            "an odd permutation",
        ),
        "parity-on-three-qubits": (
            impossibility("classical", circuit(3, "ccx 0 1 2"), "parity"),
            "at least four qubits",
        ),
        "parity-for-another-set": (edit("impossibility-parity", {"claim.gate_set": "integral"}), "monomial sets"),
        "parity-of-no-permutation": (
            impossibility("classical", circuit(4, "x 3 if 0 1 2", "h 0"), "parity"),
            "one nonzero entry",
        ),
        "product-reached": (impossibility("monomial-i", matrix_of(4, "neg [3]"), "product"), "cannot reach"),
        "product-reached-by-z": (impossibility("signed", circuit(1, "z 0"), "product"), "cannot reach"),
        "product-reached-by-t": (impossibility("monomial-omega", circuit(3, "t 0"), "product"), "cannot reach"),
        "product-ignores-the-permutation": (impossibility("classical", C3X, "product"), "cannot reach"),
        "product-reached-up-to-phase": (
            impossibility("classical", circuit(2, "omega"), "product", up_to_phase=True),
            "cannot reach",
        ),
        "product-reached-with-the-phase": (
            impossibility("classical", circuit(1, "omegadg", phase="1/4"), "product"),
            "cannot reach",
        ),
        "product-for-another-set": (impossibility("gaussian", C3S, "product"), "monomial sets"),
        "product-of-no-permutation": (
            impossibility("signed", circuit(2, "ch 0 1", "t 0"), "product"),
            "one nonzero entry",
        ),
        "pauli-fixed": (edit("impossibility-pauli", {"evidence.pauli": "ZI"}), "no Pauli operator"),
        "pauli-identity": (edit("impossibility-pauli", {"evidence.pauli": "II"}), "no Pauli operator"),
        "pauli-negated": (
            impossibility("gaussian", circuit(2, "s 0", "cx 0 1"), "pauli", pauli="YI"),
            "no Pauli operator",
        ),
        "pauli-on-the-other-wire": (
            impossibility("gaussian", circuit(2, "t 0"), "pauli", pauli="IX"),
            "no Pauli operator",
        ),
        "pauli-conjugated-backwards": (
            impossibility("gaussian", circuit(1, "t 0", "h 0"), "pauli", pauli="Z"),
            "no Pauli operator",
        ),
        "pauli-on-three-qubits": (
            impossibility("classical", circuit(3, "ccx 0 1 2"), "pauli", pauli="XII"),
            "at most two qubits",
        ),
        **{
            f"pauli-in-{name}": (impossibility(name, circuit(2, gate), "pauli", pauli="XI"), "only Clifford gates")
            for name, gate in (("clifford-t", "t 0"), ("real", "ch 0 1"), ("imaginary", "f 0"))
        },
    },
}
