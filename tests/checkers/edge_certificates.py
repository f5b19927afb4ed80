"""Valid certificates at the edges of the format, and certificates on either side of each limit."""

from random import Random

from certsynth.checkers import reference
from tests.checkers.build import (
    DROP,
    V1_GATES,
    V1_SETS,
    block,
    circuit,
    edit,
    encode,
    frozen,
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
from tests.checkers.edge_certificates_v2 import VALID_V2
from tests.checkers.false_certificates import CZ, HT, THIRDS
from tests.checkers.malformed_certificates import tower
from tests.checkers.random_certificates import wire_op

# (10^2400 + i)²/(10^4800 + 1) has length 1, and more digits than Python converts by default.
HUGE = encode(identity(1, *[matrix([["Z", 0], [0, "D"]], "D")] * 2))
HUGE = HUGE.replace(b'"Z"', b"[" + b"9" * 4800 + b", 0, -2" + b"0" * 2400 + b", 0]")
HUGE = HUGE.replace(b'"D"', b"1" + b"0" * 4799 + b"1")
DEEP = ["h 0", "t 0", "cx 0 1", "h 1 if !0", "tdg 1"] * 40
HS = [f"h {wire}" for wire in range(4)]


def by_table(name):
    """A gate, with a control of each kind, against the reference checker's matrix."""
    n = reference.ARITY[name]
    op = " ".join([name, *map(str, range(n, 0, -1)), f"if !0 {n + 1}"])
    return identity(n + 2, matrix_of(4 << n, op), circuit(n + 2, op))


def every_generator(gate_set):
    names = sorted({g for name in reference.SETS[gate_set][1].split() for g in (name, reference.DAGGER[name])})
    ops = [f"{name} [{','.join('3120'[: 2 ** reference.ARITY[name]])}]" for name in names]
    return word(gate_set, 4, ("left", ops), ("right", ops))


def every_gate(gate_set):
    names = [g for name in reference.SETS[gate_set][0].split() for g in (name, reference.DAGGER[name])]
    ops = [" ".join([name, *"201"[: reference.ARITY[name]]]) for name in names]
    return synthesis(gate_set, matrix_of(8, *ops), ops)


def one_step(target, ops):
    return synthesis("clifford-t", target, ops, reduction(target, [("right", inverse(ops), ops)]))


def deep(names, scalars, seed):
    """A circuit deep enough to outgrow its first packing. Over x, ccx and h, only one coefficient is ever nonzero."""
    rng = Random(seed)
    ops = ["omega"] * scalars + [wire_op(rng, 3, names.split(), controls=False) for _ in range(150)]
    return matrix_of(8, *ops), circuit(3, *ops)


def reflections_of_cx():
    """Each turn is a Toffoli gate onto the flag, conjugated by x and cx."""
    turns, gates = [], []
    for j in range(4):
        route = ["cx 2 1"] * (j > 1) + [f"x {wire}" for wire in (0, 1) if not j >> (1 - wire) & 1]
        turns.append({"apply": [f"x [{2 * j},{2 * (j ^ j >> 1) + 1}]"], "do": [*route, "ccx 0 1 2", *route[::-1]]})
        gates += turns[-1]["do"]
    evidence = {"steps": [], "reflections": [{"steps": [], "turn": turn} for turn in turns]}
    return synthesis("classical", circuit(2, "cx 0 1"), [*gates, "x 2"], evidence, clean=1)


def right_step_then_reflections():
    """What the step leaves is not symmetric."""
    document, target = frozen("synthesis-reflections"), circuit(1, "x 0", "h 0", "x 0")
    evidence = document["evidence"] | reduction(target, [("right", ["x 0"], ["x 0"])])
    return synthesis("real", target, ["x 0", *document["claim"]["circuit"]], evidence, clean=1)


VALID = {
    **{f"deep-real-circuit-times-omega-{k}": identity(3, *deep("x ccx ccx h h", k, k)) for k in range(4)},
    **{f"deep-circuit-{k}-after-its-matrix": identity(3, *deep("ch cx t h f", 0, k)[::-1]) for k in range(2)},
    "two-qubit-reflections": reflections_of_cx(),
    "right-step-then-reflections": right_step_then_reflections(),
    "entries-of-unlike-exponents": word(
        "clifford-t", 4, *(("left", ops) for ops in [["h [0,1]", "omega [1]"]] * 2 + [["h [2,3]", "omega [3]"]] * 7)
    ),
    "phases-past-a-full-turn": synthesis("clifford-t", circuit(1, "omegadg", phase="3/2"), [], phase="3/4"),
    "word-with-both-phases": edit("word-imaginary", {"claim.phase": "1/3", "claim.target.phase": "5/3"}),
    "eighth-turns-carry": identity(1, circuit(1), circuit(1, "t 0", "t 0", "sdg 0")),
    "digits-of-every-kind": identity(
        1,
        matrix([[[7**1402 - 1, 0, 2 * 7**701, 0], 0], [0, 7**1402 + 1]], 7**1402 + 1),
        matrix([[[7**1403 - 7, 0, 2 * 7**702, 0], 0], [0, 7**1403 + 7]], 7**1403 + 7),
    ),
    "leak-of-minus-one-on-the-left": inequality(
        2, circuit(2, "x 1", "neg"), circuit(1), "leak", ("00", "01", 1, -1, 0), clean=[1]
    ),
    "leak-of-minus-one-on-the-right": inequality(
        2, circuit(1), circuit(2, "x 1", "neg"), "leak", ("00", "01", 1, 0, -1), clean=[1]
    ),
    "depends-with-the-data-at-1": inequality(
        2, circuit(2, "z 1 if 0"), circuit(1), "depends", ("11", "11", 1, -1, 1), ("10", "10", 1, 1, 1), dirty=[1]
    ),
    "differ-by-a-small-foreign-phase": inequality(
        1, circuit(1, phase="1/16"), circuit(1), "differ", ("0", "0", 1, 1, 1)
    ),
    "foreign-phase-on-some-zeros": impossibility(
        "clifford-t", circuit(1, "neg", phase="1/3"), "ring", entries=[[0, 1], [0, 0]]
    ),
    "determinant-over-two": impossibility("real", matrix_of(2, *HT[:3]), "determinant", power=1),
    "product-in-classical": impossibility("classical", circuit(1, "z 0"), "product"),
    "product-of-an-adjoint": impossibility("signed", circuit(1, "tdg 0"), "product"),
    "product-in-signed": impossibility("signed", circuit(1, "s 0"), "product"),
    "parity-of-a-four-cycle": impossibility("classical", matrix_of(16, "x [0,1]", "x [1,2]", "x [2,3]"), "parity"),
    "parity-on-eight-qubits": impossibility(
        "classical", circuit(8, "ch 0 1", "ch 0 1", "x 7 if 0 1 2 3 4 5 6"), "parity"
    ),
    **{f"gate-{name}": by_table(name) for name in V1_GATES},
    **{f"generators-of-{name}": every_generator(name) for name in V1_SETS},
    **{f"gates-of-{name}": every_gate(name) for name in V1_SETS},
    "byte-order-mark": b"\xef\xbb\xbf" + encode(frozen(CZ)),
    "no-about": edit(CZ, {"about": DROP}),
    "brackets-and-smt-lib-in-about": edit(CZ, {"about.title": '\\"' + "[" * 300 + "(assert false)\x1b\ud800\\"}),
    "evidence-fields-in-any-order": edit(
        "synthesis-reflections", {"evidence": dict(reversed(frozen("synthesis-reflections")["evidence"].items()))}
    ),
    "five-thousand-digits": HUGE,
    "one-level": word("clifford-t", 1, ("left", ["omega [0]"])),
    "no-steps": synthesis("classical", circuit(1), [], {"steps": []}),
    "adjoint-listed": synthesis(["sdg"], circuit(1, "z 0"), ["s 0", "s 0"]),
    "blocks-named-like-smt-lib": synthesis(
        "classical", circuit(1, "x 0"), ["Int 0"], blocks=[block("Int", 1, 0, ["x 0"], ["x 0"])]
    ),
    "deep-circuit": identity(2, matrix_of(4, *DEEP), circuit(2, *DEEP)),
    "deep-circuit-reduced": one_step(circuit(1, *HT[:120]), HT[:120]),
    "long-shallow-circuit": identity(2, circuit(2, *["h 0", "s 0", "ch 0 1", "ch 0 1"] * 72), circuit(2)),
    "matrix-on-the-data-wires": identity(3, THIRDS, THIRDS, clean=[0], dirty=[2]),
    "scalars-only": identity(1, circuit(1, "omega", "i"), circuit(1, "neg", "omegadg")),
    "clean-ancilla-read": identity(2, circuit(2, "cx 1 0", "z 1"), circuit(2, "t 1"), clean=[1]),
    "twenty-classical-wires": identity(
        20,
        circuit(20, *[f"swap {w} {w + 1}" for w in range(19)]),
        circuit(20, *[f"swap 0 {w}" for w in range(19, 0, -1)]),
    ),
    "leak-on-the-left": inequality(2, circuit(2, "x 0"), circuit(1), "leak", ("10", "00", 3, 3, 0), dirty=[0]),
    "depends-on-the-left": inequality(
        2, circuit(2, "cx 0 1"), circuit(1), "depends", ("00", "01", 1, 0, 0), ("10", "11", 1, 1, 0), dirty=[0]
    ),
    "differ-by-a-power-of-omega": inequality(
        1, circuit(1, phase="1/4"), circuit(1, phase="7/4"), "differ", ("1", "1", 1, 1, 1)
    ),
    "not-proportional-by-length": inequality(
        1,
        THIRDS,
        circuit(1, "h 0"),
        "not-proportional",
        ("0", "0", 10, 6, [0, 5, 0, -5]),
        ("0", "1", 10, 8, [0, 5, 0, -5]),
    ),
    **{
        f"{gate}-outside-{name}": impossibility(
            name, circuit(2, gate), "ring", "any", entries=[[i, j] for i in range(4) for j in range(4)]
        )
        for name, gates in {
            "classical": ["z 0", "i", "omega", "hh 0 1"],
            "signed": ["s 0", "t 0", "tdg 0", "hh 0 1"],
            "monomial-i": ["t 0", "tdg 0", "wh 0"],
            "monomial-omega": ["h 0"],
            "integral": ["h 0", "s 0"],
            "super-integral": ["ch 0 1", "omega", "omegadg", "i"],
            "real": ["f 0", "s 0"],
            "imaginary": ["h 0", "s 0"],
            "gaussian": ["h 0", "f 0"],
            "super-gaussian": ["t 0"],
        }.items()
        for gate in gates
    },
    "determinant-of-a-dense-matrix": impossibility(
        "real", matrix_of(4, "h 0", "ch 0 1", "x [0,3]", "omega [2]", "wh [1,2]"), "determinant", power=7
    ),
    "product-of-a-wide-diagonal": impossibility("signed", circuit(4, *HS, *HS, "z 0 if 1 2 3"), "product"),
    **VALID_V2,
}
CZ_BYTES = len(encode(frozen(CZ)))
MEANINGS = tower(1, 4, (), ["x 0"] * 2)
# The limit's name, the least value at which the certificate is verified, and the certificate.
AT_A_LIMIT = {
    "file-size": ("bytes", CZ_BYTES, frozen(CZ)),
    "nesting-of-json": ("depth", 5, frozen(CZ)),
    "nesting-beside-strings": ("depth", 5, edit(CZ, {"about": dict.fromkeys("abc", "[[[[[[")})),
    "nesting-of-blocks": ("depth", 9, tower(8, 1, ())),
    "nesting-by-the-deepest-call": ("depth", 9, edit(tower(8, 1, ()), {"claim.blocks.8.gates.+": "B0 0"})),
    "matrix": ("qubits", 2, frozen(CZ)),
    "ancillas": ("qubits", 5, frozen("synthesis-blocks")),
    "matrix-of-a-word": ("qubits", 2, word("classical", 4)),
    "block": ("qubits", 7, edit(CZ, {"claim.blocks.+": block("B", 7, 0, [], [])})),
    "positive-integer": ("digits", 4801, HUGE),
    "negative-integer": ("digits", 1, frozen(CZ)),
    "flat-list": ("gates", 3, frozen(CZ)),
    "target": ("gates", 4, frozen("identity-circuits")),
    "calls-expanded-to-gates": ("gates", 10, frozen("synthesis-blocks")),
    "calls-expanded-to-meanings": (
        "gates",
        9,
        edit(MEANINGS, {"claim.blocks.1.gates.+": "h 0", "claim.blocks.1.means": ["h 0"]}),
    ),
}
