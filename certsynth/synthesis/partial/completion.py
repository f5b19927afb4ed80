"""Completing the columns of a partial target to a unitary, with the free columns chosen to need no ancilla."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gates import LevelOp, Operation, inverse
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import apply, apply_right
from certsynth.groups.obstructions import find_obstruction
from certsynth.synthesis.partial.finite_groups import is_finite, with_first_column
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction.column import Column, first_match
from certsynth.synthesis.reduction.frames import Spot
from certsynth.synthesis.reduction.lemmas import Lemma, Word, lemma_for, phase_word
from certsynth.synthesis.reduction.moves import GaveUpError
from certsynth.synthesis.reduction.paper import PAPER_BUDGET, parity_step
from certsynth.synthesis.reduction.words import root_powers
from certsynth.synthesis.reduction.workspace import Workspace


def lowering_words(work: Workspace, lemma: Lemma, problem: Problem) -> Iterator[Word]:
    """The column lemma's words, which leave a root of unity in each column. They are applied to `work`."""
    budget, width = problem.options.budget(PAPER_BUDGET), work.width
    for j in range(width):
        column = Column(work.column(j), lemma)
        problem.options.progress(f"columns as in the paper, exponent {column.exponent}", j, width)
        for word in column.lower(first_match):
            if (budget := budget - (16 + width) * (1 + work.scale // 500)) < 0:
                raise GaveUpError(f"its budget ran out in column {j + 1} of {width}, at exponent {work.exponent():,}")
            work.apply("left", word)
            yield word


def spots_of(columns: Matrix) -> list[Spot]:
    """The level and the power of ω of the one entry in each column."""
    levels = columns.support().argmax(axis=0).tolist()
    return [(level, columns[level, j].omega_power() or 0) for j, level in enumerate(levels)]


def monomial(spots: Sequence[Spot]) -> Matrix:
    levels, powers = np.array(spots).T
    planes = np.zeros((4, len(spots), len(spots)), dtype=np.int64)
    planes[powers % 4, levels, range(len(spots))] = np.where(powers < 4, 1, -1)
    return Matrix(planes)


def complete_monomial(spots: Sequence[Spot], inputs: Sequence[int], dimension: int) -> Matrix:
    """A monomial matrix with these columns.

    If their levels differ on the input wires, it ignores the zero wires but for adding to them, as an oracle does.
    Otherwise it moves as few levels as it can.
    """
    known, mask = dict(zip(inputs, spots, strict=True)), inputs[-1]
    if len({level & mask for level, _ in spots}) == len(spots):
        return monomial([(known[j & mask][0] ^ (j & ~mask), known[j & mask][1]) for j in range(dimension)])
    sources = {level: j for j, (level, _) in known.items()}

    def start_of_chain(level: int) -> int:
        while level in sources:
            level = sources[level]
        return level

    return monomial([known[j] if j in known else (start_of_chain(j), 0) for j in range(dimension)])


def complete(problem: Problem) -> Matrix:
    """A unitary of the group that has the problem's columns."""
    if not problem.zero:
        return problem.matrix
    word: list[Operation] = list(parity_step(problem.matrix, problem.gate_set, problem.qubits))
    work = Workspace(apply(word, problem.matrix))
    word += [op for each in lowering_words(work, lemma_for(problem.gate_set), problem) for op in each]
    return apply(inverse(word), complete_monomial(spots_of(work.matrix()), problem.inputs, work.dimension))


def free_in_finite_group(problem: Problem) -> Matrix | None:
    """A unitary that serves and has a circuit without an ancilla, or None if there is none. See `finite_groups`."""
    if (start := with_first_column(problem.matrix, problem.gate_set, problem.qubits)) is None:
        return None
    rest = start.adjoint() @ problem.matrix
    if rest.support().sum() > rest.shape[1]:
        return None
    return mended(start @ complete_monomial(spots_of(rest), problem.inputs, rest.dimension), problem, mixing=False)


def why_an_ancilla(problem: Problem) -> str | None:
    """Why no circuit without an ancilla meets the target, or None if one does.

    Outside the finite groups only the characters obstruct. A free column mends them all, and free phases some.
    """
    name, qubits = problem.gate_set.name, problem.qubits
    if is_finite(problem.gate_set, qubits):
        if free_in_finite_group(problem):
            return None
        kept = "are all Clifford gates" if name != "integral" else "generate a finite group"
        return f"on {qubits} qubit{'s' * (qubits > 1)} its gates {kept}, and no product of them meets the target"
    if problem.zero or mended(problem.matrix, problem, mixing=False):
        return None
    if problem.gate_set.ring.dyadic:
        return f"whatever the phases, the spinor norm is -1, and on {qubits} qubits it must be 1"
    return f"it permutes the basis states oddly, but on {qubits} qubits every gate does so evenly"


def mended(unitary: Matrix, problem: Problem, *, mixing: bool) -> Matrix | None:
    """A unitary that serves the problem as well, and has a circuit without an ancilla, if changing little gives one.

    A phase, an exchange and, if `mixing`, a Hadamard generator on free levels reach every value of the characters.
    """
    gate_set, inputs = problem.gate_set, set(problem.inputs)
    free = [level for level in range(unitary.dimension) if level not in inputs][-4:]
    last = free[-1:] or [unitary.dimension - 1] * problem.relative
    phases = [(), *(phase_word(k, level) for level in last for k in root_powers(gate_set)[1:])]
    exchanges: list[Word] = [(), (LevelOp("x", tuple(free[-2:])),)] if len(free) > 1 else [()]
    mixers: list[Word] = [()]
    if mixing and gate_set.name == "real" and len(free) > 1:
        mixers.append((LevelOp("h", tuple(free[-2:])),))
    for mixer, exchange, phase in product(mixers, exchanges, phases):
        changed = apply_right(unitary, mixer + exchange + phase)
        if not find_obstruction(Unitary(changed), gate_set, ancilla_free=True, up_to_phase=False):
            return changed
    return None
