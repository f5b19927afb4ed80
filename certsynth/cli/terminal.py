"""Everything that the commands print. Results go to standard output; notes, progress and errors to standard error."""

import io
import json
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, TextIO

from certsynth.progress import Progress, silent

_COLOURS = {0: 32, 1: 31, 2: 31, 3: 33, 4: 35}


def printable(text: object) -> str:
    """Text with its control characters spelled out, so that a file or its name cannot steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else c.encode("unicode_escape").decode() for c in str(text))


def _is_terminal(stream: TextIO) -> bool:
    return stream.isatty() and os.environ.get("TERM") != "dumb"


def say(text: object = "") -> None:
    print(printable(text))


def can_show(text: str) -> bool:
    """Whether standard output's encoding has all these characters. A Windows code page has no box drawing."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, "replace").decode(encoding) == text


def say_verdict(word: str, exit_code: int, rest: str = "") -> None:
    """A line that starts with a verdict, coloured on a terminal after the exit status that it stands for."""
    if _is_terminal(sys.stdout) and not os.environ.get("NO_COLOR"):
        word = f"\x1b[1;{_COLOURS[exit_code]}m{word}\x1b[0m"
    print(word + printable(rest))


def say_json(value: Any) -> None:
    print(json.dumps(value, indent=2))


def note(text: object, label: str = "note") -> None:
    try:
        print(f"certsynth: {label}: {printable(text)}", file=sys.stderr)
    except OSError:  # A full or closed log must not change the verdict's exit status.
        sys.stderr = io.StringIO()


@contextmanager
def progress() -> Iterator[Progress]:
    """A status line that rewrites itself on a terminal, and nothing anywhere else."""
    if not _is_terminal(sys.stderr):
        yield silent
        return
    start = time.monotonic()
    columns = os.get_terminal_size(sys.stderr.fileno()).columns or 80

    def show(text: str) -> None:
        line = f"[{time.monotonic() - start:.0f} s] {printable(text)}"
        print(f"\r\x1b[K{line[: columns - 1]}", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        print("\r\x1b[K", end="", file=sys.stderr, flush=True)
