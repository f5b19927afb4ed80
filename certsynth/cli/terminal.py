"""Everything that the commands print. Results go to standard output; notes, progress and errors to standard error."""

import io
import json
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import TYPE_CHECKING, Any, TextIO

from certsynth.printable import printable
from certsynth.progress import Progress, on_compiling, silent

if TYPE_CHECKING:
    from certsynth.cli.status_line import StatusLine

_COLOURS = {0: 32, 1: 31, 2: 31, 3: 33, 4: 35}
_status_lines: list["StatusLine"] = []


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def _print(text: str, stream: TextIO) -> None:
    if not _status_lines:
        print(text, file=stream)
        return
    with _status_lines[-1].lifted():
        print(text, file=stream, flush=True)


def say(text: object = "") -> None:
    _print(printable(text), sys.stdout)


def can_show(text: str) -> bool:
    """Whether standard output's encoding has all these characters. A Windows code page has no box drawing."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding) == text


def say_verdict(word: str, exit_code: int, rest: str = "") -> None:
    """A line that starts with a verdict, coloured on a terminal after the exit status that it stands for."""
    if _is_terminal(sys.stdout) and not os.environ.get("NO_COLOR"):
        word = f"\x1b[1;{_COLOURS[exit_code]}m{word}\x1b[0m"
    _print(word + printable(rest), sys.stdout)


def say_json(value: Any) -> None:
    _print(json.dumps(value, indent=2), sys.stdout)


def note(text: object, label: str = "note") -> None:
    try:
        _print(f"certsynth: {label}: {printable(text)}", sys.stderr)
    except OSError:  # A full or closed log must not change the verdict's exit status.
        sys.stderr = io.StringIO()


@cache
def _explain_compiling() -> None:
    note("compiling inner loops on their first use, which can take a minute; later runs reuse them")


@contextmanager
def progress() -> Iterator[Progress]:
    """On a terminal, a status line that rewrites itself, and a note if numba holds up the work. Nothing elsewhere."""
    if not _is_terminal(sys.stderr):
        yield silent
        return
    from certsynth.cli.status_line import StatusLine

    def show(status: str, done: int | None = None, total: int | None = None) -> None:
        line.update(printable(status).replace("\n", " "), done, total)

    with StatusLine(sys.stderr) as line:
        _status_lines.append(line)
        on_compiling.append(_explain_compiling)
        try:
            yield show
        finally:
            on_compiling.pop()
            _status_lines.pop()
