"""A state as a sum of kets, such as (|00> + |11>)/sqrt(2). The first bit is qubit 0."""

import re

from certsynth.errors import InputError
from certsynth.formats.readers.matrices.entries import require_dimension
from certsynth.formats.readers.matrices.grid import Grid, Row
from certsynth.formats.readers.scalars.expressions import Expression
from certsynth.formats.readers.scalars.notation import parse_entry
from certsynth.formats.readers.text import at, shown
from certsynth.limits import Limits

_KET = re.compile(r"(?:\||\\l?vert) ?([01]++) ?(?:[>⟩〉]|\\rangle)|\\ket ?\{([01]++)\}", re.I)
_NAME = re.compile(r"\A[^=]{0,40}=")
_COMMENT = re.compile(r"[#%].*")
_MARK = "1.0e0000"  # A number that nobody writes. It stands for a ket while the sum is parsed.
_LONGEST = 20_000  # Each amplitude is read from the whole text.


def read_kets(text: str, limits: Limits) -> Grid | None:
    """The state, or None if the kets are only labels, as in the margin of a table."""
    text = _NAME.sub("", " ".join(_COMMENT.sub("", text).split())).strip("$ ")
    kets = [match[1] or match[2] for match in _KET.finditer(text)]
    gaps = _KET.split(text)[::3]
    if not kets or any(not re.match(r"[^,;]*[-+]", gap) or "," in gap for gap in gaps[1:-1]):
        return None
    if len(text) > _LONGEST:
        raise InputError(f"a sum of kets may have {_LONGEST:,} characters; give a longer state as a list")
    if other := next((ket for ket in kets if len(ket) != len(kets[0])), None):
        raise InputError(f"the kets {shown(kets[0])} and {shown(other)} differ in length")
    require_dimension(1 << len(kets[0]), limits)

    def spelled(values: list[str]) -> str:
        leads = [gap + "*" * (gap.rstrip()[-1:] not in "+-*({[" and not gap.rstrip().endswith("cdot")) for gap in gaps]
        return "".join(f"{lead} {value} " for lead, value in zip(leads, values, strict=False)) + gaps[-1]

    with at("cannot read the sum of kets"):
        _require_linear(parse_entry(spelled([_MARK] * len(kets)), limits))
    amplitudes = {int(ket, 2): spelled([str(int(each == ket)) for each in kets]) for ket in kets}
    rows = [Row(0, [amplitudes.get(level, "0")]) for level in range(1 << len(kets[0]))]
    return Grid(rows, kind="state", kets=True)


def _require_linear(expression: Expression) -> None:
    is_vector: list[bool] = []
    for step in expression:
        if step[0] in ("number", "name"):
            is_vector.append(step == ("number", _MARK))
        elif step[0] != "neg":
            right, left = is_vector.pop(), step[0] != "call" and is_vector.pop()
            allowed = {"+": left == right, "-": left == right, "*": not (left and right), "/": not right}
            if not allowed.get(step[0], not (left or right)):
                raise InputError("kets may only be added to each other, and multiplied or divided by numbers")
            is_vector.append(left or right)
