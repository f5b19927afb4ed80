"""Cases of version 2 that mutants of the Z3 checker's code called for, laid out as those of version 1 are."""

from fractions import Fraction

from tests.checkers.build import circuit, edit, impossibility, inverse, matrix, matrix_of, synthesis
from tests.checkers.build_v2 import EVERY_INPUT, compared, comparison, frozen_v2, refuted, replace, rotations, version_2
from tests.checkers.false_certificates_v2 import NO_STEPS, SPINOR, at_once, bounded, obstructed, trivial
from tests.checkers.smt_near_misses import diagonal


def balanced(*phases):
    """Phases on the eight states of the X basis. If they sum to 0, nothing is left on 000 for a rotation to turn."""
    there, back = [], []
    for state, phase in enumerate(map(Fraction, phases)):
        axes = " ".join("-" * (state >> wire & 1) + f"X{wire}" for wire in range(3))
        there += [f"{phase} {axes}"] * bool(phase)
        back += [f"{2 - phase} {axes}"] * bool(phase)
    put = [*there, "1 -Z0 -Z1 -Z2", *back]
    return trivial(3, [], replace(0, [], *put), replace(0, list(range(len(put)))), zero=[0, 1, 2])


def from_zeros(target):
    return version_2(synthesis("classical", target, [], {"steps": []}), zero=[1])


A_THIRD, ITS_PROOF = ["p(1/3) 0", "x 0"] * 2, rotations(replace(4, [0, 1], "5/3"))
HADAMARDS = ["h 0", "h 1", "h 2"]
BALANCED = [*HADAMARDS, "p(2/3) 0 if !1", "p(4/3) 1 if !0", "z 2 if 0 1", *HADAMARDS]
IDLE_ON_1 = ["t 1", "tdg 1", "z 8"]
FIFTHS = matrix([[5, 0, 0, 0], [0, 3, 0, 4], [0, 0, 5, 0], [0, 4, 0, -3]], 5)
# Modulo 3, the integer parts of these gates' product are the identity's.
NOT_INTEGRAL = ["ch 0 1", "ch 1 0"] * 5

SMT_CASES_V2 = {
    "scalar-past-a-half-turn": ("", compared(1, [], ["neg"], EVERY_INPUT, phase="1")),
    "phase-on-the-right-of-a-p-gate": ("", compared(1, ["p(1) 0"], circuit(1, "z 0", "idg", phase="1/2"), NO_STEPS)),
    "p-gates-on-the-left-free-the-phase": ("", compared(1, A_THIRD, [], ITS_PROOF, phase="5/3")),
    "p-gates-in-a-target-free-the-phase": (
        "",
        version_2(synthesis("classical", circuit(1, *A_THIRD), [], comparison(ITS_PROOF), phase="5/3")),
    ),
    "relative-target-with-any-phase": (
        "",
        version_2(synthesis("classical", circuit(1, phase="1/3"), [], comparison(EVERY_INPUT)), relative=True),
    ),
    "dirty-wire-before-a-clean-one": (
        "",
        compared(
            9,
            IDLE_ON_1,
            ["z 8"],
            *[EVERY_INPUT] * 3,
            rotations(replace(8, [0, 3]), replace(8, [1, 2])),
            clean=[8],
            dirty=[1],
        ),
    ),
    "matrix-touches-no-ancilla": ("", compared(2, matrix_of(2, "x 0"), ["x 0", "z 1"], EVERY_INPUT, clean=[1])),
    "matrix-after-unequal-scales": ("", compared(2, matrix_of(4, "ch 0 1"), ["ch 0 1"], EVERY_INPUT, relative=True)),
    "other-columns-outside-the-ring": ("", from_zeros(FIFTHS)),
    "other-columns-too-long": ("unitary", from_zeros(diagonal(1, 2, 1, 2))),
    "columns-of-a-set-ancilla-too-long": (
        "unitary",
        version_2(synthesis("classical", diagonal(1, 2, 1, 2), [], comparison(EVERY_INPUT)), clean=[1]),
    ),
    "quarter-turn-about-a-negated-z": ("", trivial(1, ["i if !0", "s 0", "idg"])),
    "half-turn-about-a-negated-x": ("", at_once(1, [], 0, "1 -X0", "1 X0", "1")),
    "two-axes-in-either-order": ("", at_once(2, [], 0, "1 X1", "1 Y0 Z1", "1 Z1 Y0", "1 X1")),
    "two-axes-of-which-none-is-diagonal": ("", at_once(2, [], 0, "1 -X0 Y1", "3/2 -X0", "3/2 Y1", "1/2 -X0Y1")),
    "x-y-z-is-not-1": ("rotation", at_once(1, [], 0, "1 X0", "1 Y0", "1 Z0")),
    "x-minus-y-z-is-not-1": ("rotation", at_once(1, [], 0, "1 X0", "1 -Y0", "1 Z0")),
    "thirds-past-one-full-turn": ("", at_once(1, ["p(4/3) 0"], 1, "5/3 Z0", "5/3 Z0", relative=True)),
    "cube-roots-cancel-in-a-witness": (
        "witness",
        refuted(3, [], [*BALANCED, "neg if !0 !1 !2", *inverse(BALANCED)], ("000", "Z0")),
    ),
    "x-on-a-known-wire": ("rotation", at_once(1, [], 0, "1/4 X0", zero=[0])),
    "known-parity-of-flipped-wires": ("", at_once(2, [], 0, "1/2 X0X1", "1/2 Z0Z1", "3/2 X0X1", zero=[0, 1])),
    "two-known-wires-flipped-back": ("", at_once(2, [], 0, *["1 X0", "1 X1"] * 2, "1 Z0", "1 Z1", zero=[0, 1])),
    "wire-known-again": (
        "",
        trivial(
            2,
            ["t 0", "sx 1 if 0", "sxdg 1 if 0", "t 1", "tdg 0"],
            replace(3, [1, 2]),
            replace(4, [3]),
            replace(5, [0, 4]),
            zero=[1],
        ),
    ),
    "thirds-past-many-full-turns": ("", at_once(1, [], 0, *["5/3 Z0"] * 6, relative=True)),
    "cube-roots-cancel": ("", balanced(0, "2/3", "4/3", 0, "2/3", "4/3", 0, 1)),
    "cube-roots-do-not-cancel": ("rotation", balanced(0, "2/3", "4/3", 0, "2/3", "2/3", 0, 1)),
    "fifth-and-ninth-roots-cancel": ("", balanced(0, "2/5", "4/5", "6/5", "8/5", "2/9", "8/9", "14/9")),
    "ninth-roots-do-not-cancel": ("rotation", balanced(0, "2/9", "4/9", 0, 1, 0, 0, 0)),
    "omega-is-super-gaussian": (
        "obstruction",
        obstructed("clifford-cs", circuit(1, "omega"), "ring", entries=[[0, 0]]),
    ),
    "determinant-beyond-cs": ("", obstructed("clifford-cs", circuit(2, "t 0 if 1"), "determinant", power=1)),
    "several-outside-the-ring": (
        "obstruction",
        obstructed("classical", FIFTHS, "several", parts=[{"obstruction": "ring", "entries": [[1, 1]]}]),
    ),
    "spinor-of-the-last-power": (
        "",
        frozen_v2(SPINOR, {"claim.target.gates.+": "omega", "claim.up_to_phase": True, "evidence.power": 7}),
    ),
    "spinor-outside-the-set's-ring": (
        "obstruction",
        obstructed("integral", circuit(4, *NOT_INTEGRAL, "x 3 if 0 1 2"), "spinor", power=0, mirrors=["0" * 14 + "12"]),
    ),
    "deep-bound": ("", bounded("clifford-t", ["h 0", "t 0"] * 20, 19, "pauli", "X", "X")),
    "deep-bound-one-too-many": ("bound", bounded("clifford-t", ["h 0", "t 0"] * 20, 20, "pauli", "X", "X")),
    "so6-beside-a-toffoli-gate": ("", bounded(["cs", "ccx"], ["cs 0 1"], 1, "so6", "YI", "YI")),
    "so6-of-a-zero-wire-that-matters": (
        "bound",
        bounded("clifford-cs", ["h 1", "cs 0 1"], 1, "so6", "YI", "YI", zero=[1]),
    ),
}
SMT_MALFORMED_V2 = {
    "axis-on-falling-wires": at_once(3, [], 0, "1 Z2Z1"),
    "negative-wire-in-an-order": compared(1, [], [], {"order": [-1]}),
    "goal-before-equal-in-the-alphabet": refuted(1, [], ["neg"], "phase", goal="all"),
    "refutation-of-a-matrix-on-the-right": refuted(1, [], diagonal(-1, -1), "phase"),
    "negative-spinor-power": frozen_v2(SPINOR, {"evidence.power": -1}),
    "isometry-on-the-right": compared(1, [], matrix([[1], [0]]), EVERY_INPUT, zero=[0]),
    "isometry-of-no-columns": compared(1, matrix([[], []]), [], EVERY_INPUT, zero=[0]),
    "more-columns-than-rows": compared(1, matrix([[1, 0, 0, 0], [0, 1, 0, 0]]), [], EVERY_INPUT, zero=[0]),
    "isometry-of-three-rows": version_2(
        impossibility("classical", matrix([[1, 0], [0, -1], [0, 0]]), "ring", entries=[[1, 1]])
    ),
    "p-gate-with-rewrites": version_2(synthesis("signed", circuit(1, "p(1) 0"), ["z 0"])),
    "csdg-in-version-1": edit("identity-circuits", {"claim.left.gates.+": "csdg 0 1"}),
}
