"""From a partial target to a claim. The target is also synthesized as a whole, so its freedom never costs gates."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from certsynth.algebra.phase import NO_PHASE
from certsynth.certificate.claims import DirectProof, Impossibility, Proofs, Steps, Synthesis
from certsynth.circuits.blocks import count_gates, expand, meaning
from certsynth.circuits.cost import cost, count
from certsynth.circuits.gate_sets import CLIFFORD_CS, GATE_SETS
from certsynth.circuits.gates import Gate
from certsynth.circuits.operands import Circuit, Operand, missing_inputs
from certsynth.errors import InputError, UndecidedError
from certsynth.groups.columns import Columns
from certsynth.groups.membership import minimal
from certsynth.synthesis.adjoints import without_adjoints
from certsynth.synthesis.optimal.bounds import lower_bound
from certsynth.synthesis.options import Options
from certsynth.synthesis.partial.completion import why_an_ancilla
from certsynth.synthesis.partial.methods import METHODS, search_target
from certsynth.synthesis.portfolio import Portfolio, tolerated
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.search.target import Target
from certsynth.synthesis.synthesize import WIDEST_REDUCED, Result, synthesize

_MOST_AMPLITUDES = 1 << 21  # That simulating a wider circuit on its inputs may rewrite.
_MOST_TRIMMED = 1 << 22  # The same for a result that the checkers must then compare directly.
_LOWEST_CEILING = 400
_WIDEST_PRUNED, _MOST_PRUNED = 5, 50


class _Found(NamedTuple):
    claim: Synthesis
    method: str


def is_partial(target: Operand, options: Options) -> bool:
    return bool(options.fixed or options.relative_phase or missing_inputs(target))


def synthesize_partial(target: Operand, options: Options) -> Result:
    """As `synthesize`. The claim may be stronger than was asked for, if the best circuit does not use the freedom."""
    if not target.qubits:
        raise InputError("a matrix whose dimension is no power of two has no qubits, so it must be given in full")
    options.check_wires(target.qubits)
    if options.clean and not isinstance(target, Circuit):
        raise InputError("clean qubits need a circuit as the input; for a matrix, list them as zero")
    zero = tuple(sorted({*options.fixed, *missing_inputs(target)}))
    if isinstance(target, Circuit) and target.qubits > WIDEST_REDUCED and options.method == "auto":
        has_matrix = target.qubits <= options.limits.matrix_qubits
        if not has_matrix or _amplitudes(len(target.gates), target.qubits, zero) > _MOST_AMPLITUDES or not zero:
            try:
                return _whole(target, options)
            except UndecidedError:
                if not has_matrix:
                    raise
    columns = Columns.of(target, zero, options.relative_phase, options.up_to_phase, options.limits)
    groups = [options.gate_set] if options.gate_set else minimal(columns.groups()) or [GATE_SETS["clifford-t"]]
    if not options.gate_set and not options.allows(1):  # A larger group may do without the ancilla.
        groups = list(dict.fromkeys(groups + columns.groups()))
    failures = []
    for gate_set in groups:
        if refuted := columns.refutation(gate_set) or _lone_qubit(columns, options):
            return Result(refuted[0], "obstruction", reason=refuted[1])
        body, powers = columns.within(gate_set)
        cleans = [clean for clean in (0, 1) if options.allows(clean)]
        problem = Problem(target, gate_set, options, powers, body, True, cleans, zero=zero, relative=columns.relative)
        try:
            result = _solve(problem)
        except UndecidedError as error:
            failures.append(error)
            continue
        chosen = f"chose {gate_set.name}, a minimal group that holds the input"
        return replace(result, notes=(chosen,) * (not options.gate_set) + result.notes)
    raise failures[0]


def _lone_qubit(columns: Columns, options: Options) -> tuple[Impossibility, str] | None:
    """The one need for an ancilla that entries show, and so the one that a certificate can state."""
    if options.gate_set != GATE_SETS["integral"] or columns.target.qubits > 1 or options.allows(1):
        return None
    if (found := columns.obstruction(GATE_SETS["classical"])) is None:
        return None
    reason = f"no circuit over integral without an ancilla: on 1 qubit its only gate is x, and {found[1]}"
    return replace(found[0], gate_set="integral", ancillas="none"), f"{reason}. One clean ancilla is enough"


def _amplitudes(gates: int, qubits: int, zero: tuple[int, ...]) -> int:
    return gates << (2 * qubits - len(zero))


def _whole(target: Operand, options: Options) -> Result:
    """A circuit that is right on all inputs, but for what the optimiser makes of an input circuit's zero wires."""
    exact = replace(options, relative_phase=False)
    if not isinstance(target, Circuit):
        exact = replace(exact, zero=(), clean=())
    reason = ""
    for up_to_phase in dict.fromkeys((options.up_to_phase, options.up_to_phase or options.relative_phase)):
        try:
            result = synthesize(target, replace(exact, up_to_phase=up_to_phase))
        except UndecidedError as error:
            reason = str(error)
            continue
        if isinstance(result.claim, Synthesis):  # Its bound would not hold of the circuits that were asked for.
            return replace(result, claim=replace(result.claim, lower_bound=None))
        reason = f"no circuit was found, and there is none for all inputs and phases: {result.reason}"
    raise UndecidedError(reason)


def _solve(problem: Problem) -> Result:
    """The whole goes first where it must not be cut short, or is quick. The first result bounds the second's work."""
    options = replace(problem.options, gate_set=problem.gate_set)
    if not options.allows(1) and (reason := why_an_ancilla(problem)):
        raise UndecidedError(
            f"{problem.gate_set.name} has no circuit without an ancilla: {reason}. That cannot be certified when only "
            "some columns or phases matter. One clean ancilla is enough: give --ancillas 1"
        )
    is_auto = options.method == "auto"
    whole_first = is_auto and (problem.relative or isinstance(problem.target, Circuit))
    whole = _as_whole(problem, options) if whole_first else None
    portfolio, partial = Portfolio(replace(problem, options=_below(whole, options)), METHODS), None
    if candidate := portfolio.solve():
        claim = candidate.claim()
        claim = claim if options.adjoints else without_adjoints(claim, problem.gate_set)
        partial = _Found(_on_inputs(claim, problem, isinstance(claim.evidence, Steps)), candidate.method)
    if not whole_first and (not candidate or (is_auto and candidate.gates)):
        whole = _as_whole(problem, _below(partial, options))
    best = partial if partial and (not whole or _is_better(partial.claim, whole.claim, options)) else whole
    if best is None:
        raise UndecidedError(_advice(portfolio))
    claim = best.claim
    if len(claim.zero + claim.restored) == len(problem.zero) and claim.relative == problem.relative:
        claim = _with_bound(claim, problem)
    return Result(claim, best.method, _notes(claim, options))


def _as_whole(problem: Problem, options: Options) -> _Found | None:
    if missing_inputs(problem.target):
        return None
    with suppress(UndecidedError):
        whole = _whole(problem.target, options)
        if isinstance(claim := whole.claim, Synthesis):
            return _Found(_on_inputs(claim, problem) if _is_short(claim, problem) else claim, whole.method)
    return None


def _below(rival: _Found | None, options: Options) -> Options:
    """The options with a ceiling on gates, past which a circuit cannot beat the rival."""
    if rival is None:
        return options
    gates = count_gates(rival.claim.circuit, rival.claim.blocks).total()
    ceiling = min(options.limits.gates, max(_LOWEST_CEILING, 3 * tolerated(gates)))
    return replace(options, limits=options.limits._replace(gates=ceiling))


def _is_short(claim: Synthesis, problem: Problem) -> bool:
    gates = count_gates(claim.circuit, claim.blocks).total()
    return _amplitudes(gates, problem.qubits, problem.zero) << claim.clean <= _MOST_TRIMMED


def _on_inputs(claim: Synthesis, problem: Problem, by_steps: bool = False) -> Synthesis:
    """The claim in the terms of the problem, without the gates that act only on what does not matter."""
    target = search_target(problem)
    if _is_short(claim, problem):
        gates = tuple(expand(claim.circuit, claim.blocks))
        trimmed = target.trimmed(gates)
        if problem.options.method == "auto" and not claim.clean and problem.qubits <= _WIDEST_PRUNED:
            trimmed = _pruned(trimmed, target)
        if trimmed != gates:
            claim = replace(claim, circuit=trimmed)
    occupied = _occupied(problem)
    restored = tuple(w for w in sorted(set(problem.options.clean)) if not occupied >> (problem.qubits - 1 - w) & 1)
    zero = tuple(wire for wire in problem.zero if wire not in restored)
    claim = replace(claim, zero=zero, restored=restored, relative=problem.relative)
    if by_steps and not restored and not problem.relative:
        return claim
    blocks = claim.blocks if any(not isinstance(item, Gate) for item in claim.circuit) else {}
    phase = NO_PHASE if problem.relative else claim.phase
    return replace(claim, evidence=_comparison(claim), blocks=blocks, phase=phase)


def _pruned(gates: tuple[Gate, ...], target: Target) -> tuple[Gate, ...]:
    """A short circuit without each gate whose loss changes nothing that matters. Its global phase is kept."""
    if len(gates) > _MOST_PRUNED:
        return gates
    same = replace(target.of_circuit(gates), up_to_phase=False)
    for k in reversed(range(len(gates))):
        if same.is_met_by(shorter := gates[:k] + gates[k + 1 :]):
            gates = shorter
    return gates


def _occupied(problem: Problem) -> int:
    """The bits that are 1 in some basis state that comes out."""
    return int(np.bitwise_or.reduce(np.nonzero(problem.matrix.support())[0]))


def _comparison(claim: Synthesis) -> Proofs:
    """Direct proofs: of the equality, and that the target restores each clean wire that it touches."""
    if not claim.restored or not isinstance(claim.target, Circuit):
        return Proofs()
    ancillas = {*claim.restored, *range(claim.target.qubits, claim.wires)}
    left, right = (
        ancillas.intersection(wire for g in gates for wire in g.wires)
        for gates in (claim.target.gates, meaning(claim.circuit, claim.blocks))
    )
    return Proofs(ancilla=(DirectProof(),) * (len(left) if right else 0))


def _is_better(partial: Synthesis, whole: Synthesis, options: Options) -> bool:
    """It must cost no more, and a further ancilla must pay for itself, as in the portfolio."""
    ours, theirs = (cost(claim.circuit, options.minimize, claim.blocks) for claim in (partial, whole))
    if partial.clean <= whole.clean:
        return ours <= theirs
    return theirs[0] > (tolerated(ours[0]) if options.minimize == "gates" else ours[0])


def _with_bound(claim: Synthesis, problem: Problem) -> Synthesis:
    """A bound is stated if it is met, or if that count is the one to minimize."""
    wanted = problem.options.minimize == "nonclifford" or problem.gate_set == CLIFFORD_CS
    used = count("nonclifford_count", claim.circuit, claim.blocks)
    bound = lower_bound(problem, claim.clean) if used else None
    return replace(claim, lower_bound=bound) if bound and (wanted or bound.count == used) else claim


def _notes(claim: Synthesis, options: Options) -> tuple[str, ...]:
    notes = []
    if claim.clean > 1:
        notes.append("took two ancillas, as Householder's method does in this gate set; --ancillas 1 forbids that")
    if doubtful := sorted(set(claim.zero).intersection(options.clean)):
        wires = ", ".join(map(str, doubtful))
        notes.append(f"the input was not shown to return these clean qubits to 0, so they count as --zero: {wires}")
    return tuple(notes)


def _advice(portfolio: Portfolio) -> str:
    options = portfolio.problem.options
    if options.method != "auto":
        return f"--method {options.method} gave up: {portfolio.failures[options.method]}. Advice: try --method auto"
    if options.allows(2):
        return f"no method finished; Householder's gave up: {portfolio.failures['householder']}. Raise --limit gates=N"
    return (
        f"a circuit with --ancillas {options.ancillas} exists, but none was found within the budget. "
        "Raise --effort, or allow another ancilla"
    )
