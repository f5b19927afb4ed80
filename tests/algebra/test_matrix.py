import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA, ONE, SQRT2, ZERO, Number

coordinate = st.integers(-9, 9) | st.integers(-(2**70), 2**70) | st.sampled_from([2**22 - 1, 1 - 2**22])
entries = st.builds(Number, coordinate, coordinate, coordinate, coordinate, st.sampled_from([1, 2, 3, 2**80]))
grids = st.lists(st.lists(entries, min_size=2, max_size=2), min_size=2, max_size=2)


@given(grids, grids)
def test_products_are_exact_at_any_size_of_entry(a, b):
    expected = [[sum((a[i][k] * b[k][j] for k in range(2)), ZERO) for j in range(2)] for i in range(2)]
    assert (Matrix.from_rows(a) @ Matrix.from_rows(b)).rows() == expected
    assert Matrix.from_rows(a).kron(Matrix.from_rows(b))[1, 2] == a[0][1] * b[1][0]
    assert Matrix.from_rows(a).adjoint()[0, 1] == a[1][0].conjugate()


def test_sparse_products():
    shift = Matrix.permutation([(j + 1) % 64 for j in range(64)])
    assert shift @ shift == Matrix.permutation([(j + 2) % 64 for j in range(64)])


def test_exponent():
    exponents = [Matrix.from_rows([[OMEGA * SQRT2**-k]]).exponent() for k in (0, 1, 2, 3, 201)]
    assert exponents == [0, 1, 2, 3, 201]
    assert Matrix.from_rows([[ONE / 3]]).exponent() is None


def test_unitarity_faults_name_the_columns():
    assert Matrix.from_rows([[0, OMEGA], [1, 0]]).unitarity_fault() is None
    assert Matrix.from_rows([[1, 0], [0, 2]]).unitarity_fault() == "column 1 has squared length 4, not 1"
    assert Matrix.from_rows([[1, 1], [0, 0]]).unitarity_fault().startswith("columns 0 and 1 are not orthogonal")


def test_ratio():
    flip = Matrix.permutation([1, 0])
    assert (flip * OMEGA).ratio(flip) == OMEGA
    assert Matrix.identity(2).ratio(flip) is None


def test_floats_of_entries_whose_parts_overflow_a_float():
    assert np.allclose(Matrix.from_rows([[Number(2**2000 + 1, denominator=2**2001)]]).to_complex(), 0.5)
