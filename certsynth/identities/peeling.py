"""Removing the gates that two circuits share at either end, as "Identity" in docs/certificate-format.md defines it."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from certsynth.circuits.gates import Gate
from certsynth.identities.problem import Body, Problem


class Front:
    """A circuit that is consumed from its start. `queues` has the indices of the gates left on each wire."""

    def __init__(self, gates: Sequence[Gate]) -> None:
        self.gates = gates
        self.taken: list[int] = []
        self.queues: defaultdict[int, deque[int]] = defaultdict(deque)
        for index, gate in enumerate(gates):
            for wire in gate.wires:
                self.queues[wire].append(index)

    def ready(self, wire: int) -> int | None:
        """The next gate on this wire, if it also comes next on its other wires."""
        if not self.queues[wire]:
            return None
        index = self.queues[wire][0]
        return index if all(self.queues[w][0] == index for w in self.gates[index].wires) else None

    def take(self, index: int) -> None:
        self.taken.append(index)
        for wire in self.gates[index].wires:
            self.queues[wire].popleft()

    def rest(self) -> list[int]:
        return sorted(set(range(len(self.gates))).difference(self.taken))


def take_common(left: Front, right: Front, wires: Iterable[int], ancillas: Collection[int] = ()) -> None:
    """Take from both every gate with which both begin, looking first at these wires."""
    waiting = list(wires)
    while waiting:
        wire = waiting.pop()
        i, j = left.ready(wire), right.ready(wire)
        if i is None or j is None or (gate := left.gates[i]) != right.gates[j]:
            continue
        if not any(w in ancillas for w in gate.wires):
            left.take(i)
            right.take(j)
            waiting += gate.wires


def peel(problem: Problem) -> tuple[Problem, set[int]]:
    """What peeling leaves, and the indices of the gates that it removes from the start of the right side."""
    if problem.has_matrix:
        return problem, set()
    sides, removed = [problem.left.gates, problem.right.gates], []
    for _ in ("first", "last"):
        left, right = map(Front, sides)
        take_common(left, right, problem.active, problem.ancillas)
        removed.append(set(right.taken))
        sides = [tuple(front.gates[index] for index in reversed(front.rest())) for front in (left, right)]
    return replace(problem, left=Body(sides[0]), right=Body(sides[1])), removed[0]
