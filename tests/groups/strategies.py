from fractions import Fraction

from hypothesis import strategies as st

from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import gate, width
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import circuit_matrix

gate_sets = st.sampled_from(list(GATE_SETS.values()))


@st.composite
def products(draw, gate_set, qubits):
    """The matrix of an ancilla-free circuit."""
    labels = st.sampled_from([label for label in gate_set.gates if width(label) <= qubits])
    placed = draw(st.lists(st.tuples(labels, st.permutations(range(qubits))), max_size=12))
    return circuit_matrix([gate(label, *wires[: width(label)]) for label, wires in placed], qubits)


@st.composite
def unitaries(draw):
    """A circuit over any set, under a control or not, with a phase that may lie outside the ring."""
    qubits = draw(st.integers(1, 3))
    matrix = draw(products(draw(gate_sets), qubits))
    if draw(st.booleans()):
        size, rows = matrix.dimension, matrix.rows()
        top = [[int(j == k) for k in range(2 * size)] for j in range(size)]
        matrix = matrix.from_rows(top + [[0] * size + row for row in rows])
    return Unitary(matrix, Fraction(draw(st.sampled_from([0, 0, 0, 1, 2, 4, 8])), 8))
