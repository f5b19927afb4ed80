"""Reading an SMT-LIB script as a list of queries, each with the answer that it expects.

Z3's own command language can read and write files. So a script is parsed here, and Z3 is shown only its declarations,
definitions and assertions, spelled afresh from a lexicon that Z3 cannot read in a second way.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from certsynth.errors import InputError
from certsynth.limits import Limits, require_within

_TOKEN = re.compile(
    r"""(?P<skip> [ \t\r\n]+ | ;[^\n]* )
      | [()]
      | (?: "(?:[^"]|"")*+" | \|[^|]*\| | \#x[0-9A-Fa-f]+ | \#b[01]+ | :?[A-Za-z0-9~!@$%^&*_+=<>.?/-]+ )
      | (?P<stray> . )""",
    re.VERBOSE | re.DOTALL,
)
_UNSAFE = re.compile(r'["\\]|[^ -~]')  # Z3 and the standard disagree about escapes.
_STATEMENTS = {
    "assert",
    "declare-const",
    "declare-datatype",
    "declare-fun",
    "declare-sort",
    "define-fun",
    "define-sort",
}
_COMMANDS = _STATEMENTS | {"check-sat", "echo", "exit", "pop", "push", "set-info", "set-logic"}


class Command(NamedTuple):
    """`words` holds the tokens between the outer brackets."""

    line: int
    words: tuple[str, ...]


class Query(NamedTuple):
    """The statements in force at a `check-sat`. Those that no `check-sat` sees form a query that expects nothing."""

    line: int
    name: str
    statements: tuple[Command, ...]
    expected: str | None


def _commands(text: str, source: str, limits: Limits) -> Iterator[Command]:
    words: list[str] = []
    line = first_line = 1
    depth = 0
    for match in _TOKEN.finditer(text):
        token = match[0]
        if not match["skip"]:
            if match["stray"] or (not depth and token != "("):
                raise InputError(f"{source}:{line}: unexpected {token[:40]!r}")
            if not depth:
                words, first_line = [], line
            words.append(token)
            depth += (token == "(") - (token == ")")
            if depth > limits.depth:
                require_within(limits, "depth", depth, f"{source}:{line}: the nesting of brackets")
            if not depth:
                yield Command(first_line, tuple(words[1:-1]))
        line += token.count("\n")
    if depth:
        raise InputError(f"{source}:{first_line}: this bracket is never closed")


def _levels(arguments: list[str], place: str) -> int:
    if not re.fullmatch("[0-9]{0,4}", " ".join(arguments)):
        raise InputError(f"{place}: push and pop take one number below 10,000")
    return int(arguments[0]) if arguments else 1


def queries(text: str, source: str, limits: Limits) -> Iterator[Query]:
    """Each `check-sat` needs a `(set-info :status sat)` or `unsat` of its own, and an `echo` before it names it."""
    statements: list[Command] = []
    marks: list[int] = []
    name, expected, unseen, line = "", None, False, 1
    ended = False
    for command in _commands(text, source, limits):
        line, (head, *arguments) = command.line, command.words or ("()",)
        place = f"{source}:{line}"
        if head not in _COMMANDS:
            raise InputError(f"{place}: {head[:40]} is not allowed; a proof may use {', '.join(sorted(_COMMANDS))}")
        if ended:
            raise InputError(f"{place}: nothing may follow exit, because it would not be checked")
        if head in _STATEMENTS:
            if any(_UNSAFE.search(word) for word in arguments):
                raise InputError(
                    f"{place}: strings are not allowed here, nor symbols with a backslash or outside ASCII"
                )
            statements.append(command)
            unseen = True
        elif head == "push":
            marks += [len(statements)] * _levels(arguments, place)
        elif head == "pop":
            if unseen:
                yield Query(line, "", tuple(statements), None)
            if (levels := _levels(arguments, place)) > len(marks):
                raise InputError(f"{place}: pop without a push")
            if levels:
                del statements[marks[-levels] :], marks[-levels:]
            unseen = False
        elif head == "echo":
            name = " ".join(arguments).strip('"')
        elif head == "set-info" and arguments[:1] == [":status"]:
            if expected:
                raise InputError(f"{place}: the expectation before this one has no check-sat")
            expected = " ".join(arguments[1:])
        elif head == "check-sat":
            if arguments:
                raise InputError(f"{place}: check-sat takes no arguments")
            if expected not in ("sat", "unsat"):
                raise InputError(
                    f"{place}: check-sat needs (set-info :status unsat) or sat before it, to say what to expect"
                )
            yield Query(line, name, tuple(statements), expected)
            name, expected, unseen = "", None, False
        ended = head == "exit"
    if expected:
        raise InputError(f"{source}:{line}: the last expectation has no check-sat")
    if unseen:
        yield Query(line, "", tuple(statements), None)
