from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certsynth.certificate.certified import certify
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import circuit_matrix
from certsynth.groups.obstructions import find_obstruction
from tests.groups.strategies import gate_sets, products, unitaries

CZ, CS, CCS = Gate("z", (1,), (0,)), Gate("s", (1,), (0,)), Gate("s", (2,), (0, 1))
C3X, C3Z = Gate("x", (3,), (0, 1, 2)), Gate("z", (3,), (0, 1, 2))


def unitary(*gates, phase=Fraction(0)):
    return Unitary(circuit_matrix(gates, max(max(g.wires) for g in gates) + 1), phase)


@pytest.mark.parametrize(
    ("target", "name", "ancillas", "reason"),
    [
        (unitary(CS), "real", "any", "the entry in row 3, column 3 is i, which lies outside Z[1/√2]"),
        (unitary(CZ), "classical", "any", "is -1, which lies outside {0, 1}"),
        (unitary(gate("ch", 0, 1)), "super-integral", "any", "must lie all in Z[1/2] or all in √2·Z[1/2]"),
        (unitary(gate("x", 0), phase=Fraction(1, 8)), "clifford-t", "any", "column 1 is exp(i*pi/8), which"),
        (unitary(gate("z", 0)), "integral", "none", "on 1 qubit the only integral gate is x"),
        (unitary(CCS), "gaussian", "none", "determinant is i, but on 3 qubits every gaussian gate has determinant ±1"),
        (unitary(C3X), "imaginary", "none", "the determinant is -1"),
        (unitary(C3X, C3Z), "signed", "none", "permutes the basis states oddly"),
        (unitary(CZ), "signed", "none", "the product of the nonzero entries is -1"),
        (unitary(Gate("wh", (1,), (0,)), CS), "gaussian", "none", "conjugates X⊗I to no Pauli operator"),
    ],
)
def test_each_obstruction_is_explained_and_confirmed(target, name, ancillas, reason):
    claim, words = find_obstruction(target, GATE_SETS[name], ancilla_free=True, up_to_phase=False)
    assert reason in words
    assert claim.ancillas == ancillas
    assert certify(claim, {}).verification
    if ancillas == "none":
        assert find_obstruction(target, GATE_SETS[name], ancilla_free=False, up_to_phase=False) is None


@given(unitaries(), st.booleans())
def test_the_checkers_confirm_whatever_is_found(target, up_to_phase):
    for gate_set in GATE_SETS.values():
        if found := find_obstruction(target, gate_set, ancilla_free=True, up_to_phase=up_to_phase):
            assert certify(found[0], {}, "replay").verification


@given(gate_sets, st.integers(1, 5), st.integers(0, 15), st.data())
def test_nothing_obstructs_a_circuit(gate_set, qubits, phase, data):
    matrix = data.draw(products(gate_set, qubits))
    assert find_obstruction(Unitary(matrix), gate_set, ancilla_free=True, up_to_phase=False) is None
    assert find_obstruction(Unitary(matrix, Fraction(phase, 8)), gate_set, ancilla_free=True, up_to_phase=True) is None


def test_candidates_that_fail_for_different_reasons_get_no_claim():
    """The product excludes ±CZ, but only the ring excludes ωCZ."""
    assert find_obstruction(unitary(CZ), GATE_SETS["signed"], ancilla_free=True, up_to_phase=True) is None
