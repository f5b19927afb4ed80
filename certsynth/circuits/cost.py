"""What a circuit of native gates costs."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from certsynth.circuits.blocks import Blocks, count_gates, expand
from certsynth.circuits.gates import Gate, Item

MEASURES = ("gates", "nonclifford", "depth")
NON_CLIFFORD = frozenset({"t", "tdg", "ccx", "ch", "f", "fdg"})


def depth(gates: Iterable[Gate]) -> int:
    """The number of layers, when gates on disjoint wires share one."""
    reached: defaultdict[int, int] = defaultdict(int)
    for _, targets, controls, anticontrols in gates:
        wires = controls + anticontrols + targets
        layer = 1
        for wire in wires:
            if reached[wire] >= layer:
                layer = reached[wire] + 1
        for wire in wires:
            reached[wire] = layer
    return max(reached.values(), default=0)


def non_clifford(counts: Mapping[str, int]) -> int:
    return sum(number for label, number in counts.items() if label in NON_CLIFFORD)


def cost(items: Sequence[Item], minimize: str, blocks: Blocks | None = None) -> tuple[int, int]:
    """The chosen measure, then a second one to break ties. Less is better."""
    counts = count_gates(items, blocks or {})
    if minimize == "gates":
        return counts.total(), non_clifford(counts)
    return non_clifford(counts) if minimize == "nonclifford" else depth(expand(items, blocks or {})), counts.total()
