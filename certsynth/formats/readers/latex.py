"""LaTeX: matrix environments, and the arithmetic in their cells."""

import re

from certsynth.errors import InputError
from certsynth.formats.readers.grid import Grid, Row, rows_between
from certsynth.formats.readers.text import blank, line_at, shown
from certsynth.limits import Limits, require_within

_LAYOUT = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?|(?:display|text|script)style|q?quad|hline|nonumber|rm)(?![a-zA-Z])|\\[,;:! ]|[~$]"
    r"|\\[hv]?(?:phantom|space)\{[^{}]*\}"
)
_WORDS = {"cdot": "*", "times": "*", "imath": "i", "jmath": "i", "bar": "conj", "overline": "conj"}
_FONTS = ("mathrm", "mathit", "mathbf", "text", "textrm", "operatorname")
_ARGUMENT = re.compile(r"\\sqrt\s*\[(?P<degree>[0-9]+)\]|\\[a-z]+|\S")
_TOKEN = re.compile(rf"[0-9.]+(?:e-?[0-9]+)?|[a-z]+|{_ARGUMENT.pattern}")
_BEGIN = re.compile(
    r"\\begin\s*\{((?:[pb]?small|[pb])?matrix\*?|array)\}(?:\[[lcrtb]\])?(?:(?<=[y\]]\})\s*\{[lcr| ]*\})?", re.I
)
_DISPLAY = re.compile(
    r"\\(?:begin|end)\{(?:equation|align|displaymath|gather)\*?\}|\\label\{[^{}]*\}|(?<!\\)\\[][()]", re.I
)
_EQUALS = re.compile(r"=|\\(?:coloneqq|equiv|triangleq)(?![a-zA-Z])")
_UNPRINTED_ZERO = re.compile(r"\s*+(?:\\cdot|\.)?\s*+")


def plain_arithmetic(text: str, limits: Limits) -> str:
    """The formula without commands: \\frac12 becomes ((1)/(2))."""
    text = re.sub(r"\\omega\s*\^\s*(?:\\dagger|\{\\dagger\}|\*|\{\*\})", r"{\\omega^{-1}}", _LAYOUT.sub(" ", text))
    if re.search(r"(?<![0-9^])[0-9]+\s*\\[dtc]?frac\s*(?:\{[0-9]+\}|[0-9]){2}", text):
        raise InputError("a number before a fraction is ambiguous; write + or \\cdot between them")
    output: list[str] = []
    owed: list[list[str]] = [[]]  # For each open brace: what to write after each of the next arguments.
    position = 0
    while match := (_ARGUMENT if owed[-1] else _TOKEN).search(text, position):
        token, position = match[0], match.end()
        word = token.removeprefix("\\") or token
        if token == "{":
            owed.append([])
            require_within(limits, "depth", len(owed) - 1, "the nesting of brackets")
            output.append("(")
        elif word in ("frac", "dfrac", "tfrac", "cfrac", "nicefrac", "sfrac"):
            owed[-1] += ["))", ")/("]
            output.append("((")
        elif match["degree"]:
            owed[-1].append(f")^(1/{match['degree']}))")
            output.append("((")
        elif word not in _FONTS:
            if token == "}" and len(owed) > 1 and owed.pop():
                raise InputError("\\frac needs two arguments")
            output.append(")" if token == "}" else _WORDS.get(word, word))
            if owed[-1]:
                output.append(owed[-1].pop())
    return " ".join(output)


def is_latex(text: str) -> bool:
    return "\\begin" in text.lower()


def read_latex(text: str) -> Grid:
    """The one matrix environment in the text, and the factors around it."""
    text = _DISPLAY.sub(blank, re.sub(r"%.*", "", text))
    begin = _BEGIN.search(text)
    if begin is None:
        raise InputError("found no pmatrix, bmatrix, matrix, smallmatrix or array environment")
    end = re.compile(rf"\\end\s*\{{{re.escape(begin[1])}\}}", re.I).search(text, begin.end())
    if end is None:
        raise InputError(f"line {line_at(text, begin.start())}: the environment {shown(begin[1])} never ends")
    if second := _BEGIN.search(text, begin.end()):
        raise InputError(f"line {line_at(text, second.start())}: a second matrix begins; give one matrix a file")
    breaks = re.compile(r"(?:\\\\(?:\[[0-9.]+ ?[a-z]{2}\])?|\\cr\b)(?:\s*\\hline)?")
    rows = [
        Row(line, ["0" if _UNPRINTED_ZERO.fullmatch(cell) else cell for cell in row.split("&")])
        for line, row in rows_between(text, breaks, begin.end(), end.start())
        if _LAYOUT.sub("", row).strip()
    ]
    before, after = (_LAYOUT.sub(" ", part).strip() for part in (text[: begin.start()], text[end.end() :]))
    factor = re.sub(r"\\(?:cdot|times)\Z", "", _EQUALS.split(before)[-1])
    return Grid(rows, factor, after.rstrip(".,"))
