"""The part of the audit report that says how a claim is proved."""

from collections.abc import Iterator
from itertools import chain

from certsynth.certificate.claims import (
    Claim,
    Identity,
    Impossibility,
    Inequality,
    Obstruction,
    Reflections,
    Rewrites,
    Steps,
)
from certsynth.circuits.operands import Operand
from certsynth.circuits.simulate import body_matrix
from certsynth.formats.writers.markup import pretty, shorten, table, tag
from certsynth.formats.writers.matrix import is_quick
from certsynth.formats.writers.plot import plot
from certsynth.formats.writers.subject import plural

_EXPONENT = "The exponent is the least k for which √2^k times the matrix has all its entries in Z[ω]."
_REASONS = {
    "differ": "The sides differ in this amplitude.",
    "not-proportional": "No one scalar relates the sides in both of these amplitudes.",
    "leak": "One side changes an ancilla, with this amplitude.",
    "depends": "What one side does to the data depends on the state of an ancilla.",
}


def describe_evidence(claim: Claim) -> Iterator[str]:
    if isinstance(claim, Inequality):
        yield from _witness(claim)
    elif isinstance(claim, Impossibility):
        yield tag("p", _obstruction(claim.evidence))
    elif isinstance(claim.evidence, Rewrites):
        yield tag("p", _rewrites(claim.evidence))
    elif isinstance(claim.evidence, Reflections):
        yield from _reflections(claim.evidence)
    elif not isinstance(claim, Identity):
        yield from _steps(claim.evidence, claim.target)


def _steps(evidence: Steps, target: Operand) -> Iterator[str]:
    yield tag("p", f"The target is reduced to the identity in {plural(len(evidence.steps), 'step')}. {_EXPONENT}")
    start = body_matrix(target).exponent() if is_quick(target) else None
    exponents = [step.exponent for step in evidence.steps]
    if exponents:
        yield plot(exponents, 1) if start is None else plot([start, *exponents], 0)


def _reflections(evidence: Reflections) -> Iterator[str]:
    steps = chain(evidence.steps, *(reflection.steps for reflection in evidence.reflections))
    exponents = [step.exponent for step in steps]
    size = f"{plural(len(evidence.reflections), 'reflection')} and {plural(len(exponents), 'step')}"
    yield tag("p", f"Householder's method reduces each column by itself, in {size}. {_EXPONENT}")
    if exponents:
        yield plot(exponents, 1)


def _rewrites(evidence: Rewrites) -> str:
    if not evidence.passes:
        return "The checkers compare the two operators directly. No reduction is needed, so no exponent is plotted."
    rewrites = sum(piece.put is not None for pieces in evidence.passes for piece in pieces)
    size = f"{plural(rewrites, 'local rewrite')} in {plural(len(evidence.passes), 'round')}"
    return f"The circuit is transformed by {size}, each checked exactly. No exponent is involved, so none is plotted."


def _witness(claim: Inequality) -> Iterator[str]:
    yield tag("p", _REASONS[claim.reason])
    rows = [
        [seen.input, seen.output, *(shorten(pretty(str(value)), 200) for value in (seen.left, seen.right))]
        for seen in claim.witness
    ]
    yield table(rows, ["input", "output", "left", "right"])
    peeled = ", and the gates that both sides start or end with" * claim.peeled
    yield tag("p", f"Bits are listed from wire 0. Amplitudes leave out each side's stated phase{peeled}.", "note")


def _obstruction(found: Obstruction) -> str:
    if found.kind == "ring":
        places = shorten(", ".join(map(str, found.entries or ())), 400)
        return f"No matrix of this gate set can have the target's entries at (row, column) = {places}."
    if found.kind == "determinant":
        return f"The target's determinant, without its stated phase, is ω^{found.power}. The gates cannot supply it."
    if found.kind == "pauli":
        return f"Every gate is Clifford, but the target conjugates the Pauli operator {found.pauli} to no other Pauli."
    if found.kind == "parity":
        return "The target permutes the basis states oddly, and every gate permutes them evenly."
    return "The product of the target's nonzero entries is no product of those of the gates."
