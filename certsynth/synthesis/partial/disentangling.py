"""The column lemma with as few controls as do no harm.

A move on two levels is a gate under all the other wires. Where the rows that a control shields are empty, or gain from
the same move, the control is dropped. A GHZ state or a product state so takes a few gates a qubit.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice
from typing import NamedTuple

import numpy as np

from certsynth.algebra.matrix import Integers, Matrix
from certsynth.circuits.gates import Gate, inverse
from certsynth.circuits.simulate import apply
from certsynth.synthesis.lowering.lowering import NoLoweringError
from certsynth.synthesis.lowering.routing import route
from certsynth.synthesis.problem import Problem
from certsynth.synthesis.reduction import parallel
from certsynth.synthesis.reduction.column import Column, first_match
from certsynth.synthesis.reduction.frames import carried
from certsynth.synthesis.reduction.lemmas import Word, lemma_for
from certsynth.synthesis.reduction.moves import GaveUpError, Reduction
from certsynth.synthesis.reduction.words import cosets, variants

_PARTNERS = 8
_BUDGET = 12_000_000  # Entries weighed.
_OVERHEAD = 1_000  # What a trial costs besides, in entries.


class _Step(NamedTuple):
    worth: float
    routing: Sequence[Gate]
    gates: Sequence[Gate]


def _weights(matrix: Matrix) -> Integers:
    """For each entry, the least power of δ = 1 + ω that clears its denominator."""
    if matrix.planes.dtype == object:
        raise GaveUpError("the entries outgrew machine words")
    a, b, c, d = planes = matrix.planes
    bits = a | b | c | d
    twos = np.log2(np.maximum(bits & -bits, 1)).astype(np.int64)
    a, b, c, d = planes >> twos & 1
    valuations = 4 * twos + np.select([a ^ b ^ c ^ d > 0, a != c, a != b], [0, 1, 2], 3)
    return np.asarray((4 * (matrix.denominator.bit_length() - 1) - valuations) * (bits != 0))


class Disentangler:
    """Adds moves to a reduction until each column has one entry."""

    def __init__(self, problem: Problem, reduction: Reduction) -> None:
        self.qubits, self.options, self.reduction = problem.qubits, problem.options, reduction
        self.lemma = lemma_for(problem.gate_set)
        self.budget = problem.options.budget(_BUDGET)

    def reduce(self, matrix: Matrix) -> Matrix:
        while (depths := _weights(self._within_budget(matrix)).sum(axis=0)).any():
            j = int(np.where(depths > 0, depths, depths.max() + 1).argmin())
            while (column := self._column(matrix, j)).power:
                self.options.progress("columns disentangled", int((depths == 0).sum()), len(depths))
                steps = filter(None, (self._step(matrix, j, levels) for levels in self._groups(column)))
                if (step := max(steps, key=lambda step: step.worth, default=None)) is None:
                    raise NoLoweringError("a generator has no known circuit with so few ancillas")
                for g in step.routing:
                    self.reduction.add("left", [g])
                self.reduction.add("left", step.gates)
                matrix = apply([*step.routing, *step.gates], matrix)
        return matrix

    def _within_budget(self, matrix: Matrix) -> Matrix:
        self.budget -= _OVERHEAD + matrix.planes[0].size
        if self.budget < 0:
            raise GaveUpError("its budget ran out")
        return matrix

    def _column(self, matrix: Matrix, j: int) -> Column:
        return Column(Matrix(matrix.planes[:, :, j : j + 1], matrix.denominator), self.lemma)

    def _groups(self, column: Column) -> list[tuple[int, ...]]:
        """Matching groups with the first odd entry, the nearest first. Four levels should form a plane."""
        a, *others = column.odd
        others.sort(key=lambda b: (a ^ b).bit_count())
        groups: Iterator[tuple[int, ...]] = ((a, b) for b in others if column.move((a, b)))
        if self.lemma.arity == 4:
            odd = set(others)
            groups = ((a, b, c, a ^ b ^ c) for b, c in combinations(others, 2) if a ^ b ^ c in odd)
        return list(islice(groups, _PARTNERS)) or [first_match(column)[0]]

    def _step(self, matrix: Matrix, j: int, levels: tuple[int, ...]) -> _Step | None:
        if parallel.is_affine(levels):
            gates, frame = parallel.route(levels, (), self.qubits)
            routing, targets = [g for g in gates if g.controls], tuple(sorted(frame.targets))
        else:
            found = route(levels, self.qubits)
            routing, targets = list(found.gates), tuple(sorted(found.targets))
        matrix = apply(routing, matrix)
        sites = sorted(site for site, _ in carried([(level, 0) for level in levels], routing, self.qubits))
        word = Column(matrix.select(sites, [j]), self.lemma).move(range(len(sites))) or ()
        after = apply(parallel.controlled_word(word, Gate("", targets)), matrix)
        gain, controls = self._fewest_controls(_weights(matrix), _weights(self._within_budget(after)), j, sites)
        ones = tuple(wire for wire in controls if sites[0] & self._bit(wire))
        frame = Gate("", targets, ones, tuple(wire for wire in controls if wire not in ones))
        if (cheapest := self._cheapest(word, frame)) is None:
            return None
        price = cheapest[0] + len(routing)
        return _Step(gain / price if gain > 0 else gain * price, routing, cheapest[1])

    def _bit(self, wire: int) -> int:
        return 1 << (self.qubits - 1 - wire)

    def _fewest_controls(self, before: Integers, after: Integers, j: int, sites: list[int]) -> tuple[int, list[int]]:
        """Controls under which column j has fewer odd entries and finished columns stay so; and the weight shed."""
        top = before[:, j].max()
        forbidden = (after[:, j] > top) | after[:, ~before.any(axis=0)].any(axis=1)
        evened = (before[:, j] == top).astype(np.int64) - (after[:, j] == top)
        shed = (before - after).sum(axis=1)
        differences = np.arange(len(before)) ^ sites[0]

        def gain(controls: Sequence[int]) -> float:
            rows = differences & sum(map(self._bit, controls)) == 0
            return -np.inf if forbidden[rows].any() or evened[rows].sum() <= 0 else shed[rows].sum()

        controls = [wire for wire in range(self.qubits) if not self._bit(wire) & (sites[0] ^ sites[-1])]
        while controls:
            fewer = max([[], *([w for w in controls if w != wire] for wire in controls)], key=gain)
            if gain(fewer) < gain(controls):
                break
            controls = fewer
        return int(gain(controls)), controls

    def _cheapest(self, word: Word, frame: Gate) -> tuple[int, tuple[Gate, ...]] | None:
        coset = next(coset for coset in cosets(self.lemma) if word in coset)
        words = coset if self.lemma.arity == 4 else variants(coset, self.reduction.gate_set, 2)
        options = (parallel.controlled_word(each, frame) for each in words)
        priced = ((self.reduction.lowering.price(inverse(gates)), gates) for gates in options)
        return min(((price, gates) for price, gates in priced if price is not None), default=None)
