"""Small certificates for the paths of large ones: the thresholds to lower, a rule or "" if valid, and a certificate."""

from fractions import Fraction
from itertools import combinations
from random import Random

from tests.checkers.build import circuit, edit, identity, impossibility, inverse, matrix_of, reduction, synthesis, word
from tests.checkers.build_v2 import EVERY_INPUT, compared, replace, rotations
from tests.checkers.false_certificates_v2 import at_once, trivial
from tests.checkers.random_certificates import wire_op

WIDE = {"smt.comparing._NARROW": -1}
ONE_SAMPLE = WIDE | {"smt.sweeping._DENSITIES": (0,), "smt.sweeping._SAMPLES": 1}
NO_BRANCHES = WIDE | {"smt.branches._MOST_BRANCHES": 0}
NO_EFFORT = WIDE | {"smt.comparing._BRIEF_EFFORT": 1}
CUT = {"smt.amplitudes._TERMS": 0}
PACKED = {"smt.linear._SYMBOLIC_MONOMIALS": -1, "smt.linear._SPARSE": -1}
POLYNOMIAL = {"smt.rotations.polynomials._FEW_QUBITS": 0, "replay.fast.phase_polynomials.FEW_FACTORS": 1}
BLOCKS = {"smt.rotations.live._BLOCK": 4}
RUNS = {"smt.rotations.live._LONG_RUN": 2}
SEGMENTS = {"smt.wiring._SEGMENT": 2}


def relative(extra, **fields):
    gates = ["h 0", "cx 0 1", "f 1"]
    return compared(3, gates, extra + gates, EVERY_INPUT, relative=True, **fields)


def restoring(gates, **ancillas):
    """Equal sides, so that only the goals about the ancillas can fail."""
    proofs = len(ancillas.get("clean", [])) + 2 * len(ancillas.get("dirty", []))
    return compared(3, gates, gates, *[EVERY_INPUT] * (1 + proofs), **ancillas)


def one_step(qubits, apply, undo):
    target = matrix_of(2**qubits, *inverse(apply))
    return synthesis("real", target, undo, reduction(target, [("left", apply, undo)]))


def there_and_back(seed):
    """Peeling leaves it whole."""
    rng = Random(seed)
    gates = [wire_op(rng, 3, ["ch", "ch", "h", "t", "cx"]) for _ in range(6)]
    return identity(3, circuit(3), circuit(3, *gates, *inverse(gates)))


def nest(wires, angle, first=0):
    """A rotation about every product of Z on the wires, by ± the angle. It is R(2^(n−1)·angle; Z, ..., Z)."""
    sets = [some for size in range(wires) for some in combinations(range(first, first + wires), size + 1)]
    return [f"{(-1) ** (len(some) + 1) * Fraction(angle) % 2} {''.join(f'Z{w}' for w in some)}" for some in sets]


def blocked(before, between):
    """A rotation on wire 0 that is taken past some on wire 1, and then past one that it does not commute with."""
    gates = [*["t 1"] * before, "t 0", *["t 1"] * between, "h 0", "t 0"]
    return trivial(2, gates, replace(len(gates), [before]))


COMMUTING_SETS = {
    "four-wires-by-quarters": ("", nest(4, "1/4")),
    "five-wires-by-eighths": ("", nest(5, "1/8")),
    "four-wires-by-eighths": ("rotation", nest(4, "1/8")),
    "three-wires-by-quarters": ("rotation", nest(3, "1/4")),
    "two-wires-by-halves": ("rotation", nest(2, "1/2")),
    "three-wires-by-thirds": ("rotation", nest(3, "1/3")),
    "one-missing": ("rotation", nest(4, "1/4")[1:]),
    "after-an-idle-wire": ("rotation", ["1/4 Z4", "7/4 Z4", *nest(3, "1/4")]),
    "thirds-and-their-product": ("", [*nest(3, "1/3"), "2/3 Z0 Z1 Z2"]),
    "thirds-and-another-product": ("rotation", [*nest(3, "1/3"), "2/3 Z0 Z1 -Z2"]),
    "both-signs-and-a-scalar": ("", ["1/3 Z0", "1/3 -Z0", "5/3"]),
    "both-signs": ("rotation", ["1/3 Z0", "1/3 -Z0"]),
    "longest-axis-first": ("", nest(4, "1/4")[::-1]),
    "negated-axes": ("", ["1/4 -Z0Z1", "1/4 -Z1", "1/4 -Z0", "7/4", "3/2 -Z0 -Z1"]),
    "products-of-parities": ("", ["1/4 Z0Z1 Z1Z2", "7/4 Z0 -Z1 Z2", "7/4 -Z0 Z1 -Z2"]),
    "three-that-vanish": ("", [*nest(2, 1), *nest(3, "1/2"), *nest(4, "1/4")]),
    "half-turn-after-quarters": ("rotation", [*nest(4, "1/4"), "1 Z4"]),
    "halves-among-quarters": ("rotation", [*nest(4, "1/4"), *nest(2, "1/2", first=2)]),
    "quarters-among-eighths": ("rotation", [*nest(5, "1/8"), *nest(3, "1/4", first=2)]),
    "scalar-against-an-axis": ("rotation", ["1/4", "7/4 Z0"]),
    "half-turn": ("rotation", ["1 Z0"]),
    "dependent-axes": ("", ["1/4 Z0 Z1 Z0Z1", "1/4 Z0 Z0", "7/4 Z0"]),
}
DEEP = ["h 0", "t 0", "ch 0 1", "t 1", "h 0", "h 0", "f 1", "ch 1 0", "h 1"]
SWAPS = word("signed", 2, *[("left", ["x [0,1]"])] * 4)
TWO_HADAMARDS = ["h 0", "h 0"]

LOWERED = {
    "diagonal": (WIDE, "", relative(["t 0", "s 1 if 0"])),
    "diagonal-by-a-dirty-wire": (WIDE, "equal", relative(["t 2"], dirty=[2])),
    "diagonal-by-a-clean-wire": (WIDE, "", relative(["t 2"], clean=[2])),
    "flip-is-not-diagonal": (WIDE, "equal", relative(["x 1"])),
    "hadamard-is-not-diagonal": (WIDE, "equal", relative(["h 1 if 0"])),
    "hadamard-under-a-zero-wire": (WIDE, "", relative(["h 1 if 0"], zero=[0])),
    "dirty-wire-does-not-matter": (WIDE, "", restoring(["h 0 if 1", "x 1", "h 0 if 1", "x 1"], dirty=[1])),
    "dirty-control": (WIDE, "ancilla", restoring(["h 0 if 1"], dirty=[1])),
    "dirty-phase": (WIDE, "ancilla", restoring(["t 1"], dirty=[1])),
    "dirty-flip": (WIDE, "ancilla", restoring(["x 1"], dirty=[1])),
    "clean-control": (WIDE, "", restoring(["h 0 if 1", "cx 1 2"], clean=[1, 2])),
    "clean-leak": (WIDE, "ancilla", restoring(["h 0", "h 1 if 0"], clean=[1])),
    "leak-from-a-set-wire": (WIDE, "ancilla", restoring(["cx 0 1"], clean=[1])),
    "ancilla-of-a-matrix": (WIDE, "", compared(2, matrix_of(4, "z 1"), ["z 1"], *[EVERY_INPUT] * 2, clean=[1])),
    "rotations-among-direct-proofs": (
        WIDE,
        "commute",
        edit(restoring(["x 1", "x 1"], dirty=[1]), {"evidence.ancilla.1": rotations(replace(99, []))}),
    ),
    "swap-by-flips": (
        WIDE,
        "",
        identity(2, circuit(2, "swap 0 1"), circuit(2, "cx 0 1", "cx 1 0", "cx 0 1", *TWO_HADAMARDS)),
    ),
    "falling-levels": (
        WIDE,
        "",
        one_step(2, ["x [3,0]"], ["cx 0 1", "x 1", "cx 1 0", "x 1", "cx 0 1", *TWO_HADAMARDS]),
    ),
    "hadamard-on-falling-levels": (WIDE, "", one_step(1, ["h [1,0]"], ["x 0", "h 0", "x 0", *TWO_HADAMARDS])),
    **{f"branches-there-and-back-{seed}": (WIDE, "", there_and_back(seed)) for seed in (0, 11)},
    "branches-with-one-sample": (ONE_SAMPLE, "", there_and_back(1)),
    "samples-miss-a-control": (ONE_SAMPLE, "equal", identity(2, circuit(2), circuit(2, "ch 0 1"))),
    "giving-up-restores-no-ancilla": (NO_BRANCHES, "ancilla", restoring(["h 1"], clean=[1])),
    "unknown-is-no-proof": (NO_EFFORT, "equal", identity(3, circuit(3), circuit(3, "ccx 0 1 2", *TWO_HADAMARDS))),
    "cut-at-every-gate": (CUT, "", identity(2, circuit(2, *DEEP), matrix_of(4, *DEEP))),
    "packed": (PACKED, "", identity(2, circuit(2, *DEEP), matrix_of(4, *DEEP))),
    "packed-columns-exchanged": (PACKED, "equal", identity(2, circuit(2, "cx 0 1", *TWO_HADAMARDS), matrix_of(4))),
    "batches-with-two-denominators": (
        {"smt.comparing._BATCH_WIRES": 1},
        "obstruction",
        impossibility("monomial-i", circuit(2, "s 1", "h 1 if 0"), "ring", entries=[[0, 0], [1, 1], [0, 2]]),
    ),
    "exponent-in-the-last-stride": ({"smt.exponents._STRIDE": 2}, "", word("real", 4, ("left", ["h [2,3]"]))),
    **{
        f"commuting-{name}": (POLYNOMIAL, rule, at_once(5, [], 0, *put, relative=True))
        for name, (rule, put) in COMMUTING_SETS.items()
    },
    "commuting-x-on-a-known-wire": (POLYNOMIAL, "rotation", at_once(1, [], 0, "1/4 X0", zero=[0])),
    "blocked-from-a-later-block": (BLOCKS, "commute", blocked(0, 4)),
    "blocked-within-a-later-block": (BLOCKS, "commute", blocked(5, 0)),
    "turn-ignores-the-rest-of-its-block": (
        BLOCKS,
        "equal",
        trivial(2, [*["t 1"] * 5, "t 0", "h 0", "t 0"], {"turn": 5}),
    ),
    "blocked-just-after-a-run": (RUNS, "commute", blocked(1, 1)),
    "turn-blocked-by-a-run": (RUNS, "turn", trivial(1, ["t 0", "t 0", "h 0", "t 0"], {"turn": 2})),
    **{
        f"word-of-{length}-in-segments": (
            SEGMENTS,
            "circuit" * (length != 4),
            edit(SWAPS, {"claim.word": ["x [0,1]"] * length}),
        )
        for length in range(1, 8)
    },
    "circuit-departs-in-its-second-segment": (
        SEGMENTS,
        "circuit",
        edit(one_step(1, ["x 0"], ["x 0"] * 3), {"claim.circuit.+": "x 0", "claim.counts.x": 4}),
    ),
}
