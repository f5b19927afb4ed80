"""Decoding files, and naming places in them."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager

from certsynth.algebra.digits import from_decimal
from certsynth.errors import InputError
from certsynth.limits import Limits, require_within

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UNMARKED = {
    (False, True, True, True): "utf-32-le",
    (True, True, True, False): "utf-32-be",
    (False, True, False, True): "utf-16-le",
    (True, False, True, False): "utf-16-be",
}
"""Encodings by which of the first four bytes are zero."""

_RESPELLED = {
    "\r\r\n": "\n",
    "\r\n": "\n",
    "\r": "\n",
    **dict.fromkeys("\ufeff\u200b\u200e\u200f\u2060\x1a", ""),
    **dict.fromkeys("\xa0\u2002\u2003\u2009\u202f\u3000", " "),
    **dict.fromkeys("−–‐‑", "-"),
    **dict.fromkeys("“”", '"'),
    **dict.fromkeys("‘’", "'"),
}


def decode(data: bytes) -> str:
    """The text of a file in any Unicode encoding.

    A legacy code page cannot be known, so its bytes become U+FFFD: harmless in a comment, and refused anywhere else.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = encoding or _UNMARKED.get(tuple(byte == 0 for byte in data[:4]), "utf-8")  # type: ignore[arg-type]
    text = data.decode(encoding, errors="replace").rstrip("\0")
    if "\0" in text:
        raise InputError("this is a binary file; give a text file or a .npy array")
    return tidy(text)


def tidy(text: str) -> str:
    """The text with plain line ends, spaces, quotes and minus signs."""
    for old, new in _RESPELLED.items():
        text = text.replace(old, new)
    return text


def shown(text: str) -> str:
    """A piece of the user's text, short and safe enough for a message."""
    text = " ".join(text[:400].split())
    quoted = repr(text if len(text) <= 60 else text[:57] + "...")
    return quoted + " (the file is not Unicode: save it as UTF-8)" if "\ufffd" in text else quoted


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def line_at(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def blank(match: re.Match[str]) -> str:
    """What replaces a comment, so that later lines keep their numbers."""
    return "\n" * match[0].count("\n") or " "


def placed(error: InputError, place: str) -> InputError:
    """The same error, with a place before its message."""
    error.args = (f"{place}: {error}",)
    return error


@contextmanager
def at(place: str) -> Iterator[None]:
    """Name this place in any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise placed(error, place) from None


def read_integer(text: str, limits: Limits) -> int:
    """The integer spelled by ASCII digits, with an optional minus sign."""
    require_within(limits, "digits", len(text.lstrip("-")), "the number of digits")
    return from_decimal(text)


def require_shallow(text: str, limits: Limits) -> None:
    """Refuse deep brackets before a recursive parser meets them."""
    depth = 0
    for match in re.finditer(r"[][(){}]", text):
        depth = depth + 1 if match[0] in "([{" else max(depth - 1, 0)
        if depth > limits.depth:
            require_within(limits, "depth", depth, f"line {line_at(text, match.start())}: the nesting of brackets")
