import sys

import numpy as np
import pytest
import sympy
from qiskit.quantum_info import Operator

from certsynth.formats.writers.objects import to_numpy, to_qiskit, to_sympy
from tests.formats.writers.claims import circuit, identity, numeric, synthesis


@pytest.mark.parametrize("phase", ["0", "1/4", "1/8"])
def test_every_library_gets_the_same_operator(phase):
    side = circuit(3, "hh 0 2; f 1; whdg 0; s 2 if 0 !1; omega", phase)
    claim = identity(side)
    assert np.allclose(Operator(to_qiskit(claim)).reverse_qargs().data, numeric(side))
    assert np.allclose(np.array(to_sympy(claim).evalf(), dtype=complex), numeric(side))
    assert np.allclose(to_numpy(claim), numeric(side))


def test_sympy_gets_exact_entries():
    assert to_sympy(synthesis(1, "t 0")) == sympy.diag(1, sympy.sqrt(2) / 2 + sympy.sqrt(2) * sympy.I / 2)


def test_a_missing_qiskit_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "qiskit.qasm2", None)
    with pytest.raises(ImportError, match="needs Qiskit, which is optional"):
        to_qiskit(synthesis(1, "h 0"))
