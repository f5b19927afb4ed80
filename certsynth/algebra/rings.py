"""The subrings of D[ω] = Z[1/√2, i] that the paper studies (its section 3.1)."""

from dataclasses import dataclass

from certsynth.algebra.number import Number


@dataclass(frozen=True)
class Ring:
    """Z or D = Z[1/2], with some of √2, i and i√2 adjoined. Adjoining all three stands for adjoining ω."""

    name: str
    dyadic: bool
    adjoined: tuple[bool, bool, bool]

    def __contains__(self, number: Number) -> bool:
        n = number.denominator
        if n != 1 and not (self.dyadic and n & (n - 1) == 0):
            return False
        _, b, c, d = number.coordinates
        return all(allowed or not part for part, allowed in zip((b - d, c, b + d), self.adjoined, strict=True))


Z = Ring("Z", False, (False, False, False))
Z_I = Ring("Z[i]", False, (False, True, False))
Z_OMEGA = Ring("Z[ω]", False, (True, True, True))
D = Ring("Z[1/2]", True, (False, False, False))
D_SQRT2 = Ring("Z[1/√2]", True, (True, False, False))
D_I_SQRT2 = Ring("Z[1/(i√2)]", True, (False, False, True))
D_I = Ring("Z[1/2, i]", True, (False, True, False))
D_OMEGA = Ring("Z[1/√2, i]", True, (True, True, True))
