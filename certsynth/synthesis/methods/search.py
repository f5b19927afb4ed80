"""The method `search`: peel native gates off both ends of the matrix."""

from collections.abc import Iterator

from certsynth.algebra.matrix import Matrix
from certsynth.certificate.claims import Rewrites
from certsynth.synthesis.candidate import Candidate
from certsynth.synthesis.derivations import ByRewrites
from certsynth.synthesis.methods.method import Context, Outcome, candidate_of
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction.moves import peel
from certsynth.synthesis.search.search import search, search_partial
from certsynth.synthesis.search.target import Target


def solve(problem: Problem, context: Context) -> Iterator[Outcome]:
    """A tensor product is left to `structure`, which searches its factors."""
    if not problem.options.effort or context.shared.factors(problem.matrix):
        return
    yield from _without_ancilla(problem, context)
    if not problem.ancilla_free and max(problem.cleans, default=0):
        yield from _with_ancilla(problem)


def _with_ancilla(problem: Problem) -> Iterator[Outcome]:
    """The columns in which the ancilla starts as 1 are free. `structure` does as well on a diagonal matrix."""
    matrix, options = problem.matrix, problem.options
    if matrix.support().diagonal().sum() == matrix.support().sum():
        return
    target = Target(matrix, up_to_phase=options.up_to_phase).with_ancilla()
    # Past two qubits a beam seldom finds the many T gates that use the ancilla, and the search without it does well.
    unpromising = "t" in problem.gate_set.gates and problem.qubits > 2 and options.minimize == "gates"
    effort = max(1, options.effort - 1 - (unpromising or matrix.is_monomial()))
    gates = search_partial(
        target, problem.gate_set, effort=effort, minimize=options.minimize, progress=options.progress
    )
    ratio = None if gates is None else target.of_circuit(gates).columns.ratio(target.columns)
    if gates is not None and ratio is not None and (gained := ratio.omega_power()) is not None:
        yield Candidate(problem, (problem.power + gained) % 8, gates, {}, ByRewrites(Rewrites()))


def _without_ancilla(problem: Problem, context: Context) -> Iterator[Outcome]:
    """`pivoted` finishes an unfinished search."""
    matrix, options, searched = problem.matrix, problem.options, context.shared.searched
    if matrix not in searched:
        searched[matrix] = search(
            matrix,
            problem.gate_set,
            effort=options.effort,
            minimize=options.minimize,
            up_to_phase=options.up_to_phase,
            fewest=context.fewest,
            ancilla_free=problem.ancilla_free,
            progress=options.progress,
        )
    found = searched[matrix]
    scalar = found.rest.ratio(Matrix.identity(matrix.dimension))
    dropped = None if scalar is None else scalar.omega_power()
    if dropped is None or (dropped and not options.up_to_phase):
        return
    reduction = context.reduction(problem.qubits, problem.dirty, problem.cleans[0])
    reduction.extend(peel(found.first, found.last))
    yield candidate_of(problem, reduction, problem.power - dropped)
