"""The terms on which a user asks for a comparison. This module is light, since `verify` starts with it."""

from collections.abc import Iterable
from itertools import combinations
from operator import index
from typing import NamedTuple

from certsynth.circuits.wire_lists import spell_wires
from certsynth.errors import InputError

Wires = tuple[int, ...]


class Terms(NamedTuple):
    """The flags of `equiv` that say what counts as equal."""

    up_to_phase: bool = False
    relative_phase: bool = False
    clean: Wires = ()
    dirty: Wires = ()
    zero: Wires = ()
    layout: Wires | None = None
    final_layout: Wires | None = None

    @property
    def ignores_phase(self) -> bool:
        return self.up_to_phase or self.relative_phase


def terms_of(
    *,
    up_to_phase: bool = False,
    relative_phase: bool = False,
    clean: Iterable[int] = (),
    dirty: Iterable[int] = (),
    zero: Iterable[int] = (),
    layout: Iterable[int] | None = None,
    final_layout: Iterable[int] | None = None,
) -> Terms:
    """The user's keywords, validated as far as that needs no circuit. Raises InputError."""
    listed = {"clean": clean, "dirty": dirty, "zero": zero}
    roles = {kind: tuple(sorted(set(_numbers(wires, kind)))) for kind, wires in listed.items()}
    for one, other in combinations(roles, 2):
        if both := set(roles[one]) & set(roles[other]):
            raise InputError(f"qubit {min(both)} is listed as both {one} and {other}")
    start, end = _layout(layout, "the layout"), _layout(final_layout, "the final layout")
    if start and end and len(start) != len(end):
        raise InputError(f"the layout and the final layout must be equally long, not {len(start)} and {len(end)}")
    return Terms(bool(up_to_phase), bool(relative_phase), roles["clean"], roles["dirty"], roles["zero"], start, end)


def _numbers(wires: Iterable[int], what: str) -> Wires:
    try:
        if isinstance(wires, str | dict):
            raise TypeError
        return tuple(map(index, wires))
    except TypeError:
        raise InputError(f"{what} must be a list of qubit numbers, not {wires!r}") from None


def _layout(wires: Iterable[int] | None, what: str) -> Wires | None:
    if wires is None:
        return None
    listed = _numbers(wires, what)
    if not listed or min(listed) < 0 or len(set(listed)) < len(listed):
        raise InputError(f"{what} must give each qubit a wire of its own, counted from 0, and {list(listed)} does not")
    return listed


class Spelling(NamedTuple):
    """How advice names a term: as a flag, or as a clause of an identity file."""

    up_to_phase: str
    relative_phase: str
    as_flags: bool

    def wires(self, **terms: Iterable[int] | None) -> str:
        lists = {term: spell_wires(wires) for term, wires in terms.items() if wires is not None}
        if self.as_flags:
            return " ".join(f"--{term.replace('_', '-')} {wires}" for term, wires in lists.items())
        return f"`with {', '.join(f'{term}[{wires}]' for term, wires in lists.items())}`"


FLAGS = Spelling("--up-to-phase", "--relative-phase", as_flags=True)
CLAUSES = Spelling("`up to phase`", "`up to relative phase`", as_flags=False)
