"""How long work tells its caller what it is doing."""

from collections.abc import Callable
from typing import Protocol


class Progress(Protocol):
    def __call__(self, status: str, done: int | None = None, total: int | None = None) -> None:
        """Say what is going on. Work that knows its size adds that `done` of its `total` parts are finished."""


def silent(status: str, done: int | None = None, total: int | None = None) -> None:
    """Report to nobody."""


on_compiling: list[Callable[[], None]] = []
"""Each is called when numba starts on a function that its cache lacks."""
