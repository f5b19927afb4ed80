"""Lowering a reduction step, or any controlled gate, to the native gates of a gate set."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import count

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.blocks import Block
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Call, Gate, Item, LevelOp, Operation, gate, inverse
from certsynth.circuits.simulate import apply
from certsynth.synthesis.lowering import constructions
from certsynth.synthesis.lowering.gadgets import Gadget, Part, Shape, Weights, Wires, undo
from certsynth.synthesis.lowering.routing import route
from certsynth.synthesis.lowering.tables import Table, table

Step = tuple[Operation, ...]
Parts = Sequence[Part]

_FEWEST_NON_CLIFFORD = Weights(1, 100)
_FEWEST_GATES = Weights(1024, 1)  # Of two circuits of one length, this prefers the one with fewer non-Clifford gates.
_LONGEST_RUN = 32
_HALVES_OF_HH = (("h", "h"), ("wh", "whdg"), ("f f", "fdg fdg"))


class NoLoweringError(Exception):
    """No construction is known with the ancillas on offer. That does not show that none exists."""


@lru_cache(maxsize=1 << 16)
def _element(source: Table, word: Step) -> int:
    return source.group.number(apply(word, Matrix.identity(1 << source.group.targets)))


class Lowering:
    """Circuits over `gate_set` for operations on wires 0 to `qubits` − 1.

    `dirty` and `clean` are further wires that may be borrowed, as may any of the qubits that an operation leaves idle.
    Lowerings that are given the same `blocks` add to that one table.
    """

    def __init__(
        self,
        gate_set: GateSet,
        qubits: int,
        *,
        dirty: Sequence[int] = (),
        clean: Sequence[int] = (),
        minimize: str = "gates",
        blocks: dict[str, Block] | None = None,
    ) -> None:
        self.gate_set, self.qubits = gate_set, qubits
        self.dirty, self.clean = tuple(dirty), tuple(clean)
        self.blocks: dict[str, Block] = {} if blocks is None else blocks
        self._weigh = _FEWEST_NON_CLIFFORD if minimize == "nonclifford" else _FEWEST_GATES
        self._tariff = _FEWEST_NON_CLIFFORD if minimize == "nonclifford" else Weights(1, 0)
        self._names: dict[Gadget, str] = {}
        self._found: dict[Step, Parts | None] = {}
        self._prices: dict[Step, int | None] = {}
        self._lowered: dict[Step, tuple[Item, ...]] = {}

    def lower(self, operations: Sequence[Operation]) -> tuple[Item, ...]:
        """Native gates and calls of `blocks` that implement the product of the operations, phase included."""
        step = tuple(operations)
        if step not in self._lowered:
            parts = self._step(step)
            if parts is None:
                raise NoLoweringError(
                    f"no construction of {', '.join(map(str, step))} is known over {self.gate_set.name} on"
                    f" {self.qubits} qubits with {len(self.clean)} clean and {len(self.dirty)} dirty ancillas"
                )
            self._lowered[step] = self._items(parts)
        return self._lowered[step]

    def price(self, operations: Sequence[Operation]) -> int | None:
        """The number of gates that `lower` would give, or None if it would fail. It adds no block.

        Under minimize="nonclifford", each non-Clifford gate counts 100 more.
        """
        step = tuple(operations)
        if step not in self._prices:
            parts = self._step(step)
            self._prices[step] = None if parts is None else self._tariff(parts)
        return self._prices[step]

    def _items(self, parts: Parts) -> tuple[Item, ...]:
        return tuple(part if isinstance(part, Gate) else Call(self._name(part.gadget), part.wires) for part in parts)

    def _name(self, gadget: Gadget) -> str:
        """The name of the gadget's block, which is added to the table unless an equal one is there."""
        if gadget not in self._names:
            gates = self._items(gadget.body)
            stem = gadget.label + f"_dirty{gadget.dirty}" * bool(gadget.dirty) + "_clean" * gadget.clean
            for number in count(1):
                name = stem if number == 1 else f"{stem}_v{number}"
                block = Block(name, gadget.active + gadget.dirty + gadget.clean, gadget.clean, gadget.means, gates)
                if self.blocks.setdefault(name, block) == block:
                    break
            self._names[gadget] = name
        return self._names[gadget]

    def _step(self, step: Step) -> Parts | None:
        """Cut the step, from its start, into the longest runs that can be lowered as wholes."""
        parts: list[Part] = []
        start = 0
        while start < len(step):
            for end in range(min(len(step), start + _LONGEST_RUN), start, -1):
                if (found := self._whole(step[start:end])) is not None:
                    break
            else:
                return None
            parts += found
            start = end
        return parts

    def _whole(self, run: Step) -> Parts | None:
        if run in self._found:
            return self._found[run]
        last = self.qubits - 1
        gates = [gate("h", last) if op == ("h", ()) else op for op in run if isinstance(op, Gate) or not op.levels]
        level_ops = [op for op in run if isinstance(op, LevelOp) and op.levels]
        if gates and level_ops:
            return None
        found = self._levels(level_ops) if level_ops else self._gates([g for g in gates if isinstance(g, Gate)])
        if found is not None or len(run) == 1:
            self._found[run] = found
        return found

    def _cheapest(self, options: Iterable[Parts | None]) -> Parts | None:
        return min((parts for parts in options if parts is not None), key=self._weigh, default=None)

    def _levels(self, word: Sequence[LevelOp]) -> Parts | None:
        levels = sorted({level for op in word for level in op.levels})
        if len(levels) > 4:
            return None
        if len(levels) == 1:
            bits = f"{levels[0]:0{self.qubits}b}"
            ones, zeros = (tuple(w for w, bit in enumerate(bits) if bit == value) for value in "10")
            return self._gates([Gate(op.name, (), ones, zeros) for op in word])
        moves, targets, places = route(levels, self.qubits)
        moved = tuple(LevelOp(op.name, tuple(places[levels.index(level)] for level in op.levels)) for op in word)
        controls = tuple(w for w in range(self.qubits) if w not in targets)
        middle = self._controlled(moved, controls, targets)
        if middle is None and len(word) == 1:
            middle = self._step(_as_gates(moved[0], controls, targets))
        there = [part for move in moves for part in self._gates([move]) or ()]
        return None if middle is None else [*there, *middle, *undo(there)]

    def _gates(self, word: Sequence[Gate]) -> Parts | None:
        first = word[0]
        if len(word) == 1 and first in self.gate_set:
            return word
        controls, anticontrols = first.controls, first.anticontrols
        places = {g.targets for g in word if g.targets}
        if len(places) > 1 or any((g.controls, g.anticontrols) != (controls, anticontrols) for g in word):
            return None
        if places:
            targets = places.pop()
            local: Step = tuple(Gate(g.name, tuple(range(len(g.targets)))) for g in word)
        elif controls or anticontrols:
            # A controlled scalar multiplies one level of a control wire. Taking an anticontrol saves its two X gates.
            targets = (anticontrols or controls)[-1:]
            local = tuple(LevelOp(g.name, (0 if anticontrols else 1,)) for g in word)
            controls, anticontrols = (tuple(w for w in wires if w not in targets) for wires in (controls, anticontrols))
        else:
            targets, local = (0,), tuple(word)
        controls += anticontrols
        options = [self._controlled(local, controls, targets)]
        if len(word) == 1:
            options += map(self._step, self._definitions(Gate(first.name, first.targets, controls)))
        middle = self._cheapest(options)
        flips = [gate("x", w) for w in anticontrols]
        return None if middle is None else [*flips, *middle, *flips]

    def _definitions(self, whole: Gate) -> list[Step]:
        """Ways to write in simpler gates those that may lie outside the small groups."""
        name, targets, controls, _ = whole
        if name == "hh":
            return [
                (*constructions.operator(a, targets[0], *controls), *constructions.operator(b, targets[1], *controls))
                for a, b in _HALVES_OF_HH
            ]
        if name in ("f", "fdg") and "t" in self.gate_set.gates:
            (target,) = targets
            gates = constructions.controlled_f(controls, target) if controls else constructions.f_normal_form(target)
            return [gates if name == "f" else inverse(gates)]
        return []

    def _controlled(self, word: Step, controls: Wires, targets: Wires) -> Parts | None:
        """The product of `word`, which is written on as many wires as there are targets, under the controls."""
        source = table(self.gate_set, self._weigh, len(targets))
        element = _element(source, word)
        if element == source.group.outside:
            return None
        active = [*controls, *targets]
        busy = set(active)
        dirty = [*(w for w in range(min(self.qubits, 2 * len(active))) if w not in busy), *self.dirty]
        options = []
        for clean in range(1 + bool(self.clean)):  # On a tie the first wins, which leaves the clean wire alone.
            if found := source.layer(Shape(len(controls), len(dirty), clean)).find(element):
                options.append(found.on(active, dirty, self.clean))
        return min(options, key=self._tariff, default=None)


def _as_gates(operation: LevelOp, controls: tuple[int, ...], targets: tuple[int, ...]) -> Step:
    """A routed level operation as a controlled gate, between gates on the targets that put its levels in order."""
    levels = list(operation.levels)
    order = [gate("x", w) for digit, w in enumerate(reversed(targets)) if levels[0] >> digit & 1]
    if len(targets) == 2:
        high, low = targets
        up, down = gate("cx", low, high), gate("cx", high, low)
        # H ⊗ H commutes with the exchange of its wires, so it is enough to bring the last level to 11.
        order += {1: [up], 2: [down], 3: []}[levels[3] ^ levels[0]]
    return (*order, Gate(operation.name, targets, controls), *reversed(order))
