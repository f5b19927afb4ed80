"""What the descent needs to know of a unitary's Clifford frame, in the gate set whose Hadamard gate is two F gates.

A move is *native* if cx and x gates alone bring it to its gate: a Toffoli move about two Z axes and an X axis, or an F
move about one of each. Any other needs Hadamard gates, which only the divisors in the computational basis show.
"""

from collections.abc import Iterator

import numpy as np

from certsynth.synthesis.search.barnes_wall.lattices import PRIME, Flags, Lattices, Unitaries, low_words, moves_of
from certsynth.synthesis.search.barnes_wall.plain_basis import falls_of, plain_flags
from certsynth.synthesis.search.barnes_wall.screening import AXIS_BITS, flag_tables
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.rotations.channel_kernels import TOFFOLI, F, T
from certsynth.synthesis.search.rotations.pauli_rotations import spans

# How many candidates of each sort the screening keeps.
_PLANES, _TRIPLES = 24, 16
_FIRSTS, _HALVES, _SECONDS = 8, 4, 6


def departures(moves: Array, paulis: Paulis) -> tuple[Array, Array]:
    """For each move, how many Z axes it has too few, and whether it lacks an X axis."""
    axes, is_block = spans(moves) & paulis.mask, moves[:, 1] > 0
    diagonal = ((axes > 0) & (paulis.x(axes) == 0)).sum(axis=1)
    lacking = np.where(moves[:, 0] == F, diagonal == 0, (diagonal == 0) * 1 + (diagonal < 3))
    return lacking * is_block, ((axes == 0) | (paulis.z(axes) > 0)).all(axis=1) & is_block


def as_gates(moves: Array, paulis: Paulis) -> tuple[Array, Array]:
    """The moves with the signs of gates, and the place in `moves` that each comes from.

    A native Toffoli move becomes a permutation. An F move comes twice, as F and as F†, which is F and a Hadamard gate.
    """
    is_f, signed = moves[:, 0] == F, moves.copy()
    signed[:, 3] = np.where(is_f, paulis.product(moves[:, 2], moves[:, 1]), moves[:, 3]) ^ paulis.minus
    adjoints = signed[is_f] ^ np.array([0, 0, paulis.minus, paulis.minus])
    return np.concatenate([signed, adjoints]), np.concatenate([np.arange(len(moves)), np.flatnonzero(is_f)])


class FramedLattices(Lattices):
    """Tells frames apart, and proposes native moves and Hadamard gates beside the others."""

    def _invariants(self, ket: Array, bra: Array) -> Array:
        """With Σ (⟨x|ψ⟩⟨ψ|+⟩)³, which cx and x gates keep, but which tells the frames apart."""
        terms = ket * (bra.sum(axis=1, keepdims=True) % PRIME) % PRIME
        return np.asarray(super()._invariants(ket, bra) * PRIME + (terms**2 % PRIME * terms).sum(axis=1) % PRIME)

    def hadamards(self, beam: Unitaries, plain: Flags) -> tuple[Array, Array]:
        """The places of the unitaries that a Hadamard gate brings nearer to a permutation, and those moves.

        Such a move is a quarter turn. The computational basis gives the X part of its axis, and the Hadamard basis the
        Z part. Neither sees its sign, so both are tried.
        """
        falls, labels = falls_of(self, plain), np.arange(1, self.size)
        parents = np.flatnonzero(falls.max(axis=1) > 0)
        x = labels[falls[parents].argmax(axis=1)]
        duals = falls_of(self, plain_flags(self, _in_hadamard_basis(beam.at(parents), self.paulis.qubits)))
        z = labels[np.where(self.paulis.ones[x[:, None] & labels] % 2, duals, -(1 << 62)).argmax(axis=1)]
        axes = x << self.paulis.qubits | z
        axes = np.concatenate([axes, axes + self.paulis.minus])
        return np.tile(parents, 2), moves_of(F, 0 * axes, 0 * axes, axes)

    def propose_in_frame(self, beam: Unitaries, flags: Flags, place: int, in_any_frame: bool) -> Array:
        """The moves for one unitary that the screening favours: the native ones, their like, and perhaps the others."""
        paulis, tables = self.paulis, flag_tables(flags.directions[place], flags.divisors[place])
        firsts, diagonal = self._best_axes(tables, self.imaginary, _FIRSTS)[:, 2], np.arange(1, self.size)
        moves = [_f_moves(firsts, paulis.z(firsts)), _f_moves(firsts, firsts ^ paulis.z(firsts))]
        if paulis.qubits > 2:
            planes = self._extend(tables, np.outer(diagonal, [0, 0, 1]), diagonal, _PLANES)
            for thirds in (diagonal << paulis.qubits, self.real):
                moves.append(moves_of(TOFFOLI, *self._extend(tables, planes, thirds, _TRIPLES).T))
        if in_any_frame:
            moves += [self._propose(tables), *self._completed(beam, place, firsts[:_HALVES])]
        found = np.concatenate(moves)
        return found[np.unique(found @ (1 << AXIS_BITS * np.arange(4)), return_index=True)[1]]

    def _completed(self, beam: Unitaries, place: int, firsts: Array) -> Iterator[Array]:
        """For each first rotation of an F move, the moves whose second then gains most."""
        halves = self.flags(self.children(beam, np.full(len(firsts), place), moves_of(T, firsts)))
        for first, divisors, directions in zip(firsts, *halves, strict=True):
            fits = self.real[self.paulis.anticommute(first, self.real) == 1]
            yield _f_moves(first, self._best_axes(flag_tables(directions, divisors), fits, _SECONDS)[:, 2])


def _f_moves(firsts: Array, seconds: Array) -> Array:
    return moves_of(F, firsts, seconds, firsts ^ seconds)


def _in_hadamard_basis(beam: Unitaries, qubits: int) -> Unitaries:
    numerators = low_words(beam.numerators)
    for bit in (*range(qubits), *range(qubits + 2, 2 * qubits + 2)):  # Those of the column, and those of the row.
        low, high = numerators.reshape(-1, 2, 1 << bit).swapaxes(0, 1)
        low[:], high[:] = low + high, low - high
    return Unitaries(numerators, beam.exponents + qubits)
