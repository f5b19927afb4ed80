"""Between the paper's qubit order and Qiskit's."""

from certsynth.circuits.operands import Unitary
from certsynth.errors import InputError


def reverse_qubits(unitary: Unitary) -> Unitary:
    dimension = unitary.matrix.dimension
    if dimension & (dimension - 1):
        raise InputError(f"a matrix of dimension {dimension} has no qubits, so it cannot be little-endian")
    order = [int(f"{j:0{unitary.qubits}b}"[::-1], 2) for j in range(dimension)]
    return Unitary(unitary.matrix.select(order, order), unitary.phase)
