"""Random circuits, and what Qiskit makes of the circuits that certsynth emits."""

import random

import numpy as np
from hypothesis import strategies as st

from certsynth.circuits.gates import gate, width


def random_gates(gate_set, qubits, length, seed):
    chooser = random.Random(seed)
    labels = chooser.choices([label for label in gate_set.gates if width(label) <= qubits], k=length)
    return tuple(gate(label, *chooser.sample(range(qubits), width(label))) for label in labels)


def circuits(gate_set, qubits, longest=20):
    return st.builds(random_gates, st.just(gate_set), st.just(qubits), st.integers(0, longest), st.integers(0, 2**32))


def qiskit_matrix(qasm, ancillas):
    """The block of the circuit's matrix on which the ancillas start and end in 0, with qubit 0 as the highest bit."""
    from qiskit import qasm2
    from qiskit.quantum_info import Operator

    whole = Operator(qasm2.loads(qasm)).reverse_qargs().data
    return np.asarray(whole[:: 1 << ancillas, :: 1 << ancillas])
