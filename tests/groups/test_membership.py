from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA_POWERS, ONE, SQRT2, ZERO, Number
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.operands import Unitary
from certsynth.groups.membership import groups_holding, holds, matrix_of, minimal, misfits
from tests.groups.strategies import gate_sets, products, unitaries


def names(groups):
    return [group.name for group in groups]


@given(gate_sets, st.data())
def test_a_group_holds_its_circuits(gate_set, data):
    assert holds(gate_set, data.draw(products(gate_set, 3)))


@given(unitaries(), st.integers(0, 7))
def test_membership_agrees_with_the_definition_entry_by_entry(unitary, power):
    entries = {entry * OMEGA_POWERS[power] for row in unitary.matrix.rows() for entry in row}
    for group in GATE_SETS.values():
        scales = [ONE, SQRT2] if group.with_root else [ONE]
        expected = any(all(entry * scale in group.ring for entry in entries) for scale in scales)
        expected &= group.name != "classical" or entries <= {ZERO, ONE}
        assert (not misfits(group, unitary.matrix, power)) == expected


@pytest.mark.parametrize(
    ("unitary", "expected"),
    [
        (Unitary(matrix_of("ccx")), ["classical"]),
        (Unitary(matrix_of("h")), ["super-integral"]),
        (Unitary(matrix_of("ch")), ["real"]),
        (Unitary(matrix_of("f")), ["imaginary"]),
        (Unitary(Matrix.identity(2), Fraction(1, 4)), ["monomial-omega", "super-gaussian"]),
        (Unitary(matrix_of("h"), Fraction(1, 2)), ["imaginary", "super-gaussian"]),
        (Unitary(Matrix.permutation([1, 2, 0]), Fraction(1)), ["signed"]),
        (Unitary(matrix_of("x"), Fraction(1, 8)), []),
    ],
)
def test_minimal_groups(unitary, expected):
    assert names(minimal(groups_holding(unitary))) == expected


def test_a_phase_may_be_dropped():
    found = groups_holding(Unitary(matrix_of("h"), Fraction(1, 8)), up_to_phase=True)
    assert names(minimal(found)) == ["super-integral", "imaginary", "gaussian"]


@pytest.mark.parametrize("denominator", [5, 3 << 70, 3**50])
def test_an_odd_denominator_is_found_at_its_own_entry(denominator):
    matrix = Matrix.from_rows([[Number(0), Number(0)], [Number(1, denominator=denominator), Number(0)]])
    assert misfits(GATE_SETS["clifford-t"], matrix) == ((1, 0),)
