"""Why the odd entries of a unit vector can be grouped, and what is left when there are none.

For a unit vector u / p^k, the sum of the |u_j|² is |p|^2k. One induction, over the entries, shows that this sum counts
the odd ones. Another, over k > 0, shows that the count is a multiple of the group size. Here are their steps.
"""

from certsynth.algebra.number import OMEGA_POWERS
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.proofs.lowering import pairs_by_residue, prime
from certsynth.proofs.smtlib import divisibility, header, joined, number, ring, theorem
from certsynth.synthesis.reduction.lemmas import Lemma


def _counting(lemma: Lemma, what: str, counted: str, invariant: str, size: int) -> list[str]:
    """`invariant` relates a sum s of squared lengths to the number n of its entries that are `counted`."""
    return [
        f"; The sum s is real, and counts n {what}.\n(push 1)\n"
        f"(define-fun counts ((s Zw) (n Int)) Bool (and (= s (dagger s)) {invariant}))\n",
        theorem(f"the empty sum counts no {what}", [], "(counts (int 0) 0)"),
        theorem(
            f"one more entry keeps the count of {what}",
            ["(counts total count)"],
            f"(counts (add total (squared-length u)) (+ count (ite {counted} 1 0)))",
            split_rank=len(lemma.basis),
        ),
        theorem(f"|p|^2 counts no {what}", [], "(counts (squared-length prime) 0)"),
        theorem(
            f"if |p|^2k counts no {what}, neither does the next power",
            ["(counts total 0)"],
            "(counts (mul (squared-length prime) total) 0)",
        ),
        theorem(
            f"so the {what} come in groups of {size}",
            ["(counts total count)", "(counts total 0)"],
            f"(= (mod count {size}) 0)",
        ),
        "(pop 1)\n",
    ]


def _exponent_zero(lemma: Lemma) -> list[str]:
    """The rational parts of the |u_j|² add up to 1, so one entry is a root of unity and the others are 0."""
    rational = "(a (squared-length u))"
    units = [unit for unit in OMEGA_POWERS if unit in GATE_SETS[lemma.name].ring]
    return [
        theorem("the rational part of |u|^2 is positive unless u is 0", [f"(<= {rational} 0)"], "(= u (int 0))"),
        theorem(
            "if it is 1, then u is a root of unity",
            [f"(= {rational} 1)"],
            joined("or", (f"(= u {number(unit)})" for unit in units), "\n  "),
        ),
    ]


def parity_script(lemma: Lemma) -> str:
    parts = [
        header(f"The parity argument for {lemma.name}: the odd entries of a unit vector come in groups."),
        ring(lemma.basis, ["u", "total"]),
        prime(lemma),
        "(declare-const count Int)\n",
        divisibility(lemma.prime),
        *_counting(lemma, "odd entries", "(odd u)", f"(= (mod (- (a s) n) {lemma.arity}) 0)", lemma.arity),
    ]
    if pairs_by_residue(lemma):
        counted = "(congruent u (element 1 1) (int 2))"
        parts += _counting(lemma, "entries that are 1+sqrt(2) modulo 2", counted, "(= (mod (- (b s) (* 2 n)) 4) 0)", 2)
    return "\n".join([*parts, *_exponent_zero(lemma)])
