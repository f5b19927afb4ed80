"""Runs actions on vectors of symbolic amplitudes, and has Z3 compare the results."""

from collections.abc import Iterable, Sequence
from math import gcd
from typing import NamedTuple

from .gates import Action, Core, Dense, Move, Phase, coordinates
from .linear import Combination, Program
from .prover import Prover
from .ring import ONE, ZERO, Entry, Matrix, product, root_two_to, scaled, spelled, turned
from .verdict import Undecided

Amplitude = tuple[int, Entry]
"""(k, (a, b, c, d)) is (a + bω + cω² + dω³) ÷ √2^k, where a, b, c and d are terms of a program."""

_TERMS = 20_000
"""A program is cut when it has gained this many terms. This bounds Z3's memory."""

_DEPTH = 200
"""A program is cut when a denominator has gained this many factors of √2. This bounds the coefficients."""

_MOST_LIVE = 1 << 20
"""More symbolic amplitudes than this would take gigabytes, whatever the budget says."""


class Vector:
    """A sparse vector of amplitudes, all divided by `denominator`."""

    def __init__(self, amplitudes: dict[int, Amplitude], denominator: int = 1) -> None:
        self.amplitudes, self.denominator = amplitudes, denominator

    def restricted(self, states: set[int]) -> "Vector":
        """A copy that is zero outside `states`, for a comparison before anything else is run."""
        return Vector({state: x for state, x in self.amplitudes.items() if state in states}, self.denominator)


class Difference(NamedTuple):
    """An entry in which two operators differ."""

    input: int
    output: int
    found: str
    expected: str


class Experiment:
    """Vectors that start as Σ x_j |inputs[j]⟩, with one integer variable x_j for each input.

    Gates are linear, so what holds for all integers x_j holds for all complex amplitudes.
    """

    def __init__(self, prover: Prover, inputs: Sequence[int], place: str) -> None:
        self.prover, self.inputs, self.place = prover, inputs, place
        self.program = Program(len(inputs))
        self.vectors: list[Vector] = []
        self._depth = self._settled_terms = 0
        self._settled_size = len(inputs)

    def multiple(self, entries: dict[int, Entry], denominator: int) -> Vector:
        """The first variable times a vector of numbers."""
        self.vectors.append(Vector({s: (0, self._total([(x, ONE)])) for s, x in entries.items()}, denominator))
        return self.vectors[-1]

    def run(self, actions: Iterable[Action], vector: Vector | None = None) -> Vector:
        """Apply `actions` to `vector`, or to a new copy of the input."""
        if vector is None:
            vector = Vector({state: (0, (j, 0, 0, 0)) for j, state in enumerate(self.inputs, 1)})
            self.vectors.append(vector)
        for action in actions:
            self.prover.tick()
            if isinstance(action, Phase):
                mask, low, power = action
                turning = vector.amplitudes.items()
                vector.amplitudes.update([(s, (k, turned(x, power))) for s, (k, x) in turning if s & mask == low])
            elif isinstance(action, Dense):
                self._multiply(vector, action)
            elif action.core is None:
                mask, low, high, _ = action
                moving = vector.amplitudes.items()
                vector.amplitudes = {s ^ low ^ high if s & mask in (low, high) else s: x for s, x in moving}
            else:
                self._keep_small(vector)
                self._mix(vector, action, action.core)
        return vector

    def difference(self, found: Vector, expected: Vector) -> Difference | None:
        """Ask Z3 for an input on which two vectors differ."""
        states = list(found.amplitudes | expected.amplitudes)
        common = gcd(found.denominator, expected.denominator)
        ours, theirs = expected.denominator // common, found.denominator // common
        pairs: list[tuple[int, int]] = []
        for state in states:
            j, x = found.amplitudes.get(state, (0, ZERO))
            k, y = expected.amplitudes.get(state, (0, ZERO))
            pairs += zip(self._lifted(x, max(k - j, 0), ours), self._lifted(y, max(j - k, 0), theirs), strict=True)
        if self.prover.proves(self.program.differing(pairs), self.place):
            return None
        forms = self.program.expanded([self.program.combine([(x, 1), (y, -1)]) for x, y in pairs])
        start, end = min((self.inputs[form[0][0] - 1], states[k // 4]) for k, form in enumerate(forms) if form)
        entries = [self._read(vector, [end]) for vector in (found, expected)]
        return Difference(start, end, *(spelled(m.columns[start].get(end, ZERO), m.denominator) for m in entries))

    def matrix(self, vector: Vector) -> Matrix:
        """The columns, one for each input, of the operator that made `vector`. Z3 confirms them."""
        self._cut()
        return self._read(vector, list(vector.amplitudes))

    def _read(self, vector: Vector, states: list[int]) -> Matrix:
        amplitudes = [vector.amplitudes.get(state, (0, ZERO)) for state in states]
        top = max((k + k % 2 for k, _ in amplitudes), default=0)
        forms = iter(self.program.expanded([term for _, x in amplitudes for term in x]))
        columns: dict[int, dict[int, Entry]] = {state: {} for state in self.inputs}
        for state, (k, _) in zip(states, amplitudes, strict=True):
            a, b, c, d = (dict(next(forms)) for _ in range(4))
            for j in a | b | c | d:
                entry = a.get(j, 0), b.get(j, 0), c.get(j, 0), d.get(j, 0)
                columns[self.inputs[j - 1]][state] = product(entry, root_two_to(top - k)) if k < top else entry
        return Matrix(vector.denominator << top // 2, columns)

    def _lifted(self, x: Entry, power: int, factor: int = 1) -> Entry:
        """The terms of factor · √2^power · x."""
        return self._total([(scaled(root_two_to(power), factor), x)]) if power or factor != 1 else x

    def _total(self, products: list[tuple[Entry, Entry]]) -> Entry:
        """The terms of Σ number × amplitude."""
        parts = [(turned(x, k), c) for number, x in products for k, c in enumerate(number) if c]
        a, b, c, d = (self.program.combine([(x[place], c) for x, c in parts]) for place in range(4))
        return a, b, c, d

    def _mix(self, vector: Vector, move: Move, core: Core) -> None:
        mask, low, high, _ = move
        amplitudes, combine = vector.amplitudes, self.program.combine
        for first in dict.fromkeys([s & ~mask | low for s in amplitudes if s & mask in (low, high)]):
            second = first ^ low ^ high
            j, x = amplitudes.get(first) or (amplitudes[second][0], ZERO)
            k, y = amplitudes.get(second) or (j, ZERO)
            top, old = max(j, k), x + y
            new = [combine([(old[place], c) for place, c in row]) for row in coordinates(core, top - j, top - k)]
            top += core.exponent
            amplitudes[first] = top, (new[0], new[1], new[2], new[3])
            amplitudes[second] = top, (new[4], new[5], new[6], new[7])
            self._depth = max(self._depth, top)

    def _multiply(self, vector: Vector, dense: Dense) -> None:
        index = {reading: j for j, reading in enumerate(dense.readings)}
        top = max((k for k, _ in vector.amplitudes.values()), default=0)
        sums: dict[int, list[tuple[Entry, Entry]]] = {}
        for state, (k, x) in vector.amplitudes.items():
            self.prover.tick()
            lifted = self._lifted(x, top - k)
            for i, entry in dense.matrix.columns[index[state & dense.mask]].items():
                sums.setdefault(state & ~dense.mask | dense.readings[i], []).append((entry, lifted))
        self.prover.reserve(len(sums), self.place)
        vector.amplitudes = {state: (top, self._total(products)) for state, products in sums.items()}
        vector.denominator *= dense.matrix.denominator

    def _keep_small(self, vector: Vector) -> None:
        """Cut a program that has grown long, or a vector that has spread, perhaps only into hidden zeros."""
        spread = len(vector.amplitudes) > max(4 * self._settled_size, 512)
        if spread or self._depth > _DEPTH or len(self.program.terms) > self._settled_terms + _TERMS:
            self._cut()
        self.prover.reserve(len(vector.amplitudes), self.place)
        if len(vector.amplitudes) > _MOST_LIVE:
            raise Undecided(self.place, f"needs more than {_MOST_LIVE} symbolic amplitudes at a time")

    def _cut(self) -> None:
        """Start a new program from the expansion of every vector, once Z3 has proved that expansion right."""
        old, new = self.program, Program(len(self.inputs))
        terms = [term for vector in self.vectors for _, x in vector.amplitudes.values() for term in x]
        forms = dict(zip(terms, old.expanded(terms), strict=True))
        pairs = [(term, old.combine(form)) for term, form in forms.items()]
        if not self.prover.proves(old.differing(pairs), self.place):
            raise RuntimeError(f"{self.place}: Z3 refutes the expansion of a term")
        for vector in self.vectors:
            _restate(vector, forms, new)
        self.program, self._depth, self._settled_terms = new, 0, len(new.terms)
        self._settled_size = max(len(vector.amplitudes) for vector in self.vectors)


def _restate(vector: Vector, forms: dict[int, Combination], program: Program) -> None:
    """Rewrite `vector` in the terms of a new program, over its least denominator, and without its zeros."""
    live = {state: (k, x) for state, (k, x) in vector.amplitudes.items() if any(forms[term] for term in x)}
    top = max((k // 2 for k, _ in live.values()), default=0)
    contents = (gcd(*[c for term in x for _, c in forms[term]]) << top - k // 2 for k, x in live.values())
    common = gcd(vector.denominator << top, *contents)
    vector.denominator = (vector.denominator << top) // common
    vector.amplitudes = {}
    for state, (k, x) in live.items():
        a, b, c, d = (program.combine([(j, (c << top - k // 2) // common) for j, c in forms[term]]) for term in x)
        vector.amplitudes[state] = k % 2, (a, b, c, d)
