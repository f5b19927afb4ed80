"""The inclusion graph as SVG, DOT or TikZ."""

from collections.abc import Callable
from math import inf

from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.lattice.graph import edges

_YELLOW, _BLUE, _RED = "FFF6CC", "DCE6FA", "FBDEDB"  # As in the paper: classical, monomial and universal groups.

_NODES = {
    "classical": (270, 640, _YELLOW, r"S_n"),
    "signed": (270, 520, _BLUE, r"U(\mathbb{Z})"),
    "monomial-i": (87, 400, _BLUE, r"U(\mathbb{Z}[i])"),
    "monomial-omega": (87, 160, _BLUE, r"U(\mathbb{Z}[\omega])"),
    "integral": (540, 400, _RED, r"U(\mathbb{Z}[1/2])"),
    "super-integral": (450, 280, _RED, r"W/\sqrt{2}^{\,q},\ W\mbox{ over }\mathbb{Z}"),
    "real": (600, 160, _RED, r"U(\mathbb{Z}[1/\sqrt{2}])"),
    "imaginary": (790, 160, _RED, r"U(\mathbb{Z}[1/(i\sqrt{2})])"),
    "gaussian": (195, 280, _RED, r"U(\mathbb{Z}[1/2,i])"),
    "super-gaussian": (418, 160, _RED, r"W/\sqrt{2}^{\,q},\ W\mbox{ over }\mathbb{Z}[i]"),
    "clifford-t": (370, 34, _RED, r"U(\mathbb{Z}[1/\sqrt{2},i])"),
}
"""Each group's centre, in pixels from the top left, its colour, and its matrices in TeX. No two edges cross."""

_WIDTH, _HEIGHT = 877, 674
_BOX_WIDTH, _BOX_HEIGHT = 154, 48


def _symbol(gate: str, times: str = "⊗") -> str:
    return f"H{times}H" if gate == "hh" else gate.upper()


def _arrow(small: str, large: str) -> tuple[float, float, float, float]:
    """The part of the line between two centres that lies outside both boxes."""
    (x, y), (u, v) = _NODES[small][:2], _NODES[large][:2]
    cut = min((_BOX_WIDTH / 2 + 2) / abs(u - x) if u != x else inf, (_BOX_HEIGHT / 2 + 2) / abs(v - y))
    return x + cut * (u - x), y + cut * (v - y), u - cut * (u - x), v - cut * (v - y)


def _svg() -> list[str]:
    lines = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{_WIDTH}" height="{_HEIGHT}" viewBox="0 0 {_WIDTH} {_HEIGHT}"'
        ' font-family="Helvetica, Arial, sans-serif" font-size="14" text-anchor="middle" role="img">',
        "<title>The inclusions between the eleven groups</title>",
        '<defs><marker id="tip" viewBox="0 0 10 8" refX="9" refY="4" markerWidth="8" markerHeight="8" orient="auto">'
        '<path d="M0 0L10 4L0 8z" fill="#333"/></marker></defs>',
        '<rect width="100%" height="100%" fill="white"/>',
    ]
    for small, large, gate in edges():
        x, y, u, v = _arrow(small, large)
        symbol, middle, level = _symbol(gate), (x + u) / 2, (y + v) / 2
        width = 10 + 11 * len(symbol)
        lines += [
            f'<path d="M{x:.1f} {y:.1f}L{u:.1f} {v:.1f}" stroke="#333" stroke-width="1.3" marker-end="url(#tip)"/>',
            f'<rect x="{middle - width / 2:.1f}" y="{level - 10:.1f}" width="{width}" height="20" fill="white"/>',
            f'<text x="{middle:.1f}" y="{level + 5:.1f}" font-style="italic">{symbol}</text>',
        ]
    for name, (x, y, colour, _) in _NODES.items():
        matrices = GATE_SETS[name].matrices.replace("^q", '<tspan dy="-5" font-size="9">q</tspan><tspan dy="5">')
        lines += [
            f'<rect x="{x - _BOX_WIDTH // 2}" y="{y - _BOX_HEIGHT // 2}" width="{_BOX_WIDTH}" height="{_BOX_HEIGHT}"'
            f' rx="8" fill="#{colour}" stroke="#333"/>',
            f'<text x="{x}" y="{y - 4}" font-weight="bold">{name}</text>',
            f'<text x="{x}" y="{y + 15}" font-size="13">{matrices}{"</tspan>" * GATE_SETS[name].with_root}</text>',
        ]
    return [*lines, "</svg>"]


def _dot() -> list[str]:
    return [
        "digraph groups {",
        "  rankdir=BT;",
        '  node [shape=box, style="rounded,filled", fontname=Helvetica];',
        "  edge [fontname=Helvetica];",
        *(
            f'  "{name}" [label="{name}\\n{GATE_SETS[name].matrices}", fillcolor="#{colour}"];'
            for name, (_, _, colour, _) in _NODES.items()
        ),
        *(f'  "{small}" -> "{large}" [label=" {_symbol(gate)} "];' for small, large, gate in edges()),
        "}",
    ]


def _tikz() -> list[str]:
    lines = [
        r"% Needs \usepackage{amssymb} and \usepackage{tikz}.",
        r"\begin{tikzpicture}[x=0.45pt, y=-0.45pt, font=\scriptsize, >=stealth,",
        r"    group/.style={draw, rounded corners=3pt, align=center, inner sep=3pt, minimum width=56pt},",
        r"    gate/.style={midway, fill=white, inner sep=1.5pt}]",
    ]
    for name, (x, y, colour, matrices) in _NODES.items():
        red, green, blue = bytes.fromhex(colour)
        fill = f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
        lines.append(rf"  \node[group, fill={fill}] ({name}) at ({x},{y}) {{\textbf{{{name}}}\\${matrices}$}};")
    for small, large, gate in edges():
        symbol = _symbol(gate, r"\otimes ")
        lines.append(rf"  \draw[->] ({small}) -- node[gate] {{${symbol}$}} ({large});")
    return [*lines, r"\end{tikzpicture}"]


FORMATS: dict[str, Callable[[], list[str]]] = {"svg": _svg, "dot": _dot, "tikz": _tikz}


def draw(format_name: str) -> str:
    return "\n".join(FORMATS[format_name]()) + "\n"
