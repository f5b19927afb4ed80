"""The picture for the web and for notebooks. It brings its own white ground, so it is legible on any page."""

from certsynth.formats.writers.layout import Column, Mark, Picture, Strip, lead_in, longest_label, omission

_PITCH = 36  # From one wire to the next, in pixels.
_MARGIN = 12
_LETTER = 9  # A generous width for one character.
_FONT = "font-family=\"'Times New Roman', 'Liberation Serif', serif\" font-size=\"15\""
_GLYPHS = {
    "control": '<circle cx="{x}" cy="{y}" r="3.5" fill="#000"/>',
    "anticontrol": '<circle cx="{x}" cy="{y}" r="4"/>',
    "plus": '<circle cx="{x}" cy="{y}" r="8"/><path d="M{x} {y}m-8 0h16m-8 -8v16"/>',
    "cross": '<path d="M{x} {y}m-5 -5l10 10m0 -10l-10 10"/>',
}


def write(picture: Picture) -> str:
    canvas = _Canvas(picture)
    width, y = 0, _MARGIN
    for row in picture.rows:
        x = _MARGIN
        for strip in row:
            x = canvas.strip(strip, x, y + _PITCH // 2)
        width, y = max(width, x), y + len(picture.wires) * _PITCH + _MARGIN
        for strip in row:
            if strip.omitted:
                canvas.text(omission(strip), _MARGIN, y, "start")
                width, y = max(width, _MARGIN + len(omission(strip)) * _LETTER), y + 2 * _MARGIN
    width += _MARGIN
    size = f'width="{width}" height="{y}"'
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} viewBox="0 0 {width} {y}" role="img" '
            'aria-label="Circuit diagram">',
            f'<rect {size} rx="6" fill="#fff"/>',
            '<g stroke="#000" stroke-width="1.2" fill="#fff">',
            *canvas.shapes,
            f'</g>\n<g {_FONT} fill="#000" text-anchor="middle">',
            *canvas.texts,
            "</g>\n</svg>\n",
        ]
    )


def _box_width(letters: int) -> int:
    return letters * _LETTER + 15


def _column_width(column: Column) -> int:
    return 8 + _box_width(longest_label(column))


class _Canvas:
    """Shapes and the text over them. All text is the layout's own, and none of it needs escaping."""

    def __init__(self, picture: Picture) -> None:
        self.picture = picture
        self.shapes: list[str] = []
        self.texts: list[str] = []

    def text(self, text: str, x: int, y: int, anchor: str | None = None) -> None:
        attribute = f' text-anchor="{anchor}"' if anchor else ""
        self.texts.append(f'<text x="{x}" y="{y + 5}"{attribute}>{text}</text>')

    def strip(self, strip: Strip, x: int, top: int) -> int:
        """Paint from `x`, with the first wire at the height `top`, and return the right edge."""
        wires = self.picture.wires
        if lead := lead_in(strip):
            room = len(lead) * _LETTER + 2 * _MARGIN
            self.text(f'<tspan font-size="18">{lead}</tspan>', x + room // 2, top + (len(wires) - 1) * _PITCH // 2)
            x += room
        starts = [self.picture.start_label(wire, strip) for wire in wires]
        start = x + strip.named * (14 + 7 * len(str(wires[-1].number))) + _LETTER * max(map(len, starts))
        end = start + 8 + sum(map(_column_width, strip.columns))
        ends = [self.picture.end_label(wire, strip) for wire in wires]
        for line, wire in enumerate(wires):
            y = top + line * _PITCH
            name = f'<tspan font-style="italic">q</tspan><tspan dy="3" font-size="11">{wire.number}</tspan>'
            if strip.named:
                self.text(name, x, y - 1, "start")
            if starts[line]:
                self.text(starts[line], start - 5, y, "end")
            if ends[line]:
                self.text(ends[line], end + 5, y, "start")
            self.shapes.append(f'<path d="M{start} {y}H{end}"/>')
        x = start + 4
        for column in strip.columns:
            centre = x + _column_width(column) // 2
            for symbol in column:
                if len(symbol) > 1:
                    first, last = (top + mark.line * _PITCH for mark in (symbol[0], symbol[-1]))
                    self.shapes.append(f'<path d="M{centre} {first}V{last}"/>')
                for mark in symbol:
                    self._mark(mark, centre, top + mark.line * _PITCH)
            x += _column_width(column)
        return end + 28 * any(ends)

    def _mark(self, mark: Mark, x: int, y: int) -> None:
        if mark.shape != "box":
            self.shapes.append(_GLYPHS[mark.shape].format(x=x, y=y))
            return
        width, reach = _box_width(len(mark.label)), (mark.height - 1) * _PITCH
        self.shapes.append(f'<rect x="{x - width // 2}" y="{y - 12}" width="{width}" height="{reach + 24}"/>')
        label = mark.label.replace("†", '<tspan dy="-4" font-size="11">†</tspan>')
        self.text(f'<tspan font-style="italic">{label}</tspan>', x, y + reach // 2)
