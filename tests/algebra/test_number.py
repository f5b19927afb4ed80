import cmath
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from certsynth.algebra import rings
from certsynth.algebra.digits import from_decimal, to_decimal
from certsynth.algebra.number import IMAGINARY_UNIT, OMEGA, ONE, SQRT2, ZERO, Number
from certsynth.algebra.phase import describe_phase, omega_power

small = st.integers(-50, 50)
numbers = st.builds(Number, small, small, small, small, st.integers(1, 24))


def in_sympy(number):
    omega = (1 + sympy.I) / sympy.sqrt(2)
    return sum(x * omega**k for k, x in enumerate(number.coordinates)) / sympy.Integer(number.denominator)


@given(numbers, numbers, numbers)
def test_field_laws(x, y, z):
    assert (x + y) + z == x + (y + z)
    assert (x * y) * z == x * (y * z)
    assert x * y == y * x
    assert x * (y + z) == x * y + x * z
    assert x - x == ZERO
    assert not x or x * x.inverse() == ONE


@given(numbers, numbers)
def test_conjugations_are_automorphisms(x, y):
    assert (x * y).conjugate() == x.conjugate() * y.conjugate()
    assert (x * y + SQRT2).bullet() == x.bullet() * y.bullet() - SQRT2


@given(numbers, numbers)
def test_sympy_and_floats_agree(x, y):
    assert sympy.expand(in_sympy(x) * in_sympy(y).conjugate() - in_sympy(x * y.conjugate())) == 0
    assert cmath.isclose(complex(x), complex(in_sympy(x)), abs_tol=1e-9)


def test_spelling():
    spelled = [str(x) for x in (ZERO, -ONE, OMEGA, SQRT2 / 2, IMAGINARY_UNIT * SQRT2 - 1, Number(3, denominator=5))]
    assert spelled == ["0", "-1", "(sqrt(2)+i*sqrt(2))/2", "sqrt(2)/2", "-1+i*sqrt(2)", "3/5"]


def test_zero_has_no_inverse():
    with pytest.raises(ZeroDivisionError):
        ZERO.inverse()


@pytest.mark.parametrize(
    ("number", "holders"),
    [
        (-ONE, "Z Z_I Z_OMEGA D D_SQRT2 D_I_SQRT2 D_I D_OMEGA"),
        (ONE / 2, "D D_SQRT2 D_I_SQRT2 D_I D_OMEGA"),
        (IMAGINARY_UNIT, "Z_I Z_OMEGA D_I D_OMEGA"),
        (OMEGA, "Z_OMEGA D_OMEGA"),
        (ONE / SQRT2, "D_SQRT2 D_OMEGA"),
        (IMAGINARY_UNIT / SQRT2, "D_I_SQRT2 D_OMEGA"),
        (ONE / 3, ""),
    ],
)
def test_ring_membership(number, holders):
    found = [name for name, ring in vars(rings).items() if isinstance(ring, rings.Ring) and number in ring]
    assert found == holders.split()


def test_integers_past_the_conversion_limit():
    assert to_decimal(-(10**5000) - 7) == "-1" + "0" * 4999 + "7"
    assert from_decimal(to_decimal(-(3**20_000))) == -(3**20_000)


def test_phases():
    assert [omega_power(Fraction(n, 8)) for n in (0, 1, 2, 14, 16)] == [0, None, 1, 7, 0]
    assert [describe_phase(Fraction(n, 8)) for n in (2, 8, 15, 3)] == ["ω", "-1", "exp(-i*pi/8)", "exp(3*i*pi/8)"]
