"""The paper's circuit constructions, in time order, with its errors corrected (docs/corrections.md)."""

from collections.abc import Sequence

from certsynth.circuits.gates import ARITY, Gate

Gates = tuple[Gate, ...]


def operator(product: str, target: int, *controls: int) -> Gates:
    """A product of one-qubit gates and scalars as the paper writes it, such as "z x f": the last one acts first."""
    return tuple(Gate(name, (target,) * ARITY[name], controls) for name in reversed(product.split()))


def f_normal_form(target: int) -> Gates:
    """F = SHTSHTSHSω⁻¹."""
    return operator("s h t s h t s h s omegadg", target)


def controlled_f(controls: Sequence[int], target: int) -> Gates:
    x, fxz = operator("x", target), operator("f x z", target)
    return (*operator("z x", target, *controls), *x, *fxz, *operator("x", target, *controls), *fxz, *x)
