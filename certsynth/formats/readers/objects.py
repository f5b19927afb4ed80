"""Python objects: certsynth's own operands, numpy arrays and .npy files, SymPy matrices and nested lists."""

import io
import json
import math
import numbers
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np

from certsynth.algebra.digits import to_decimal
from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gates import ARITY, Gate
from certsynth.circuits.operands import Circuit, Unitary
from certsynth.errors import InputError
from certsynth.formats.readers.entries import read_grid, require_dimension, require_unitary
from certsynth.formats.readers.floats import recover_array
from certsynth.formats.readers.grid import Grid, Row
from certsynth.formats.readers.json_matrix import read_json
from certsynth.formats.readers.loaded import Loaded
from certsynth.formats.readers.text import at, shown
from certsynth.limits import Limits, require_within

NPY_MAGIC = b"\x93NUMPY"


def read_object(source: Any, limits: Limits) -> tuple[Loaded, bool]:
    """The object, and whether its library fixed its qubit order."""
    libraries = {str(kind.__module__).partition(".")[0] for kind in type(source).__mro__}
    name = f"<{type(source).__name__}>"
    with at(name):
        if "qiskit" in libraries:
            from certsynth.formats.readers.from_qiskit import read_qiskit

            return read_qiskit(source, name, limits), True
        if "cirq" in libraries:
            from certsynth.formats.readers.from_cirq import read_cirq

            return read_cirq(source, name, limits), True
        if isinstance(source, Circuit):
            return Loaded(_checked(source, limits), name), True
        if isinstance(source, Unitary | Matrix):
            unitary = source if isinstance(source, Unitary) else Unitary(source)
            require_dimension(unitary.matrix.dimension, limits)
            return Loaded(require_unitary(replace(unitary, phase=Fraction(unitary.phase) % 2)), name), True
        if isinstance(source, np.ndarray):
            return read_array(source, name, limits), False
        if libraries & {"sympy", "scipy"} and len(getattr(source, "shape", ())) == 2:
            if symbols := sorted(map(str, getattr(source, "free_symbols", ()))):  # Even one that is named omega.
                raise InputError(f"the symbol {shown(symbols[0])} has no value; substitute one first")
            require_dimension(int(max(source.shape)), limits)
            if "scipy" in libraries:
                return read_array(source.toarray(), name, limits), False
            return _read_lists(source.as_mutable().tolist(), name, limits), False
        if isinstance(source, list | tuple | range):
            return _read_lists(source, name, limits), False
        if isinstance(source, dict) and (grid := read_json(json.dumps(source, default=_spell), limits)):
            unitary, notes = read_grid(grid, limits)
            return Loaded(unitary, name, notes), False
        raise InputError("expected a path, OpenQASM text, a matrix, a permutation as a list, or a circuit")


def _checked(circuit: Circuit, limits: Limits) -> Circuit:
    require_within(limits, "qubits", circuit.qubits, "the number of qubits")
    require_within(limits, "gates", len(circuit.gates), "the number of gates")
    if circuit.qubits < 1:
        raise InputError("the circuit has no qubits")
    for gate in dict.fromkeys(circuit.gates):
        if not isinstance(gate, Gate) or ARITY.get(gate.name) != len(gate.targets):
            raise InputError(f"gate {circuit.gates.index(gate)}: {shown(repr(gate))} is not a known gate")
        if len(set(gate.wires)) < len(gate.wires) or not all(0 <= wire < circuit.qubits for wire in gate.wires):
            raise InputError(f"gate {circuit.gates.index(gate)}: {gate} needs distinct wires below {circuit.qubits}")
    return Circuit(circuit.qubits, tuple(circuit.gates), Fraction(circuit.phase) % 2)


def read_npy(data: bytes, name: str, limits: Limits) -> Loaded:
    """The header is checked first: it may promise a huge array, or pickled objects."""
    stream = io.BytesIO(data)
    try:
        version = np.lib.format.read_magic(stream)
        read_header = np.lib.format.read_array_header_1_0 if version == (1, 0) else np.lib.format.read_array_header_2_0
        shape, by_columns, dtype = read_header(stream)
    except Exception:  # numpy lets the errors of Python's own tokenizer and parser through.
        raise InputError("the header of this .npy file is damaged") from None
    if dtype.kind not in "biufcU" or not dtype.itemsize:
        raise InputError("the array does not hold plain numbers, and pickled objects are never loaded")
    require_dimension(max(shape, default=1), limits)
    if min(shape, default=0) < 0 or math.prod(shape) * dtype.itemsize != len(data) - stream.tell():
        raise InputError("the size of this .npy file does not match its header")
    array = np.frombuffer(data, dtype, offset=stream.tell()).reshape(shape, order="F" if by_columns else "C")
    return read_array(array, name, limits)


def read_array(array: Any, name: str, limits: Limits) -> Loaded:
    array = np.asarray(array)
    if array.ndim not in (1, 2):
        raise InputError(f"the array has {array.ndim} axes; a matrix has two, and a permutation one")
    require_dimension(max(array.shape), limits)
    if array.dtype.kind not in "fc" or array.shape != (len(array), len(array)) or _was_typed(array):
        return _read_lists(array.tolist(), name, limits)
    unitary, note = recover_array(array)
    return Loaded(unitary, name, (note,))


def _was_typed(array: Any) -> bool:
    """Whether the doubles are short decimals, such as 0.7071, whose digits give their precision."""
    parts = np.unique([array.real, array.imag]).tolist()
    is_rounded = len(parts) < 1 << 16 and all(float(f"{x:.12g}") == x for x in parts)
    return not parts or (is_rounded and any(x * 1024 % 1 for x in parts))


def _read_lists(source: Sequence[Any], name: str, limits: Limits) -> Loaded:
    """Entries of any type are spelled out, and read as those of a file are."""
    require_dimension(len(source), limits)
    is_row = [isinstance(row, list | tuple | range) or getattr(row, "ndim", 0) > 0 for row in source]
    if any(is_row) and not all(is_row):
        raise InputError(f"row {is_row.index(False)} is not a list")
    rows = source if any(is_row) else [source]
    require_dimension(max(map(len, rows)), limits)
    unitary, notes = read_grid(Grid([Row(0, [_spell(entry) for entry in row]) for row in rows]), limits)
    return Loaded(unitary, name, notes)


def _spell(entry: Any) -> str:
    if isinstance(entry, int | np.integer | np.bool_):
        return to_decimal(int(entry))
    if isinstance(entry, numbers.Rational):
        return f"{to_decimal(int(entry.numerator))}/{to_decimal(int(entry.denominator))}".removesuffix("/1")
    try:
        return str(entry)
    except ValueError:
        raise InputError("an entry holds an integer that is too long for Python to print; give it as text") from None
