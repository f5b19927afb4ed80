"""Several copies of one move, on levels that fill an affine subspace, as one gate with fewer controls."""

from collections.abc import Sequence

from certsynth.circuits.gates import Gate, gate
from certsynth.synthesis.reduction.lemmas import Word

_PHASE_GATES = {"neg": "z", "i": "s", "idg": "sdg", "omega": "t", "omegadg": "tdg"}


def is_affine(levels: Sequence[int]) -> bool:
    return len(levels) == 2 or levels[0] ^ levels[1] ^ levels[2] == levels[3]


def route(levels: Sequence[int], offsets: Sequence[int], qubits: int) -> tuple[list[Gate], Gate]:
    """X and CX gates after which a controlled gate acts on `levels` and on their shifts by all sums of `offsets`.

    The second result has that gate's targets and controls, and no name.
    """
    directions = [levels[k] ^ levels[0] for k in ((1,) if len(levels) == 2 else (2, 1))]
    vectors = [*directions, *offsets, levels[0]]
    routing: list[Gate] = []
    pivots: list[int] = []

    def bit(wire: int) -> int:
        return 1 << (qubits - 1 - wire)

    for k in range(len(vectors) - 1):
        wires = [wire for wire in range(qubits) if vectors[k] & bit(wire)]
        pivot = next(wire for wire in wires if wire not in pivots)
        for wire in wires:
            if wire != pivot and wire not in pivots[len(directions) :]:
                routing.append(gate("cx", pivot, wire))
                vectors = [vector ^ bit(wire) if vector & bit(pivot) else vector for vector in vectors]
        pivots.append(pivot)
    targets, origin = tuple(pivots[: len(directions)]), vectors[-1]
    routing += [gate("x", wire) for wire in targets if origin & bit(wire)]
    controls = tuple(wire for wire in range(qubits) if wire not in pivots and origin & bit(wire))
    anticontrols = tuple(wire for wire in range(qubits) if wire not in pivots and not origin & bit(wire))
    return routing, Gate("", targets, controls, anticontrols)


def controlled_word(word: Word, frame: Gate) -> tuple[Gate, ...]:
    """A word on the levels of the frame's targets, under its controls."""
    gates: list[Gate] = []
    for name, levels in word:
        if len(levels) > 1:
            gates.append(frame._replace(name=name))
        elif len(frame.targets) == 1:
            flip = [] if levels[0] else [frame._replace(name="x")]
            gates += [*flip, frame._replace(name=_PHASE_GATES[name]), *flip]
        else:
            ones = tuple(wire for wire, bit in zip(frame.targets, (2, 1), strict=True) if levels[0] & bit)
            zeros = tuple(wire for wire in frame.targets if wire not in ones)
            gates.append(Gate(name, (), frame.controls + ones, frame.anticontrols + zeros))
    return tuple(gates)
