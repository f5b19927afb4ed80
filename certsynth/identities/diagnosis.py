"""A verdict in words."""

from collections.abc import Iterator
from fractions import Fraction

from certsynth.algebra.number import OMEGA_POWERS, ONE, Number
from certsynth.algebra.phase import NO_PHASE, describe_phase, omega_power
from certsynth.certificate.claims import Comparison, Identity, Observation, Observations, Refutation
from certsynth.circuits.wire_lists import spell_wires
from certsynth.formats.readers.text import counted
from certsynth.identities.budget import SECOND, Budget
from certsynth.identities.decision import Decision
from certsynth.identities.goals import EQUAL
from certsynth.identities.missing_layout import LayoutHint
from certsynth.identities.problem import Names
from certsynth.identities.relations import QUBIT_ORDER
from certsynth.identities.relatives import ancilla_remark, near_misses
from certsynth.identities.routing import UNROUTED, Routing
from certsynth.identities.terms import Spelling

_HINT_EFFORT = SECOND
_MOST_WIRES_SHOWN = 16


def diagnose(
    decision: Decision, names: Names, routing: Routing, layout: LayoutHint | None, spelling: Spelling, budget: Budget
) -> Iterator[str]:
    """The findings, the main one first. `layout` is one that is known to explain the difference."""
    claim, ratio, sides = decision.claim, decision.ratio, decision.claim.sides
    if isinstance(claim, Identity):
        yield equality(ratio or ONE, sides, names, decision.angle, routing)
        return
    if ratio is not None:
        yield phase_difference(ratio, sides, names, decision.angle)
        if ratio.omega_power() is not None:  # No other phase can be certified.
            yield f"{spelling.up_to_phase} allows that"
    found = claim.evidence
    is_leak = isinstance(found, Observations) and found.reason in ("leak", "depends")
    if layout and (is_leak or routing.measured or sides.clean or sides.dirty):
        yield str(layout)
        return
    if isinstance(found, Observations):
        yield _witness(found, sides, names, routing)
    elif ratio is None:
        yield _refutation(found, sides, names)
    hints: list[str] = []
    with budget.attempt(_HINT_EFFORT) as allowance:
        if is_leak and routing.start is None:
            hints += filter(None, [ancilla_remark(sides, claim.up_to_phase, spelling, allowance)])
        elif ratio is None and not is_leak:
            hints.extend(near_misses(sides, names, bool(routing.measured), spelling, allowance))
    yield from hints
    if layout:
        yield layout.advice if any(hint.startswith(QUBIT_ORDER) for hint in hints) else str(layout)


def equality(
    ratio: Number, sides: Comparison, names: Names, angle: Fraction = NO_PHASE, routing: Routing = UNROUTED
) -> str:
    factor = spell(ratio, angle + sides.right.phase - sides.left.phase, unit=True)
    given = f", with {_listed(terms)}" if (terms := list(_terms(sides, names, routing))) else ""
    if sides.relative:
        return f"{names[0]} equals {names[1]} up to relative phases{given}"
    if factor == "1":
        return f"{names[0]} equals {names[1]} exactly{given}"
    return f"equal up to a global phase: {names[1]} is {factor} times {names[0]}{given}"


def _terms(sides: Comparison, names: Names, routing: Routing) -> Iterator[str]:
    spare = routing.spare(sides.qubits)
    if sides.layout:
        start, end = (_numbers(wires[: spare.start]) for wires in (sides.layout.start, sides.layout.end))
        yield f"the qubits of {names[0]} on wires {start} of {names[1]} at the start and {end} at the end"
    if unused := sum(wire in spare for wire in sides.clean):
        yield f"{counted(unused, 'other wire')} in 0"
    for kind, wires in (("clean", tuple(w for w in sides.clean if w not in spare)), ("dirty", sides.dirty)):
        if wires:
            yield f"{kind} {_list(wires)}"
    if sides.zero:
        yield f"qubit{'s' * (len(sides.zero) > 1)} {_numbers(sides.zero)} starting in 0"


def _listed(terms: list[str]) -> str:
    return (", and " if any(" and " in term for term in terms) else " and ").join(terms)


def _numbers(wires: tuple[int, ...]) -> str:
    return spell_wires(wires, _MOST_WIRES_SHOWN)


def phase_difference(ratio: Number, sides: Comparison, names: Names, angle: Fraction = NO_PHASE) -> str:
    factor = spell(ONE / ratio, sides.left.phase - sides.right.phase - angle, unit=True)
    return f"they differ only by a global phase: {names[0]} is {factor} times {names[1]}"


def spell(number: Number, phase: Fraction, *, unit: bool = False) -> str:
    """e^{iπ·phase} times the number. With `unit`, a root of unity is spelled as a phase: ω, not (1+i)/√2."""
    turns, power = number.omega_power(), omega_power(phase)
    if turns is not None and (unit or power is None):
        return describe_phase((phase + Fraction(turns, 4)) % 2)
    if power is not None or not number:
        return str(number * OMEGA_POWERS[power or 0])
    return f"{describe_phase(phase % 2)}*({number})"


def _list(wires: tuple[int, ...]) -> str:
    return f"ancilla{'s' * (len(wires) > 1)} {spell_wires(wires, separator=', ')}"


def _refutation(found: Refutation, sides: Comparison, names: Names) -> str:
    if found.goal.startswith("z"):
        return f"{names[0]} does not restore ancilla {found.goal[2:]}"
    if found.goal != EQUAL:
        return f"{names[0]} does not leave dirty ancilla {found.goal[2:]} alone"
    allowed = "relative phases" if sides.relative else "a global phase"
    return f"once their common parts have cancelled, {names[0]} and {names[1]} differ by more than {allowed}"


def _witness(claim: Observations, sides: Comparison, names: Names, routing: Routing) -> str:
    first, last = claim.witness[0], claim.witness[-1]
    phases = sides.left.phase, sides.right.phase
    ones = [bits.rfind("1") for seen in claim.witness for bits in (seen.input, seen.output)]
    shown = max(routing.spare(sides.qubits).start, max(ones) + 1)  # Spare wires in 0 are left out.

    def amplitude(seen: Observation, side: int) -> str:
        return spell((seen.left, seen.right)[side], phases[side])

    def path(seen: Observation) -> str:
        return f"|{seen.input[:shown]}> to |{seen.output[:shown]}>"

    def both(seen: Observation) -> str:
        return f"from {path(seen)} is {amplitude(seen, 0)} in {names[0]} and {amplitude(seen, 1)} in {names[1]}"

    if claim.reason == "leak":
        changed = tuple(w for w in sorted(sides.clean + sides.dirty) if first.input[w] != first.output[w])
        culprit = names[0] if first.left else names[1]
        words = f"{culprit} does not restore {_list(changed)}: the amplitude {both(first)}"
        if routing.start is not None and not first.left and changed[0] >= len(routing.start):
            wire = sides.layout.end[changed[0]] if sides.layout else changed[0]
            words = f"{culprit} does not end with 0 on wire {wire}, which holds no qubit: the amplitude {both(first)}"
    elif claim.reason == "depends":
        side = int(first.left == last.left)
        changed = tuple(w for w in sides.dirty if first.input[w] != last.input[w])
        words = (
            f"what {names[side]} does depends on dirty {_list(changed)}: its amplitude is "
            f"{amplitude(first, side)} from {path(first)}, but {amplitude(last, side)} from {path(last)}"
        )
    elif claim.reason == "differ":
        words = f"the amplitude {both(first)}"
    else:
        words = f"no global phase fits: the amplitude {both(first)}, while that {both(last)}"
    order = f" (qubit 0{f' of {names[0]}' if sides.layout else ''} first)" if sides.qubits > 1 else ""
    return ("without the gates that both begin or end with, " if claim.peeled else "") + words + order
