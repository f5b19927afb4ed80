"""The exact matrices of gates and circuits."""

from collections.abc import Iterable
from functools import cache

import numpy as np

from certsynth.algebra.matrix import Integers, Matrix
from certsynth.algebra.number import IMAGINARY_UNIT, OMEGA, ONE, SQRT2
from certsynth.circuits.gates import Gate, LevelOp, Operation, adjoint_name, inverse
from certsynth.circuits.operands import Operand, Unitary
from certsynth.limits import DEFAULT_LIMITS, Limits, require_within

_I = IMAGINARY_UNIT
_H = Matrix.from_rows([[1, 1], [1, -1]]) * SQRT2.inverse()
_MATRICES = {
    "neg": Matrix.from_rows([[-1]]),
    "i": Matrix.from_rows([[_I]]),
    "omega": Matrix.from_rows([[OMEGA]]),
    "x": Matrix.permutation([1, 0]),
    "y": Matrix.from_rows([[0, -_I], [_I, 0]]),
    "z": Matrix.from_rows([[1, 0], [0, -1]]),
    "s": Matrix.from_rows([[1, 0], [0, _I]]),
    "t": Matrix.from_rows([[1, 0], [0, OMEGA]]),
    "h": _H,
    "wh": _H * OMEGA,
    "sx": Matrix.from_rows([[ONE + _I, ONE - _I], [ONE - _I, ONE + _I]]) * (ONE / 2),
    "f": Matrix.from_rows([[_I * SQRT2 + 1, 1], [1, _I * SQRT2 - 1]]) * (ONE / 2),
    "hh": _H.kron(_H),
    "swap": Matrix.permutation([0, 2, 1, 3]),
}


@cache
def gate_matrix(name: str) -> Matrix:
    """The matrix of an uncontrolled gate."""
    return _MATRICES[name] if name in _MATRICES else _MATRICES[adjoint_name(name)].adjoint()


@cache
def _terms(name: str) -> list[tuple[int, int, int, int]]:
    """The gate's numerator as (power of ω, row, column, coefficient)."""
    planes = gate_matrix(name).planes
    return [(k, row, column, int(planes[k, row, column])) for k, row, column in np.argwhere(planes).tolist()]


def level_groups(operation: Operation, dimension: int) -> Integers:
    """The levels that an operation mixes: one column for each copy of its gate, one row for each row of that gate."""
    if isinstance(operation, LevelOp):
        return np.array(operation.levels)[:, None] if operation.levels else np.arange(dimension).reshape(-1, 2).T
    ones = sum(dimension >> (w + 1) for w in operation.controls)
    touched = sum(dimension >> (w + 1) for w in operation.wires)
    offsets = [0]
    for w in operation.targets:
        offsets = [offset + bit for offset in offsets for bit in (0, dimension >> (w + 1))]
    return np.asarray(np.array(offsets)[:, None] + np.flatnonzero(np.arange(dimension) & touched == ones))


def mix_rows(name: str, old: Integers, transposed: bool = False) -> Integers:
    """The gate's numerator, or its transpose, times `old`, whose first two axes are the power of ω and the row."""
    new = np.zeros_like(old)
    for k, row, column, coefficient in _terms(name):
        to, source = (column, row) if transposed else (row, column)
        new[k:, to] += coefficient * old[: 4 - k, source]
        new[:k, to] -= coefficient * old[4 - k :, source]
    return new


def apply(operations: Iterable[Operation], matrix: Matrix) -> Matrix:
    """G_m ⋯ G_1 · matrix, for the operations G_1, …, G_m."""
    for operation in operations:
        groups = level_groups(operation, matrix.dimension)
        scale = gate_matrix(operation.name).denominator
        planes = matrix.planes * scale
        planes[:, groups] = mix_rows(operation.name, matrix.planes[:, groups])
        matrix = Matrix(planes, matrix.denominator * scale)
    return matrix


def apply_right(matrix: Matrix, operations: Iterable[Operation]) -> Matrix:
    """matrix · G_m ⋯ G_1, for the operations G_1, …, G_m."""
    return apply(inverse(operations), matrix.adjoint()).adjoint()


def circuit_matrix(gates: Iterable[Gate], qubits: int) -> Matrix:
    return apply(gates, Matrix.identity(1 << qubits))


def body_matrix(operand: Operand, limits: Limits = DEFAULT_LIMITS) -> Matrix:
    """The operand's matrix, without its global phase."""
    if isinstance(operand, Unitary):
        return operand.matrix
    require_within(limits, "matrix_qubits", operand.qubits, f"a matrix on {operand.qubits} qubits")
    return circuit_matrix(operand.gates, operand.qubits)
