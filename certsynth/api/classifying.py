"""Classifying a unitary from Python."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING

from certsynth.algebra.phase import describe_phase
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.errors import InputError
from certsynth.limits import DEFAULT_LIMITS, Limits
from certsynth.synthesis.options import Options, wire_numbers

if TYPE_CHECKING:
    from certsynth.formats.readers.load import Loaded


@dataclass(frozen=True)
class Classification:
    """Where a unitary stands among the eleven groups. A field that does not apply is None or empty.

    `groups` names every group that holds it, and `minimal` those that include no other of them. `exponent` is the
    least k for which √2^k times the matrix lies over Z[ω]. `needs_ancilla` has "yes" or "no" for each of
    `groups`. `reasons` explains each "yes", and why each other group does not hold it. `notes` says what was done to
    the input, such as dropping its final measurements. `zero` lists the qubits that start in 0, as for a state or an
    isometry. If there are any, there is no `determinant`.
    """

    groups: tuple[str, ...]
    minimal: tuple[str, ...]
    dimension: int | None
    qubits: int | None
    exponent: int | None
    determinant: str | None
    needs_ancilla: Mapping[str, str]
    reasons: Mapping[str, str]
    notes: tuple[str, ...]
    zero: tuple[int, ...] = ()


def classify(
    target: object,
    *,
    up_to_phase: bool = False,
    zero: Iterable[int] = (),
    little_endian: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Classification:
    """Find the groups that hold a unitary, a state or an isometry, given as a file or as an object.

    With `up_to_phase`, a group counts if it holds a multiple of the unitary by a root of unity. The qubits `zero` start
    in 0. `little_endian` reads matrices in Qiskit's order. Input that is unreadable or not unitary raises `InputError`.
    """
    from certsynth.api.targets import EntryOutsideFieldError, load_target
    from certsynth.circuits.operands import Circuit, missing_inputs

    options = Options(up_to_phase=up_to_phase, limits=limits, zero=wire_numbers("zero", zero))
    try:
        loaded = load_target(target, little_endian, limits, up_to_phase, options.zero)
    except EntryOutsideFieldError as error:
        return Classification((), (), None, None, None, None, {}, dict.fromkeys(GATE_SETS, error.reason), ())
    operand = loaded.operand
    if isinstance(operand, Circuit) and operand.qubits > limits.matrix_qubits:
        raise InputError(
            f"{loaded.name}: classifying needs the whole matrix, and {operand.qubits} qubits are past the limit of "
            f"{limits.matrix_qubits}; raise it with --limit matrix-qubits=N, at four times the memory for each qubit"
        )
    if options.zero and not operand.qubits:
        raise InputError(f"{loaded.name}: the dimension is no power of two, so there are no qubits to start in 0")
    options.check_wires(operand.qubits)
    return (_partial if options.zero or missing_inputs(operand) else _whole)(loaded, options)


def _whole(loaded: Loaded, options: Options) -> Classification:
    from certsynth.circuits.operands import Unitary
    from certsynth.circuits.simulate import body_matrix
    from certsynth.groups.determinant import determinant_power
    from certsynth.groups.membership import groups_holding, minimal
    from certsynth.groups.obstructions import find_obstruction

    matrix, up_to_phase = body_matrix(loaded.operand, options.limits), options.up_to_phase
    unitary = Unitary(matrix, loaded.operand.phase)
    groups = groups_holding(unitary, up_to_phase)
    reasons = {
        group.name: found[1]
        for group in GATE_SETS.values()
        if (found := find_obstruction(unitary, group, ancilla_free=True, up_to_phase=up_to_phase))
    }
    needs = {group.name: "yes" if group.name in reasons else "no" for group in groups if unitary.qubits}
    determinant = None
    if matrix.exponent() is not None:
        determinant = describe_phase((Fraction(determinant_power(matrix), 4) + matrix.dimension * unitary.phase) % 2)
    return Classification(
        groups=tuple(group.name for group in groups),
        minimal=tuple(group.name for group in minimal(groups)),
        dimension=matrix.dimension,
        qubits=unitary.qubits or None,
        exponent=matrix.exponent() if groups else None,
        determinant=determinant,
        needs_ancilla=needs,
        reasons=reasons,
        notes=tuple(loaded.notes),
    )


def _partial(loaded: Loaded, options: Options) -> Classification:
    from certsynth.circuits.operands import missing_inputs
    from certsynth.groups.columns import Columns
    from certsynth.groups.membership import minimal
    from certsynth.synthesis.partial.completion import why_an_ancilla
    from certsynth.synthesis.problem import Problem

    operand = loaded.operand
    zero = tuple(sorted({*options.zero, *missing_inputs(operand)}))
    columns = Columns.of(operand, zero, False, options.up_to_phase, options.limits)
    groups, reasons = columns.groups(), {}
    for group in GATE_SETS.values():
        if found := columns.obstruction(group):
            reasons[group.name] = found[1]
            continue
        body, powers = columns.within(group)
        if reason := why_an_ancilla(Problem(operand, group, options, powers, body, zero=zero)):
            reasons[group.name] = reason
    return Classification(
        groups=tuple(group.name for group in groups),
        minimal=tuple(group.name for group in minimal(groups)),
        dimension=columns.matrix.dimension,
        qubits=operand.qubits,
        exponent=columns.matrix.exponent() if groups else None,
        determinant=None,
        needs_ancilla={group.name: "yes" if group.name in reasons else "no" for group in groups},
        reasons=reasons,
        notes=tuple(loaded.notes),
        zero=zero,
    )
