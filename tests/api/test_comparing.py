import subprocess
import sys

import pytest
import sympy
from qiskit import QuantumCircuit

from certsynth.api.comparing import assert_equivalent, equivalent
from certsynth.api.verifying import verify


def test_either_verdict_comes_with_a_certificate():
    circuit = QuantumCircuit(1)
    circuit.rz(3.141592653589793 / 2, 0)
    s = sympy.diag(1, sympy.I)
    exact, loose = equivalent(circuit, s), equivalent(circuit, s, up_to_phase=True)
    assert (bool(exact), bool(loose)) == (False, True)
    assert "A is ω^7 times B" in exact.message
    assert verify(exact.certificate) and verify(loose.certificate)


def test_assert_equivalent_gives_the_same_diagnosis():
    circuit = QuantumCircuit(2)
    circuit.cx(1, 0)
    assert_equivalent(circuit, sympy.eye(2), clean=[1])
    with pytest.raises(AssertionError) as raised:
        assert_equivalent(circuit, sympy.eye(2), dirty=[1])
    assert equivalent(circuit, sympy.eye(2), dirty=[1]).message in str(raised.value)


def test_assert_equivalent_fails_under_optimisation():
    script = "from certsynth.api.comparing import *; assert_equivalent([[0,1],[1,0]], [[1,0],[0,1]], checker='replay')"
    run = subprocess.run([sys.executable, "-O", "-c", script], capture_output=True, text=True, check=False)
    assert "AssertionError: A and B are different: the amplitude" in run.stderr
