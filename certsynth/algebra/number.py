"""Elements of the field Q(ω) = Q(i, √2)."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from certsynth.algebra.digits import to_decimal

Coordinates = tuple[int, int, int, int]
"""(a, b, c, d) stands for a + bω + cω² + dω³, an element of Z[ω]."""


def multiply(x: Coordinates, y: Coordinates) -> Coordinates:
    """The product in Z[ω], where ω⁴ = −1."""
    a, b, c, d = x
    e, f, g, h = y
    return (
        a * e - b * h - c * g - d * f,
        a * f + b * e - c * h - d * g,
        a * g + b * f + c * e - d * h,
        a * h + b * g + c * f + d * e,
    )


@dataclass(frozen=True, slots=True, init=False)
class Number:
    """(a + bω + cω² + dω³) / denominator, in lowest terms."""

    coordinates: Coordinates
    denominator: int

    def __init__(self, a: int = 0, b: int = 0, c: int = 0, d: int = 0, denominator: int = 1) -> None:
        if denominator == 0:
            raise ZeroDivisionError("division by zero")
        g = gcd(denominator, a, b, c, d) * (1 if denominator > 0 else -1)
        object.__setattr__(self, "coordinates", (a // g, b // g, c // g, d // g))
        object.__setattr__(self, "denominator", denominator // g)

    @staticmethod
    def of(value: Number | Fraction | int) -> Number:
        return value if isinstance(value, Number) else Number(value.numerator, denominator=value.denominator)

    def __bool__(self) -> bool:
        return any(self.coordinates)

    def __neg__(self) -> Number:
        return self * -1

    def __add__(self, other: Number | int) -> Number:
        other = Number.of(other)
        m, n = self.denominator, other.denominator
        a, b, c, d = (x * n + y * m for x, y in zip(self.coordinates, other.coordinates, strict=True))
        return Number(a, b, c, d, m * n)

    def __sub__(self, other: Number | int) -> Number:
        return self + -other

    def __mul__(self, other: Number | int) -> Number:
        other = Number.of(other)
        return Number(*multiply(self.coordinates, other.coordinates), self.denominator * other.denominator)

    def __truediv__(self, other: Number | int) -> Number:
        return self * Number.of(other).inverse()

    def __pow__(self, exponent: int) -> Number:
        if exponent < 0:
            return self.inverse() ** -exponent
        result = ONE
        for bit in f"{exponent:b}":
            result = result * result * self if bit == "1" else result * result
        return result

    def conjugate(self) -> Number:
        a, b, c, d = self.coordinates
        return Number(a, -d, -c, -b, self.denominator)

    def bullet(self) -> Number:
        """The Galois conjugate √2 ↦ −√2."""
        a, b, c, d = self.coordinates
        return Number(a, -b, c, -d, self.denominator)

    def inverse(self) -> Number:
        """The product of the three other conjugates, over the norm."""
        others = self.conjugate() * self.bullet() * self.conjugate().bullet()
        norm = self * others
        return others * Number(norm.denominator, denominator=norm.coordinates[0])

    def parts(self) -> tuple[Fraction, Fraction, Fraction, Fraction]:
        """The rational coefficients of 1, √2, i and i√2."""
        a, b, c, d = self.coordinates
        n = self.denominator
        return Fraction(a, n), Fraction(b - d, 2 * n), Fraction(c, n), Fraction(b + d, 2 * n)

    def omega_power(self) -> int | None:
        """The k in 0..7 for which this number is ω^k, if there is one."""
        return OMEGA_POWERS.index(self) if self in OMEGA_POWERS else None

    def __complex__(self) -> complex:
        one, root, i, i_root = self.parts()
        return complex(one + root * 2**0.5, i + i_root * 2**0.5)

    def __str__(self) -> str:
        """The spelling of matrix files, such as (1+i*sqrt(2))/2."""
        a, b, c, d = self.coordinates
        g = gcd(2 * self.denominator, 2 * a, b - d, 2 * c, b + d)
        terms = zip((2 * a, b - d, 2 * c, b + d), ("", "sqrt(2)", "i", "i*sqrt(2)"), strict=True)
        spelled = [_term(coefficient // g, symbol) for coefficient, symbol in terms if coefficient]
        top = "".join(spelled).removeprefix("+") or "0"
        if 2 * self.denominator == g:
            return top
        bottom = to_decimal(2 * self.denominator // g)
        return f"({top})/{bottom}" if len(spelled) > 1 else f"{top}/{bottom}"


def _term(coefficient: int, symbol: str) -> str:
    factors = [symbol] if symbol and abs(coefficient) == 1 else [to_decimal(abs(coefficient)), symbol]
    return ("-" if coefficient < 0 else "+") + "*".join(filter(None, factors))


ZERO = Number(0)
ONE = Number(1)
OMEGA = Number(0, 1)
IMAGINARY_UNIT = Number(0, 0, 1)
SQRT2 = Number(0, 1, 0, -1)
OMEGA_POWERS = tuple(OMEGA**k for k in range(8))
