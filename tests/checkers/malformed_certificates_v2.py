"""Malformed near misses of version 2, laid out as those of version 1 are."""

from tests.checkers.build import DROP, block, circuit, edit, frozen, matrix
from tests.checkers.build_v2 import EVERY_INPUT, FROZEN_V2, compared, frozen_v2, rotations, version_2

STEP, MERGE, AXIS = "evidence.equal.rotations.0", "rotations-merge", "refutation-axis"
BOUNDED, SPINOR, SEVERAL = "bound-cs-optimal", "obstruction-spinor-real-cch", "obstruction-several-cz-signed"
ISOMETRY, IDENTITY = frozen_v2("isometry")["claim"]["left"], matrix([[1, 0], [0, 1]])
P_GATE, PARITY = circuit(2, "p(1/8) 0"), {"obstruction": "parity"}


def putting(text):
    return frozen_v2("rotations-toffoli", {f"{STEP}.put": [text]})


def with_gate(text):
    return frozen_v2("rotations-p-gate", {"claim.left.gates.0": text})


def upgraded(name, **fields):
    return version_2(frozen(name), **fields)


# The schema refuses these too.
MISSHAPEN_V2 = {
    "zero-in-version-1": (edit("inequality-differ", {"claim.zero": []}), '"zero"'),
    "zero-in-a-word": (upgraded("word-imaginary", zero=[]), '"zero"'),
    "layout-in-a-synthesis": (frozen_v2("synthesis-clean", {"claim.layout": {"start": [0], "end": [0]}}), '"layout"'),
    "zero-repeats": (frozen_v2("rotations-zero", {"claim.zero": [0, 0]}), "increasing"),
    "relative-is-a-number": (frozen_v2("direct-relative", {"claim.relative": 1}), "true or false"),
    "layout-without-an-end": (frozen_v2("layout", {"claim.layout.end": DROP}), "the field end"),
    "layout-repeats": (frozen_v2("layout", {"claim.layout.end": [0, 1, 1]}), "distinct"),
    "no-passes": (frozen_v2(MERGE, {"evidence.passes": DROP}), "the field passes"),
    "no-ancilla-proofs": (frozen_v2(MERGE, {"evidence.ancilla": DROP}), "the field ancilla"),
    "two-proofs-in-one": (frozen_v2(MERGE, {"evidence.equal.order": []}), '"rotations"'),
    "empty-proof": (frozen_v2(MERGE, {"evidence.equal": {}}), "the field rotations"),
    "order-repeats": (frozen_v2("direct-order", {"evidence.equal.order": [0, 0]}), "distinct"),
    "negative-at": (frozen_v2(MERGE, {f"{STEP}.at": -1}), "at least 0"),
    "negative-take": (frozen_v2(MERGE, {f"{STEP}.take": [-1]}), "at least 0"),
    "negative-turn": (frozen_v2("rotations-turn", {f"{STEP}.turn": -1}), "at least 0"),
    "turn-with-an-at": (frozen_v2("rotations-turn", {f"{STEP}.at": 2}), '"at"'),
    "replacement-without-put": (frozen_v2(MERGE, {f"{STEP}.put": DROP}), "the field put"),
    "rotation-by-0": (putting("0 Z0"), "other than 0"),
    "rotation-without-a-phase": (putting("Z0"), "a phase"),
    "rotation-is-a-number": (putting(1), "a string"),
    **{
        f"axis-{text!r}": (putting(f"1/4 {text}"), "an axis")
        for text in ("", "-", "+Z0", "I0", "z0", "Z00", "Z", "Z0 ")
    },
    "unknown-goal": (frozen_v2(AXIS, {"evidence.goal": "y 1"}), "evidence.goal"),
    "unknown-witness": (frozen_v2(AXIS, {"evidence.witness": "scalar"}), "an object"),
    "witness-without-an-axis": (frozen_v2(AXIS, {"evidence.witness.axis": ""}), "an axis"),
    "p-of-0": (with_gate("p(0) 0"), "other than 0"),
    "p-without-an-angle": (with_gate("p 0"), "a gate"),
    "p-of-a-negative-angle": (with_gate("p(-1/8) 0"), "an operation"),
    "p-in-a-circuit": (frozen_v2("synthesis-comparison", {"claim.circuit.+": "p(1/8) 0"}), "a wire operation"),
    "p-in-a-block": (
        frozen_v2("synthesis-comparison", {"claim.blocks.+": block("P", 1, 0, ["p(1) 0"], [])}),
        "a wire op",
    ),
    "p-in-a-gate-set": (frozen_v2("synthesis-comparison", {"claim.gate_set": ["p"]}), "one of"),
}

OUT_OF_RANGE_V2 = {
    **{
        f"{path.stem}-as-version-1": (frozen_v2(path.stem, {"version": 1}), "expected")
        for path in sorted(FROZEN_V2.glob("*.json"))
    },
    "isometry-in-version-1": (edit("synthesis-steps", {"claim.target": ISOMETRY}), "length 4"),
    "cs-listed-in-version-1": (edit("synthesis-steps", {"claim.gate_set": ["h", "cx", "cs"]}), "one of"),
    "zero-out-of-range": (frozen_v2("rotations-zero", {"claim.zero": [2]}), "from 0 to 1"),
    "zero-decreases": (frozen_v2("rotations-zero", {"claim.zero": [1, 0]}), "increasing"),
    "zero-decreases-later": (compared(3, [], [], EVERY_INPUT, zero=[0, 2, 1]), "1 after 2"),
    "zero-is-an-ancilla": (frozen_v2("rotations-known-wire", {"claim.zero": [1]}), "a data wire"),
    "zero-is-clean-in-a-synthesis": (frozen_v2("synthesis-clean", {"claim.zero": [1]}), "a data wire"),
    "zero-beyond-the-target": (frozen_v2("synthesis-comparison", {"claim.zero": [2]}), "from 0 to 1"),
    "all-wires-clean": (frozen_v2("synthesis-clean", {"claim.clean": [0, 1]}), "leaves a data wire"),
    "zero-with-rewrites": (upgraded("identity-circuits", zero=[]), "a comparison"),
    "relative-with-rewrites": (upgraded("synthesis-rewrites", relative=False), "a comparison"),
    "zero-with-reflections": (upgraded("synthesis-reflections", zero=[0]), "a comparison"),
    "clean-with-steps": (upgraded("synthesis-steps", clean=[0]), "a comparison"),
    "zero-with-a-right-step": (frozen_v2("synthesis-state", {"evidence.steps.0.side": "right"}), '"left"'),
    "relative-with-a-phase": (frozen_v2("direct-relative", {"claim.phase": "1"}), "relative"),
    "relative-with-a-number-for-its-phase": (frozen_v2("direct-relative", {"claim.phase": 0}), "claim.phase"),
    "relative-inequality-not-up-to-phase": (frozen_v2("refutation-relative", {"claim.up_to_phase": False}), "relative"),
    "relative-impossibility-not-up-to-phase": (
        frozen_v2("impossibility-relative", {"claim.up_to_phase": False}),
        "relative",
    ),
    "zero-in-an-odd-dimension": (upgraded("impossibility-ring-odd-dimension", zero=[0]), r"2\^n rows"),
    "no-zero-wire-in-an-odd-dimension": (upgraded("impossibility-ring-odd-dimension", zero=[]), r"2\^n rows"),
    "relative-in-an-odd-dimension": (
        upgraded("impossibility-ring-odd-dimension", relative=True, up_to_phase=True),
        r"2\^n rows",
    ),
    "layout-too-short": (frozen_v2("layout", {"claim.layout.start": [0, 1]}), "length 3"),
    "layout-of-the-data-wires": (
        compared(2, [], circuit(1), EVERY_INPUT, clean=[1], layout={"start": [0, 1], "end": [0, 1]}),
        "a layout",
    ),
    "isometry-without-zero-wires": (frozen_v2("isometry", {"claim.zero": [0]}), "zero wires"),
    "isometry-with-one-zero-wire-of-two": (
        compared(2, matrix([[1], [0], [0], [0]]), [], EVERY_INPUT, zero=[1]),
        "zero wires",
    ),
    "state-to-synthesize-without-zero-wires": (frozen_v2("synthesis-state", {"claim.zero": DROP}), "zero wires"),
    "isometry-of-no-columns": (frozen_v2("isometry", {"claim.left.rows": [[]] * 4}), "length 4"),
    "isometry-on-the-right": (compared(2, [], ISOMETRY, EVERY_INPUT, zero=[1]), "length 4"),
    "isometry-on-an-ancilla": (frozen_v2("isometry", {"claim.dirty": [0]}), "no ancilla"),
    "isometry-of-three-columns": (frozen_v2("isometry", {"claim.left.rows": [[1, 0, 0]] * 4}), "length 4"),
    "isometry-with-a-ragged-row": (frozen_v2("isometry", {"claim.left.rows.3": [0, 1, 0, 0]}), "length 2"),
    "isometry-in-a-word": (upgraded("word-imaginary", target=ISOMETRY), "length 4"),
    "p-not-in-lowest-terms": (with_gate("p(2/16) 0"), "a phase"),
    "p-on-two-wires": (with_gate("p(1/8) 0 1"), "1 wire"),
    "p-on-levels": (with_gate("p(1/8) [0,1]"), "a wire operation"),
    "p-with-a-direct-proof": (frozen_v2("rotations-p-gate", {"evidence.equal": EVERY_INPUT}), "`p` gate"),
    "p-with-a-direct-ancilla-proof": (frozen_v2("rotations-p-gate", {"evidence.ancilla": [EVERY_INPUT]}), "`p` gate"),
    "p-with-passes": (frozen_v2("rotations-p-gate", {"evidence.passes.left": [[{"take": [0]}]]}), "`p` gate"),
    "p-with-rewrites": (frozen_v2("cs", {"claim.left": P_GATE}), "a wire operation"),
    "p-with-observations": (frozen_v2("inequality-zero", {"claim.left": P_GATE}), "a wire operation"),
    "p-in-an-impossibility": (frozen_v2("impossibility-zero", {"claim.target": P_GATE}), "a wire operation"),
    "passes-on-a-matrix": (frozen_v2("layout-matrix", {"evidence.passes.right": [[]]}), "a circuit operand"),
    "rotations-of-a-matrix": (compared(1, [], IDENTITY, rotations()), "a circuit operand"),
    "ancilla-rotations-of-a-matrix": (compared(1, IDENTITY, [], EVERY_INPUT, rotations()), "a circuit operand"),
    "refutation-of-a-matrix": (frozen_v2("refutation-phase", {"claim.left": IDENTITY}), "a circuit operand"),
    "order-out-of-range": (frozen_v2("direct-order", {"evidence.equal.order": [3]}), "from 0 to 2"),
    "axis-out-of-range": (putting("1/4 Z3"), "below 3"),
    "axis-decreases": (putting("1/4 Z1X0"), "increase"),
    "axis-repeats-a-wire": (putting("1/4 X0Z0"), "increase"),
    "axis-decreases-after-a-y": (putting("1/4 Y1X0"), "increase"),
    "axes-anticommute-on-three-wires": (putting("1 X0X1X2 Z0Z1Z2"), "commute"),
    "axes-anticommute": (putting("1 X0 Z1 Z0"), "commute"),
    "rotation-by-2": (putting("9/4 Z0"), "a phase"),
    "goal-on-a-data-wire": (frozen_v2("refutation-leak", {"evidence.goal": "z 0"}), "evidence.goal"),
    "goal-x-on-a-clean-wire": (frozen_v2("refutation-leak", {"evidence.goal": "x 1"}), "evidence.goal"),
    "input-too-short": (frozen_v2(AXIS, {"evidence.witness.input": "0"}), "2 bits"),
    "several-without-parts": (frozen_v2(SEVERAL, {"evidence.parts": []}), "non-empty"),
    "several-with-nine-parts": (frozen_v2(SEVERAL, {"evidence.parts": [PARITY] * 9}), "eight"),
    "several-within-several": (
        frozen_v2(SEVERAL, {"evidence.parts.+": {"obstruction": "several", "parts": [PARITY]}}),
        "none of",
    ),
    "vector-too-long": (frozen_v2("obstruction-lattice-cz", {"evidence.vector.+": 0}), "length 4"),
    "vector-of-truth-values": (
        frozen_v2("obstruction-lattice-cz", {"evidence.vector": [True, True, True, -1]}),
        "an integer",
    ),
    "several-in-an-odd-dimension": (frozen_v2(SEVERAL, {"claim.target": matrix([[-1]])}), r"2\^n rows"),
    "spinor-power-8": (frozen_v2(SPINOR, {"evidence.power": 8}), "from 0 to 7"),
    "mirror-too-short": (frozen_v2(SPINOR, {"evidence.mirrors.0": "1"}), "8 digits"),
    "mirror-too-long": (frozen_v2(SPINOR, {"evidence.mirrors.0": "000000450"}), "8 digits"),
    "mirror-of-other-digits": (frozen_v2(SPINOR, {"evidence.mirrors.0": "0000000٣"}), "8 digits"),
    "too-many-mirrors": (frozen_v2(SPINOR, {"evidence.mirrors": ["10000000"] * 17}), "16 mirrors"),
    "bound-without-evidence": (frozen_v2(BOUNDED, {"evidence.lower_bound": DROP}), "evidence.lower_bound"),
    "bound-only-in-the-evidence": (frozen_v2(BOUNDED, {"claim.lower_bound": DROP}), '"lower_bound"'),
    "bound-of-0": (frozen_v2(BOUNDED, {"claim.lower_bound.count": 0}), "at least 1"),
    "bound-with-a-short-p": (frozen_v2(BOUNDED, {"evidence.lower_bound.p": "Y"}), "2 letters"),
    "bound-with-other-letters": (frozen_v2(BOUNDED, {"evidence.lower_bound.q": "Yz"}), "2 letters"),
}

MALFORMED_V2 = {"shape": MISSHAPEN_V2 | OUT_OF_RANGE_V2}
