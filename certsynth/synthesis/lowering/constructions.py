"""The paper's circuit constructions, with its errors corrected (docs/corrections.md).

Each function draws the right side of one figure, in time order. It takes the controls, then the targets, then the dirty
ancillas. The lowering tries them beside its own circuits, and the catalogue certifies them.
"""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from certsynth.circuits.gates import ARITY, Gate, adjoint_name, gate

Gates = tuple[Gate, ...]
Controls = tuple[int, ...]

F_NORMAL_FORM = "s h t s h t s h s omegadg"
F_SQUARED = "f f"
F_SIXTH = "f f f f f f"


def operator(product: str, target: int, *controls: int) -> Gates:
    """A product of gates in the paper's operator order, such as "z x f": the last one acts first."""
    return tuple(Gate(name, tuple(range(target, target + ARITY[name])), controls) for name in reversed(product.split()))


def _circuit(target: int, *boxes: str | tuple[str, Controls]) -> Gates:
    """Boxes on one wire, from left to right. Each is a product, alone or with its controls."""
    pairs = ((box, ()) if isinstance(box, str) else box for box in boxes)
    return tuple(g for product, controls in pairs for g in operator(product, target, *controls))


def _halves(controls: Controls) -> tuple[Controls, Controls]:
    return controls[: len(controls) // 2], controls[len(controls) // 2 :]


def through_ancilla(product: str, controls: Controls, target: int, clean: int) -> Gates:
    """`lem:foo`: compute the AND of the controls, use it as the one control, and uncompute it."""
    compute = operator("x", clean, *controls)
    return (*compute, *operator(product, target, clean), *compute)


def _z_by_hh(controls: Controls, target: int, dirty: int) -> Gates:
    return gate("hh", target, dirty), *operator("x", target, *controls), gate("hh", target, dirty)


def _hh(controls: Controls, a: int, b: int, dirty: int) -> Gates:
    swap = gate("cx", b, a), Gate("x", (b,), (*controls, a)), gate("cx", b, a)
    return (gate("hh", b, dirty), *swap) * 2


def _s_by_toffolis(s: str, controls: Controls, target: int, dirty: int) -> Gates:
    """The paper prints this for CS with S† first, which gives CS†."""
    x = "x", (*controls, target)
    return _circuit(dirty, s, x, "wh", x, "whdg", adjoint_name(s), x)


def _three_phases(first: str, last: str, controls: Controls, target: int, _dirty: int) -> Gates:
    return _circuit(target, (first, controls), "wh", ("s", controls), "whdg", (last, controls))


def _conjugate(before: str, middle: str, after: str, controls: Controls, target: int, *_dirty: int) -> Gates:
    return _circuit(target, before, (middle, controls), after)


def controlled_f(controls: Controls, target: int) -> Gates:
    return _circuit(target, ("z x", controls), "x", "f x z", ("x", controls), "f x z", "x")


def _zxf(controls: Controls, target: int, _dirty: int) -> Gates:
    return _circuit(target, "x", "z x f", ("x", controls), "z x f", "x")


def _zx(controls: Controls, target: int) -> Gates:
    """The paper prints this for XZ."""
    x, last = ("x", controls[:-1]), controls[-1:]
    return _circuit(target, x, (F_SQUARED, last), x, (F_SIXTH, last))


def _xz(controls: Controls, target: int) -> Gates:
    first, *rest = _zx(controls, target)
    return (*rest, first)


def _zf(controls: Controls, target: int) -> Gates:
    upper, lower = _halves(controls)
    return _circuit(target, ("x", upper), ("z x f", lower)) * 2 + operator("z", controls[-1], *controls[:-1])


def _fz(controls: Controls, target: int) -> Gates:
    upper, lower = _halves(controls)
    return _circuit(target, F_SQUARED, *[("z x f", lower), ("x", upper)] * 2, ("x z", controls), F_SIXTH)


def _s_by_toggling(controls: Controls, target: int, flag: int, _dirty: int) -> Gates:
    toggle = operator("x", flag, *controls)
    rest = _circuit(target, ("sdg", (flag,)), ("z", (*controls, flag)))
    return (*toggle, *operator("s", target, flag), *toggle, *rest)


def _ix(controls: Controls, target: int) -> Gates:
    if not controls:
        return operator("wh s s wh", target)
    if len(controls) == 1:
        return gate("s", *controls), gate("cx", *controls, target)
    upper, lower = _halves(controls)
    return _circuit(target, "wh", ("sdg", upper), ("i x", lower), ("s", upper), ("idg x", lower), "whdg")


def _wsh(controls: Controls, target: int) -> Gates:
    upper, last = controls[:-1], controls[-1:]
    return _circuit(target, ("whdg sdg", upper), ("sdg", last), ("s wh", upper), ("s", last), ("i z", controls))


def _whs(controls: Controls, target: int) -> Gates:
    return gate("wh", target), *_wsh(controls, target), gate("whdg", target)


class Construction(NamedTuple):
    """`build` gives `product` under `least` to `most` controls, over `gate_set`, with `dirty` dirty ancillas."""

    name: str
    source: str
    gate_set: str
    product: str
    dirty: int
    build: Callable[..., Gates]
    least: int = 1
    most: int | None = None

    @property
    def targets(self) -> int:
        return max(ARITY[name] for name in self.product.split())

    def allows(self, controls: int) -> bool:
        return controls >= self.least and (self.most is None or controls <= self.most)


_z_by_f = partial(_conjugate, F_SQUARED, "x", F_SIXTH)

CONSTRUCTIONS = (
    Construction("cz", "prop:intcircs", "integral", "z", 1, _z_by_hh, most=1),
    Construction("chh", "prop:intcircs", "integral", "hh", 1, _hh, most=1),
    Construction("cs", "prop:gaussiancircs", "gaussian", "s", 1, partial(_s_by_toffolis, "s"), most=1),
    Construction("csdg", "prop:gaussiancircs", "gaussian", "sdg", 1, partial(_s_by_toffolis, "sdg"), most=1),
    Construction("cwh", "prop:gaussiancircs", "gaussian", "wh", 1, partial(_three_phases, "s", "s"), most=1),
    Construction("cz", "prop:unrealcircs", "imaginary", "z", 0, _z_by_f, most=1),
    Construction("cf", "prop:unrealcircs", "imaginary", "f", 0, controlled_f, most=1),
    Construction("z", "app:unreal", "imaginary", "z", 1, _z_by_f, least=0),
    Construction("zxf", "app:unreal", "imaginary", "z x f", 1, _zxf, least=0),
    Construction("xz", "prop:qzone", "imaginary", "x z", 0, _xz),
    Construction("zx", "prop:qzone", "imaginary", "z x", 0, _zx),
    Construction("zf", "prop:qztwo", "imaginary", "z f", 0, _zf, least=2),
    Construction("fz", "prop:qztwo", "imaginary", "f z", 0, _fz, least=2),
    Construction("z", "app:gaussian", "gaussian", "z", 1, partial(_conjugate, "wh", "x", "whdg"), least=0),
    Construction("s", "app:gaussian", "gaussian", "s", 2, _s_by_toggling, least=0),
    Construction("ix", "app:gaussian", "gaussian", "i x", 0, _ix, least=0),
    Construction("iz", "app:gaussian", "gaussian", "i z", 0, partial(_conjugate, "wh", "i x", "whdg"), least=0),
    Construction("cwsh", "app:gaussian", "gaussian", "s wh", 1, partial(_three_phases, "s", "z"), most=1),
    Construction("cwhs", "app:gaussian", "gaussian", "wh s", 1, partial(_three_phases, "z", "s"), most=1),
    Construction("wsh", "app:gaussian", "gaussian", "s wh", 0, _wsh, least=2),
    Construction("whs", "app:gaussian", "gaussian", "wh s", 0, _whs, least=2),
)
