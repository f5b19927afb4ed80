"""The column lemma: generators take a unit vector to a basis vector, one power of the prime at a time."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import combinations

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import Coordinates, Number, multiply
from certsynth.synthesis.reduction.lemmas import Lemma, Word
from certsynth.synthesis.reduction.words import place, word_matrix

Choice = tuple[tuple[int, ...], Word]
"""Some levels, and a word on the levels 0, 1, … to place on them."""

_DEEP = 64


def valuation(entry: Coordinates) -> int:
    """How often δ = 1 + ω divides an element of Z[ω]. δ⁴ is 2, up to a unit."""
    a, b, c, d = entry
    bits = a | b | c | d
    if not bits:
        return _DEEP
    twos = (bits & -bits).bit_length() - 1
    if (a ^ b ^ c ^ d) >> twos & 1:
        return 4 * twos
    if (a ^ c) >> twos & 1:
        return 4 * twos + 1
    return 4 * twos + (2 if (a ^ b) >> twos & 1 else 3)


@cache
def _rows(word: Word, arity: int) -> tuple[list[list[Coordinates]], int]:
    matrix = word_matrix(word, arity)
    return [list(map(tuple, row)) for row in matrix.planes.transpose(1, 2, 0).tolist()], matrix.denominator


class Column:
    """A unit vector over the lemma's ring, as entries / prime^power with `power` least."""

    def __init__(self, vector: Matrix, lemma: Lemma) -> None:
        self.lemma = lemma
        self._weight = valuation(lemma.prime.coordinates)
        self._reciprocal = lemma.prime.inverse()
        self.power = (vector.denominator.bit_length() - 1) * 4 // self._weight
        scaled = vector * lemma.prime**self.power
        self.entries: list[Coordinates] = list(map(tuple, scaled.planes[:, :, 0].T.tolist()))
        self.odd: list[int] = []
        self._find_odd()

    def _find_odd(self) -> None:
        """Cancel the prime for as long as it divides every entry."""
        while self.power:
            self.odd = [level for level, entry in enumerate(self.entries) if valuation(entry) == 0]
            if self.odd:
                return
            n = self._reciprocal.denominator
            products = (multiply(entry, self._reciprocal.coordinates) for entry in self.entries)
            self.entries = [(a // n, b // n, c // n, d // n) for a, b, c, d in products]
            self.power -= 1

    @property
    def exponent(self) -> int:
        """The least √2-denominator exponent."""
        return (self.power * self._weight + 1) // 2

    def move(self, levels: Sequence[int]) -> Word | None:
        """The lemma's word for these odd entries, if they match."""
        return self.lemma.moves.get(tuple([self.lemma.residue(self.entries[level]) for level in levels]))

    def images(self, levels: Sequence[int], word: Word) -> list[Coordinates]:
        """What a lowering word makes of these entries."""
        rows, n = _rows(word, len(levels))
        images = []
        for row in rows:
            terms = [multiply(factor, self.entries[level]) for factor, level in zip(row, levels, strict=True)]
            a, b, c, d = map(sum, zip(*terms, strict=True))
            images.append((a // n, b // n, c // n, d // n))
        return images

    def lower(self, choose: Callable[["Column"], Choice]) -> Iterator[Word]:
        """Apply and yield lowering words until the vector is a basis vector times a root of unity."""
        while self.power:
            levels, word = choose(self)
            for level, image in zip(levels, self.images(levels, word), strict=True):
                self.entries[level] = image
                self.odd.remove(level)
            if not self.odd:
                self._find_odd()
            yield place(word, levels)

    def unit(self) -> tuple[int, int]:
        """(level, k), once the vector is ω^k times that basis vector."""
        powers = ((level, Number(*entry).omega_power()) for level, entry in enumerate(self.entries))
        return next((level, power) for level, power in powers if power is not None)


def first_match(column: Column) -> Choice:
    """The paper's choice: the first odd entry, with the first others that match it."""
    first, *others = column.odd
    groups = ((first, *rest) for rest in combinations(others, column.lemma.arity - 1))
    return next((levels, word) for levels in groups if (word := column.move(levels)))
