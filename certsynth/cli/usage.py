"""A parser whose errors are one line that says what to do, with the synopsis only if an argument is missing."""

import argparse
import sys
from collections.abc import Iterable, Sequence
from typing import NoReturn

from certsynth.errors import InputError
from certsynth.printable import printable

_STEMS = {"opt": "synth", "synth": "synth", "compil": "synth", "eq": "equiv", "compar": "equiv", "draw": "export"}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        if "required" in message:
            self.print_usage(sys.stderr)
        self.exit(InputError.exit_code, f"{self.prog}: error: {printable(message)}; see `{self.prog} --help`\n")

    def refuse(self, unknown: Sequence[str]) -> NoReturn:
        """Stop at arguments that this parser does not take."""
        flags = (flag for action in self._actions for flag in action.option_strings)
        self.error(f"unrecognized arguments: {' '.join(unknown)}{_nearest(unknown[0].partition('=')[0], flags)}")


def command_advice(word: str, commands: Iterable[str]) -> str:
    """What to say of a command that does not exist."""
    known = list(commands)
    meant = (name for stem, name in _STEMS.items() if word.lower().startswith(stem))
    return f"there is no command {word!r}{_nearest(next(meant, word), known)}; choose from {', '.join(known)}"


def _nearest(word: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    return "".join(f" (did you mean {match}?)" for match in get_close_matches(word, list(known), 1, 0.75))
