"""The pieces that the report is built from. Arguments are plain text unless their name says `html`."""

from collections.abc import Iterable, Sequence
from html import escape

_STYLE = """
:root { color-scheme: light dark; --ink: #1b1f24; --ground: #fff; --soft: #f3f5f7; --line: #c9d0d7; --faint: #5b6570;
  --accent: #1461b3; --good: #1a7f37 }
@media screen and (prefers-color-scheme: dark) { :root { --ink: #e4e8ec; --ground: #14181d; --soft: #1f252c;
  --line: #404a55; --faint: #9aa5b1; --accent: #6cb2ff; --good: #4ac26b } }
body { font: 16px/1.5 system-ui, sans-serif; color: var(--ink); background: var(--ground); max-width: 60rem;
  margin: 2rem auto; padding: 0 1rem }
h1 { font-size: 1.6rem } h2 { font-size: 1.15rem; margin-top: 2rem; border-bottom: 1px solid var(--line) }
p, td, pre { overflow-wrap: anywhere }
.claim { font-size: 1.1rem; background: var(--soft); border-left: 4px solid var(--good); padding: .8rem 1rem }
.note { color: var(--faint); font-size: .9rem }
table { border-collapse: collapse; margin: .6rem 0 }
th, td { text-align: left; vertical-align: top; padding: .15rem 1.6rem .15rem 0 }
pre { background: var(--soft); padding: .7rem 1rem; white-space: pre-wrap }
.figure svg { max-width: 100%; height: auto }
.matrix { display: flex; align-items: center; gap: .6rem; overflow-x: auto; white-space: nowrap;
  font: .9rem/1.5 serif }
.matrix table { border: solid; border-width: 0 2px; border-radius: 8px; border-collapse: separate; padding: 0 .2rem }
.matrix td { text-align: center; padding: .05rem .5rem; overflow-wrap: normal } .matrix .zero { color: var(--faint) }
.plot { max-width: 760px; font-size: 13px; text-anchor: middle; fill: var(--faint) } .grid { stroke: var(--line) }
.plot polyline { fill: none; stroke: var(--accent); stroke-width: 1.5; stroke-linejoin: round }
.plot circle { fill: var(--accent) }
"""


def page(title: str, parts_html: Iterable[str]) -> str:
    """A page that loads nothing and runs nothing."""
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">',
            """<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">""",
            f"{tag('title', title)}\n<style>{_STYLE}</style>\n</head>\n<body>\n{tag('h1', title)}",
            *parts_html,
            "</body>\n</html>\n",
        ]
    )


def tag(name: str, text: str, style: str = "") -> str:
    """An element around text. Characters that could reorder the page or fail to encode are spelled out."""
    shown = "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in text)
    attribute = f' class="{style}"' if style else ""
    return f"<{name}{attribute}>{escape(shown)}</{name}>"


def table(rows: Iterable[Sequence[str]], head: Sequence[str] = ()) -> str:
    lines = ["".join(tag("th", cell) for cell in head)] if head else []
    lines += ["".join(tag("td", cell) for cell in row) for row in rows]
    return "<table>\n" + "".join(f"<tr>{line}</tr>\n" for line in lines) + "</table>"


def shorten(text: str, most: int) -> str:
    """The text, or both its ends around a visible gap."""
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-(most // 2) :]}"


def pretty(spelling: str) -> str:
    """A matrix file's spelling of a number, as a paper would print it."""
    for plain, printed in (("sqrt(2)", "√2"), ("omega^3", "ω³"), ("omega", "ω"), ("*", ""), ("-", "−")):
        spelling = spelling.replace(plain, printed)
    return spelling
