"""The picture for LaTeX's qcircuit package."""

from certsynth.formats.writers import latex
from certsynth.formats.writers.layout import Mark, Picture, Strip

_ALONE = {"control": r"\control \qw", "anticontrol": r"\controlo \qw", "plus": r"\targ", "cross": r"\qswap"}
_LINKED = {"control": r"\ctrl", "anticontrol": r"\ctrlo"}


def write(picture: Picture, standalone: bool) -> str:
    return latex.write(latex.Package(r"\usepackage{qcircuit}", _cells, _circuit), picture, standalone)


def _cells(mark: Mark, link: int) -> list[str]:
    label = latex.maths(mark.label)
    if link and mark.shape in _LINKED:
        return [f"{_LINKED[mark.shape]}{{{link}}}"]
    if mark.height == 1:
        cells = [_ALONE.get(mark.shape, rf"\gate{{{label}}}")]
    else:
        cells = [rf"\multigate{{{mark.height - 1}}}{{{label}}}", *[rf"\ghost{{{label}}}"] * (mark.height - 1)]
    if link:
        cells[-1] += rf" \qwx[{link - mark.height + 1}]"
    return cells


def _circuit(lines: str, picture: Picture, strip: Strip) -> str:
    """The package gives labels no size, so room is left for them on every side."""
    label = max(len(picture.start_label(wire, strip)) for wire in picture.wires)
    before = 0.3 + 0.55 * label + strip.named * (1 + 0.4 * len(str(picture.wires[-1].number)))
    after = 2 if any(picture.end_label(wire, strip) for wire in picture.wires) else 0.3
    circuit = f"\\hbox{{\\Qcircuit @C=.7em @R=.7em @!R {{\n{lines}\n}}}}"
    return f"\\hspace{{{before:.1f}em}}\\vbox{{\\kern.5em{circuit}\\kern.5em}}\\hspace{{{after}em}}"
