"""Cases that mutants of the Z3 checker's code called for: a rule, or "" if valid, and a certificate."""

from certsynth.checkers import reference
from tests.checkers.build import (
    block,
    circuit,
    edit,
    identity,
    impossibility,
    inequality,
    inverse,
    matrix,
    matrix_of,
    reduction,
    synthesis,
    word,
)


def swapping(a, b):
    """Gates on three wires that exchange two levels."""
    target, *others = [wire for wire in range(3) if (a ^ b) & 4 >> wire]
    low = b if a & 4 >> target else a
    controls = [wire for wire in range(3) if wire != target]
    routing = [f"cx {target} {wire}" for wire in others] + [f"x {wire}" for wire in controls if not low & 4 >> wire]
    return [*routing, f"ccx {controls[0]} {controls[1]} {target}", *routing[::-1]]


def reflecting(images, phase="0", without=""):
    """Householder's method for the matrix that sends j to images[j], with steps that make a detour.

    The circuit may be `without` each "do" of a step, or each "turn".
    """
    target = matrix([[int(i == image) for image in images] for i in range(4)])
    outer = [("left", ["omegadg"], ["x 0", "t 0", "x 0", "t 0"])] if phase == "1/4" else []
    reflections, gates = [], []
    for j, image in enumerate(images):
        detour = ["x 0", "cx 0 1"]
        a, b = (i for level in (2 * j, 2 * image + 1) for i, k, *_ in reference.circuit(detour, 8) if k == level)
        steps = [{"apply": [gate], "exponent": 0, "do": [gate], "undo": [gate]} for gate in detour]
        reflections.append({"steps": steps, "turn": {"apply": [f"x [{a},{b}]"], "do": swapping(a, b)}})
        gates += detour * (without != "do") + swapping(a, b) * (without != "turn") + inverse(detour)
    gates += ["x 2", *(gate for _, _, undo in outer for gate in undo)]
    evidence = reduction(target, outer, phase) | {"reflections": reflections}
    return synthesis("monomial-omega", target, gates, evidence, clean=1, phase=phase)


def stepping(apply, undo):
    """One step whose gates are also the circuit."""
    target = matrix_of(8, *inverse(apply))
    return synthesis(["x", "cx", "ccx", "h", "ch"], target, undo, reduction(target, [("left", apply, undo)]))


def dirty_witness(left, *observations):
    return inequality(2, circuit(2, *left), circuit(2), "depends", *observations, dirty=[1])


def two_pieces(left, puts, **ancillas):
    pieces = [{"take": [k], "put": put} for k, put in enumerate(puts)]
    right = [gate for put in puts for gate in put]
    return identity(3, circuit(3, *left), circuit(3, *right), rewrites=[pieces], **ancillas)


def only_on(state):
    """Nine wires, more than one batch, with a wrong sign on one input. The pair of h rules out paths."""
    reading = " ".join("!" * (1 - int(bit)) + str(wire) for wire, bit in enumerate(f"{state:09b}"))
    return identity(9, circuit(9, f"neg if {reading}", "h 8", "h 8"), circuit(9))


def diagonal(*entries):
    return matrix([[entry if i == j else 0 for j in range(len(entries))] for i, entry in enumerate(entries)])


MARKED = ["cx 0 1", "h 0", "t 0", "h 0", "cx 0 1"]
DEEP = circuit(1, *["h 0", "t 0"] * 12)
INNER = block("Inner", 2, 1, ["x 0"], ["x 1", "cx 1 0", "x 1"])
TURNED = edit(word("monomial-i", 1, ("left", ["idg [0]"])), {"claim.target.rows": [[1]], "claim.phase": "1/4"})
FALLING = matrix_of(4, "x [1,0]")
HH, EVERY_OMEGA = ["h [0,1]", "h [2,3]", "h [0,2]", "h [1,3]"], [f"omega [{level}]" for level in range(4)]
WORDS = {
    "two-odd-coordinates": "h [2,0]; omega [0]; h [1,2]; omega [0]; omega [1]; h [1,2]; h [1,0]; h [1,0]; omega [2]; "
    "h [0,2]; h [2,1]; h [2,0]; h [1,0]",
    "coordinates-of-many-bits": "h [1,0]; omega [1]; h [0,1]; h [2,0]; h [1,0]; h [1,0]; h [0,1]; omega [2]; h [2,0]; "
    "h [2,1]",
}
THREE_LEVELS = matrix_of(3, "x [0,1]", "neg [2]")

SMT_CASES = {
    "reflections": ("", reflecting([2, 0, 3, 1])),
    "reflections-after-a-phase": ("", reflecting([2, 0, 3, 1], "1/4")),
    "reflections-of-equal-columns": ("unitary", reflecting([2, 0, 3, 3])),
    "reflections-never-done": ("circuit", reflecting([2, 0, 3, 1], without="do")),
    "reflections-never-turned": ("circuit", reflecting([2, 0, 3, 1], without="turn")),
    "flag-without-reflections": ("circuit", synthesis("classical", circuit(1), ["x 1"], {"steps": []}, clean=1)),
    "phase-on-a-clean-ancilla": ("", synthesis("clifford-t", circuit(1), ["t 1"], clean=1)),
    "phase-past-a-half-turn": ("", synthesis("signed", circuit(1), ["x 0", "z 0"] * 2, phase="1")),
    "pass-takes-the-phase": (
        "",
        identity(1, circuit(1, "x 0"), circuit(1, "x 0", "omega"), phase="1/4", rewrites=[[{"take": [0, 1]}]]),
    ),
    "swap-is-not-two-flips": ("equal", identity(2, circuit(2, "swap 0 1"), circuit(2, "x 0", "x 1"))),
    "two-flips-are-not-one": ("step-gates", stepping(["x 0"], ["x 0", "x 0"])),
    **{
        f"exponents-of-{name}": ("", word("clifford-t", 3, *[("left", [op]) for op in ops.split("; ")]))
        for name, ops in WORDS.items()
    },
    "falling-levels-under-one-0": (
        "step-gates",
        synthesis("classical", FALLING, ["cx 0 1"], reduction(FALLING, [("left", ["x [1,0]"], ["cx 0 1"])])),
    ),
    "empty-word": ("", word("classical", 2)),
    **{
        f"exponent-of-omega-to-the-{power}": (
            "",
            word("clifford-t", 4, ("left", EVERY_OMEGA * 2), ("left", HH + EVERY_OMEGA * power)),
        )
        for power in (1, 3)
    },
    "distant-levels": ("", stepping(["x [1,6]"], swapping(1, 6))),
    "distant-levels-left-alone": ("step-gates", stepping(["x [1,6]"], [])),
    "swap-is-not-nothing": ("equal", identity(2, circuit(2, "swap 0 1"), circuit(2))),
    "negated-clean-control": ("equal", identity(2, circuit(1), circuit(2, "x 0 if !1"), clean=[1])),
    "second-choice-differs": ("equal", identity(2, circuit(2, *MARKED), circuit(2, *MARKED, "z 1"), clean=[1])),
    "core-that-stays": ("equal", identity(2, circuit(2, "h 0"), circuit(2, "cx 0 1", "h 0", "x 1 if !0"), clean=[1])),
    **{f"wrong-only-on-{state}": ("equal", only_on(state)) for state in (0, 128, 256, 385)},
    "last-column-of-the-second-batch": (
        "unitary",
        edit("word-odd-dimension", {"claim.target": diagonal(*[1] * 255, 2)}),
    ),
    "leak-on-the-first-wire": ("ancilla", identity(2, circuit(2, "cx 1 0"), circuit(2, "cx 1 0"), clean=[0])),
    "clean-wire-is-not-peeled": (
        "",
        inequality(2, circuit(2, "x 1"), circuit(2, "x 1"), "leak", ("00", "01", 1, 1, 1), clean=[1], peeled=True),
    ),
    "last-coordinate-differs": (
        "",
        inequality(1, circuit(1, "omegadg"), circuit(1, "x 0"), "differ", ("0", "0", 1, [0, 0, 0, -1], 0)),
    ),
    "both-ancillas-moved": ("witness", dirty_witness(["x 1", "z 1"], ("00", "01", 1, -1, 0), ("01", "00", 1, 1, 0))),
    "first-ancilla-cleared": ("witness", dirty_witness([], ("01", "00", 1, 0, 0), ("00", "00", 1, 1, 1))),
    "depends-on-set-wires": ("", dirty_witness(["z 1"], ("11", "11", 1, -1, 1), ("10", "10", 1, 1, 1))),
    "same-put-for-another-gate": ("rewrite", two_pieces(["z 0", "s 1"], [["z 0"], ["z 1"]])),
    **{
        f"same-put-but-wire-{other}-is-not-clean": (
            "rewrite",
            two_pieces([f"z {data}"] * 2, [[f"z {data}", f"z {wire}"] for wire in (clean, other)], clean=[clean]),
        )
        for data, clean, other in [(0, 1, 2), (0, 2, 1), (1, 0, 2), (2, 0, 1), (1, 2, 0), (2, 1, 0)]
    },
    "block-lends-its-data-wire": (
        "clean",
        synthesis("classical", circuit(1), [], blocks=[INNER, block("Outer", 3, 1, ["x 0"], ["Inner 0 1"])]),
    ),
    "layer-is-no-real-generator": ("gate-set", word("real", 2, ("left", ["h *"]))),
    "word-phases-add": ("", edit(TURNED, {"claim.target.phase": "1/4"})),
    "word-phases-do-not-subtract": ("reduction", edit(TURNED, {"claim.target.phase": "7/4"})),
    "deep-entry-fits": ("obstruction", impossibility("clifford-t", DEEP, "ring", entries=[[0, 0]])),
    "three-levels-are-not-one-qubit": (
        "obstruction",
        impossibility("integral", THREE_LEVELS, "ring", entries=[[2, 2]]),
    ),
    "determinant-with-a-denominator": ("", impossibility("classical", circuit(1, "wh 0"), "determinant", power=6)),
    "determinant-negated": ("obstruction", impossibility("classical", circuit(1, "wh 0"), "determinant", power=2)),
    "minus-omega-is-not-classical": (
        "",
        impossibility("classical", circuit(1, "omega", "neg"), "ring", entries=[[0, 0]]),
    ),
    "minus-1-beside-a-root": (
        "",
        impossibility("super-integral", circuit(2, "ch 0 1", "neg"), "ring", entries=[[0, 0], [2, 2]]),
    ),
    **{
        f"{reason}-{name}": (
            "",
            inequality(2, circuit(2, *left), circuit(2, *right), reason, *seen[::order], dirty=[1]),
        )
        for side, left, right, seen in [
            ("left", ["z 1"], [], [("00", "00", 1, 1, 1), ("01", "01", 1, -1, 1)]),
            ("right", [], ["z 1"], [("00", "00", 1, 1, 1), ("01", "01", 1, 1, -1)]),
        ]
        for reason in ("depends", "not-proportional")
        for name, order in [(f"by-the-{side}", 1), (f"by-the-{side}-in-reverse", -1)]
    },
    "determinant-1": ("obstruction", impossibility("classical", circuit(1), "determinant", power=0)),
    **{
        f"determinant-beyond-{gate_set}": ("", impossibility(gate_set, target, "determinant", power=power))
        for gate_set, target, power in [
            ("signed", circuit(1, "s 0"), 2),
            ("imaginary", circuit(1, "s 0"), 2),
            ("gaussian", circuit(1, "t 0"), 1),
            ("integral", circuit(2, "s 0 if 1"), 2),
        ]
    },
    "classical-product": ("", impossibility("classical", diagonal(1, -1), "product")),
    "signed-product": ("", impossibility("signed", diagonal(1, [0, 0, 1, 0]), "product")),
    "clifford-with-signs": ("obstruction", impossibility("gaussian", circuit(2, "cx 0 1", "h 0"), "pauli", pauli="ZY")),
    "x-becomes-z": ("obstruction", impossibility("gaussian", circuit(1, "h 0", "t 0"), "pauli", pauli="X")),
    "exponent-of-the-first-column": (
        "exponent",
        edit(reflecting([2, 0, 3, 1]), {"evidence.reflections.0.steps.0.apply": ["h [0,4]"]}),
    ),
    "identity-pauli": ("obstruction", impossibility("gaussian", circuit(1, "t 0"), "pauli", pauli="I")),
    "diagonal-pauli": ("obstruction", impossibility("gaussian", circuit(2, "t 0 if 1"), "pauli", pauli="ZI")),
    "entries-of-two-batches": (
        "",
        impossibility("signed", circuit(9, "s 0 if 8"), "ring", entries=[[j, j] for j in range(258)]),
    ),
    "matrix-beside-a-dirty-wire": (
        "",
        identity(2, matrix([[0, 1], [1, 0]]), circuit(2, "z 1", "x 0", "z 1"), dirty=[1]),
    ),
    "data-wires-in-order": (
        "",
        identity(9, circuit(2, "cx 0 1"), circuit(9, "cx 1 8"), dirty=[0, *range(2, 8)]),
    ),
    "imaginary-entry-over-another-denominator": (
        "",
        identity(1, matrix([[[0, 0, 3, 0], 0], [0, 3]], 3), matrix([[[0, 0, 5, 0], 0], [0, 5]], 5)),
    ),
}
SMT_MALFORMED = {
    "target-of-no-qubits": impossibility("classical", circuit(0, "neg"), "ring", entries=[[0, 0]]),
    "negative-power": impossibility("classical", circuit(1, "tdg 0"), "determinant", power=-1),
    "wires-in-the-order-of-a-set": identity(9, circuit(9), circuit(9), clean=[8, 0]),
    "negative-clean-wire": identity(2, circuit(2), circuit(2), clean=[-1]),
    "negative-dirty-count": edit("synthesis-steps", {"claim.ancillas": {"clean": 1, "dirty": -1}}),
    "level-zero-in-a-circuit": identity(1, circuit(1, "neg [0]"), circuit(1)),
    "step-past-the-flag": edit(SMT_CASES["reflections"][1], {"evidence.reflections.0.steps.0.apply": ["x 3"]}),
}
