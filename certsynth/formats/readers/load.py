"""Reading any input: a path, the text of a file, or a Python object."""

import os
import re
from dataclasses import replace
from pathlib import Path

from certsynth.circuits.operands import Unitary, missing_inputs
from certsynth.circuits.wire_lists import spell_wires
from certsynth.errors import InputError
from certsynth.files import read_bytes
from certsynth.formats.readers.circuits.netlists import listed
from certsynth.formats.readers.circuits.settling import settle_angles
from certsynth.formats.readers.loaded import Loaded, OutsideRingError
from certsynth.formats.readers.matrices.orders import reverse_qubits
from certsynth.formats.readers.objects.from_python import read_object
from certsynth.formats.readers.recognition import OPENQASM, read_data, read_text
from certsynth.formats.readers.source import Source
from certsynth.formats.readers.text import at, tidy
from certsynth.limits import DEFAULT_LIMITS, Limits, require_within

__all__ = ["Loaded", "OutsideRingError", "load", "reverse_qubits"]

_CONTENT = re.compile(r"\n.*\S|\A\s*[\[{].*[]}]\s*\Z|\[\s*\[|\{\s*\{|\\begin\{|\[[^]]*;|\|[01]+[>⟩]", re.S)


def load(
    source: object,
    *,
    little_endian: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    accept_resets: bool = False,
    accept_isometry: bool = False,
    keep_angles: bool = False,
    up_to_phase: bool = False,
) -> Loaded:
    """Read a path, the text of a file, or a Python object. A matrix that comes back is exactly unitary.

    With `accept_isometry` it may instead be a state or an isometry: 2^n rows, and 2^m orthonormal columns.

    `little_endian` says that a matrix has qubit 0 as its lowest bit. It does not apply to circuits, nor to Qiskit and
    Cirq objects, which know their own order.

    With `accept_resets`, the caller must check `Loaded.resets` against the wires that it knows to start in 0. With
    `keep_angles`, rational angles outside the ring stay as exact gates such as p(1/8). With `up_to_phase`, a global
    phase that is known only in floating point is dropped, with a note, and not refused.
    """
    try:
        loaded, knows_order = _read(source, limits)
    except RecursionError:
        name = source if isinstance(source, str | os.PathLike) and not _is_content(source) else "the input"
        raise InputError(f"{name}: the nesting is past the limit of Python's stack") from None
    with at(loaded.name):
        if missing_inputs(loaded.operand) and not accept_isometry:
            raise InputError("the matrix is not square: it is a state or an isometry, and a unitary is needed here")
        if loaded.resets and not accept_resets:
            raise _reset_error(loaded)
        loaded = settle_angles(loaded, limits, keep_angles=keep_angles, up_to_phase=up_to_phase)
    if little_endian and not knows_order and isinstance(loaded.operand, Unitary):
        with at(loaded.name):
            return replace(loaded, operand=reverse_qubits(loaded.operand))
    return loaded


def _reset_error(loaded: Loaded) -> InputError:
    names, wires = listed([loaded.qubit_names[wire] for wire in loaded.resets]), spell_wires(loaded.resets)
    return InputError(
        f"a reset is not unitary, and the circuit begins by resetting {names}; give --zero {wires} for a qubit that "
        f"starts in 0, or --clean {wires} for one that also ends in 0"
    )


def _is_content(source: object) -> bool:
    if not isinstance(source, str) or os.path.exists(source):
        return False
    return OPENQASM.matches(Source("<text>", DEFAULT_LIMITS, text=source)) or bool(_CONTENT.search(source))


def _read(source: object, limits: Limits) -> tuple[Loaded, bool]:
    if isinstance(source, str) and _is_content(source):
        with at("<text>"):
            require_within(limits, "bytes", len(source), "the size in bytes")
            return read_text(Source("<text>", limits, text=tidy(source))), False
    if not isinstance(source, str | os.PathLike):
        return read_object(source, limits)
    name = os.fsdecode(source)
    if not name or "\0" in name:
        raise InputError(f"{name!r} is not the name of a file")
    data = read_bytes(name, limits)
    with at(name):
        # /dev/stdin may lead to a regular file, but its folder is not that file's.
        has_folder = os.path.isfile(name) and not os.path.abspath(name).startswith(("/dev/", "/proc/"))
        return read_data(Source(name, limits, data, folder=Path(name).parent if has_folder else None)), False
