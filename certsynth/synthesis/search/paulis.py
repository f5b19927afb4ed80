"""Signed Hermitian Pauli operators on n qubits, as integers or arrays of them.

The integer s·4^n + x·2^n + z stands for (−1)^s i^|x∧z| X^x Z^z, where qubit 0 is the highest bit of x and of z.
Without its sign it is an *axis*.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

TOLERANCE = 1e-9
MOST_QUBITS = 6  # For a table with an entry for every Pauli operator.


class Paulis:
    """The Pauli operators on `qubits` qubits."""

    def __init__(self, qubits: int) -> None:
        self.qubits = qubits
        self.count = self.minus = 1 << 2 * qubits
        self.mask = self.count - 1
        self.ones = np.array([k.bit_count() for k in range(1 << qubits)])
        self.generators = np.array([self.on(w, letter) for letter in "XZ" for w in range(qubits)])

    def on(self, wire: int, letter: str) -> int:
        """The operator I, X, Y or Z on one wire."""
        return ((letter in "XY") << self.qubits | (letter in "ZY")) << (self.qubits - 1 - wire)

    def spell(self, letters: str, wires: Sequence[int]) -> int:
        """The operator such as "-ZX" on these wires."""
        axis = sum(self.on(wire, letter) for wire, letter in zip(wires, letters.lstrip("-"), strict=True))
        return axis + self.minus * letters.startswith("-")

    def x(self, p: Any) -> Any:
        return (p & self.mask) >> self.qubits

    def z(self, p: Any) -> Any:
        return p & ((1 << self.qubits) - 1)

    def support(self, p: Any) -> Any:
        """The wires on which p acts, as a bit mask."""
        return self.x(p) | self.z(p)

    def weight(self, p: Any) -> Any:
        return self.ones[self.support(p)]

    def ys(self, p: Any) -> Any:
        """The number of Y factors. The operator is real when it is even."""
        return self.ones[self.x(p) & self.z(p)]

    def anticommute(self, p: Any, q: Any) -> Any:
        return self.ones[self.x(p) & self.z(q) ^ self.z(p) & self.x(q)] & 1

    def patterns(self, axes: Array) -> Array:
        """Every way in which conjugating by a Pauli operator can change the signs of these axes, as rows of bits."""
        places, codes = np.arange(len(axes)), {0}
        for code in (self.anticommute(self.generators[:, None], axes) @ (1 << places)).tolist():
            codes |= {code ^ other for other in codes}
        return np.asarray(np.array(sorted(codes))[:, None] >> places & 1)

    def product(self, p: Any, q: Any) -> Any:
        """PQ if the two commute, and −iPQ if not."""
        power = self.ys(p) + self.ys(q) - self.ys(p ^ q) + 2 * self.ones[self.z(p) & self.x(q)]
        return p ^ q ^ (power >> 1 & 1) * self.minus

    def quarter_turn(self, p: Any, q: Any) -> Any:
        """Q conjugated by the Clifford operator exp(−iπP/4)."""
        return np.where(self.anticommute(p, q), self.product(p, q), q)

    def extend(self, images: Array) -> Array:
        """The image of every signed operator under a Clifford conjugation, given the generators' on the last axis."""
        table = np.zeros((*images.shape[:-1], 1), dtype=np.int64)
        for k in np.argsort(self.generators):
            signs = self.product(self.generators[k], np.arange(table.shape[-1])) & self.minus
            table = np.concatenate([table, self.product(images[..., k, None], table) ^ signs], axis=-1)
        return np.concatenate([table, table ^ self.minus], axis=-1)

    def embedding(self, wires: Sequence[int]) -> tuple[Array, Array]:
        """Tables from each axis to its part on `wires`, and from each signed operator on those wires to one on all."""
        small = paulis_on(len(wires))
        axes, parts = np.arange(self.count), np.arange(2 * small.count)
        down, up = np.zeros_like(axes), parts // small.count * self.minus
        for bit, place in zip(small.generators, [self.on(w, c) for c in "XZ" for w in wires], strict=True):
            down |= (axes & place != 0) * bit
            up |= (parts & bit != 0) * place
        return down, up

    def probe(self) -> list[int]:
        """The columns that determine a multiple of a Pauli operator."""
        return [0, *(1 << k for k in range(self.qubits))]

    def read(self, columns: Array) -> tuple[int, int] | None:
        """The axis P and the k for which these `probe` columns are those of ω^k P, if there are such."""
        x = int(np.abs(columns[:, 0]).argmax())
        entries = columns[np.array(self.probe()) ^ x, range(self.qubits + 1)]
        axis = x << self.qubits | sum(1 << k for k in range(self.qubits) if abs(entries[k + 1] - entries[0]) > 1)
        power = round(np.angle(entries[0]) * 4 / np.pi)
        if np.abs(np.abs(entries) - 1).max() > TOLERANCE:
            return None
        return axis, (power - 2 * int(self.ys(axis))) % 8

    def times(self, p: int, matrix: Array) -> Array:
        """P times a floating-point matrix, or each of a stack of them."""
        rows = np.arange(1 << self.qubits) ^ self.x(p)
        powers = self.ys(p) + 2 * (self.ones[rows & self.z(p)] + p // self.minus)
        return np.asarray(np.array([1, 1j, -1, -1j])[powers % 4, None] * matrix[..., rows, :])

    def coefficients(self, matrices: Array) -> Array:
        """The coefficient of every axis in each of a stack of Hermitian floating-point matrices."""
        levels = np.arange(1 << self.qubits)
        overlaps = self.ones[levels[:, None] & levels]
        sums = matrices[:, levels, levels[:, None] ^ levels] @ (1.0 - 2 * (overlaps & 1))
        return np.asarray((sums * np.array([1, 1j, -1, -1j])[overlaps % 4]).real.reshape(-1, self.count) / len(levels))


@cache
def paulis_on(qubits: int) -> Paulis:
    return Paulis(qubits)
