"""A meet-in-the-middle search for a short circuit of given gates.

It follows one pseudo-random vector modulo a prime, so it only proposes: the checkers confirm what it finds.
"""

import random
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import permutations

import numpy as np

from certsynth.algebra.matrix import Integers
from certsynth.circuits.gates import Gate, inverse
from certsynth.circuits.simulate import circuit_matrix
from certsynth.lattice.gate_lists import standard

_PRIME = 33_554_273  # It is 1 modulo 8, and a sum of 2^12 products of residues fits in 63 bits.
_OMEGA = pow(3, (_PRIME - 1) // 8, _PRIME)
_BUDGET = 12_000  # How many vectors a ball may compute.


@cache
def _residues(gate: Gate, wires: int) -> Integers:
    """The transpose of the gate's matrix, modulo the prime."""
    matrix = circuit_matrix([gate], wires)
    numerator = sum(plane * pow(_OMEGA, k, _PRIME) for k, plane in enumerate(matrix.planes)) % _PRIME
    return np.asarray(numerator * pow(matrix.denominator, -1, _PRIME) % _PRIME).T


class _Ball:
    """The vectors that short circuits make of one vector, each with a shortest circuit."""

    def __init__(self, centre: Integers, moves: Sequence[Gate], wires: int) -> None:
        self.circuits: dict[bytes, tuple[Gate, ...]] = {centre.tobytes(): ()}
        self.rim = list(self.circuits)
        self._moves, self._wires, self._spent = moves, wires, 0

    def grow(self) -> bool:
        """Add the circuits of one more gate, unless there are none or too many."""
        if not self.rim or self._spent + len(self.rim) * len(self._moves) > _BUDGET:
            return False
        self._spent += len(self.rim) * len(self._moves)
        rim, self.rim = self.rim, []
        vectors = np.frombuffer(b"".join(rim), dtype=np.int64).reshape(len(rim), -1)
        for move in self._moves:
            images = vectors @ _residues(move, self._wires) % _PRIME
            for source, image in zip(rim, images.view(f"V{len(rim[0])}").ravel().tolist(), strict=True):
                if image not in self.circuits:
                    self.circuits[image] = (*self.circuits[source], move)
                    self.rim.append(image)
        return True


class Search:
    """Searches over one list of gates, which holds the adjoint of each."""

    def __init__(self, names: Sequence[str]) -> None:
        self._names = names
        self._forward: dict[tuple[int, int], _Ball] = {}

    def _moves(self, wires: int) -> Iterator[Gate]:
        for gate in map(standard, self._names):
            placed = (gate.on(place) for place in permutations(range(wires), len(gate.wires)))
            yield from {_residues(move, wires).tobytes(): move for move in reversed(list(placed))}.values()

    def find(self, goal: Gate, ancillas: int) -> tuple[Gate, ...] | None:
        """A circuit for the goal, with this many clean ancillas after the goal's wires."""
        wires = len(goal.wires) + ancillas
        moves = list(self._moves(wires))
        start = np.zeros(1 << wires, dtype=np.int64)
        start[:: 1 << ancillas] = random.Random(wires).sample(range(1, _PRIME), 1 << len(goal.wires))
        forward = self._forward.setdefault((wires, ancillas), _Ball(start, moves, wires))
        backward = _Ball(start @ _residues(goal, wires) % _PRIME, moves, wires)
        while not (met := [vector for vector in backward.circuits if vector in forward.circuits]):
            if not any(ball.grow() for ball in sorted((forward, backward), key=lambda ball: len(ball.circuits))):
                return None
        return min((forward.circuits[vector] + inverse(backward.circuits[vector]) for vector in met), key=len)
