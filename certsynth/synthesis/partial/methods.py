"""The methods for a partial target. `Problem.matrix` has only the columns that matter, so every move is on the left."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.blocks import expand
from certsynth.circuits.gates import LevelOp
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import body_matrix
from certsynth.synthesis.candidate import Candidate
from certsynth.synthesis.derivations import ByComparison
from certsynth.synthesis.lowering.lowering import NoLoweringError
from certsynth.synthesis.methods.method import Context, Failure, Method, Outcome, candidate_of, reductions
from certsynth.synthesis.partial.completion import complete, free_in_finite_group, lowering_words, mended
from certsynth.synthesis.partial.disentangling import Disentangler
from certsynth.synthesis.partial.finite_groups import is_finite
from certsynth.synthesis.partial.monomials import finish
from certsynth.synthesis.partial.toffolis import with_fewer_cs
from certsynth.synthesis.portfolio import Portfolio
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction.householder import Householder, reflections_circuit
from certsynth.synthesis.reduction.lemmas import Word, lemma_for
from certsynth.synthesis.reduction.moves import Reduction, circuit_of, peel
from certsynth.synthesis.reduction.orthogonal import paired_hadamards
from certsynth.synthesis.reduction.paper import into_ring
from certsynth.synthesis.reduction.scheduling import Scheduler
from certsynth.synthesis.reduction.workspace import Workspace
from certsynth.synthesis.search.search import search_partial
from certsynth.synthesis.search.target import Target
from certsynth.synthesis.translation import Translation

_WIDEST_COMPLETED = 3  # Up to here some groups are finite without an ancilla, and the column lemma leaves them.
_WIDEST_WITH_ANCILLA = 3
_WIDEST_ELIMINATED = 7
_LOWEST_CEILING = 400
_MOVES, _BEAM = 100_000, 256


def search_target(problem: Problem) -> Target:
    return Target(problem.matrix, problem.zero, problem.relative, problem.options.up_to_phase)


def _search(problem: Problem, context: Context) -> Iterator[Outcome]:
    """Without an ancilla, and on a few qubits with one if that fails. `clifford-cs` is searched as its group."""
    options, target, group = problem.options, search_target(problem), problem.gate_set.group
    with_ancilla = options.allows(1) and problem.qubits <= _WIDEST_WITH_ANCILLA
    for clean in range(1 + with_ancilla) if options.effort else ():
        wanted, effort = (target.with_ancilla(), 1) if clean else (target, options.effort)
        gates = search_partial(wanted, group, effort=effort, minimize=options.minimize, progress=options.progress)
        if gates is None:
            continue
        if group != problem.gate_set:
            lowering = context.shared.lowering(problem.qubits + clean, 0, 0)
            translation = Translation(with_fewer_cs(gates, wanted), 0, lowering)
            translation.simplify(options.minimize)
            gates = tuple(expand(translation.lower(), lowering.blocks))
        ratio = wanted.of_circuit(gates).columns.ratio(wanted.columns)
        power = problem.power + ((ratio and ratio.omega_power()) or 0)
        if clean:
            yield Candidate(problem, power % 8, gates, {}, ByComparison())
        else:
            reduction = context.reduction(problem.qubits, 0, 0)
            reduction.extend(peel(last=gates))
            yield candidate_of(problem, reduction, power)
        return


def _by_columns(
    problem: Problem, context: Context, lower: Callable[[Matrix, Reduction], Matrix], cleans: list[int]
) -> Iterator[Outcome]:
    """`lower` adds moves that leave one entry in each column, and returns what they leave."""
    dropped = 0

    def reduce(reduction: Reduction) -> None:
        nonlocal dropped
        dropped = finish(lower(into_ring(problem.matrix, reduction), reduction), problem, reduction)

    for outcome in reductions(problem, context, reduce, cleans):
        yield replace(outcome, power=(problem.power - dropped) % 8) if isinstance(outcome, Candidate) else outcome


def _disentangling(problem: Problem, context: Context) -> Iterator[Outcome]:
    def lower(matrix: Matrix, reduction: Reduction) -> Matrix:
        return Disentangler(problem, reduction).reduce(matrix)

    return _by_columns(problem, context, lower, list(problem.cleans))


def _elimination(problem: Problem, context: Context) -> Iterator[Outcome]:
    def lower(matrix: Matrix, reduction: Reduction) -> Matrix:
        from certsynth.synthesis.reduction.elimination import Pairings, eliminate  # They load numba.

        work, lemma, options = Workspace(matrix), lemma_for(problem.gate_set), problem.options
        pairings = Pairings(lemma, matrix.dimension, options.budget(_BEAM))
        moves = eliminate(work, pairings, options.budget(_MOVES), options.progress)
        return Scheduler(reduction, lemma).schedule(moves) @ work.matrix()

    if problem.qubits <= _WIDEST_ELIMINATED and context.ceiling >= _LOWEST_CEILING and problem.matrix.exponent():
        yield from _by_columns(problem, context, lower, [0])


def _paper(problem: Problem, context: Context) -> Iterator[Outcome]:
    """With an ancilla if one is allowed, and otherwise by words on which the group's characters are 1."""

    def lower(matrix: Matrix, reduction: Reduction) -> Matrix:
        work, special = Workspace(matrix), not reduction.lowering.clean
        words = lowering_words(work, lemma_for(problem.gate_set, special), problem)
        if special and problem.gate_set.name == "real" and problem.qubits > 2:
            words = paired_hadamards(_evenly_many(words, work))
        for word in words:
            reduction.add("left", word)
        return work.matrix()

    return _by_columns(problem, context, lower, list(problem.cleans[-1:]))


def _evenly_many(hadamards: Iterator[Word], work: Workspace) -> Iterator[Word]:
    """The words, and if their number is odd, one more on two rows that they leave empty."""
    words = list(hadamards)
    yield from words
    empty = np.flatnonzero(~work.matrix().support().any(axis=1)).tolist()
    if len(words) % 2 and len(empty) > 1:
        yield (LevelOp("h", tuple(empty[:2])),)


def _householder(problem: Problem, context: Context) -> Iterator[Outcome]:
    """A reflection for each column that matters. With the flag as the only ancilla if that works."""
    qubits, reason = problem.qubits, "it needs an ancilla"
    for clean in (clean for clean in (0, 1) if problem.options.allows(1 + clean)):
        reduction = context.reduction(qubits, 1, clean)
        try:
            matrix = into_ring(problem.matrix, reduction)
            householder = Householder(qubits, reduction, context.shared.lowering(qubits + 1, 0, clean))
            reflections = householder.reflections(matrix, problem.options.progress, problem.inputs)
        except NoLoweringError:
            reason = "it needs a second ancilla here"
        else:
            circuit = circuit_of(reduction.moves, reflections_circuit(reflections, qubits))
            yield Candidate(problem, problem.power, circuit, context.shared.blocks, ByComparison())
            return
    yield Failure(reason)


def _completion(problem: Problem, context: Context) -> Iterator[Outcome]:
    """The methods for unitaries, on one that serves. The target itself is not tried here."""
    if problem.zero and problem.qubits > _WIDEST_COMPLETED:
        return
    unitary = complete(problem)
    free = mended(unitary, problem, mixing=True)
    if free is None and is_finite(problem.gate_set, problem.qubits):
        free = free_in_finite_group(problem)
    if free is None and not problem.options.allows(1):
        return
    unitary = free or unitary
    if not problem.zero and unitary.ratio(body_matrix(problem.target, problem.options.limits)) is not None:
        return
    options = replace(
        problem.options,
        zero=(),
        clean=(),
        relative_phase=False,
        effort=0 if problem.zero else problem.options.effort,
        limits=problem.options.limits._replace(gates=context.ceiling),
    )
    cleans = [clean for clean in problem.cleans if clean or free]
    whole = Problem(Unitary(unitary), problem.gate_set, options, [0], unitary, free is not None, cleans)
    if found := Portfolio(whole).solve():
        yield Candidate(problem, (problem.power + found.power) % 8, found.circuit, found.blocks, ByComparison())


METHODS = (
    Method("search", _search),
    Method("disentangling", _disentangling),
    Method("householder", _householder),
    Method("elimination", _elimination),
    Method("completion", _completion),
    Method("paper", _paper),
)
