"""An identity file as statements, each a list of tokens."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from certsynth.errors import InputError
from certsynth.formats.readers.text import shown

STATEMENT_WORDS = ("certsynth", "define", "identity")
CLAUSE_WORDS = ("for", "downto", "up", "with")

_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(_SUPERSCRIPTS, "0123456789")
_SPELLINGS = {"·": "*", "⋅": "*", "≠": "!=", "ω": "omega", "π": "pi"}
_TOKEN = re.compile(
    rf"""\s*(?:
        (?P<comment>\#.*)
      | (?P<number>[0-9]+)
      | (?P<superscript>⁻?[{_SUPERSCRIPTS}]+)
      | (?P<name>[^\W\d{_SUPERSCRIPTS}][^\W{_SUPERSCRIPTS}]*)
      | "(?P<string>[^"]*)"
      | (?P<symbol>!=|\.\.|[-+*/^=:;,()\[\]·⋅≠†⊗√])
      | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_LABEL = re.compile(r"\s*(?P<string>\w[\w.+-]*)")


class Token(NamedTuple):
    """`kind` is a group of `_TOKEN`, or "end"."""

    kind: str
    text: str
    line: int
    column: int

    def __str__(self) -> str:
        return "the end of the statement" if self.kind == "end" else shown(self.text)


class StatementError(InputError):
    """A fault at a place in an identity file. The message lacks the file's name."""

    def __init__(self, at: Token, cause: object) -> None:
        super().__init__(f"{at.line}:{at.column}: {cause}")
        self.line = at.line


@contextmanager
def located(at: Token) -> Iterator[None]:
    """Give this place to the faults that have none yet."""
    try:
        yield
    except StatementError:
        raise
    except InputError as error:
        raise StatementError(at, error) from None
    except RecursionError:
        raise StatementError(at, "the nesting is too deep for Python to follow") from None


def statements(text: str) -> Iterator[list[Token]]:
    """A statement runs on until a line starts with a statement's word, so that one fault spoils no other statement.

    The text has been through the readers' `decode`, so its line ends, quotes and minus signs are plain.
    """
    current: list[Token] = []
    depth = 0
    for number, line in enumerate(text.split("\n"), 1):
        tokens = list(_tokens(line.rstrip(), number))
        if tokens and current and _starts_statement(tokens[0], current[-1], depth):
            yield current
            current, depth = [], 0
        current += tokens
        depth += sum((t.text in "([") - (t.text in ")]") for t in tokens if t.kind == "symbol")
    if current:
        yield current


def _starts_statement(first: Token, previous: Token, depth: int) -> bool:
    """Besides those words, a name after a complete line starts one: most likely it is such a word, mistyped."""
    complete = depth <= 0 and (previous.kind != "symbol" or previous.text in ")]†")
    unindented = first.column == 1 and first.text not in CLAUSE_WORDS
    return first.kind == "name" and (first.text in STATEMENT_WORDS or (complete and unindented))


def _tokens(line: str, number: int) -> Iterator[Token]:
    position, labelled = 0, False
    while match := (labelled and _LABEL.match(line, position)) or _TOKEN.match(line, position):
        group = match.lastgroup or ""
        text, column = match[group], match.start(group) + 1
        position, labelled = match.end(), position == 0 and text == "identity"
        if group == "superscript":
            yield Token("symbol", "^", number, column)
            yield from [Token("symbol", "-", number, column)] * text.startswith("⁻")
            yield Token("number", text.removeprefix("⁻").translate(_PLAIN), number, column)
        elif group != "comment":
            yield Token(group, text if group == "string" else _SPELLINGS.get(text, text), number, column)
