"""The numbers of an identity file: integers for wires and powers, multiples of π for angles, and scalars."""

from fractions import Fraction
from math import isqrt
from typing import NamedTuple

from certsynth.algebra.number import IMAGINARY_UNIT, ONE, SQRT2, ZERO, Number
from certsynth.errors import InputError
from certsynth.limits import Limits, require_within


class Quantity(NamedTuple):
    """number · π^pi"""

    number: Number
    pi: int = 0

    def __str__(self) -> str:
        text = f"({self.number})*pi" + f"^{self.pi}" * (self.pi != 1) if self.pi else str(self.number)
        return text if len(text) < 60 else f"{text[:57]}..."

    def plus(self, other: "Quantity") -> "Quantity":
        if self.pi != other.pi and self.number and other.number:
            raise InputError(f"cannot add {self} and {other} exactly")
        return Quantity(self.number + other.number, self.pi if self.number else other.pi)

    def times(self, other: "Quantity") -> "Quantity":
        return Quantity(self.number * other.number, self.pi + other.pi)

    def power(self, exponent: int, limits: Limits) -> "Quantity":
        if exponent < 0 and not self.number:
            raise InputError("division by zero")
        is_irrational = any(self.number.coordinates[1:])  # Then its inverse has a norm, of four times the digits.
        self.require_size(limits, max(abs(exponent), 4 * (exponent < 0 and is_irrational)))
        return Quantity(self.number**exponent, self.pi * exponent)

    def require_size(self, limits: Limits, exponent: int = 1) -> None:
        bits = (max(sum(map(abs, self.number.coordinates)), self.number.denominator) - 1).bit_length()
        require_within(limits, "digits", max(bits, abs(self.pi)) * exponent * 3 // 10, "the number of digits")

    def integer(self) -> int:
        value = self._rational(0)
        if value is None or value.denominator != 1:
            raise InputError(f"expected a whole number, found {self}")
        return value.numerator

    def angle(self) -> Fraction:
        """In units of π."""
        if (value := self._rational(1)) is None:
            raise InputError(f"an angle is a rational multiple of pi, such as pi/4, and {self} is none")
        return value

    def exp(self) -> Fraction:
        """The exponential, as a phase."""
        if (value := Quantity(self.number / IMAGINARY_UNIT, self.pi)._rational(1)) is None:
            raise InputError(f"exp takes a rational multiple of i*pi, such as i*pi/8, and {self} is none")
        return value % 2

    def phase(self) -> Fraction:
        power = None if self.pi else self.number.omega_power()
        if power is None:
            raise InputError(f"the scalar {self} is no root of unity; keep a scalar in one bracket: ((1+i)/sqrt(2))*H")
        return Fraction(power, 4)

    def sqrt(self) -> "Quantity":
        square = self.integer()
        for factor, root in ((1, ONE), (2, SQRT2)):
            if square >= 0 and factor * (whole := isqrt(square // factor)) ** 2 == square:
                return Quantity(root * whole)
        raise InputError(f"sqrt takes a square or twice a square, and {self} is neither")

    def _rational(self, pi: int) -> Fraction | None:
        a, *others = self.number.coordinates
        if any(others) or (self.pi != pi and self.number != ZERO):
            return None
        return Fraction(a, self.number.denominator)
