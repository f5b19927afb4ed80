"""Recovering an exact unitary from floating-point entries. Floats only propose it: exact unitarity is required."""

import math
from collections.abc import Callable, Iterator
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import IMAGINARY_UNIT, SQRT2, Number
from certsynth.algebra.phase import describe_phase
from certsynth.circuits.operands import Unitary
from certsynth.errors import InputError
from certsynth.formats.readers.matrices.shapes import is_allowed, not_unitary

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]

_LEAST_NOISE, _MOST_NOISE = 4e-15, 4e-13
_ROOT = math.sqrt(2)
_PHASES = sorted({Fraction(j, m) for m in (128, 24) for j in range(m // 4)}, key=lambda r: (r.denominator, r))


def recover_unitary(
    values: Complexes, errors: Reals | float, place: Callable[[int, int], str], noise: float = 0
) -> tuple[Unitary, str]:
    """The exact unitary that lies within `errors` of the values, and a note for the user.

    `noise` is the size below which a part may stand for zero; that of doubles is estimated from the matrix.
    """
    fault = not_unitary(values.shape[1], len(values))
    if not (np.abs(values) < 2).all():
        row, column = np.argwhere(~(np.abs(values) < 2))[0]
        raise InputError(f"{place(row, column)}: {fault}: an entry is {values[row, column]:g}")
    defects = np.abs(values.conj().T @ values - np.eye(values.shape[1]))
    # Rounding errors spoil unitarity, and a small rotation does not: so the defect tells how far to trust the digits.
    noise = max(noise, min(_LEAST_NOISE + 4 * float(defects.max()), _MOST_NOISE))
    tolerances = np.broadcast_to(errors, values.shape) + noise
    tolerance = float(tolerances.max())
    _require_nearly_unitary(defects, 4 * tolerance * math.sqrt(len(values)), fault)
    exponent = max(math.floor(math.log2(1 / (8 * tolerance))), 0)
    misfit = None
    for matrix, phase in _candidates(values, tolerance, exponent):
        exact = matrix.to_complex() * np.exp(1j * np.pi * float(phase))
        wrong = _misfits(values.real, exact.real, tolerances, noise) | _misfits(
            values.imag, exact.imag, tolerances, noise
        )
        if not wrong.any() and matrix.unitarity_fault() is None:
            factor = f", with the global phase {describe_phase(phase)}" if phase else ""
            what = {1: "exact state", len(values): "exactly unitary matrix"}.get(values.shape[1], "exact isometry")
            moved = f" by more than {most:.0e}" if (most := np.abs(values - exact).max()) else ""
            return Unitary(matrix, phase), f"recovered an {what} from floating point{factor}; no entry moved{moved}"
        if misfit is None:
            misfit = np.argwhere(wrong)
    where = f"{place(*misfit[0])}: " if misfit is not None and len(misfit) else ""
    raise InputError(
        f"{where}the floating-point entries do not determine an exact unitary: none over Z[1/√2, i] that their "
        f"precision could single out lies within {tolerance:.0e}; give exact entries, such as 1/sqrt(2), or more digits"
    )


def recover_array(array: NDArray[Any]) -> tuple[Unitary, str]:
    """The same for a numpy matrix, whose type gives its precision."""
    if array.ndim != 2 or not is_allowed(*array.shape):
        raise InputError(f"the matrix is not square: its shape is {array.shape}")
    epsilon = float(np.finfo(array.dtype).eps) if array.dtype.kind in "fc" else 0
    with np.errstate(all="ignore"):
        values = array.astype(complex)
    return recover_unitary(values, 0, lambda row, column: f"row {row}, column {column}", 8 * epsilon)


def recover_up_to_phase(values: Complexes, tolerance: float) -> tuple[Matrix, float] | None:
    """An exact unitary and any phase, in radians, whose product is within `tolerance` of a unitary's values.

    The determinant of a unitary over the ring is a power of ω, which leaves one phase to try for each row.
    """
    size, exponent = len(values), max(math.floor(math.log2(1 / (16 * tolerance))), 0)
    nonzero = values.ravel()[np.argsort(-np.abs(values.ravel()), kind="stable")[: 16 * size : max(size // 4, 1)]]
    first = float(np.angle(np.linalg.det(values))) / size
    for radians in (first + k * math.pi / (4 * size) for k in range(size)):
        for part in (nonzero[None, :], values):
            turned = part * np.exp(-1j * radians)
            matrix = _round(turned, tolerance, exponent)
            if np.abs(matrix.to_complex() - turned).max() > tolerance:
                break
        else:
            if matrix.unitarity_fault() is None:
                return matrix, radians
    return None


def _require_nearly_unitary(defects: Reals, bound: float, opening: str) -> None:
    if defects.max() > max(bound, 1e-6):
        j, k = np.argwhere(defects > max(bound, 1e-6))[0]
        fault = f"the squared length of column {j} differs from 1" if j == k else f"columns {j} and {k} overlap"
        raise InputError(f"{opening}: {fault} by {defects[j, k]:.2g}")


def _misfits(given: Reals, exact: Reals, tolerances: Reals, noise: float) -> NDArray[np.bool_]:
    """Where a part is out of tolerance, or is visibly nonzero and would become zero."""
    return np.asarray((np.abs(given - exact) > tolerances) | ((np.abs(exact) < noise) & (np.abs(given) > 2 * noise)))


def _candidates(values: Complexes, tolerance: float, exponent: int) -> Iterator[tuple[Matrix, Fraction]]:
    """Matrices to try, simplest first. A phase is tried only if the precision tells it well from its neighbours."""
    yield _round(values, tolerance, exponent), Fraction(0)
    sample = values.ravel()[np.flatnonzero(values)[:64]][None, :]
    for phase in _PHASES[1:]:
        if tolerance * phase.denominator < 0.02 and sample.size:
            turn = np.exp(-1j * np.pi * float(phase))
            rounding = (tolerance * _ROOT, max(exponent - 1, 0))
            if np.abs(_round(sample * turn, *rounding).to_complex() - sample * turn).max() < 2 * tolerance:
                yield _round(values * turn, *rounding), phase
    distinct, layout = np.unique(values, return_inverse=True)
    if tolerance < 1e-12 and len(distinct) < 4096:
        rationals = [_rational(x.imag) * IMAGINARY_UNIT + _rational(x.real) for x in distinct.tolist()]
        if math.lcm(*(x.denominator for x in rationals)) <= 10_000:
            table = Matrix.from_rows([rationals])
            yield Matrix(table.planes[:, 0, layout.reshape(values.shape)], table.denominator), Fraction(0)


def _rational(x: float) -> Number:
    return Number.of(Fraction(x).limit_denominator(10_000))


def _round(values: Complexes, tolerance: float, exponent: int) -> Matrix:
    """The matrix near `values` whose real and imaginary parts have the form x = (a + b√2)/√2^exponent, with |x•| ≤ 1.

    The bound holds because the Galois conjugate √2 ↦ −√2 of a unitary is unitary. Two such x differ by at least
    2^−exponent / 2, so at most one is near. Scaling by a power of the unit 1 + √2 widens the narrow window around x and
    narrows the wide one around x•, until plain rounding finds a and b.
    """
    n = max(round(math.log(tolerance) / math.log(_ROOT - 1) / 2), 0)
    scale = (SQRT2 + 1) ** n * SQRT2**exponent
    scaled = values * complex(scale).real / 2
    parts = (scaled.real, scaled.imag, scaled.real / _ROOT, scaled.imag / _ROOT)
    a, c, b, d = (np.rint(part).astype(np.int64) for part in parts)
    # a + b√2 + i(c + d√2), where √2 = ω − ω³ and i√2 = ω + ω³.
    distinct, layout = np.unique(
        np.stack([a, b + d, c, d - b]).reshape(4, -1).T.copy().view("V32"), return_inverse=True
    )
    table = Matrix(distinct.view(np.int64).reshape(-1, 4).T[:, None, :]) * scale.inverse()
    return Matrix(table.planes[:, 0, layout.reshape(values.shape)], table.denominator)
