from fractions import Fraction

import pytest

from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import circuit_matrix
from certsynth.groups.ancillas import ancilla_needs
from certsynth.groups.membership import groups_holding

CZ, CCH, C3X = Gate("z", (1,), (0,)), Gate("h", (2,), (0, 1)), Gate("x", (3,), (0, 1, 2))


def answers(unitary, up_to_phase=False):
    needs = ancilla_needs(unitary, groups_holding(unitary, up_to_phase), up_to_phase)
    return {group.name: need.answer for group, need in needs.items()}


@pytest.mark.parametrize(
    ("gates", "qubits", "expected"),
    [
        ([gate("ccx", 0, 1, 2)], 3, dict.fromkeys(GATE_SETS, "no")),
        ([C3X], 4, dict.fromkeys(GATE_SETS, "yes")),
        ([CCH], 3, {"real": "open", "clifford-t": "no"}),
        ([CZ], 2, {name: "yes" if name in ("signed", "integral") else "no" for name in list(GATE_SETS)[1:]}),
    ],
)
def test_needs(gates, qubits, expected):
    assert answers(Unitary(circuit_matrix(gates, qubits))) == expected


def test_up_to_phase_every_candidate_must_need_one():
    assert answers(Unitary(circuit_matrix([CZ], 2), Fraction(1, 8)), up_to_phase=True)["signed"] == "yes"
    minus_x = Unitary(circuit_matrix([gate("x", 0)], 1), Fraction(1))
    assert (answers(minus_x)["integral"], answers(minus_x, up_to_phase=True)["integral"]) == ("yes", "no")
