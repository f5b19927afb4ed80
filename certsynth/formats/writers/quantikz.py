"""The picture for LaTeX's quantikz package."""

from certsynth.formats.writers import latex
from certsynth.formats.writers.layout import Mark, Picture, Strip

_ALONE = {"control": r"\control{}", "anticontrol": r"\ocontrol{}", "plus": r"\targ{}", "cross": r"\targX{}"}
_LINKED = {"control": r"\ctrl", "anticontrol": r"\octrl", "cross": r"\swap"}


def write(picture: Picture, standalone: bool) -> str:
    return latex.write(latex.Package(r"\usepackage{quantikz}", _cells, _circuit), picture, standalone)


def _cells(mark: Mark, link: int) -> list[str]:
    if link and mark.shape in _LINKED:
        return [f"{_LINKED[mark.shape]}{{{link}}}"]
    size = f"[wires={mark.height}]" * (mark.height > 1)
    cell = _ALONE.get(mark.shape, rf"\gate{size}{{{latex.maths(mark.label)}}}")
    return [cell + rf" \vqw{{{link}}}" * bool(link), *[r"\qw"] * (mark.height - 1)]


def _circuit(lines: str, picture: Picture, strip: Strip) -> str:
    return f"\\begin{{quantikz}}[column sep=7pt, row sep={{24pt,between origins}}]\n{lines}\n\\end{{quantikz}}"
