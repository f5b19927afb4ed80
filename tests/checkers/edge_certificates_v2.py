"""Valid certificates at the edges of version 2."""

from random import Random

from tests.checkers.build import circuit, edit, inequality, inverse, moved, synthesis
from tests.checkers.build_v2 import EVERY_INPUT, compared, comparison, frozen_v2, refuted, replace, rotations, version_2
from tests.checkers.false_certificates_v2 import (
    MIRRORS,
    NO_STEPS,
    RELATIVE,
    SPINOR,
    at_once,
    bounded,
    directly,
    obstructed,
    trivial,
    widely,
)
from tests.checkers.random_certificates import wire_op

RESPELLED = [[{"take": [0], "put": ["cs 0 1"]}]]
SPELLINGS = [
    ("h 0", ["s 0", "sx 0", "s 0", "omegadg"]),
    ("sx 0", ["h 0", "s 0", "h 0"]),
    ("y 0", ["z 0", "x 0", "i"]),
    ("s 0", ["z 0", "sdg 0"]),
    ("cx 0 1", ["h 1", "z 1 if 0", "h 1"]),
    ("y 1 if 0", ["sdg 1", "cx 0 1", "s 1"]),
    ("swap 0 1", ["cx 0 1", "cx 1 0", "cx 0 1"]),
]
SEVERAL = frozen_v2("obstruction-several-cz-signed")


def put_and_taken(wires, *put):
    """Rotations that are not Clifford, and whose product is the identity."""
    return trivial(wires, [], replace(0, [], *put), replace(0, list(range(len(put)))))


def clifford_and_back(seed):
    rng = Random(seed)
    gates = [wire_op(rng, 4, ["h", "s", "sx", "y", "cx", "cx", "swap"], controls=False) for _ in range(30)]
    return trivial(4, gates + inverse(gates))


def clifford_and_back_another_way(seed):
    """A wrong phase on the way there is not cancelled on the way back."""
    rng, there, again = Random(seed), [], []
    for _ in range(24):
        a, b = rng.sample(range(3), 2)
        gate, spelling = rng.choice(SPELLINGS)
        there.append(moved(gate, [a, b]))
        again += [moved(other, [a, b]) for other in spelling]
    return compared(3, again, there, NO_STEPS)


def around(gate, control):
    """The gate, between a rotation about X on wire 0 with X or Z on wire 1, and its inverse."""
    there = [control, "h 0", "t 0", "h 0", control]
    return refuted(2, [], [*there, *gate, *inverse(there)], ("00", "Z0"))


VALID_V2 = {
    **{f"clifford-circuit-and-back-another-way-{seed}": clifford_and_back_another_way(seed) for seed in range(5)},
    "axis-spreads-by-an-x": around(["t 1"], "cx 0 1"),
    "axis-spreads-by-a-z": around(["h 1", "t 1", "h 1"], "z 1 if 0"),
    "control-flipped-two-rotations-earlier": refuted(2, [], ["h 1", "t 1", "h 1", "t 0", "sx 0 if 1"], ("00", "Z0")),
    **{f"clifford-circuit-and-back-{seed}": clifford_and_back(seed) for seed in range(2)},
    "phases-outside-the-ring-cancel": compared(1, *[circuit(1, phase="1/16")] * 2, NO_STEPS),
    "scalars-of-fifths": at_once(1, [], 0, "1/5", "9/5"),
    "f-squared": compared(1, ["h 0", "i"], ["f 0", "f 0"], rotations(replace(2, [0, 1, 2, 3], "1/4", "3/2 -Y0"))),
    "past-an-axis-that-differs-twice": trivial(
        2, [], replace(0, [], "1/4 X0X1", "1/4 Z0Z1", "7/4 Z0Z1", "7/4 X0X1"), replace(0, [0, 3]), replace(0, [1, 2])
    ),
    "wire-known-beside-a-live-rotation": trivial(
        2, ["t 0", "t 1", "tdg 0"], replace(2, [1]), replace(3, [0, 2]), zero=[1]
    ),
    "axis-and-its-negative": put_and_taken(3, "1/4 Y0Y1Y2", "1/4 -Y0Y1Y2", "7/4 Z0Z1", "7/4 -Z0Z1"),
    "two-negated-axes-and-their-product": at_once(2, [], 0, "1 -Z0", "1 -Z1", "1 Z0Z1"),
    "product-of-parities": put_and_taken(3, "1/2 Z0Z1 Z1Z2", "7/4 Z0Z1", "7/4 Z1Z2", "1/4 Z0Z2"),
    "two-ys-give-a-sign": at_once(1, [], 0, *["1 Y0", "1 Z0"] * 2, "1"),
    "cs-put-on-both-sides": compared(2, ["s 1 if 0"], ["s 0 if 1"], EVERY_INPUT)
    | {"evidence": comparison(EVERY_INPUT, left=RESPELLED, right=RESPELLED)},
    "wide-hh-by-halves": widely("hh 0 1 if 2", "ch 2 0", "h 1 if 2"),
    "wide-swap-by-flips": widely("swap 0 1 if !2", "cx 0 1", "x 0 if 1 !2", "cx 0 1"),
    "wide-phases-by-controls": widely("y 0 if 1", "cx 1 0", "z 0 if 1", "sdg 1", "cs 2 3", "sdg 3 if 2"),
    "relative-with-two-dirty-wires": directly(4, ["cx 0 1", "cx 0 1", "cs 2 3"], relative=True, dirty=[0, 1]),
    "relative-leak": version_2(
        inequality(2, circuit(2, "x 1"), circuit(1), "leak", ("00", "01", 1, 1, 0), clean=[1]), **RELATIVE
    ),
    "relative-phase-on-a-clean-ancilla": version_2(
        synthesis("clifford-t", circuit(1), ["t 1"], comparison(NO_STEPS), clean=1), relative=True
    ),
    "ancilla-proofs-in-the-order-of-wires": compared(
        9, ["t 1", "x 8", "x 8"], ["z 1"], EVERY_INPUT, rotations(replace(8, [0, 1])), EVERY_INPUT, clean=[1, 8]
    ),
    "refuted-by-a-smaller-phase": refuted(1, circuit(1, phase="1/4"), [], "phase"),
    "eight-parts": edit(SEVERAL, {"evidence.parts": SEVERAL["evidence"]["parts"] * 4}),
    "sixteen-mirrors": frozen_v2(
        SPINOR,
        {"evidence.mirrors": [*MIRRORS, "10000000", *["01000000"] * 14], "claim.target.gates.+": "neg if !0 !1 !2"},
    ),
    **{
        f"spinor-norm-of-{norm}": obstructed("real", circuit(3, "h 2 if 0 1"), "spinor", power=0, mirrors=[mirror])
        for norm, mirror in [(3, "00000013"), (5, "00000026")]
    },
    "bound-with-every-letter": bounded("clifford-t", ["t 1"], 1, "pauli", "IXYZ", "IXYZ"),
    "bound-with-a-clean-ancilla": edit(
        bounded("clifford-t", ["t 0"], 1, "pauli", "X", "X"), {"claim.ancillas.clean": 1}
    ),
    "relative-bound-on-two-qubits": bounded("clifford-t", ["h 1", "t 1", "h 1"], 1, "pauli", "IZ", "IZ", relative=True),
}
