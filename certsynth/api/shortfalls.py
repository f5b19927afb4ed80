"""The ways in which a claim can say less than its user expects. Each is worded to follow "the certificate holds, but".

A negative claim grows stronger with every freedom that it rules out, so what a flag allows a claim of equality, it
demands of a negative one.
"""

from collections.abc import Callable, Collection, Iterator
from dataclasses import replace

from certsynth.algebra.phase import describe_phase
from certsynth.api.expectation import VERDICTS, Expectation
from certsynth.certificate.statement import Statement
from certsynth.circuits.wire_lists import spell_wires
from certsynth.identities.terms import Terms

Rule = Callable[[Statement, Terms], Iterator[str]]

_SAYINGS = {
    "synthesis": "a circuit implements its target",
    "word": "a word of generators equals its target",
    "identity": "the two sides are equal",
    "inequality": "the two sides differ",
    "impossibility": "no circuit exists for its target",
}
_MOST_WIRES_SHOWN = 12


def wrong_kind(claim: Statement, expected: Expectation) -> str | None:
    """What the claim says, if that is not what was expected. Equality is expected unless something else is."""
    if VERDICTS[claim.kind] == (expected.expect or "equal"):
        return None
    return f"it says that {_SAYINGS[claim.kind]}"


def shortfalls(claim: Statement, terms: Terms, ancillas: int | None) -> list[str]:
    """Where a claim of the right kind is weaker than the flags allow. `ancillas` is the bound on their number."""
    found = [found for rule in (*_RULES[claim.kind], _other_terms) for found in rule(claim, terms)]
    if claim.only_without_ancillas and ancillas != 0:
        found.append("it rules out only circuits without ancillas (--ancillas 0 asks no more)")
    return found


def idle_flags(claim: Statement, terms: Terms) -> Iterator[str]:
    """Warnings about terms that were allowed on wires that the claim does not have."""
    for flag, listed in (("--clean", terms.clean), ("--dirty", terms.dirty), ("--zero", terms.zero)):
        if absent := [wire for wire in listed if wire >= claim.wires]:
            yield f"{flag} has no effect on {_wires(absent)}, which the claim does not have"


def _numbers(wires: Collection[int]) -> str:
    """All of them, so that a flag can be copied."""
    return spell_wires(sorted(wires))


def _wires(wires: Collection[int]) -> str:
    return f"wire{'s' * (len(wires) > 1)} {spell_wires(sorted(wires), _MOST_WIRES_SHOWN)}"


def _dropped_phase(claim: Statement, terms: Terms) -> Iterator[str]:
    if claim.relative and not terms.relative_phase:
        yield "the equality is only up to a phase for each basis state put in (--relative-phase allows that)"
    if claim.up_to_phase and not terms.ignores_phase:
        yield f"the equality is only up to the global phase {describe_phase(claim.phase)} (--up-to-phase allows that)"


def _unlisted_zeros(claim: Statement, terms: Terms) -> Iterator[str]:
    if wires := set(claim.zero).difference(terms.zero, terms.clean):
        yield f"it covers only inputs with 0 on {_wires(wires)} (--zero {_numbers(wires)} allows that)"


def _unlisted_ancillas(claim: Statement, terms: Terms) -> Iterator[str]:
    """A dirty ancilla serves for a clean one, since it works from every state, and either serves for a zero wire."""
    if wires := set(terms.dirty).intersection(claim.clean):
        yield f"it needs {_wires(wires)} to be clean, not dirty: it covers only inputs with 0 there"
    listed = {*terms.clean, *terms.dirty, *terms.zero}
    if wires := set(claim.clean) - listed:
        yield (
            f"it takes {_wires(wires)} as clean, so it covers only inputs with 0 there "
            f"(--clean {_numbers(wires)} allows that)"
        )
    if wires := set(claim.dirty) - listed:
        yield f"it takes {_wires(wires)} as dirty, not as data (--dirty {_numbers(wires)} allows that)"


def _unlisted_synthesis_wires(claim: Statement, terms: Terms) -> Iterator[str]:
    """The ancillas that a synthesis adds after the target's wires hide no input, until the user lists one of them."""
    if any(wire >= claim.qubits for wire in terms.clean + terms.dirty):
        return _unlisted_ancillas(replace(claim, clean=claim.restored + claim.clean), terms)
    return _unlisted_ancillas(replace(claim, clean=claim.restored, dirty=()), terms)


def _phase_not_ruled_out(claim: Statement, terms: Terms) -> Iterator[str]:
    if terms.relative_phase and not claim.relative:
        yield "it counts relative phases, so it leaves open what holds with --relative-phase"
    elif terms.up_to_phase and not claim.up_to_phase:
        yield "it counts the global phase, so it leaves open what holds --up-to-phase"


def _zeros_not_ruled_out(claim: Statement, terms: Terms) -> Iterator[str]:
    """What fails on the inputs with 0 on a wire also fails if that wire is an ancilla, or data."""
    if wires := set(terms.zero).difference(claim.zero):
        yield f"it does not take {_wires(wires)} as starting in 0, so it leaves open what holds with --zero"


def _other_ancillas(claim: Statement, terms: Terms) -> Iterator[str]:
    """Sides that differ with a clean ancilla differ with a dirty one too."""
    if wires := set(claim.clean + claim.dirty).difference(terms.clean, terms.dirty):
        yield f"the difference may rest on declaring {_wires(wires)} an ancilla, which no --clean or --dirty does"
    if wires := set(terms.clean).difference(claim.clean, claim.zero):
        yield f"it does not take {_wires(wires)} as clean, so the sides may agree on the inputs with 0 there"
    if wires := set(terms.dirty).difference(claim.clean, claim.dirty, claim.zero):
        yield f"it does not take {_wires(wires)} as an ancilla, which --dirty does"


def _ancillas_not_ruled_out(claim: Statement, terms: Terms) -> Iterator[str]:
    if wires := set(terms.clean + terms.dirty).difference(claim.zero):
        yield f"--clean and --dirty cannot apply: the impossibility takes {_wires(wires)} as data"


def _other_terms(claim: Statement, terms: Terms) -> Iterator[str]:
    for name in claim.other_terms:
        yield f"its field {name!r} changes what it says, and no flag allows that"


_RULES: dict[str, tuple[Rule, ...]] = {
    "synthesis": (_dropped_phase, _unlisted_zeros, _unlisted_synthesis_wires),
    "word": (_dropped_phase,),
    "identity": (_dropped_phase, _unlisted_zeros, _unlisted_ancillas),
    "inequality": (_phase_not_ruled_out, _zeros_not_ruled_out, _other_ancillas),
    "impossibility": (_phase_not_ruled_out, _zeros_not_ruled_out, _ancillas_not_ruled_out),
}
