"""Whether a unitary in a group needs an ancilla over that group's gates."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import permutations
from typing import Literal, NamedTuple

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA_POWERS
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import gate, width
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import circuit_matrix
from certsynth.groups.membership import candidate_powers, includes, misfits
from certsynth.groups.obstructions import ancilla_free_is_decided, find_obstruction


class Need(NamedTuple):
    """`reason` says why an ancilla is needed, and is empty otherwise."""

    answer: Literal["yes", "no", "open"]
    reason: str = ""


NOT_NEEDED, OPEN = Need("no"), Need("open")


def ancilla_needs(unitary: Unitary, groups: Sequence[GateSet], up_to_phase: bool) -> dict[GateSet, Need]:
    """The need in each of these groups, which hold the unitary and come in the order of GATE_SETS."""
    needs: dict[GateSet, Need] = {}
    for group in groups:
        needs[group] = _need(unitary, group, up_to_phase)
        # Only real-valued sets leave it open, on three qubits or more, where each builds its subgroups' gates in place.
        if needs[group] == OPEN and any(includes(small, group) and needs[small] == NOT_NEEDED for small in needs):
            needs[group] = NOT_NEEDED
    return needs


def _need(unitary: Unitary, group: GateSet, up_to_phase: bool) -> Need:
    needs = []
    for power in candidate_powers(unitary, up_to_phase):
        if not misfits(group, unitary.matrix, power):
            needs.append(_exact_need(unitary.matrix, power, group, unitary.qubits))
            if unitary.qubits >= 3:
                break  # From there on, a power of ω changes neither the determinant nor the product of the entries.
    return min(needs, key=lambda need: ("no", "open", "yes").index(need.answer))


def _exact_need(body: Matrix, power: int, group: GateSet, qubits: int) -> Need:
    if found := find_obstruction(Unitary(body, Fraction(power, 4)), group, ancilla_free=True, up_to_phase=False):
        return Need("yes", found[1])
    if ancilla_free_is_decided(group, qubits):
        return NOT_NEEDED
    if qubits > 2:
        return OPEN
    elements = _generated(group, qubits)
    if body * OMEGA_POWERS[power] in elements:
        return NOT_NEEDED
    return Need("yes", f"it is none of the {len(elements)} matrices that the {group.name} gates generate on 2 qubits")


@cache
def _generated(group: GateSet, qubits: int) -> frozenset[Matrix]:
    """The matrices of all ancilla-free circuits. There must be few."""
    gates = {
        circuit_matrix([gate(label, *wires)], qubits)
        for label in group.gates
        for wires in permutations(range(qubits), width(label))
    }
    elements = fresh = {Matrix.identity(1 << qubits)}
    while fresh:
        fresh = {factor @ element for factor in gates for element in fresh} - elements
        elements = elements | fresh
    return frozenset(elements)
