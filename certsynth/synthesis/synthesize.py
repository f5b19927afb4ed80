"""From a target to a claim: choose the gate set, refute what is impossible, and run the methods."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA_POWERS, Number
from certsynth.algebra.phase import describe_phase, omega_power
from certsynth.certificate.claims import Impossibility, LowerBound, Steps, Synthesis, Word
from certsynth.circuits.cost import count
from certsynth.circuits.gate_sets import CLIFFORD_CS, GATE_SETS, GateSet
from certsynth.circuits.gates import inverse
from certsynth.circuits.operands import Circuit, Operand, Unitary
from certsynth.circuits.simulate import apply, body_matrix
from certsynth.errors import InputError, UndecidedError
from certsynth.groups.membership import candidate_powers, groups_holding, minimal, misfits
from certsynth.groups.obstructions import find_obstruction
from certsynth.synthesis.adjoints import without_adjoints
from certsynth.synthesis.candidate import Candidate
from certsynth.synthesis.derivations import record
from certsynth.synthesis.optimal.bounds import lower_bound
from certsynth.synthesis.options import Options
from certsynth.synthesis.portfolio import Portfolio
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction.moves import GaveUpError, Move
from certsynth.synthesis.reduction.paper import PAPER_BUDGET, paper_words, parity_step

WIDEST_REDUCED = 6
"""A circuit on more qubits is translated, and its matrix is reduced only if that fails."""


@dataclass(frozen=True)
class Result:
    """If the claim is an impossibility, `reason` explains it, and `method` is "obstruction"."""

    claim: Synthesis | Word | Impossibility
    method: str
    notes: tuple[str, ...] = ()
    reason: str = ""


def synthesize(target: Operand, options: Options) -> Result:
    """The claim is not yet checked. Raises UndecidedError if there is neither a circuit nor an obstruction."""

    @cache
    def as_unitary() -> Unitary:
        options.progress("forming the matrix")
        return Unitary(body_matrix(target, options.limits), target.phase)

    options.check_wires(target.qubits)
    if options.fixed and not isinstance(target, Circuit):
        raise InputError("zero and clean qubits need a circuit as the input, not a matrix")
    wide = target.qubits > WIDEST_REDUCED and options.method == "auto"
    if isinstance(target, Circuit) and wide and (translated := _translate_wide(target, as_unitary, options)):
        return translated
    unitary = as_unitary()
    gate_set = options.gate_set or _choose_gate_set(unitary, options)
    notes = [] if options.gate_set else [f"chose {gate_set.name}, a minimal group that holds the input"]
    ancilla_free = not options.allows(1) and unitary.qubits > 0
    if found := find_obstruction(unitary, gate_set, ancilla_free=ancilla_free, up_to_phase=options.up_to_phase):
        if options.fixed:
            raise UndecidedError(f"{gate_set.name} has no circuit for all inputs, and none was found for those at 0")
        return Result(found[0], "obstruction", reason=_refutation(unitary, gate_set, *found, options))
    powers, free = _admissible_powers(unitary, gate_set, options)
    if not unitary.qubits:
        return Result(_word(unitary, gate_set, powers[0], options), "paper", tuple(notes))
    cleans = [clean for clean in (0, 1) if (clean or free) and options.allows(clean)]
    portfolio = Portfolio(Problem(target, gate_set, options, powers, unitary.matrix, free, cleans))
    if (candidate := portfolio.solve()) is None:
        raise UndecidedError(_advice(portfolio))
    return _result(candidate, notes)


def _result(candidate: Candidate, notes: list[str]) -> Result:
    problem = candidate.problem
    problem.options.progress("recording the steps")
    claim = candidate.claim()
    if claim.clean > 1:
        notes.append("took two ancillas, as Householder's method does in this gate set; --ancillas 1 forbids that")
    claim = replace(claim, lower_bound=_stated_bound(candidate))
    if not problem.options.adjoints:
        claim = without_adjoints(claim, problem.gate_set)
    return Result(claim, candidate.method, tuple(notes))


def _stated_bound(candidate: Candidate) -> LowerBound | None:
    """A bound takes version 2 of the format. One that is not met is worth that only to who minimizes that count."""
    problem = candidate.problem
    wanted = problem.options.minimize == "nonclifford" or problem.gate_set == CLIFFORD_CS
    used = count("nonclifford_count", candidate.circuit, candidate.blocks)
    bound = lower_bound(problem, candidate.ancillas) if used else None
    return bound if bound and (wanted or bound.count == used) else None


def _choose_gate_set(unitary: Unitary, options: Options) -> GateSet:
    """A minimal group that holds the target within the cap on ancillas. If none does, the largest, to be refuted."""
    groups = groups_holding(unitary, options.up_to_phase)
    if not options.allows(1):
        free = [
            g for g in groups if not find_obstruction(unitary, g, ancilla_free=True, up_to_phase=options.up_to_phase)
        ]
        groups = free or groups[-1:]
    return minimal(groups)[0] if groups else GATE_SETS["clifford-t"]


def _leading_entry(matrix: Matrix) -> Number:
    """The first nonzero entry of the first column."""
    return matrix[int(matrix.support()[:, 0].argmax()), 0]


def _admissible_powers(unitary: Unitary, gate_set: GateSet, options: Options) -> tuple[Sequence[int], bool]:
    """The k for which ω^k times the body may be synthesized, best first; and whether no ancilla is needed."""
    powers = candidate_powers(unitary, options.up_to_phase)
    inside = [k for k in powers if not misfits(gate_set, unitary.matrix, k)]
    free = [
        k
        for k in inside
        if not find_obstruction(Unitary(unitary.matrix, Fraction(k, 4)), gate_set, ancilla_free=True, up_to_phase=False)
    ]
    # A global phase costs gates, so prefer the one that makes the first column's leading entry positive.
    leading = _leading_entry(unitary.matrix)
    return sorted(free or inside, key=lambda k: -round(complex(leading * OMEGA_POWERS[k]).real, 9)), bool(free)


def _refutation(unitary: Unitary, gate_set: GateSet, claim: Impossibility, reason: str, options: Options) -> str:
    matrix = unitary.matrix
    leading = _leading_entry(matrix)
    if options.up_to_phase and matrix.exponent() is None and (matrix * leading.conjugate()).exponent() is not None:
        raise UndecidedError("the global phase seems to be no root of unity, which cannot be certified; divide it out")
    if claim.ancillas == "none":
        return f"no circuit over {gate_set.name} without an ancilla: {reason}. One clean ancilla is enough"
    if names := [group.name for group in groups_holding(unitary, options.up_to_phase)]:
        advice = f"Gate sets that would work: {', '.join(names)}"
    else:
        advice = "No gate set would work"
    if not options.up_to_phase and gate_set.group in groups_holding(unitary, up_to_phase=True):
        advice = f"With --up-to-phase, {gate_set.name} would work" + f". {advice}" * bool(names)
    return f"not representable over {gate_set.name}: {reason}. {advice}"


def _word(unitary: Unitary, gate_set: GateSet, power: int, options: Options) -> Word:
    """The paper's theorems give a word of generators in any dimension."""
    if options.method == "householder":
        raise InputError(f"Householder's method needs qubits, and the dimension is {unitary.matrix.dimension}")
    matrix = unitary.matrix * OMEGA_POWERS[power]
    first = parity_step(matrix, gate_set, 0)
    try:
        words = [
            first,
            *paper_words(apply(first, matrix), gate_set, False, options.budget(PAPER_BUDGET), options.progress),
        ]
    except GaveUpError as stop:
        raise UndecidedError(f"the paper's algorithm gave up: {stop}. A higher --effort allows more") from None
    steps = record(matrix, [Move("left", word, ()) for word in words if word], options.progress)
    word = inverse(operation for step in steps for operation in step.apply)
    return Word(gate_set.name, unitary, word, Steps(steps), (Fraction(power, 4) - unitary.phase) % 2)


def _translate_wide(target: Circuit, as_unitary: Callable[[], Unitary], options: Options) -> Result | None:
    """A translation, or None if there is none and the circuit's matrix is small enough to fall back on."""
    power = omega_power(target.phase)
    has_matrix = target.qubits <= options.limits.matrix_qubits
    groups = [options.gate_set] if options.gate_set else list(GATE_SETS.values())
    if not options.gate_set and has_matrix:
        groups = groups_holding(as_unitary(), options.up_to_phase)
        if as_unitary().matrix.is_monomial():  # Then reducing it is feasible, and there is no call for a larger group.
            groups = minimal(groups)
    cause = f"its global phase, {describe_phase(target.phase)}, is in no gate set; --up-to-phase drops it"
    for gate_set in groups if power is not None or options.up_to_phase else ():
        portfolio = Portfolio(Problem(target, gate_set, options, [power or 0]))
        if candidate := portfolio.solve():
            notes = (
                [] if options.gate_set else [f"chose {gate_set.name}, a minimal group that the circuit translates into"]
            )
            return _result(candidate, notes)
        cause = f"it does not translate into {gate_set.name}: {portfolio.failures['translation']}"
    if has_matrix:
        return None
    raise UndecidedError(f"a circuit on {target.qubits} qubits is too wide for its matrix to be reduced, and {cause}")


def _advice(portfolio: Portfolio) -> str:
    options, failures = portfolio.problem.options, portfolio.failures
    if options.method != "auto":
        hint = "--method auto scales further" if options.allows(2) else "try --method auto, or allow more ancillas"
        return f"--method {options.method} gave up: {failures[options.method]}. Advice: {hint}"
    if options.allows(2):
        return f"no method finished; Householder's gave up: {failures['householder']}. Raise --limit gates=N"
    return (
        f"a circuit with --ancillas {options.ancillas} exists, but none was found within the budget. "
        "Raise --effort, or allow another ancilla so that Householder's method can run"
    )
