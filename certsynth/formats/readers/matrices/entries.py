"""From the text of a matrix's cells to an exact unitary."""

import re
from collections.abc import Callable
from fractions import Fraction
from math import lcm, log10

import numpy as np

from certsynth.algebra.matrix import Integers, Matrix
from certsynth.algebra.number import Number
from certsynth.algebra.rings import D_OMEGA
from certsynth.circuits.operands import Unitary
from certsynth.errors import InputError
from certsynth.formats.readers.loaded import OutsideRingError
from certsynth.formats.readers.matrices.floats import recover_unitary
from certsynth.formats.readers.matrices.grid import Grid
from certsynth.formats.readers.matrices.permutations import read_permutation
from certsynth.formats.readers.matrices.shapes import (
    as_column,
    is_allowed,
    is_permutation,
    not_unitary,
    require_shape,
    single_list,
)
from certsynth.formats.readers.scalars.cyclotomic import Cyclotomic, NotExactError
from certsynth.formats.readers.scalars.decimals import approximate, has_decimal, require_not_tiny, uncertainties
from certsynth.formats.readers.scalars.evaluate import evaluate
from certsynth.formats.readers.scalars.expressions import Expression
from certsynth.formats.readers.scalars.notation import CONSTANTS, parse_entry
from certsynth.formats.readers.text import at, counted, placed, shown
from certsynth.limits import Limits, require_within

_WRAPPER = re.compile(
    r"(?:\b[a-z]+\.)?\b(?:(?:immutable|mutable)?(?:dense)?matrix(?:form)?|array|operator|statevector|sym|mat)\s*(?=[(\[]\s*\Z)",
    re.I,
)
_OPTIONS = re.compile(r",\s*(?:dtype\s*=\s*[\w.]+|(?:input_|output_)?dims\s*=\s*\([0-9, ]*\))|//\s*matrixform", re.I)
_TRANSPOSED = re.compile(r"\A\s*(?:\^\s*(?:T\b|\\top\b|\{\s*(?:T|\\top)\s*\})|ᵀ|\.T\b|\.')", re.I)
_STATEVECTOR = re.compile(r"statevector\s*\(\s*\Z", re.I)
_EITHER = 'read the list as a permutation; for the state with these amplitudes, write {"state": [...]}'
_PROOF_BUDGET = 200_000  # Products of terms spent on proving that a matrix outside the ring is unitary.


def require_dimension(dimension: int, limits: Limits) -> None:
    qubits = (dimension - 1).bit_length()
    require_within(limits, "matrix_qubits", qubits, f"a matrix on {qubits} qubits")


def require_unitary(unitary: Unitary) -> Unitary:
    rows, columns = unitary.matrix.shape
    if not is_allowed(rows, columns):
        raise InputError(f"the matrix is not square: it has {counted(rows, 'row')} and {counted(columns, 'column')}")
    if fault := unitary.matrix.unitarity_fault():
        raise InputError(f"{not_unitary(columns, rows)}: {fault if len(fault) < 300 else fault[:300] + '...'}")
    return unitary


def read_grid(grid: Grid, limits: Limits) -> tuple[Unitary, tuple[str, ...]]:
    """The unitary or isometry, and notes for the user. A single row or column is a permutation or a state."""
    if not any(row.cells for row in grid.rows):
        raise InputError("the matrix is empty")
    cells = single_list(grid)
    if cells and len(grid.rows) == 1 and _TRANSPOSED.search(grid.after):
        grid = grid._replace(after=_TRANSPOSED.sub("", grid.after, count=1), kind="state")
    elif cells and _STATEVECTOR.search(grid.before[-400:]):
        grid = grid._replace(kind="state")
    factor = _factor(grid, limits)
    if cells and factor == (("number", "1"),) and is_permutation(cells, grid.kind):
        require_dimension(len(cells), limits)
        unitary, notes = read_permutation([int(cell) for cell in cells])
        return unitary, grid.notes + notes + (_EITHER,) * (sorted(cells) == ["0", "1"] and not grid.kind)
    if cells:
        grid = as_column(grid)
    elif grid.kind == "state":
        raise InputError("a state is one list of 2^n amplitudes")
    require_dimension(len(grid.rows), limits)
    require_shape(grid)
    unitary, notes = _Entries(grid, factor, limits).unitary()
    return unitary, grid.notes + notes


def _factor(grid: Grid, limits: Limits) -> Expression:
    """The scalar that the text around the matrix multiplies it by."""
    before = _WRAPPER.sub("", grid.before[-400:]).strip()
    before = grid.before[:-400] + before
    after = _OPTIONS.sub("", grid.after).strip().rstrip(";").replace("./", "/").replace(".*", "*")
    while before.endswith(("(", "[")) and after.startswith((")", "]")):
        before, after = before[:-1].rstrip(), after[1:].lstrip()
    before = before.removesuffix(".*").removesuffix("*")
    sign = before in ("", "-", "+") or before.endswith("(")
    with at(f"cannot read the text around the matrix, {shown(f'{grid.before} ... {grid.after}')}"):
        # With a name in the matrix's place, it can be checked that the matrix is only ever scaled.
        expression = parse_entry(f"{before}{'' if sign else '*'} 1.0e0000 {after}", limits)
        mark = ("number", "1.0e0000")
        holds: list[bool] = []
        for step in expression:
            if step[0] in ("number", "name"):
                holds.append(step == mark)
            elif step[0] != "neg":
                right, left = holds.pop(), step[0] != "call" and holds.pop()
                if (right and step[0] != "*") or (left and step[0] not in "*/"):
                    raise InputError("the matrix may only be multiplied or divided by a number")
                holds.append(left or right)
    return tuple(("number", "1") if step == mark else step for step in expression)


class _Entries:
    """The distinct cells of a grid, each read once, and where they stand."""

    def __init__(self, grid: Grid, factor: Expression, limits: Limits) -> None:
        index: dict[str, int] = {}
        self.layout: Integers = np.array([[index.setdefault(c, len(index)) for c in row.cells] for row in grid.rows])
        self.texts = list(index)
        self.grid, self.factor, self.limits = grid, factor, limits
        self.expressions: list[Expression] = []
        self._each(lambda k: self.expressions.append(parse_entry(self.texts[k], limits)))

    def unitary(self) -> tuple[Unitary, tuple[str, ...]]:
        if not any(map(has_decimal, [self.factor, *self.expressions])):
            return self._exact(), ()
        values = np.zeros(len(self.texts), dtype=complex)
        self._each(lambda k: values.put(k, approximate(self.expressions[k])))
        with at("the factor of the matrix"):
            scale = approximate(self.factor)
        with np.errstate(all="ignore"):
            matrix = values[self.layout] * scale
            plausible = np.abs(np.linalg.norm(matrix, axis=0) - 1).max() < 1e-14
        *errors, scale_error = uncertainties([*self.expressions, self.factor], self.limits)
        if plausible and len(self.texts) < 1000:
            try:
                return self._exact(), (
                    "took the floating-point entries as exact: as written, they are exactly unitary",
                )
            except OutsideRingError as error:
                if error.unitary:
                    raise
            except InputError:
                pass  # The decimals are rounded.
        self._each(lambda k: require_not_tiny(self.expressions[k], self.limits))
        with np.errstate(all="ignore"):
            spread = np.array(errors) * abs(scale) + np.abs(values) * scale_error
        unitary, note = recover_unitary(matrix, np.minimum(spread, 1)[self.layout], self.grid.place)
        return unitary, (note,)

    def _place(self, k: int) -> str:
        return self.grid.place(*np.argwhere(self.layout == k)[0])

    def _each(self, action: Callable[[int], object]) -> None:
        for k, text in enumerate(self.texts):
            try:
                action(k)
            except InputError as error:
                raise placed(error, f"{self._place(k)}: cannot read {shown(text)}") from None

    def _exact(self) -> Unitary:
        with at("the factor of the matrix"):
            scale = evaluate(self.factor, CONSTANTS, self.limits).algebraic()
        values: list[Cyclotomic] = []
        self._each(lambda k: values.append(evaluate(self.expressions[k], CONSTANTS, self.limits).algebraic() * scale))
        pivot = next(filter(None, values), Cyclotomic.of(0))
        _, phase = pivot.split() or (None, Fraction(0))
        turn = Cyclotomic.root(-phase)
        numbers = [(value * turn if phase else value).number() for value in values]
        if None in numbers:
            raise self._outside(values, pivot, numbers.index(None))
        table = _table([number for number in numbers if number is not None], self.limits)
        return require_unitary(Unitary(Matrix(table.planes[:, 0, self.layout], table.denominator), phase))

    def _outside(self, values: list[Cyclotomic], pivot: Cyclotomic, k: int) -> InputError:
        """A global phase cancels in x · conj(y), so one such product outside the ring rules out every phase."""
        conjugate = pivot.conjugate()
        products = ((value * conjugate).number() for value in values)
        entry = self._place(k) + f": the entry {shown(self.texts[k])}" * (not self.grid.kets)
        entry += "" if self.factor == (("number", "1"),) else ", times the matrix's factor,"
        if all(product is not None and product in D_OMEGA for product in products):
            return InputError(f"{entry} has a phase that is no rational multiple of pi; divide the matrix by it")
        message = f"{entry} lies outside the ring Z[1/√2, i], and no global phase brings the whole matrix into it"
        return OutsideRingError(message, _proves_unitary(values, self.layout))


def _table(numbers: list[Number], limits: Limits) -> Matrix:
    """The numbers as one row. Many small denominators can have a huge common multiple."""
    denominator = 1
    for number in numbers:
        denominator = lcm(denominator, number.denominator)
        require_within(
            limits, "digits", int(denominator.bit_length() * log10(2)), "the number of digits of the denominator"
        )
    return Matrix.from_rows([numbers])


def _proves_unitary(values: list[Cyclotomic], layout: Integers) -> bool:
    """Whether the columns were proved orthonormal. A proof that would be long is not attempted."""
    weights = np.array([len(value.terms) for value in values])[layout]
    if (weights.sum(axis=1) ** 2).sum() > _PROOF_BUDGET:
        return False
    gram = {(j, j): Cyclotomic.of(-1) for j in range(layout.shape[1])}
    try:
        for row, weight in zip(layout, weights, strict=True):
            present = [(j, values[row[j]]) for j in np.flatnonzero(weight).tolist()]
            for position, (j, x) in enumerate(present):
                conjugate = x.conjugate()
                for k, y in present[position:]:
                    gram[j, k] = gram.get((j, k), Cyclotomic.of(0)) + conjugate * y
    except NotExactError:
        return False
    return not any(gram.values())
