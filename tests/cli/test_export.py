import shutil

import cvc5
import pytest

from tests.formats.writers.claims import FROZEN

BLOCKS = FROZEN / "synthesis-blocks.json"


def test_the_file_and_standard_output_get_the_same_text(cli, tmp_path):
    printed = cli("export", BLOCKS, "--to", "qasm2")
    assert (printed.code, printed.err) == (0, "")
    assert printed.out.startswith("OPENQASM 2.0;")
    assert cli("export", BLOCKS, "--to", "qasm2", "-o", tmp_path / "c.qasm") == (0, "", "")
    assert (tmp_path / "c.qasm").read_text() == printed.out


def test_a_false_certificate_is_not_exported(cli, tmp_path):
    false, output = tmp_path / "false.json", tmp_path / "c.qasm"
    false.write_text(BLOCKS.read_text().replace('"phase": "0"', '"phase": "1"', 1))
    output.write_text("earlier work")
    code, out, err = cli("export", false, "--to", "qasm2", "-o", output)
    assert (code, out, output.read_text()) == (1, "", "earlier work")
    assert "false.json: rejected: rule" in err


def test_the_destination_is_checked_before_the_certificate(cli, tmp_path):
    code, _, err = cli("export", tmp_path / "absent.json", "--to", "svg", "-o", tmp_path / "no" / "c.svg")
    assert code == 2
    assert "c.svg: cannot write" in err


def test_the_certificate_is_never_written_over(cli, tmp_path):
    copy = shutil.copy(BLOCKS, tmp_path)
    code, _, err = cli("export", copy, "--to", "matrix", "-o", copy)
    assert code == 2
    assert "will not write over an input" in err


@pytest.mark.parametrize(
    ("name", "options", "cause"),
    [
        ("word-imaginary", "--to qasm2", "the claim has no circuit: a word is a product of level operators"),
        ("impossibility-ring", "--to svg", "the claim has no circuit: it says that none exists"),
        ("identity-matrices", "--to qc", "both sides are matrices"),
        ("synthesis-blocks", "--to qasm2 --side left", "only an identity or an inequality has sides"),
        ("synthesis-blocks", "--to svg --standalone", "--standalone does not apply to svg"),
        ("impossibility-ring-odd-dimension", "--to matrix --little-endian", "has no qubits"),
        ("synthesis-blocks", "--to qasm2 --limit gates=1", "limit"),
    ],
)
def test_what_does_not_apply_is_explained(cli, name, options, cause):
    code, out, err = cli("export", FROZEN / f"{name}.json", "--checker", "replay", *options.split())
    assert (code, out) == (2, "")
    assert cause in err


def test_the_default_side_is_announced(cli):
    arguments = ("export", FROZEN / "identity-circuits.json", "--to", "qasm3")
    default, left, right = cli(*arguments), cli(*arguments, "--side", "left"), cli(*arguments, "--side", "right")
    assert default.out == left.out != right.out
    assert "the claim's left side" in default.err
    assert left.err == ""


def test_cvc5_discharges_the_exported_obligations(cli, tmp_path):
    assert cli("export", BLOCKS, "--to", "smt2", "-o", tmp_path / "c.smt2").code == 0
    solver = cvc5.Solver()
    solver.setOption("incremental", "true")
    parser, answers = cvc5.InputParser(solver), set()
    parser.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, str(tmp_path / "c.smt2"))
    while not (command := parser.nextCommand()).isNull():
        answers.add(command.invoke(solver, parser.getSymbolManager()).strip())
    assert answers - {""} == {"unsat"}
