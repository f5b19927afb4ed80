import json

import pytest

CS = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, "i"]]


@pytest.fixture
def classify(cli, tmp_path):
    """Classify a matrix, or the statements of an OpenQASM circuit."""

    def run(content, *flags):
        is_circuit = isinstance(content, str)
        path = tmp_path / ("input.qasm" if is_circuit else "input.json")
        path.write_text(f'OPENQASM 2.0;\ninclude "qelib1.inc";\n{content}\n' if is_circuit else json.dumps(content))
        return cli("classify", path, *flags)

    return run


def test_the_report(classify):
    code, out, _ = classify(CS)
    assert code == 0
    assert out.startswith("minimal      monomial-i\nqubits       2\nexponent     0")
    assert "  gaussian        needs an ancilla: the determinant is i" in out
    assert "  clifford-t      needs no ancilla\n" in out
    assert "  real            the entry in row 3, column 3 is i, which lies outside Z[1/√2]\n" in out


def test_json(classify):
    found = json.loads(classify(CS, "--json").out)
    assert found["groups"] == ["monomial-i", "monomial-omega", "gaussian", "super-gaussian", "clifford-t"]
    assert (found["minimal"], found["exponent"], found["determinant"]) == (["monomial-i"], 0, "i")
    assert found["needs_ancilla"]["super-gaussian"] == "yes"


def test_a_phase_outside_the_ring(classify):
    code, out, err = classify("qreg q[1]; rz(pi/4) q[0];")
    assert (code, "in none of the groups" in out, "try --up-to-phase" in err) == (1, True, True)
    code, out, _ = classify("qreg q[1]; rz(pi/4) q[0];", "--up-to-phase", "--json")
    assert (code, json.loads(out)["minimal"]) == (0, ["monomial-omega"])


@pytest.mark.parametrize("rows", [[["3/5", "4/5"], ["4/5", "-3/5"]], [[1, 0], [0, "exp(i*pi/8)"]]])
def test_a_unitary_in_no_group(classify, rows):
    code, out, _ = classify(rows, "--json")
    assert (code, json.loads(out)["groups"], json.loads(out)["minimal"]) == (1, [], [])


def test_a_dimension_that_is_no_power_of_two(classify):
    code, out, _ = classify([[0, 1, 0], [0, 0, 1], [-1, 0, 0]])
    assert (code, "dimension    3" in out, "ancilla" in out) == (0, True, False)


@pytest.mark.parametrize(
    ("content", "message"),
    [([[1, 1], [0, 1]], "column"), ("qreg q[11]; h q;", "needs the whole matrix, and 11 qubits")],
)
def test_unusable_input(classify, content, message):
    code, _, err = classify(content)
    assert code == 2
    assert message in err
