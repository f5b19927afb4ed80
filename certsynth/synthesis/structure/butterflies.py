"""Matrices that come apart like a fast Fourier transform: a diagonal, then one H, halves the nonzero entries."""

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate
from certsynth.circuits.simulate import apply, level_groups
from certsynth.synthesis.structure.diagonal import multilinear, terms

Layer = list[tuple[Gate, ...]]
"""Steps in time order."""


def butterflies(matrix: Matrix, gate_set: GateSet) -> tuple[Layer, Matrix] | None:
    """Steps on the left that make the matrix monomial, and that monomial matrix; or None if it is not of this kind."""
    qubits = matrix.dimension.bit_length() - 1
    mixers = [name for name in ("h", "wh") if name in gate_set.gates]
    steps: Layer = []
    while not matrix.is_monomial():
        layers = (_butterfly(matrix, Gate(name, (wire,)), qubits) for name in mixers for wire in range(qubits))
        if (layer := min(filter(None, layers), key=len, default=None)) is None:
            return None
        steps += layer
        matrix = apply([g for step in layer for g in step], matrix)
    return (steps, matrix) if steps else None


def _butterfly(matrix: Matrix, mixer: Gate, qubits: int) -> Layer | None:
    """It applies where each two rows that the gate mixes agree entry by entry, up to signs and one power of ω."""
    low, high = level_groups(mixer, matrix.dimension)
    twists = np.zeros(matrix.dimension, dtype=np.int64)
    matched = np.zeros(len(low), dtype=bool)
    upper, lower = matrix.planes[:, low], matrix.planes[:, high]
    for power in range(4):
        agree = ((upper == lower).all(axis=0) | (upper == -lower).all(axis=0)).all(axis=1)
        twists[high[agree]], matched = power, matched | agree
        lower = np.stack([-lower[3], *lower[:3]])
    if not matched.all():
        return None
    # A twist counts only modulo 4. Take it negative, so that it undoes the phases of a Fourier transform.
    polynomial = multilinear(twists.tolist(), qubits)
    return [*terms({wires: power % 4 - 4 for wires, power in polynomial.items() if power % 4}), (mixer,)]
