"""Malformed near misses, by the rule that they break: each flaw's name, its certificate and the reason to give."""

from tests.checkers.build import DROP, block, circuit, edit, encode, frozen, identity, matrix, synthesis

CZ, BLOCKS, REFLECT, WORD = "synthesis-steps", "synthesis-blocks", "synthesis-reflections", "word-odd-dimension"
STEP, TURN, SEEN = "evidence.steps.0", "evidence.reflections.0.turn", "evidence.witness.0"
PIECE, DIFFER = "evidence.rewrites.0.0", "inequality-differ"
SMT = "x 0) (assert false) (check-sat) ;"


def respelled(old, new):
    return encode(frozen(CZ)).replace(old, new, 1)


def tower(height, calls, base=("x 0",), means=()):
    """Blocks that each call the last one some times."""
    upper = [block(f"B{k + 1}", 1, 0, list(means), [f"B{k} 0"] * calls) for k in range(height)]
    return edit(CZ, {"claim.blocks": [block("B0", 1, 0, list(means), list(base)), *upper]})


def gate(text):
    return edit(CZ, {"claim.circuit.0": text})


def apply(text):
    return edit(CZ, {f"{STEP}.apply.0": text})


# The schema refuses these too.
MISSHAPEN = {
    "top-level-list": ([], "file: expected an object"),
    "unknown-top-level-field": (edit(CZ, {"trusted": True}), 'found "trusted"'),
    "unknown-claim-field": (edit(CZ, {"claim.gates": {"h": [[1, 0], [0, 1]]}}), 'claim: .* found "gates"'),
    **{
        f"unknown-field-in-{name}": (edit(name, {"claim.trusted": True}), 'found "trusted"')
        for name in (WORD, DIFFER, "identity-clean", "impossibility-ring")
    },
    "unknown-step-field": (edit(CZ, {f"{STEP}.skip": True}), 'found "skip"'),
    "unknown-operand-field": (edit(CZ, {"claim.target.qubits": 2}), 'found "qubits"'),
    "unknown-kind": (edit(CZ, {"claim.kind": "axiom"}), 'claim.kind: .* found "axiom"'),
    "kind-is-a-list": (edit(CZ, {"claim.kind": ["synthesis"]}), "claim.kind"),
    "no-claim": (edit(CZ, {"claim": DROP}), "the field claim"),
    "empty-claim": (edit(CZ, {"claim": {}}), "claim.kind"),
    "no-evidence": (edit(CZ, {"evidence": DROP}), "the field evidence"),
    "empty-evidence": (edit(CZ, {"evidence": {}}), "evidence: expected the field steps"),
    "evidence-is-null": (edit(CZ, {"evidence": None}), "evidence: expected an object"),
    "two-kinds-of-evidence": (edit(CZ, {"evidence.rewrites": []}), 'found "steps"'),
    "reflections-without-steps": (edit(REFLECT, {"evidence.steps": DROP}), "the field steps"),
    "vacuous-reflections": (edit(BLOCKS, {"evidence.reflections": []}), "a list of length 8"),
    "no-counts": (edit(CZ, {"claim.counts": DROP}), "the field counts"),
    "no-undo": (edit(CZ, {f"{STEP}.undo": DROP}), "the field undo"),
    "about-is-a-string": (edit(CZ, {"about": "CZ"}), "about: expected an object"),
    "about-holds-a-number": (edit(CZ, {"about.title": 1}), "expected a string"),
    "unknown-gate-set": (edit(CZ, {"claim.gate_set": "toffoli-h"}), "claim.gate_set"),
    "empty-gate-set": (edit(CZ, {"claim.gate_set": []}), "non-empty"),
    "gate-set-repeats": (edit(CZ, {"claim.gate_set": ["h", "cx", "h"]}), "distinct gates"),
    "scalar-in-the-gate-set": (edit(CZ, {"claim.gate_set": ["h", "cx", "omega"]}), r"gate_set\[2\]"),
    "integer-for-a-boolean": (edit(CZ, {"claim.adjoints": 1}), "claim.adjoints: expected true or false"),
    "negative-ancillas": (edit(CZ, {"claim.ancillas.dirty": -1}), "claim.ancillas"),
    "boolean-ancillas": (edit(CZ, {"claim.ancillas.clean": False}), "found false"),
    "boolean-count": (edit(CZ, {"claim.counts.cx": True}), "expected an integer, found true"),
    "boolean-entry": (edit(CZ, {"claim.target.rows.0.0": True}), r"rows\[0\]\[0\]"),
    "boolean-coefficient": (edit(CZ, {"claim.target.rows.0.0": [True, 0, 0, 0]}), r"rows\[0\]\[0\]"),
    "boolean-exponent": (edit(CZ, {f"{STEP}.exponent": False}), "exponent: .* found false"),
    "boolean-denominator": (edit(CZ, {"claim.target.denominator": True}), "denominator"),
    "string-entry": (edit(CZ, {"claim.target.rows.0.0": "1"}), r"rows\[0\]\[0\]"),
    "three-coefficients": (edit(CZ, {"claim.target.rows.0.0": [1, 0, 0]}), "four integers"),
    "five-coefficients": (edit(CZ, {"claim.target.rows.0.0": [1, 0, 0, 0, 0]}), "four integers"),
    "zero-denominator": (edit(CZ, {"claim.target.denominator": 0}), "at least 1, found 0"),
    "negative-denominator": (edit(CZ, {"claim.target.denominator": -1}), "at least 1, found -1"),
    "negative-exponent": (edit(CZ, {f"{STEP}.exponent": -1}), "at least 0, found -1"),
    "vacuous-matrix": (edit(WORD, {"claim.target.rows": []}), "non-empty"),
    "vacuous-circuit": (edit(CZ, {"claim.target": circuit(0)}), "target.qubits"),
    "vacuous-identity": (edit("identity-circuits", {"claim.qubits": 0}), "claim.qubits"),
    "vacuous-step": (edit(CZ, {f"{STEP}.apply": []}), "apply: expected a non-empty list"),
    "vacuous-witness": (edit(DIFFER, {"evidence.witness": []}), "a list of length 1"),
    "vacuous-obstruction": (edit("impossibility-ring", {"evidence.entries": []}), "non-empty"),
    "unknown-side": (edit(CZ, {f"{STEP}.side": "both"}), "side"),
    **{
        f"phase-{flaw}": (edit(CZ, {"claim.phase": text}), "claim.phase: expected a")
        for flaw, text in {
            "as-a-number": 0,
            "of-two": "2",
            "negative": "-1/4",
            "over-one": "1/1",
            "over-zero": "1/0",
            "of-zero-quarters": "0/4",
            "with-a-leading-zero": "01/4",
            "with-a-space": "1 /4",
            "in-other-digits": "١/4",
        }.items()
    },
    "circuit-is-a-string": (edit(CZ, {"claim.circuit": "h 1"}), "claim.circuit: expected a list"),
    "operation-is-a-list": (gate(["h", 1]), r"circuit\[0\]: expected a string"),
    **{
        flaw: (gate(text), r"claim.circuit\[0\]: expected an operation")
        for flaw, text in {
            "empty-operation": "",
            "negative-wire": "h -1",
            "signed-wire": "h +1",
            "wire-with-a-leading-zero": "h 01",
            "wire-in-other-digits": "h ١",
            "two-spaces": "h  1",
            "trailing-space": "h 1 ",
            "if-without-controls": "h 1 if",
            "negated-target": "h !1",
            "smt-lib-in-an-operation": SMT,
            "escape-code-in-an-operation": "h 1\x1b[2J",
            "h-star-in-a-circuit": "h *",
        }.items()
    },
    "unknown-gate": (gate("rz 1"), 'a gate or an earlier block, found "rz"'),
    "level-operation-in-a-circuit": (gate("h [0,1]"), "a wire operation or a call"),
    "negative-level": (apply("neg [-1]"), "an operation"),
    "no-levels": (apply("neg []"), "an operation"),
    "space-between-levels": (apply("x [0, 1]"), "an operation"),
    "controlled-level-operation": (apply("neg [3] if 0"), "an operation"),
    "x-star": (apply("x *"), "an operation"),
    "call-in-an-apply": (edit(BLOCKS, {f"{STEP}.apply": ["CS 0 1 2"]}), r"apply\[0\]"),
    "call-in-a-meaning": (
        edit(BLOCKS, {"claim.blocks.1.means": ["CS 0 1 2"]}),
        r"means\[0\]: expected a wire operation",
    ),
    "controlled-call": (edit(BLOCKS, {"claim.circuit.0": "CS 0 2 3 if 1"}), r"circuit\[0\]"),
    "block-named-like-a-gate": (edit(CZ, {"claim.blocks.+": block("h", 1, 0, [], [])}), r"blocks\[0\].name"),
    "smt-lib-in-a-block-name": (edit(CZ, {"claim.blocks.+": block(f"B{SMT}", 1, 0, [], [])}), r"blocks\[0\].name"),
    "smt-lib-in-a-phase": (edit(CZ, {"claim.phase": SMT}), "claim.phase"),
    "block-without-wires": (edit(CZ, {"claim.blocks.+": block("B", 0, 0, [], [])}), r"blocks\[0\].wires"),
    "block-with-negative-clean": (edit(CZ, {"claim.blocks.+": block("B", 1, -1, [], [])}), r"blocks\[0\].clean"),
    "side-in-a-reflection": (edit(REFLECT, {"evidence.reflections.0.steps.0.side": "left"}), 'found "side"'),
    "wire-operation-in-a-turn": (edit(REFLECT, {f"{TURN}.apply.+": "x 1"}), "a level operation"),
    "scalar-in-a-turn": (edit(REFLECT, {f"{TURN}.apply.+": "neg"}), "a level operation"),
    "h-star-in-a-turn": (edit(REFLECT, {f"{TURN}.apply.+": "h *"}), r"turn.apply\[1\]"),
    "negative-take": (edit("identity-rewrites", {f"{PIECE}.take.1": -1}), r"take\[1\]"),
    "boolean-take": (edit("identity-rewrites", {f"{PIECE}.take.0": True}), r"take\[0\]"),
    "put-without-take": (edit("identity-rewrites", {f"{PIECE}.take": DROP}), "the field take"),
    "put-is-null": (edit("identity-rewrites", {f"{PIECE}.put": None}), "put: expected a list"),
    "undo-in-a-word": (edit(WORD, {f"{STEP}.undo": []}), 'found "undo"'),
    "wire-operation-in-a-word": (edit(WORD, {"claim.word.0": "x 0"}), r"word\[0\]"),
    "controlled-scalar-in-a-word": (edit(WORD, {f"{STEP}.apply.+": "i if 0"}), r"apply\[1\]"),
    "word-over-a-list": (edit(WORD, {"claim.gate_set": ["x"]}), "claim.gate_set"),
    "word-for-a-circuit": (edit(WORD, {"claim.target": circuit(2)}), "a matrix operand"),
    "clean-wire-repeated": (edit("identity-clean", {"claim.clean": [1, 1]}), "disjoint, increasing"),
    "negative-clean-wire": (edit("identity-clean", {"claim.clean": [-2]}), r"clean\[0\]"),
    "unknown-reason": (edit(DIFFER, {"evidence.reason": "obvious"}), "evidence.reason"),
    "two-observations-for-one": (edit("inequality-depends", {"evidence.reason": "differ"}), "a list of length 1"),
    "one-observation-for-two": (edit(DIFFER, {"evidence.reason": "depends"}), "a list of length 2"),
    "input-is-not-bits": (edit(DIFFER, {f"{SEEN}.input": "02"}), "2 bits"),
    "output-is-a-number": (edit(DIFFER, {f"{SEEN}.output": 10}), "a string"),
    "observation-over-zero": (edit(DIFFER, {f"{SEEN}.denominator": 0}), "denominator"),
    "peeled-is-a-number": (edit("inequality-peeled", {"evidence.peeled": 1}), "evidence.peeled"),
    "inequality-up-to-a-number": (edit(DIFFER, {"claim.up_to_phase": 0}), "claim.up_to_phase"),
    "impossibility-up-to-a-number": (edit("impossibility-ring", {"claim.up_to_phase": 1}), "claim.up_to_phase"),
    "impossibility-with-counted-ancillas": (edit("impossibility-ring", {"claim.ancillas": 0}), "claim.ancillas"),
    "unknown-obstruction": (edit("impossibility-parity", {"evidence.obstruction": "hard"}), "evidence.obstruction"),
    "field-of-another-obstruction": (edit("impossibility-parity", {"evidence.power": 4}), 'found "power"'),
    "negative-entry-index": (edit("impossibility-ring", {"evidence.entries.1": [-1, -1]}), r"entries\[1\]\[0\]"),
    "entry-with-three-indices": (edit("impossibility-ring", {"evidence.entries.1": [1, 1, 1]}), "a list of length 2"),
    "power-of-eight": (edit("impossibility-determinant", {"evidence.power": 8}), "from 0 to 7"),
    "negative-power": (edit("impossibility-determinant", {"evidence.power": -6}), "from 0 to 7"),
    "pauli-with-another-letter": (edit("impossibility-pauli", {"evidence.pauli": "XH"}), "letters from IXYZ"),
}

# These break a relation between values, or are otherwise beyond a schema.
INCONSISTENT = {
    "phase-not-in-lowest-terms": (edit(CZ, {"claim.phase": "2/8"}), "lowest terms"),
    "phase-past-two": (edit(CZ, {"claim.phase": "9/4"}), "below 2"),
    "phase-with-a-newline": (edit(CZ, {"claim.phase": "1/4\n"}), "claim.phase"),
    "operation-with-a-newline": (gate("h 1\n"), "an operation"),
    "short-row": (edit(CZ, {"claim.target.rows.1": [0, 1, 0]}), r"rows\[1\]: expected a list of length 4"),
    "long-row": (edit(CZ, {"claim.target.rows.1.+": 0}), r"rows\[1\]: expected a list of length 4"),
    "target-of-no-qubits": (synthesis("classical", matrix([[1]]), []), r"2\^n rows"),
    "target-of-three-levels": (edit(CZ, {"claim.target": frozen(WORD)["claim"]["target"]}), r"2\^n rows"),
    "determinant-of-three-levels": (
        edit("impossibility-determinant", {"claim.target": frozen(WORD)["claim"]["target"]}),
        r"2\^n rows",
    ),
    "wire-out-of-range": (gate("h 2"), "distinct wires below 2"),
    "control-out-of-range": (apply("neg if 0 2"), "distinct wires below 2"),
    "wire-repeated": (gate("cx 1 1"), "distinct wires"),
    "control-is-the-target": (apply("z 1 if !1"), "distinct wires"),
    "too-few-wires": (gate("cx 1"), '2 wires for "cx"'),
    "too-many-wires": (gate("h 0 1"), '1 wires? for "h"'),
    "level-out-of-range": (apply("neg [4]"), "distinct levels below 4"),
    "level-past-an-odd-dimension": (edit(WORD, {"claim.word.0": "neg [3]"}), "distinct levels below 3"),
    "level-repeated": (apply("x [1,1]"), "distinct levels"),
    "too-few-levels": (apply("hh [0,1]"), '4 levels for "hh"'),
    "h-star-in-an-odd-dimension": (edit(WORD, {f"{STEP}.apply": ["h *"]}), "an even dimension"),
    "gate-without-wires-in-a-word": (edit(WORD, {"claim.word.0": "x"}), r"word\[0\]"),
    "step-applied-to-an-ancilla": (edit(BLOCKS, {f"{STEP}.apply": ["x 3"]}), "distinct wires below 3"),
    "target-touches-an-ancilla": (edit("synthesis-dirty", {"claim.target.gates.+": "x 4"}), "distinct wires below 4"),
    "put-out-of-range": (edit("identity-rewrites", {f"{PIECE}.put": ["x 3"]}), "distinct wires below 3"),
    "unknown-block": (gate("Toffoli 1"), "an earlier block"),
    "block-calls-itself": (edit(CZ, {"claim.blocks.+": block("B", 1, 0, ["t 0"], ["B 0"])}), "an earlier block"),
    "blocks-call-each-other": (
        edit(CZ, {"claim.blocks": [block(a, 1, 0, [], [f"{b} 0"]) for a, b in ("AB", "BA")]}),
        "an earlier block",
    ),
    "block-defined-twice": (edit(CZ, {"claim.blocks": [block("B", 1, 0, [], [])] * 2}), "a new name"),
    "block-of-ancillas-only": (edit(CZ, {"claim.blocks.+": block("B", 1, 1, [], [])}), r"blocks\[0\].clean"),
    "meaning-touches-a-clean-wire": (edit(BLOCKS, {"claim.blocks.0.means.+": "z 2"}), "distinct wires below 2"),
    "call-with-too-few-wires": (edit(BLOCKS, {"claim.circuit.0": "CS 0 2"}), '3 wires for "CS"'),
    "call-repeats-a-wire": (edit(BLOCKS, {"claim.circuit.0": "CS 0 2 2"}), "distinct wires"),
    "call-on-levels": (edit(BLOCKS, {"claim.circuit.0": "CS [0,1,2,3,4,5,6,7]"}), "a wire operation or a call"),
    "wire-past-the-flag": (edit(REFLECT, {"evidence.reflections.0.steps.0.apply.+": "z 2"}), "distinct wires below 2"),
    "reflection-missing": (edit(REFLECT, {"evidence.reflections.1": DROP}), "a list of length 2"),
    "reflections-without-a-flag": (edit(REFLECT, {"claim.ancillas": {"clean": 0, "dirty": 1}}), "flag"),
    "turn-on-one-level": (edit(REFLECT, {f"{TURN}.apply": ["neg [0]"]}), "exactly two levels, found 1"),
    "turn-on-three-levels": (edit(REFLECT, {f"{TURN}.apply.+": "neg [2]"}), "exactly two levels, found 3"),
    "passes-over-a-matrix": (edit(CZ, {"evidence": {"rewrites": [[]]}}), "a circuit operand to rewrite"),
    "passes-over-a-left-matrix": (edit("identity-clean", {"evidence.rewrites": [[]]}), "a circuit operand to rewrite"),
    "no-data-wire": (identity(1, circuit(1, "z 0"), circuit(1), clean=[0]), "leave a data wire"),
    "clean-and-dirty-at-once": (edit("identity-clean", {"claim.dirty": [1]}), "disjoint"),
    "clean-wires-unsorted": (identity(3, circuit(3), circuit(3), clean=[2, 1]), "increasing"),
    "dirty-wires-unsorted": (identity(3, circuit(3), circuit(3), dirty=[2, 1]), "increasing"),
    "clean-wire-out-of-range": (edit("identity-clean", {"claim.clean": [3]}), "from 0 to 2"),
    "side-of-another-width": (
        edit("identity-clean", {"claim.left": circuit(1)}),
        "claim.left: expected 3 qubits, or 2",
    ),
    "peeled-matrix": (edit(DIFFER, {"evidence.peeled": True}), "two circuit operands"),
    "peeled-left-matrix": (
        edit("inequality-peeled", {"claim.left": frozen("identity-both-ancillas")["claim"]["right"]}),
        "two circuit operands",
    ),
    "input-too-short": (edit(DIFFER, {f"{SEEN}.input": "0"}), "2 bits"),
    "output-too-long": (edit(DIFFER, {f"{SEEN}.output": "100"}), "2 bits"),
    "entry-out-of-range": (edit("impossibility-ring", {"evidence.entries.1": [1, 2]}), "from 0 to 1"),
    "pauli-too-long": (edit("impossibility-pauli", {"evidence.pauli": "XII"}), "2 letters"),
    "level-past-the-flag": (edit(REFLECT, {f"{TURN}.apply": ["x [0,4]"]}), "distinct levels below 4"),
    "pauli-too-short": (edit("impossibility-pauli", {"evidence.pauli": "X"}), "2 letters"),
    "malformed-after-a-false-count": (edit(CZ, {"claim.counts.h": 1, f"{STEP}.undo.2": "h 9"}), r"undo\[2\]"),
}

MALFORMED = {
    "json": {
        "empty-file": (b"", "line 1, column 1: expected JSON"),
        "cut-short": (encode(frozen(CZ))[:-1], "expected JSON"),
        "two-documents": (encode(frozen(CZ)) * 2, "Extra data"),
        "not-utf-8": (respelled(b"CZ", b"C\xff"), "expected UTF-8"),
        "utf-16": (encode(frozen(CZ)).decode().encode("utf-16"), "expected UTF-8"),
        "duplicate-key": (respelled(b'"phase": "0"', b'"phase": "1", "phase": "0"'), 'duplicate key "phase"'),
        "duplicate-key-by-escape": (respelled(b'"h": 2', b'"h": 2, "\\u0068": 2'), 'duplicate key "h"'),
        **{
            flaw: (respelled(b'"denominator": 1', b'"denominator": ' + text.encode()), f'integers .* found "{text}"')
            for flaw, text in {
                "float": "1.0",
                "exponent-notation": "1e0",
                "nan": "NaN",
                "infinity": "-Infinity",
            }.items()
        },
    },
    "version": {
        "newer": (edit(CZ, {"version": 3, "claim": DROP, "proof": []}), "found 3; upgrade"),
        "older": (edit(CZ, {"version": 0}), "found 0$"),
        "boolean": (edit(CZ, {"version": True}), "found true$"),
        "string": (edit(CZ, {"version": "1"}), 'found "1"$'),
        "absent": (edit(CZ, {"version": DROP}), "version: expected 1"),
        "another-format": (edit(CZ, {"format": "qasm"}), 'format: expected "certsynth"'),
        "empty-object": ({}, "format"),
    },
    "limit": {
        "open-brackets": (b"[" * 100_000, "`depth`"),
        "open-brackets-after-an-escape": (b'["\\\\", "\\"", ' + b"[" * 100_000, "`depth`"),
        "blocks-nested-too-deep": (tower(250, 1), r"blocks\[200\]: .*`depth`"),
        "sixty-doubling-blocks": (tower(60, 2), r"blocks\[26\].gates.*`gates`"),
        "meanings-multiply": (tower(1, 8000, (), ["x 0"] * 8000), "`gates`"),
        "a-billion-qubits": (edit(CZ, {"claim.target": circuit(10**9)}), "`qubits`"),
        "a-billion-ancillas": (edit(CZ, {"claim.ancillas.clean": 10**9}), "`qubits`"),
        "a-billion-dirty-ancillas": (edit(CZ, {"claim.ancillas.dirty": 10**9}), "`qubits`"),
        "a-billion-wires-in-a-block": (edit(CZ, {"claim.blocks.+": block("B", 10**9, 0, [], [])}), "`qubits`"),
        "a-billion-wires-in-an-identity": (edit("identity-circuits", {"claim.qubits": 10**9}), "`qubits`"),
        "long-integer": (respelled(b'"denominator": 1', b'"denominator": 1' + b"0" * 100_000), "`digits`"),
        "long-phase": (edit(CZ, {"claim.phase": "1/1" + "0" * 100_000}), "`digits`"),
    },
    "shape": MISSHAPEN | INCONSISTENT,
}
