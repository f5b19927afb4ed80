"""The picture for a terminal."""

from certsynth.certificate.claims import Claim
from certsynth.errors import InputError
from certsynth.formats.writers.layout import Column, Picture, Room, Strip, lay_out, lead_in, longest_label

_GLYPHS = {"control": "●", "anticontrol": "○", "plus": "⊕", "cross": "×"}
_MOST_LINES = 48
_MARGINS = 14  # The labels at both ends of a wire.


def draw(claim: Claim, columns: int = 100) -> str | None:
    """The claim's circuit or sides, at most `columns` wide. None if it has none, or if that would overflow a screen."""
    try:
        picture = lay_out(claim, Room(max(columns - _MARGINS, 1), 8, _width))
    except InputError:
        return None
    if picture.omitted or 2 * len(picture.wires) * len(picture.rows) > _MOST_LINES:
        return None
    lines: list[str] = []
    for row in picture.rows:
        blocks = [_strip(picture, strip) for strip in row]
        if len(row) == 1 and lead_in(row[0]) and len(picture.rows) > 1:
            lines += [lead_in(row[0]), "", *blocks[0], ""]
            continue
        parts = [part for strip, block in zip(row, blocks, strict=True) for part in (_lead(strip, block), block)]
        lines += [*("".join(pieces) for pieces in zip(*parts, strict=True)), ""]
    lines = [line.rstrip() for line in lines[:-1]]
    return "\n".join(lines) if max(map(len, lines)) <= columns else None


def _width(column: Column) -> int:
    return longest_label(column) + 3


def _lead(strip: Strip, block: list[str]) -> list[str]:
    text = lead_in(strip)
    text = f"{'  ' * bool(strip.relation)}{text}  " if text else ""
    return [text if line == len(block) // 2 else " " * len(text) for line in range(len(block))]


def _strip(picture: Picture, strip: Strip) -> list[str]:
    """Wires are on the even lines of text, and all the lines are equally long."""
    height = 2 * len(picture.wires) - 1
    names = [(f"q{w.number} " * strip.named + picture.start_label(w, strip)).rstrip() for w in picture.wires]
    longest = max(map(len, names)) + any(names)
    lines = [" " * (longest + 1) if y % 2 else f"{names[y // 2]:<{longest}}─" for y in range(height)]
    for column in strip.columns:
        lines = [line + cell for line, cell in zip(lines, _cells(column, height), strict=True)]
    for line, wire in enumerate(picture.wires):
        lines[2 * line] += f" {picture.end_label(wire, strip)}".rstrip()
    return [line.ljust(max(map(len, lines))) for line in lines]


def _cells(column: Column, height: int) -> list[str]:
    cells = [""] * height
    for symbol in column:
        for y in range(2 * symbol[0].line, 2 * symbol[-1].line):
            cells[y] = "│" if y % 2 else "┼"
        for mark in symbol:
            top = 2 * mark.line
            cells[top] = _GLYPHS.get(mark.shape, f"┤{mark.label}├")
            for y in range(top + 1, top + 2 * mark.height - 1):
                cells[y] = f"│{' ' * len(mark.label)}│" if y % 2 else f"┤{' ' * len(mark.label)}├"
    width = _width(column)
    padded = []
    for y, cell in enumerate(cells):
        fill = " " if y % 2 else "─"
        padded.append((fill * ((width - 1 - len(cell)) // 2) + cell).ljust(width, fill))
    return padded
