import numpy as np
import pytest
from hypothesis import given

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import gate
from certsynth.circuits.simulate import circuit_matrix
from certsynth.errors import InternalError
from certsynth.groups.determinant import determinant_power, determinant_step
from tests.groups.strategies import unitaries


@given(unitaries())
def test_it_agrees_with_floating_point(unitary):
    power = determinant_power(unitary.matrix)
    assert np.linalg.det(unitary.matrix.to_complex()) == pytest.approx(np.exp(1j * np.pi * power / 4))


def test_huge_entries():
    matrix = circuit_matrix([gate("h", 0), gate("t", 0)] * 401, 1)
    assert matrix.planes.dtype == object
    assert determinant_power(matrix) == 5 * 401 % 8


def test_a_singular_matrix_is_a_bug():
    with pytest.raises(InternalError, match="not a unitary"):
        determinant_power(Matrix.from_rows([[1, 1], [1, 1]]))


@pytest.mark.parametrize(
    ("name", "steps"), [("clifford-t", [1, 2, 4, 8]), ("gaussian", [2, 4, 4, 8]), ("imaginary", [4, 4, 4, 8])]
)
def test_the_determinants_of_circuits_on_one_to_four_qubits(name, steps):
    assert [determinant_step(GATE_SETS[name], qubits) for qubits in (1, 2, 3, 4)] == steps
