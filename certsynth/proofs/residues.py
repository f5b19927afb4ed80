"""The facts about residues in the paper's section 3.1."""

from collections.abc import Sequence
from itertools import combinations

from certsynth.algebra.number import IMAGINARY_UNIT, ONE, SQRT2, Number
from certsynth.proofs.smtlib import call, divisibility, header, joined, number, ring, theorem

_TWO, _FOUR = Number(2), Number(4)
_I, _I_SQRT2 = IMAGINARY_UNIT, IMAGINARY_UNIT * SQRT2


def _among(term: str, residues: Sequence[Number | int], modulus: Number) -> str:
    return joined("or", (f"(congruent {term} {number(Number.of(r))} {number(modulus)})" for r in residues), "\n  ")


def _quotient_ring(modulus: Number, residues: Sequence[Number | int]) -> list[str]:
    """`prop:ringsofresidues`."""
    spelled = [Number.of(residue) for residue in residues]
    clashes = [_among(number(r), [s], modulus) for r, s in combinations(spelled, 2)]
    return [
        divisibility(modulus),
        theorem(f"modulo {modulus}, u is one of {', '.join(map(str, spelled))}", [], _among("u", spelled, modulus)),
        theorem(f"modulo {modulus}, those residues are distinct", [], call("not", joined("or", clashes, "\n  "))),
    ]


def _equivalent(name: str, left: str, right: str, split_rank: int = 0) -> list[str]:
    return [theorem(name, [left], right, split_rank), theorem(f"{name}, and conversely", [right], left, split_rank)]


def _negation(residue: Number, opposite: Number, modulus: Number) -> list[str]:
    name = f"modulo {modulus}, if u is {residue} then -u is {opposite}"
    return _equivalent(name, _among("u", [residue], modulus), _among("(minus u)", [opposite], modulus))


def _integers() -> list[str]:
    square_is_one = _among("(mul u u)", [1], _FOUR)
    return [
        *_quotient_ring(_TWO, [0, 1]),
        *_quotient_ring(_FOUR, [0, 1, 2, 3]),
        *_equivalent("if u is odd then u^2 is 1 modulo 4", _among("u", [1], _TWO), square_is_one, split_rank=1),
        *_negation(Number(3), ONE, _FOUR),
    ]


def _real() -> list[str]:
    return _quotient_ring(_TWO, [0, 1, SQRT2, SQRT2 + 1])


def _imaginary() -> list[str]:
    """With `prop:zrminus2residues`."""
    modulus, length = _I_SQRT2 * 2, "(squared-length u)"
    return [
        *_quotient_ring(_TWO, [0, 1, _I_SQRT2, _I_SQRT2 + 1]),
        *_quotient_ring(modulus, [_I_SQRT2 * y + x for y in range(2) for x in range(4)]),
        theorem("modulo 2, |u|^2 is 0 or 1", [], _among(length, [0, 1], _TWO), split_rank=2),
        theorem(
            f"if |u|^2 is 1 modulo 2, then u is 1, 3, 1+i*sqrt(2) or 3+i*sqrt(2) modulo {modulus}",
            [_among(length, [1], _TWO)],
            _among("u", [1, 3, _I_SQRT2 + 1, _I_SQRT2 + 3], modulus),
            split_rank=2,
        ),
        *_negation(Number(3), ONE, modulus),
        *_negation(_I_SQRT2 + 3, _I_SQRT2 + 1, modulus),
    ]


def _gaussian() -> list[str]:
    """With `prop:ziresiduesmod2`, and the heart of `lem:integraldenomexpprop` and `lem:gaussiandenomexpprop`."""
    square_is_one, iu = _among("(mul u u)", [1], _TWO), f"(mul {number(_I)} u)"
    return [
        *_quotient_ring(_TWO, [0, 1, _I, _I + 1]),
        theorem("modulo 2, if u^2 is 1 then u is 1 or i", [square_is_one], _among("u", [1, _I], _TWO), split_rank=2),
        *_equivalent("modulo 2, if u is i then iu is 1", _among("u", [_I], _TWO), _among(iu, [1], _TWO)),
        theorem("sqrt(2) u is in the ring only if u is 0", [f"(in-ring (mul {number(SQRT2)} u))"], "(= u (int 0))"),
    ]


def residue_scripts() -> dict[str, str]:
    rings = {
        "integral": ("Z", (ONE,), _integers),
        "real": ("Z[sqrt(2)]", (ONE, SQRT2), _real),
        "imaginary": ("Z[i sqrt(2)]", (ONE, _I_SQRT2), _imaginary),
        "gaussian": ("Z[i]", (ONE, _I), _gaussian),
    }
    return {
        name: "\n".join([header(f"Residues in {title}."), ring(basis, ["u"]), *theorems()])
        for name, (title, basis, theorems) in rings.items()
    }
