"""Straight-line programs of integer linear combinations, and the query that some of their terms differ."""

from collections.abc import Iterable, Sequence

from .solver import Query, joined, numeral

Combination = tuple[tuple[int, int], ...]
"""Pairs of a term and its coefficient."""

_SYMBOLIC_MONOMIALS = 150_000
"""Up to this many monomials in all, Z3 expands a query in a fraction of a second. Long coefficients cost tenfold."""

_SPARSE = 6
"""A packed term costs Z3 about as much as this many monomials."""


class Program:
    """Terms are numbered: 0 is zero, 1 to `variables` are the variables, and −t is the negative of term t."""

    def __init__(self, variables: int) -> None:
        self.variables = variables
        self.terms: dict[Combination, int] = {}
        self._bounds = [0] + [1] * variables
        """By the triangle inequality, no coefficient in a term's expansion is larger than this."""
        self._supports = [0, *(1 << j for j in range(variables))]
        self._parts = self._monomials = 0

    def combine(self, parts: Iterable[tuple[int, int]]) -> int:
        """The term Σ coefficient × term. Nothing is cancelled here: that is left to Z3."""
        combination = sorted([(term, c) if term > 0 else (-term, -c) for term, c in parts if term])
        if not combination:
            return 0
        term, c = combination[0]
        if len(combination) == 1 and c in (1, -1):
            return c * term
        key = tuple(combination if c > 0 else [(term, -c) for term, c in combination])
        term = self.terms.get(key) or self._add(key)
        return term if c > 0 else -term

    def _add(self, combination: Combination) -> int:
        bounds, supports = self._bounds, self._supports
        bound = support = 0
        for term, c in combination:
            bound += abs(c) * bounds[term]
            support |= supports[term]
        if combination[-1][0] > self.variables:
            self._parts += len(combination)
            self._monomials += len(combination) * support.bit_count()
        self.terms[combination] = len(bounds)
        bounds.append(bound)
        supports.append(support)
        return len(bounds) - 1

    def differing(self, pairs: Iterable[tuple[int, int]]) -> Query:
        """Is there an input on which the two terms of some pair differ?"""
        goals = sorted({(x, y) if x >= 0 else (-x, -y) for x, y in pairs} - {(0, 0)})
        names = ["0", *(f"x{j}" for j in range(self.variables))]
        variables = names[1:]
        lets = []
        affordable = _SYMBOLIC_MONOMIALS // (1 if max(self._bounds) < 1 << 31 else 10)
        if self._monomials > max(affordable, _SPARSE * self._parts):
            # Kronecker substitution: if every |c_j| < B, then Σ c_j·B^j·x = 0 for all x only if every c_j is 0.
            base = numeral(1 + max((self._bounds[x] + self._bounds[abs(y)] for x, y in goals), default=0))
            lets = [f"(let ((x{j} (* {base} x{j - 1})))" for j in range(1, self.variables)]
            variables = variables[:1]
        for combination, term in self.terms.items():
            names.append(f"t{term}")
            lets.append(f"(let ((t{term} {_sum(combination, names)}))")
        differ = [f"(distinct {names[x]} {names[y] if y >= 0 else f'(- {names[-y]})'})" for x, y in goals]
        return Query(variables, "\n".join(lets) + joined("or", differ, "false") + ")" * len(lets))

    def expanded(self, terms: Sequence[int]) -> list[Combination]:
        """Each of `terms` as a combination of the variables. This is only a hint: no verdict rests on it."""
        size = max((self._bounds[abs(term)] for term in terms), default=0).bit_length() // 8 + 1
        values = [0, *(1 << 8 * size * j for j in range(self.variables))]
        half = 1 << 8 * size - 1
        offset = half * sum(values)
        for combination in self.terms:
            values.append(sum([c * values[term] for term, c in combination]))
        known: dict[int, Combination] = {0: ()}
        signed = [values[term] if term > 0 else -values[-term] for term in terms]
        for value in signed:
            if value not in known:
                lanes = (value + offset).to_bytes(size * self.variables, "little")
                found = (int.from_bytes(lanes[k : k + size], "little") - half for k in range(0, len(lanes), size))
                known[value] = tuple([(j, c) for j, c in enumerate(found, 1) if c])
        return [known[value] for value in signed]


def _sum(combination: Combination, names: list[str]) -> str:
    if len(combination) == 2 and combination[0][1] == 1:
        (first, _), (second, c) = combination
        if c in (1, -1):
            return f"({'+' if c == 1 else '-'} {names[first]} {names[second]})"
    return joined("+", [names[t] if c == 1 else f"(* {numeral(c)} {names[t]})" for t, c in combination], "0")
