"""What .qc and .real files share: a gate a line, on named wires."""

from collections.abc import Iterator, Sequence

from certsynth.circuits.gates import ARITY, Gate
from certsynth.circuits.wire_lists import spell_wires
from certsynth.errors import InputError
from certsynth.formats.readers.text import counted, shown
from certsynth.limits import Limits, require_within

Statement = tuple[int, str]
"""The number of a line, and a statement on it."""


def statements(text: str, separator: str = "\n") -> Iterator[Statement]:
    """The statements without their comments. A line may hold several, with a separator between them."""
    for number, line in enumerate(text.split("\n"), 1):
        for piece in line.partition("#")[0].split(separator):
            if statement := piece.strip():
                yield number, statement


def declare_wires(names: Sequence[str], limits: Limits) -> dict[str, int]:
    require_within(limits, "qubits", len(names), "the number of qubits")
    if not names:
        raise InputError("no wires are declared")
    wires: dict[str, int] = {}
    for wire, name in enumerate(names):
        if wires.setdefault(name, wire) != wire:
            raise InputError(f"the wire {shown(name)} is declared twice")
    return wires


def find_wires(names: Sequence[str], declared: dict[str, int]) -> tuple[int, ...]:
    """The wires of one gate, which are declared and distinct."""
    seen: set[str] = set()
    for name in names:
        if name not in declared:
            raise InputError(f"the wire {shown(name)} is not declared")
        if name in seen:
            raise InputError(f"the gate repeats the qubit {shown(name)}")
        seen.add(name)
    return tuple(declared[name] for name in names)


def controlled_gate(label: str, name: str, operands: Sequence[tuple[str, bool]], declared: dict[str, int]) -> Gate:
    """The gate `name` on the last operands, under the others. An operand is a wire, and whether it is negated."""
    wires = find_wires([wire for wire, _ in operands], declared)
    split = len(wires) - ARITY[name]
    if split < 0:
        raise InputError(f"{shown(label)} needs more than {counted(len(wires), 'wire')}")
    if any(negated for _, negated in operands[split:]):
        raise InputError("only a control can be negated")
    controls = tuple(wires[k] for k in range(split) if not operands[k][1])
    anticontrols = tuple(wires[k] for k in range(split) if operands[k][1])
    return Gate(name, wires[split:], controls, anticontrols)


def listed(names: Sequence[str]) -> str:
    return ", ".join(map(shown, names[:6])) + (f" and {len(names) - 6} more" if len(names) > 6 else "")


def zero_advice(zeros: Sequence[str], wires: Sequence[str]) -> str:
    """The flag that declares these wires, which it takes by number."""
    chosen = set(zeros)
    numbers = spell_wires(number for number, wire in enumerate(wires) if wire in chosen)
    return f", unless you give --zero {numbers}" if numbers else ""
