"""Ways to reduce a permutation of the basis states to the identity."""

from collections.abc import Iterator, Sequence
from heapq import nsmallest
from itertools import combinations

from certsynth.certificate.claims import Side
from certsynth.circuits.gates import Gate, LevelOp, Operation

Recipe = list[tuple[Side, tuple[Operation, ...]]]
"""Steps that are not yet lowered."""

_Path = tuple[tuple[int, int], ...]
"""Gates as (controls, target), both as bits."""

_BEAM = 24
_PATIENCE = 4


class _Permutation:
    """A permutation under reduction: j ↦ images[j]."""

    def __init__(self, images: Sequence[int], qubits: int) -> None:
        self.images, self.qubits = list(images), qubits
        self.recipe: Recipe = []

    def facing(self, side: Side) -> list[int]:
        """The permutation whose outputs a gate on this side changes: itself, or its inverse."""
        return self.images if side == "left" else sorted(range(len(self.images)), key=self.images.__getitem__)

    def flip(self, side: Side, controls: int, target: int) -> None:
        """Apply X on the bit `target`, under the bits `controls`."""
        flipped = [v ^ target if v & controls == controls else v for v in range(len(self.images))]
        outer, inner = (flipped, self.images) if side == "left" else (self.images, flipped)
        self.images = [outer[v] for v in inner]
        self.recipe.append((side, (Gate("x", self._wires(target), self._wires(controls)),)))

    def _wires(self, bits: int) -> tuple[int, ...]:
        return tuple(wire for wire in range(self.qubits) if bits >> (self.qubits - 1 - wire) & 1)


def permutation_recipes(images: Sequence[int], qubits: int) -> Iterator[Recipe]:
    """Several recipes to choose from. For an even permutation, those with paired swaps need no ancilla."""
    for sides in ((), ("left", "right", "left"), ("right", "left", "right")):
        start = _Permutation(images, qubits)
        for side in sides:
            _descend(start, side)
        for paired in (False, True):
            yield start.recipe + _swaps(start.images, paired)
            yield start.recipe + _transform(start.images, qubits, paired)


def _swaps(images: Sequence[int], paired: bool) -> Recipe:
    """Two-level swaps, one or two a step."""
    images, swaps = list(images), []
    for j, image in enumerate(images):
        if image != j:
            swaps.append(LevelOp("x", (j, image)))
            images[images.index(j)], images[j] = image, j
    return [("left", tuple(swaps[k : k + 1 + paired])) for k in range(0, len(swaps), 1 + paired)]


def _transform(images: Sequence[int], qubits: int, paired: bool) -> Recipe:
    """Transformation-based synthesis (Miller, Maslov and Dueck 2003): fix the rows in order, from the nearer side.

    If `paired`, gates that touch every wire are left out, and the swaps that they stand for are made up at the end.
    """
    guide, actual = _Permutation(images, qubits), _Permutation(images, qubits)
    bits = [1 << k for k in reversed(range(qubits))]
    for row in range(len(images)):
        if guide.images[row] == row:
            continue
        left, right = guide.images[row], guide.images.index(row)
        side: Side = "left" if (left ^ row).bit_count() <= (right ^ row).bit_count() else "right"
        value = left if side == "left" else right
        for target in [bit for bit in bits if row & ~value & bit] + [bit for bit in bits if value & ~row & bit]:
            controls = 0
            for bit in bits:  # Controls worth at least `row` spare the rows already fixed.
                if controls < row and value & ~target & bit:
                    controls |= bit
            guide.flip(side, controls, target)
            if not (paired and qubits > 3 and controls.bit_count() == qubits - 1):
                actual.flip(side, controls, target)
            value ^= target
    return actual.recipe + _swaps(actual.images, paired)


def _descend(permutation: _Permutation, side: Side) -> None:
    """A beam search over X, CX and Toffoli gates for the fewest Reed-Muller terms that differ from the identity's."""
    n, images = permutation.qubits, permutation.facing(side)
    everywhere = (1 << len(images)) - 1
    variables = [sum(1 << x for x in range(len(images)) if x >> k & 1) for k in range(n)]

    def terms(table: int) -> int:
        for k, variable in enumerate(variables):
            table ^= (table & ~variable) << (1 << k)
        return table

    start = tuple(sum(1 << x for x, image in enumerate(images) if image >> k & 1) for k in range(n))
    best: tuple[int, _Path] = (len(images) * n + 1, ())
    beam, seen = {start: best[1]}, {start}
    while beam and best[0] and len(next(iter(beam.values()))) <= len(best[1]) + _PATIENCE:
        options = []
        for tables, path in beam.items():
            wrong = [terms(table ^ variable) for table, variable in zip(tables, variables, strict=True)]
            score = sum(w.bit_count() for w in wrong)
            if score < best[0]:
                best = score, path
            conditions = [(0, everywhere), *((1 << a, tables[a]) for a in range(n))]
            conditions += [(1 << a | 1 << b, tables[a] & tables[b]) for a, b in combinations(range(n), 2)]
            for controls, condition in conditions:
                change = terms(condition)
                for t in range(n):
                    if not controls >> t & 1:
                        after = score - wrong[t].bit_count() + (wrong[t] ^ change).bit_count()
                        options.append((after, controls.bit_count(), controls, t, condition, tables))
        following: dict[tuple[int, ...], _Path] = {}
        for _, _, controls, t, condition, tables in nsmallest(3 * _BEAM, options):
            state = (*tables[:t], tables[t] ^ condition, *tables[t + 1 :])
            if state not in seen and len(following) < _BEAM:
                seen.add(state)
                following[state] = (*beam[tables], (controls, 1 << t))
        beam = following
    for controls, target in best[1]:
        permutation.flip(side, controls, target)
