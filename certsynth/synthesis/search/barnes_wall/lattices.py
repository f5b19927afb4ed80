"""The distance of a unitary from the Clifford group, as a lattice measures it, and the moves that shorten it.

The Clifford operators are the unitaries that keep the Barnes–Wall lattice L (Nebe, Rains and Sloane 2001; over Z[ω],
Kliuchnikov and Schönnenbeck 2024). Any other U has elementary divisors π^(−d) in a basis of L, in pairs ±d. Its *score*
is the sum of d² over the positive ones. The exponent sees only the largest d, and so misses most gates of a wide
circuit.
"""

from typing import NamedTuple

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.barnes_wall.divisors import apply_moves, find_divisors
from certsynth.synthesis.search.barnes_wall.neighbours import sum_levels
from certsynth.synthesis.search.barnes_wall.screening import AXIS_BITS, flag_tables, rate_extensions
from certsynth.synthesis.search.beam import hash64
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.rotations.channel_kernels import CH, TOFFOLI, T
from certsynth.synthesis.search.rotations.pauli_rotations import has_native_parity

# How many candidates of each sort the screening keeps.
_AXES, _PLANES, _TRIPLES = 12, 40, 100
_TURNS = 24

_LIMB = 56
_MOST_REMEMBERED_BYTES = 1 << 25
PRIME = 7 * 2**20 + 1
_ROOT = pow(3, (PRIME - 1) // 8, PRIME)


class Unitaries(NamedTuple):
    """Unitary j is numerators[j] / 2^exponents[j], laid out as `divisors` has it. Large numerators are Python's."""

    numerators: Array
    exponents: Array

    def at(self, places: Array | list[int]) -> "Unitaries":
        return Unitaries(self.numerators[places], self.exponents[places])

    def adjoints(self) -> "Unitaries":
        turned = self.numerators.swapaxes(1, 3)
        return Unitaries(np.concatenate([turned[:, :, :1], -turned[:, :, :0:-1]], axis=2).copy(), self.exponents)

    def matrix(self, place: int) -> Matrix:
        numerators = self.numerators[place].swapaxes(0, 1)
        planes = np.zeros((4, *numerators.shape[1:]), dtype=numerators.dtype)
        planes[:: 4 // len(numerators)] = numerators
        return Matrix(planes, 1 << int(self.exponents[place]))


class Flags(NamedTuple):
    """Each unitary's divisors d, in falling order, and the directions that they belong to."""

    divisors: Array
    directions: Array

    @property
    def scores(self) -> Array:
        return np.asarray((self.divisors.clip(0) ** 2).sum(axis=1))


def _type(exponents: Array) -> type:
    """No numerator of a unitary exceeds its denominator."""
    return np.int64 if exponents.max() < _LIMB else object


def low_words(numerators: Array) -> Array:
    """A copy modulo 2^64."""
    if numerators.dtype == object:
        return np.ascontiguousarray((numerators + (1 << 63)) % (1 << 64) - (1 << 63), dtype=np.int64)
    return numerators.copy()


class Lattices:
    """Scores and moves for the unitaries of one gate set, and a count of the work done on them."""

    def __init__(self, paulis: Paulis, gate_set: GateSet) -> None:
        self.paulis, self.gate_set, self.work = paulis, gate_set, 0
        self.size, self.planes = 1 << paulis.qubits, 2 if {"t", "ch", "f"}.isdisjoint(gate_set.gates) else 4
        self.axes = np.arange(1, paulis.count)
        self.imaginary, self.real = (self.axes[paulis.ys(self.axes) % 2 == odd] for odd in (1, 0))
        self._found = np.empty(_PLANES * paulis.count, dtype=np.int64)
        bits = self.planes * self.size
        shape = -(-bits // 64), bits // 2
        slots = min(16 * paulis.count**2, _MOST_REMEMBERED_BYTES // (8 * shape[0] * shape[1]))
        self._keys, self._bases = np.zeros(slots, dtype=np.int64), np.empty((slots, *shape), dtype=np.int64)

    def of(self, matrix: Matrix) -> Unitaries:
        """A unitary of the gate set, up to a power of ω."""
        planes, exponents = matrix.planes, np.array([matrix.denominator.bit_length() - 1])
        if self.planes == 2:
            planes = planes[0::2] if planes[0::2].any() else planes[1::2]
        return Unitaries(planes.swapaxes(0, 1)[None].astype(_type(exponents), order="C"), exponents)

    def children(self, beam: Unitaries, parents: Array, moves: Array) -> Unitaries:
        """The unitaries after these moves. Numerators too large for a word are moved a limb at a time."""
        self.work += len(moves) * (self.planes * self.paulis.count + 100) + 10_000
        used, parents = np.unique(parents, return_inverse=True)
        numerators, limbs = beam.numerators[used], int(beam.exponents.max()) // _LIMB + 1
        total: Array | int = 0
        for limb in range(limbs):
            part = numerators if limbs == 1 else numerators >> _LIMB * limb
            part = np.ascontiguousarray(part if limb == limbs - 1 else part & (1 << _LIMB) - 1, dtype=np.int64)
            moved = np.empty((len(moves), *part.shape[1:]), dtype=np.int64)
            apply_moves(part, parents, np.ascontiguousarray(moves), self.paulis.qubits, self.paulis.ones, moved)
            total = moved if limbs == 1 else total + (moved.astype(object) << _LIMB * limb)
        bits = np.bitwise_or.reduce(np.reshape(total, (len(moves), -1)), axis=1).tolist()
        common = np.array([(word & -word).bit_length() - 1 for word in bits])
        scales = np.where(moves[:, 0] == TOFFOLI, 2, np.count_nonzero(moves[:, 1:], axis=1))
        exponents = beam.exponents[used][parents] + scales - common
        return Unitaries(np.asarray(total >> common[:, None, None, None], dtype=_type(exponents)), exponents)

    def _images(self, beam: Unitaries) -> tuple[Array, Array]:
        """|ψ⟩ and ⟨ψ| modulo a prime, for ψ = Uv and a fixed v."""
        fixed = (hash64(np.arange(2 * self.size)) % PRIME).reshape(-1, 2).astype(np.float64)
        roots = [[pow(_ROOT, sign * k * 4 // self.planes, PRIME) for sign in (1, -1)] for k in range(self.planes)]
        small = beam.numerators if beam.exponents.max() < 23 else beam.numerators % PRIME
        products = (small.astype(np.float64).reshape(-1, self.size) @ fixed).astype(np.int64) % PRIME
        ket, bra = ((products.reshape(-1, self.size, self.planes, 2) * roots).sum(axis=2) % PRIME).transpose(2, 0, 1)
        return ket * np.array([pow(4, -e, PRIME) for e in beam.exponents.tolist()])[:, None] % PRIME, bra

    def hashes(self, beam: Unitaries) -> Array:
        """Hashes that are equal for unitaries which the descent need not tell apart."""
        self.work += len(beam.exponents) * (2 * self.planes * self.paulis.count + 100) + 10_000
        return self._invariants(*self._images(beam))

    def _invariants(self, ket: Array, bra: Array) -> Array:
        """Σ ⟨ψ|P|ψ⟩⁴ modulo the prime, which Clifford operators keep."""
        levels = np.arange(self.size)
        signs = 1.0 - 2 * (self.paulis.ones[levels[:, None] & levels] & 1)
        means = ((ket[:, levels[:, None] ^ levels] * bra[:, None]).astype(np.float64) @ signs).astype(np.int64) % PRIME
        squares = means * means % PRIME
        return np.asarray((squares * squares).sum(axis=(1, 2)) % PRIME)

    def flags(self, beam: Unitaries) -> Flags:
        count, n = len(beam.exponents), self.paulis.qubits
        self.work += count * self.planes**2 * (self.size + 24) * self.paulis.count // 24 + 2_000
        valuations = np.empty((count, self.size), dtype=np.int64)
        directions = np.zeros((count, self.size, self.planes), dtype=np.int64)
        find_divisors(low_words(beam.numerators), n, valuations, directions)
        return Flags(4 * beam.exponents[:, None] + 2 * n - valuations, directions)

    def _chains(self, flags: Flags) -> tuple[Array, Array]:
        """For each flag, its directions times the powers of the prime, as packed vectors, and their rising levels."""
        multiples = [flags.directions]
        for _ in range(1, self.planes):
            multiples.append(multiples[-1] ^ np.roll(multiples[-1], 1, axis=2))
        planes = np.concatenate(multiples, axis=1)
        vectors = np.zeros((*planes.shape[:2], self._bases.shape[1]), dtype=np.int64)
        for plane in range(self.planes):
            word, place = divmod(plane * self.size, 64)
            vectors[..., word] |= planes[..., plane] << place
        levels = np.concatenate([flags.divisors + k for k in range(0, 4, 4 // self.planes)], axis=1)
        order = np.argsort(levels, axis=1, kind="stable")
        return np.take_along_axis(vectors, order[..., None], axis=1), np.take_along_axis(levels, order, axis=1)

    def changes(self, flags: Flags, moves: list[Array]) -> Array:
        """The change in the score under each of each unitary's moves, in one row."""
        bits, changes = self.planes * self.size, []
        for chain, levels, own in zip(*self._chains(flags), moves, strict=True):
            sums = np.empty(len(own), dtype=np.int64)
            missed = sum_levels(chain, levels, own, self.paulis.qubits, self.paulis.ones, self._keys, self._bases, sums)
            self.work += (len(own) + 20) * bits * (bits + 32) // 32 + missed * bits * (4 * self.size + 30) + 1_000
            # The neighbour of no move meets the chain at the upper half of the levels of each direction.
            changes.append((levels.sum() // 2 + bits // 2 - sums) * (4 // self.planes))
        return np.concatenate(changes)

    def _extend(self, tables: tuple[Array, Array], spaces: Array, axes: Array, most: int) -> Array:
        """The least bases of the spaces that gain most, among these with one more axis."""
        spaces = np.ascontiguousarray(spaces[:, 1:])
        count = rate_extensions(*tables, spaces, axes, self.paulis.qubits, self.paulis.ones, self._found)
        dimension = int(np.count_nonzero(spaces[:1]))
        rank = self.size >> dimension
        self.work += count * (rank * rank + 16 * rank) // 24 + len(spaces) * (len(axes) + self.paulis.count) + 6_000
        found, repeats = self._found[:count], 2 * 2**dimension - 1
        if count > most * repeats:
            found = np.partition(found, most * repeats)[: most * repeats]
        found = np.sort(found)
        found = found[np.append(True, found[1:] != found[:-1])][:most]
        return np.asarray(found[:, None] >> np.array([2 * AXIS_BITS, AXIS_BITS, 0]) & (1 << AXIS_BITS) - 1)

    def _best_axes(self, tables: tuple[Array, Array], axes: Array, most: int) -> Array:
        return self._extend(tables, np.zeros((1, 3), dtype=np.int64), axes, most)

    def propose(self, flags: Flags) -> list[Array]:
        """The moves that the screening favours, for each unitary."""
        if "t" in self.gate_set.gates and self.paulis.qubits < 4:
            return [moves_of(T, self.axes)] * len(flags.divisors)
        return [self._propose(flag_tables(directions, divisors)) for divisors, directions in zip(*flags, strict=True)]

    def _propose(self, tables: tuple[Array, Array]) -> Array:
        gates, paulis = self.gate_set.gates, self.paulis
        if "t" in gates:
            return moves_of(T, self._best_axes(tables, self.axes, _TURNS)[:, 2])
        moves = [moves_of(T, self.axes[:0])]
        if paulis.qubits > 2:
            axes = self.axes if "s" in gates else self.real
            planes = self._extend(tables, self._best_axes(tables, axes, _AXES), axes, _PLANES)
            toffolis = moves_of(TOFFOLI, *self._extend(tables, planes, axes, _TRIPLES).T)
            moves.append(toffolis[has_native_parity(toffolis, paulis, self.gate_set)])
        if "ch" in gates:
            _, a, b = self._extend(tables, self._best_axes(tables, self.imaginary, _AXES // 2), self.axes, _TURNS).T
            moves.append(moves_of(CH, *(np.where(paulis.ys(axis) % 2, axis, a ^ b) for axis in (a, b))))
        return np.concatenate(moves)


def moves_of(kind: int, *axes: Array) -> Array:
    """The moves of one kind with these first, second and third axes."""
    moves = np.zeros((len(axes[-1]), 4), dtype=np.int64)
    moves[:, 0] = kind
    for place, column in enumerate(axes, start=1):
        moves[:, place] = column
    return moves
