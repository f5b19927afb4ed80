import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA_POWERS
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import apply, circuit_matrix
from certsynth.synthesis.reduction.workspace import Workspace
from certsynth.synthesis.structure.diagonal import diagonal_factors
from certsynth.synthesis.structure.permutation import permutation_recipes
from certsynth.synthesis.structure.tensor import split
from tests.oracles import circuits


@given(st.permutations(range(16)))
@settings(max_examples=10)
def test_every_permutation_recipe_is_right(images):
    for recipe in permutation_recipes(images, 4):
        work = Workspace(Matrix.permutation(images))
        for side, operations in recipe:
            work.apply(side, operations)
        assert work.matrix() == Matrix.identity(16)


def test_an_affine_map_needs_no_toffoli():
    matrix = circuit_matrix([gate("cx", 0, 3), gate("x", 1), gate("cx", 3, 1), gate("cx", 1, 0), gate("cx", 2, 3)], 4)
    shortest = min(permutation_recipes(matrix.support().argmax(axis=0).tolist(), 4), key=len)
    assert all(isinstance(op, Gate) and len(op.controls) < 2 for _, step in shortest for op in step)


@given(st.lists(st.integers(0, 7), min_size=8, max_size=8))
def test_every_diagonal_factorization_is_right(f):
    expected = Matrix.from_rows([[OMEGA_POWERS[f[r]] * (r == c) for c in range(8)] for r in range(8)])
    for factors in diagonal_factors(f, 3, GATE_SETS["clifford-t"]):
        assert apply([op for factor in factors for op in factor], Matrix.identity(8)) == expected


@pytest.mark.parametrize("name", ["real", "imaginary", "gaussian", "clifford-t"])
@given(data=st.data())
@settings(max_examples=8)
def test_interleaved_tensor_products_split(name, data):
    a, b = (data.draw(circuits(GATE_SETS[name], 2, 60)) for _ in range(2))
    matrix = circuit_matrix([*(g.on([0, 2]) for g in a), *(g.on([1, 3]) for g in b)], 4)
    first, second = split(matrix, GATE_SETS[name])
    wires = first.wires + second.wires
    order = [sum((x >> (3 - k) & 1) << (3 - wire) for k, wire in enumerate(wires)) for x in range(16)]
    assert first.matrix.kron(second.matrix) == matrix.select(order, order)
    assert first.matrix.unitarity_fault() is None


def test_factors_must_stay_in_the_group():
    matrix = circuit_matrix([gate("hh", 0, 1)], 2)
    assert split(matrix, GATE_SETS["integral"]) is None
    assert split(matrix, GATE_SETS["real"]) is not None
    assert split(circuit_matrix([gate("cx", 0, 1)], 2), GATE_SETS["real"]) is None
