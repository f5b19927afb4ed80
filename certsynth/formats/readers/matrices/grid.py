"""A matrix that has been cut into cells, whose text has not yet been read."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from certsynth.formats.readers.text import line_at


class Row(NamedTuple):
    """`line` is 0 where lines are unknown."""

    line: int
    cells: list[str]


class Grid(NamedTuple):
    """`before` and `after` are the text around the matrix, such as `1/2 * Matrix(` and `)`.

    `kind` is what the input says that its single list is. With `kets`, the user wrote no rows or cells.
    """

    rows: list[Row]
    before: str = ""
    after: str = ""
    notes: tuple[str, ...] = ()
    kind: Literal["permutation", "state"] | None = None
    kets: bool = False

    def place(self, row: int, column: int | None = None) -> str:
        if self.kets:
            return f"the amplitude of |{row:0{len(self.rows).bit_length() - 1}b}>"
        line = f"line {self.rows[row].line}, " if self.rows[row].line else ""
        return f"{line}row {row}" if column is None else f"{line}row {row}, column {column}"


def rows_between(text: str, breaks: re.Pattern[str], start: int, end: int) -> Iterator[tuple[int, str]]:
    """The pieces of text[start:end] between row breaks that are not blank, each with the line where it starts."""
    line, counted_to = line_at(text, start), start
    for stop, resume in [*(match.span() for match in breaks.finditer(text, start, end)), (end, end)]:
        if piece := text[start:stop].lstrip():
            line += text.count("\n", counted_to, stop - len(piece))
            counted_to = stop - len(piece)
            yield line, piece.rstrip()
        start = resume
