"""The report's plot of the exponent, step by step, as inline SVG."""

from collections.abc import Sequence
from itertools import count

_WIDTH, _HEIGHT = 760, 240
_LEFT, _RIGHT, _TOP, _BOTTOM = 64, 724, 12, 196
_MOST_DOTS = 80


def plot(exponents: Sequence[int], first: int) -> str:
    """`exponents` is not empty, and starts with the one after `first` steps."""
    steps, highest = max(first + len(exponents) - 1, 1), max(*exponents, 1)

    def x(step: int) -> str:
        return f"{_LEFT + (_RIGHT - _LEFT) * step / steps:.1f}"

    def y(exponent: int) -> str:
        return f"{_BOTTOM - (_BOTTOM - _TOP) * exponent / highest:.1f}"

    parts = [f'<svg class="plot" viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="The exponent at each step">']
    for tick in _ticks(highest):
        parts.append(f'<path class="grid" d="M{_LEFT} {y(tick)}H{_RIGHT}"/>')
        parts.append(f'<text x="{_LEFT - 8}" y="{y(tick)}" dy="4" text-anchor="end">{tick:,}</text>')
    parts += [f'<text x="{x(tick)}" y="{_BOTTOM + 18}">{tick:,}</text>' for tick in _ticks(steps)]
    points = [(x(first + index), y(exponents[index])) for index in _outline(exponents)]
    parts.append(f'<polyline points="{" ".join(map(",".join, points))}"/>')
    if len(points) <= _MOST_DOTS:
        parts += [f'<circle cx="{cx}" cy="{cy}" r="2.5"/>' for cx, cy in points]
    parts.append(f'<text x="{(_LEFT + _RIGHT) // 2}" y="{_HEIGHT - 5}">step</text>')
    parts.append(f'<text transform="translate(14 {(_TOP + _BOTTOM) // 2}) rotate(-90)">exponent</text>')
    return "\n".join([*parts, "</svg>"])


def _ticks(last: int) -> range:
    """At most seven round numbers from 0."""
    return range(0, last + 1, next(m * 10**e for e in count() for m in (1, 2, 5) if 6 * m * 10**e >= last))


def _outline(values: Sequence[int]) -> list[int]:
    """The indices worth drawing: both ends, and the lowest and highest value in each pixel's width."""
    stride = len(values) // (_RIGHT - _LEFT) + 1
    stretches = [range(start, min(start + stride, len(values))) for start in range(0, len(values), stride)]
    extremes = {pick(stretch, key=values.__getitem__) for stretch in stretches for pick in (min, max)}
    return sorted({0, len(values) - 1, *extremes})
