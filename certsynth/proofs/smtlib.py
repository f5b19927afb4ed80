"""The pieces that the proofs are written from. Python only spells terms: all arithmetic is left to the solver."""

from collections.abc import Iterable, Sequence
from itertools import product

from certsynth.algebra.number import Number

_ARITHMETIC = """\
(set-logic ALL)

; Z[omega], where omega^4 = -1: (zw a b c d) is a + b omega + c omega^2 + d omega^3.
(declare-datatype Zw ((zw (a Int) (b Int) (c Int) (d Int))))
(define-fun int ((n Int)) Zw (zw n 0 0 0))
(define-fun add ((u Zw) (v Zw)) Zw (zw (+ (a u) (a v)) (+ (b u) (b v)) (+ (c u) (c v)) (+ (d u) (d v))))
(define-fun minus ((u Zw)) Zw (zw (- (a u)) (- (b u)) (- (c u)) (- (d u))))
(define-fun mul ((u Zw) (v Zw)) Zw
  (zw (- (* (a u) (a v)) (* (b u) (d v)) (* (c u) (c v)) (* (d u) (b v)))
      (- (+ (* (a u) (b v)) (* (b u) (a v))) (* (c u) (d v)) (* (d u) (c v)))
      (- (+ (* (a u) (c v)) (* (b u) (b v)) (* (c u) (a v))) (* (d u) (d v)))
      (+ (* (a u) (d v)) (* (b u) (c v)) (* (c u) (b v)) (* (d u) (a v)))))
(define-fun dagger ((u Zw)) Zw (zw (a u) (- (d u)) (- (c u)) (- (b u))))
(define-fun bullet ((u Zw)) Zw (zw (a u) (- (b u)) (c u) (- (d u))))
(define-fun squared-length ((u Zw)) Zw (mul (dagger u) u))

; m times its three conjugates is an integer, so m divides u when that integer divides u times those conjugates.
(define-fun conjugates ((m Zw)) Zw (mul (dagger m) (bullet (squared-length m))))
(define-fun quotient ((u Zw) (m Zw)) Zw
  (let ((w (mul u (conjugates m))) (n (a (mul m (conjugates m)))))
    (zw (div (a w) n) (div (b w) n) (div (c w) n) (div (d w) n))))
(define-fun no-remainder ((u Zw) (m Zw)) Bool
  (let ((w (mul u (conjugates m))) (n (a (mul m (conjugates m)))))
    (= 0 (mod (a w) n) (mod (b w) n) (mod (c w) n) (mod (d w) n))))
"""


def integer(value: int) -> str:
    return str(value) if value >= 0 else f"(- {-value})"


def number(value: Number) -> str:
    """An element of Z[ω]."""
    a, *others = value.coordinates
    return call("zw", *map(integer, value.coordinates)) if any(others) else call("int", integer(a))


def call(function: str, *arguments: str) -> str:
    return f"({' '.join((function, *arguments))})"


def fold(function: str, terms: Iterable[str]) -> str:
    """One term or more, joined by a function of two arguments."""
    first, *rest = terms
    return call(function, first, fold(function, rest)) if rest else first


def joined(connective: str, terms: Iterable[str], separator: str = " ") -> str:
    """`and` or `or` of any number of terms. SMT-LIB itself wants two or more."""
    listed = list(terms) or ["true" if connective == "and" else "false"]
    return listed[0] if len(listed) == 1 else f"({connective}{separator}{separator.join(listed)})"


def header(title: str) -> str:
    return (
        f"; {title}\n"
        "; Written by `python -m certsynth.proofs FOLDER`; edit the generator, not this file.\n"
        "; A theorem holds if its negation is unsat. Its hypotheses, if it has any, are first shown to be sat.\n"
        f"{_ARITHMETIC}"
    )


def ring(basis: Sequence[Number], unknowns: Sequence[str]) -> str:
    """Define the ring with this basis over Z, and name arbitrary elements of it. Those of `u` are u_0, u_1, …"""
    ranks = range(len(basis))
    combination = fold("add", (f"(mul (int x{j}) {number(basis[j])})" for j in ranks))
    readings = (f"({'abcd'[element.coordinates.index(1)]} u)" for element in basis)
    lines = [
        f"; The ring, with the basis {', '.join(map(str, basis))}, and divisibility within it.",
        f"(define-fun element ({' '.join(f'(x{j} Int)' for j in ranks)}) Zw\n  {combination})",
        f"(define-fun in-ring ((u Zw)) Bool (= u {call('element', *readings)}))",
        "(define-fun divides ((m Zw) (u Zw)) Bool (and (in-ring u) (no-remainder u m)))",
        "(define-fun congruent ((u Zw) (v Zw) (m Zw)) Bool (divides m (add u (minus v))))",
    ]
    for name in unknowns:
        lines.append(" ".join(f"(declare-const {name}_{j} Int)" for j in ranks))
        lines.append(f"(define-fun {name} () Zw {call('element', *(f'{name}_{j}' for j in ranks))})")
    return "\n".join(lines) + "\n"


def theorem(name: str, hypotheses: Sequence[str], conclusion: str, split_rank: int = 0) -> str:
    """The queries that prove an implication.

    Solvers cannot see that x² ≡ x modulo 2. So a theorem about the square of u gives the ring's rank as `split_rank`,
    and is then stated for each way to write the coordinates of u as 2x or 2x + 1.
    """
    lines = ["(push 1)", *(f"(assert {hypothesis})" for hypothesis in hypotheses)]
    if hypotheses:
        lines.append(f'(echo "{name}: the hypotheses can hold") (set-info :status sat) (check-sat)')
    if split_rank:
        lines += ["(pop 1)", "(push 1)"] * bool(hypotheses)
        lines.append(f"(define-fun claim ((u Zw)) Bool\n  (=> {joined('and', hypotheses)} {conclusion}))")
        cases = ([f"(+ {r} (* 2 u_{j}))" for j, r in enumerate(bits)] for bits in product((0, 1), repeat=split_rank))
        conclusion = joined("and", (f"(claim {call('element', *case)})" for case in cases), "\n  ")
    lines += [f"(assert (not {conclusion}))", f'(echo "{name}") (set-info :status unsat) (check-sat)', "(pop 1)"]
    return "\n".join(lines) + "\n"


def divisibility(modulus: Number) -> str:
    """That the test `divides` means what it says for this modulus. The script has an unknown u."""
    m = number(modulus)
    exact = f"(and (in-ring (quotient u {m})) (= u (mul {m} (quotient u {m}))))"
    multiples = theorem(f"{modulus} divides its multiples", [], f"(divides {m} (mul {m} u))")
    return multiples + theorem(f"{modulus} divides only its multiples", [f"(divides {m} u)"], exact)
