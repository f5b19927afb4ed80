"""One entry point for every export. It loads only the writer that it needs."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from certsynth.errors import InputError, UndecidedError
from certsynth.limits import DEFAULT_LIMITS, Limits

if TYPE_CHECKING:
    from certsynth.certificate.certified import Certified

CIRCUITS = ("qasm2", "qasm3", "qc")
FIGURES = ("quantikz", "qcircuit", "svg")
FORMATS = (*CIRCUITS, "matrix", *FIGURES, "smt2", "report")

_APPLIES_TO = {
    "standalone": ("quantikz", "qcircuit"),
    "little_endian": ("matrix", "report"),
    "side": (*CIRCUITS, "matrix", *FIGURES),
    "columns": FIGURES,
}


def require_options(to: str, **options: object) -> None:
    """Refuse an unknown format, or an option that is set but would have no effect on it."""
    if to not in FORMATS:
        raise InputError(f"unknown format {to!r}; choose one of {', '.join(FORMATS)}")
    for name, value in options.items():
        if value and to not in _APPLIES_TO[name]:
            flag = name.replace("_", "-")
            raise InputError(f"--{flag} does not apply to {to}, only to {', '.join(_APPLIES_TO[name])}")


def export(
    certified: Certified,
    to: str,
    *,
    standalone: bool = False,
    little_endian: bool = False,
    side: str | None = None,
    columns: int | None = None,
    limits: Limits = DEFAULT_LIMITS,
) -> str:
    """The text of the format `to`. `side` picks one side of an identity, and figures wrap after `columns` columns."""
    require_options(to, standalone=standalone, little_endian=little_endian, side=side, columns=columns)
    if to == "smt2":
        return _obligations(certified.data, limits)
    from certsynth.formats.writers import latex, layout, subject

    write = import_module(f"certsynth.formats.writers.{to}").write
    claim = certified.claim
    if to in CIRCUITS:
        return str(write(subject.program_of(claim, side)))
    if to == "matrix":
        return str(write(subject.operand_of(claim, side), little_endian, limits))
    if to == "report":
        return str(write(certified, little_endian, limits))
    if columns is not None and columns < 1:
        raise InputError(f"a row needs at least one column, not {columns}")
    room = layout.Room() if to == "svg" else latex.ROOM
    picture = layout.lay_out(claim, room._replace(width=columns or room.width), side)
    return str(write(picture) if to == "svg" else write(picture, standalone))


def _obligations(data: bytes, limits: Limits) -> str:
    from certsynth.checkers.smt import obligations

    try:
        return obligations(data, limits._asdict())
    except ValueError as error:
        raise UndecidedError(f"the Z3 checker cannot state all its obligations: {error}") from None
