"""Phase folding (Amy, Maslov and Mosca 2014): phase gates that act on the same parity merge, however far apart."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement, count

from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import DIAGONAL, Gate


def fold_phases(gates: Sequence[Gate], gate_set: GateSet) -> tuple[Gate, ...]:
    """The gates are native. A wire's value is a set of variables, as bits, of which bit 0 is the constant 1."""
    fresh = (2 << k for k in count())
    value: defaultdict[int, int] = defaultdict(lambda: next(fresh))
    sharing: defaultdict[int, list[int]] = defaultdict(list)
    for index, g in enumerate(gates):
        if g.label in DIAGONAL:
            sharing[value[g.targets[0]]].append(index)
        elif g.label in ("x", "cx"):
            value[g.targets[0]] ^= value[g.controls[0]] if g.controls else 1
        else:
            for wire in g.targets:
                value[wire] = next(fresh)
    replaced: list[tuple[Gate, ...]] = [(g,) for g in gates]
    for indices in sharing.values():
        word = _phase_word(gate_set, sum(DIAGONAL[gates[index].name] for index in indices) % 8)
        if len(indices) > 1 and len(word) <= len(indices):
            for index in indices:
                replaced[index] = ()
            replaced[indices[0]] = tuple(Gate(name, gates[indices[0]].targets) for name in word)
    return tuple(g for word in replaced for g in word)


@cache
def _phase_word(gate_set: GateSet, power: int) -> tuple[str, ...]:
    """The shortest spelling of diag(1, ω^power), which the set's phase gates reach."""
    names = [name for name in DIAGONAL if name in gate_set.labels]
    words = (word for length in range(5) for word in combinations_with_replacement(names, length))
    return next(word for word in words if sum(DIAGONAL[name] for name in word) % 8 == power)
