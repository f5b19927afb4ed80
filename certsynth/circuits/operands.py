"""The two ways to give a unitary: as a circuit, or as a matrix. Either may carry a global phase e^{iπ·phase}."""

from dataclasses import dataclass
from fractions import Fraction

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.phase import NO_PHASE
from certsynth.circuits.gates import Gate


@dataclass(frozen=True)
class Circuit:
    qubits: int
    gates: tuple[Gate, ...]
    phase: Fraction = NO_PHASE


@dataclass(frozen=True)
class Unitary:
    matrix: Matrix
    phase: Fraction = NO_PHASE

    @property
    def qubits(self) -> int:
        """n if the dimension is 2^n, and 0 if it is no power of two."""
        dimension = self.matrix.dimension
        return 0 if dimension & (dimension - 1) else dimension.bit_length() - 1


Operand = Circuit | Unitary
