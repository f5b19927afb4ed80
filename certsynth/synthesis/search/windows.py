"""Which stretches of a sketch are synthesized again, and in what order."""

from collections.abc import Callable
from typing import NamedTuple

_TWENTIETHS = ((0, 20), (8, 20), (0, 12), (5, 15), (12, 20), (0, 8), (4, 20), (3, 10), (9, 16), (0, 16), (15, 20))
_LENGTHS = (90, 40, 60, 25, 130)  # Both lists have an odd length, so that each window is routed from both ends.


class Schedule(NamedTuple):
    """`window` gives the bounds for a turn, in a sketch of some length. So many turns that gain nothing end it."""

    window: Callable[[int, int], tuple[int, int]]
    patience: int


def _share(turn: int, length: int) -> tuple[int, int]:
    low, high = _TWENTIETHS[turn % len(_TWENTIETHS)]
    return round(length * low / 20), round(length * high / 20)


def _stretch(turn: int, length: int) -> tuple[int, int]:
    """The middles step by the golden ratio, and so spread evenly however few they are."""
    middle, half = (turn * 618 + 500) % 1000 * length // 1000, min(_LENGTHS[turn % len(_LENGTHS)], length) // 2
    return max(0, middle - half), middle + half


SHARES = Schedule(_share, len(_TWENTIETHS))
"""From a quarter of the sketch to all of it."""

STRETCHES = Schedule(_stretch, 4 * len(_LENGTHS))
"""Windows that stay short enough to search, however long the sketch is."""
