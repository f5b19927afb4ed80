"""Lists of wires, spelled as the flags and identity files take them."""

from collections.abc import Iterable
from itertools import groupby

_SHORTEST_RANGE = 6


def spell_wires(wires: Iterable[int], most: int | None = None, separator: str = ",") -> str:
    """Such as `0,2,8..15`, in the order given. Past `most` numbers and ranges, the rest is an ellipsis."""
    parts: list[str] = []
    for _, pairs in groupby(enumerate(wires), lambda pair: pair[1] - pair[0]):
        run = [wire for _, wire in pairs]
        parts += [f"{run[0]}..{run[-1]}"] if len(run) >= _SHORTEST_RANGE else map(str, run)
    return separator.join(parts if most is None or len(parts) <= most else [*parts[:most], "…"])
