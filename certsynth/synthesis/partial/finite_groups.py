"""Partial targets in the groups that are finite without an ancilla. The column lemma's moves lead out of these.

In each of them, a circuit that keeps |0...0⟩ is monomial. So once any circuit has been found for the first column, the
target has a circuit just if the other columns differ from that one's by a monomial matrix.
"""

from functools import cache
from itertools import permutations

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate, gate, width
from certsynth.circuits.simulate import apply, circuit_matrix

_DENOMINATOR = 4  # It clears every entry in these groups.

_State = tuple[int, ...]


def is_finite(gate_set: GateSet, qubits: int) -> bool:
    """The monomial sets are finite too, but need no care."""
    if gate_set.name == "integral":
        return qubits <= 3
    return gate_set.name in ("gaussian", "super-gaussian") and qubits == 2


def with_first_column(columns: Matrix, gate_set: GateSet, qubits: int) -> Matrix | None:
    """The matrix of a circuit without an ancilla that has the same first column, or None if no circuit has."""
    first = columns.select(range(columns.dimension), [0])
    if _DENOMINATOR % first.denominator:
        return None
    circuit = _preparations(gate_set, qubits).get(_states(first)[0])
    return None if circuit is None else circuit_matrix(circuit, qubits)


def _states(columns: Matrix) -> list[_State]:
    scaled = columns.planes * (_DENOMINATOR // columns.denominator)
    return [tuple(state) for state in scaled.reshape(-1, columns.shape[1]).T.tolist()]


@cache
def _preparations(gate_set: GateSet, qubits: int) -> dict[_State, tuple[Gate, ...]]:
    """A circuit for every state that has one. There are at most 2,160."""
    gates = [gate(label, *wires) for label in gate_set.gates for wires in permutations(range(qubits), width(label))]
    start = Matrix.identity(1 << qubits).select(range(1 << qubits), [0])
    found: dict[_State, tuple[Gate, ...]] = {_states(start)[0]: ()}
    layer = list(found)
    while layer:
        columns = Matrix(np.array(layer).T.reshape(4, 1 << qubits, -1), _DENOMINATOR)
        fresh = []
        for g in gates:
            for before, after in zip(layer, _states(apply([g], columns)), strict=True):
                if after not in found:
                    found[after] = (*found[before], g)
                    fresh.append(after)
        layer = fresh
    return found
