import numpy as np
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Operator

from certsynth.errors import InputError
from certsynth.formats.readers.load import load

REFUSED = {"cycle_17_3.qasm": r"line \d+: ccx repeats the qubit", "qft_n4.qasm": r"line \d+: .*outside the ring.*pi/8"}


def test_every_circuit_is_read_or_refused_for_its_known_cause(corpus, dense):
    paths = [path for folder in ("feynman", "qasmbench") for path in sorted((corpus / folder).glob("*.q*"))]
    assert REFUSED.keys() < {path.name for path in paths}
    for path in paths:
        if path.name in REFUSED:
            with pytest.raises(InputError, match=REFUSED[path.name]):
                load(path)
        elif load(path).operand.qubits <= 7:
            theirs = qasm2.load(path.with_suffix(".qasm")).remove_final_measurements(inplace=False)
            assert np.allclose(dense(path), Operator(theirs).reverse_qargs().data), path


def test_every_matrix_is_read(corpus):
    paths = sorted((corpus / "matrices").glob("*.json"))
    assert paths
    for path in paths:
        assert f"-{load(path).operand.qubits}q-" in path.name
