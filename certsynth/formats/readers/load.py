"""Recognising an input, by its content before its name, and reading it."""

import os
import re
from dataclasses import replace
from pathlib import Path

from certsynth.circuits.operands import Unitary
from certsynth.errors import InputError
from certsynth.files import read_bytes
from certsynth.formats.readers.brackets import read_brackets
from certsynth.formats.readers.diagonals import read_diagonal
from certsynth.formats.readers.entries import read_grid
from certsynth.formats.readers.json_matrix import read_json
from certsynth.formats.readers.latex import is_latex, read_latex
from certsynth.formats.readers.loaded import Loaded, OutsideRingError
from certsynth.formats.readers.objects import NPY_MAGIC, read_npy, read_object
from certsynth.formats.readers.orders import reverse_qubits
from certsynth.formats.readers.qasm.read import is_qasm, read_qasm
from certsynth.formats.readers.qc import is_qc, read_qc
from certsynth.formats.readers.real import is_real, read_real
from certsynth.formats.readers.tables import read_table
from certsynth.formats.readers.text import at, decode, tidy
from certsynth.limits import DEFAULT_LIMITS, Limits, require_within

__all__ = ["Loaded", "OutsideRingError", "load", "reverse_qubits"]

_WRAPPING = re.compile(r"^[ \t]*+(?:```\w*+[ \t]*+$|//.*)", re.M)  # Markdown fences, and lines of comment.
_CONTENT = re.compile(r"\n.*\S|\A\s*[\[{].*[]}]\s*\Z|\[\s*\[|\{\s*\{|\\begin\{|\[[^]]*;", re.S)


def load(source: object, *, little_endian: bool = False, limits: Limits = DEFAULT_LIMITS) -> Loaded:
    """Read a path, the text of a file, or a Python object. A matrix that comes back is square and exactly unitary.

    `little_endian` says that a matrix has qubit 0 as its lowest bit. It does not apply to circuits, nor to Qiskit and
    Cirq objects, which know their own order.
    """
    try:
        loaded, knows_order = _read(source, limits)
    except RecursionError:
        name = source if isinstance(source, str | os.PathLike) and not _is_content(source) else "the input"
        raise InputError(f"{name}: the nesting is past the limit of Python's stack") from None
    if little_endian and not knows_order and isinstance(loaded.operand, Unitary):
        with at(loaded.name):
            return replace(loaded, operand=reverse_qubits(loaded.operand))
    return loaded


def _is_content(source: object) -> bool:
    return isinstance(source, str) and not os.path.exists(source) and bool(is_qasm(source) or _CONTENT.search(source))


def _read(source: object, limits: Limits) -> tuple[Loaded, bool]:
    if isinstance(source, str) and _is_content(source):
        with at("<text>"):
            require_within(limits, "bytes", len(source), "the size in bytes")
            return _read_text(tidy(source), "<text>", None, limits), False
    if not isinstance(source, str | os.PathLike):
        return read_object(source, limits)
    name = os.fsdecode(source)
    if not name or "\0" in name:
        raise InputError(f"{name!r} is not the name of a file")
    data = read_bytes(name, limits)
    with at(name):
        if data.startswith(NPY_MAGIC):
            return read_npy(data, name, limits), False
        # /dev/stdin may lead to a regular file, but its folder is not that file's.
        has_folder = os.path.isfile(name) and not os.path.abspath(name).startswith(("/dev/", "/proc/"))
        return _read_text(decode(data), name, Path(name).parent if has_folder else None, limits), False


def _read_text(text: str, name: str, folder: Path | None, limits: Limits) -> Loaded:
    if "```" in text or not is_qasm(text):
        text = _WRAPPING.sub("", text)
    if not text or text.isspace():
        raise InputError("the file is empty")
    grid = read_json(text, limits)
    if grid is None:
        suffix = Path(name).suffix.lower()
        if is_real(text):
            return read_real(text, name, limits)
        if is_qc(text):
            return read_qc(text, name, limits)
        if is_qasm(text) or (suffix in (".qasm", ".qasm2", ".qasm3") and re.search(r"^\s*[a-z][^=\n]*;", text, re.M)):
            return read_qasm(text, name, folder, limits)
        grid = read_latex(text) if is_latex(text) else read_diagonal(text, limits)
        grid = grid or read_brackets(text, limits) or read_table(text, limits)
    unitary, notes = read_grid(grid, limits)
    return Loaded(unitary, name, notes)
