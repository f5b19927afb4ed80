"""The channel representation, whose denominator exponent tells how far a unitary is from a Clifford operator.

Its entry (Q, P) is Tr(Q U P U†) / 2^n, for Pauli operators Q and P (Gosset, Kliuchnikov, Mosca and Russo 2014). A
*channel* here is COLUMNS of its 4^n columns, those of the generators among them. The entry in row Q and column k is
(channel[0, Q, k] + √2 · channel[1, Q, k]) / 2^FRACTION_BITS, exactly. Gate sets whose entries are all rational have no
second plane. A Clifford operator on the left only permutes the rows and changes their signs, so it changes no score.

A partial target V keeps only the columns that it determines. With z zero wires they are 2^z V P V† for the P on the
other wires, the identity among them, and a Clifford operator has 2^z terms in each. Up to relative phases they are
those of the diagonal P.
"""

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.beam import hash64
from certsynth.synthesis.search.completion import complete
from certsynth.synthesis.search.paulis import Array
from certsynth.synthesis.search.rotations.channel_kernels import COLUMNS, T, apply_moves, summarise_turns
from certsynth.synthesis.search.target import Target

FRACTION_BITS = 29

_MARGIN = 2  # Bits kept free, so that a move that raises the exponent is still exact.


def embeddings(matrix: Matrix) -> Array:
    """The matrix in floats, and its conjugate under ω ↦ −ω. Together they give both planes of a channel."""
    conjugate = Matrix(matrix.planes * np.array([1, -1, 1, -1])[:, None, None], matrix.denominator)
    return np.stack([matrix.to_complex(), conjugate.to_complex()])


class Channels:
    """Channel representations cut to one choice of columns, and a count of the work done on them."""

    def __init__(self, target: Target, gate_set: GateSet, seed: int) -> None:
        self.target, self.paulis, self.seed, self.work = target, target.paulis, seed, 0
        self.real = "s" not in gate_set.gates
        self.planes = 1 if {"t", "ch", "f"}.isdisjoint(gate_set.gates) else 2
        paulis, first = target.paulis, [*target.observables, *[0] * target.is_partial]
        self.order = np.argsort(hash64(np.arange(paulis.count) + seed * paulis.count))
        others = self.order[(self.order & ~target.observables.sum() == 0) & ~np.isin(self.order, [0, *first])]
        self.columns = np.resize([*first, *others[paulis.ys(others) % 2 * self.real == 0]], COLUMNS)

    def of(self, pair: Array) -> Array | None:
        """The channel of a pair of embeddings, unless its exponent is too large to hold."""
        self.work += 40 * self.planes * self.paulis.count + 20_000
        pair = pair[: self.planes]
        adjoints = pair.conj().swapaxes(1, 2)
        images = pair @ np.stack([self.paulis.times(p, adjoints) for p in self.columns])
        both = self.paulis.coefficients(images.reshape(-1, *pair.shape[1:])).reshape(COLUMNS, self.planes, -1)
        first, second = both[:, 0].T, both[:, -1].T
        scaled = np.stack([(first + second) / 2, (first - second) / 8**0.5][: self.planes])
        scaled *= 2 ** (FRACTION_BITS - _MARGIN + len(self.target.zero))
        if np.abs(scaled - scaled.round()).max() > 1e-3:
            return None
        return np.ascontiguousarray(scaled.round(), dtype=np.int32) << _MARGIN

    def _apply(self, beam: Array, parents: Array, moves: Array, room: int) -> tuple[Array, Array]:
        self.work += len(moves) * self.planes * self.paulis.count + 2_000
        children = np.empty((room, *beam.shape[1:]), dtype=np.int32)
        summary = np.zeros((len(moves), 4, COLUMNS), dtype=np.int32)
        parents, moves = np.ascontiguousarray(parents), np.ascontiguousarray(moves)
        if room < len(moves) and self.planes == 2 and (moves[:, 0] == T).all():
            summarise_turns(beam, parents, moves, self.paulis.qubits, self.paulis.ones, summary)
        else:
            apply_moves(beam, parents, moves, self.paulis.qubits, self.paulis.ones, children, summary)
        return children, summary

    def children(self, beam: Array, parents: Array, moves: Array) -> Array:
        """The channels after these moves."""
        return self._apply(beam, parents, moves, len(moves))[0]

    def scores(self, beam: Array, parents: Array, moves: Array) -> tuple[Array, Array]:
        """A score after each move, which is 0 only for a Clifford operator, and a hash that Clifford operators keep.

        The score is the columns' mean exponent, in thousandths. The number of terms in each column breaks ties.
        """
        summary = self._apply(beam, parents, moves, 1)[1]
        bits = summary[:, :2] | 1 << FRACTION_BITS
        valuations = np.frexp(bits & -bits)[1] - 1
        exponents = 2 * FRACTION_BITS - np.minimum(2 * valuations[:, 0], 2 * valuations[:, 1] + 1)
        spread = np.log2(summary[:, 2].clip(1)) - len(self.target.zero)
        sizes = 500 * exponents + np.rint(200 * spread).astype(np.int64)
        return sizes.mean(axis=1), hash64((sizes << 20 | summary[:, 2]) << 24 ^ summary[:, 3, :1]).sum(axis=1)

    def tableau(self, channel: Array) -> Array:
        """The tableau of U†, where U is a Clifford operator that agrees with this channel."""
        terms = [np.flatnonzero(np.concatenate([column, -column]) > 0) for column in channel[0].T]
        given = len(self.target.observables)
        return complete(self.target, terms[given], terms[:given], self.real, self.seed)
