"""The usual slips of a new user, and what each is told."""

from pathlib import Path

import pytest

FILES = {
    "x.txt": "[[0, 1], [1, 0]]",
    "minus_x.txt": "[[0, -1], [-1, 0]]",
    "odd_x.txt": "[[0, 1], [1, 0]] * (3 + 4i)/5",
    "w.txt": "(|001> + |010> + |100>)/sqrt(3)",
    "rz.qasm": "OPENQASM 2.0; qreg q[1]; rz(pi/4) q[0];",
    "and.qc": ".v a b c\n.i a b\nBEGIN\ntof a b c\nEND",
    "and.real": ".variables a b c\n.constants 1-0\n.begin\nt3 a b c\n.end",
    "wide.qc": ".v a b c d e f g h i\n.i a c\nBEGIN\ntof b a\ntof i a\nEND",
    "idle.qc": ".v a b c d e f g h i\nBEGIN\nEND",
    "head.json": '{"format": "certsynth", "version": 1}',
    "long.qasm": "OPENQASM 2.0; qreg q[60]; x q;",
    "double.ids": "certsynth identities 2\nidentity a: T^2 == S",
    "phase.ids": "certsynth identities 2\nidentity a: RZ(pi/4) = T",
}


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text)


@pytest.mark.parametrize(
    ("line", "code", "advice"),
    [
        ("synth x.txt --gate real", 2, "synth: error: unrecognized arguments: --gate real (did you mean --gates?)"),
        ("optimize x.txt", 2, "there is no command 'optimize' (did you mean synth?); choose from synth, verify"),
        ("verfy x.txt", 2, "did you mean verify?"),
        ("check head.json", 2, "this is a certificate, not an identity file"),
        ("synth long.qasm --gates classical --effort 0 --checker replay", 0, "not drawn here; --qasm FILE writes it"),
        ("equiv x.txt x.txt --up_to_phase", 2, "did you mean --up-to-phase?"),
        ("synth x.txt --minimize t-count", 2, "give nonclifford"),
        ("synth x.txt --effort 0 -o out.qasm", 0, "out.qasm holds the certificate"),
        ("synth rz.qasm --gates clifford-t", 1, "i]. With --up-to-phase, clifford-t would work.\n"),
        ("equiv x.txt minus_x.txt", 1, "\n  --up-to-phase allows that\n"),
        ("check phase.ids", 1, "`up to phase` allows that"),
        ("check double.ids", 2, "written with one ="),
        ("classify w.txt", 1, "the amplitude of |001> lies outside"),
        ("classify and.qc", 0, "unless you give --zero 2\n"),
        ("classify and.real", 0, "unless you give --zero 2\n"),
        ("equiv wide.qc idle.qc", 1, "unless you give --zero 1,3..8\n"),
        ("equiv wide.qc idle.qc --zero 1,3..8", 0, "with qubits 1,3..8 starting in 0"),
        ("equiv wide.qc idle.qc --zero 1,3..7", 1, "different"),
        ("equiv wide.qc idle.qc --zero 8..3", 2, "such as 2,3 or 4..7"),
        ("equiv wide.qc idle.qc --zero 3-8", 2, "such as 2,3 or 4..7"),
        ("equiv wide.qc idle.qc --zero 0..99999999999", 2, "more than 1,000,000 qubits"),
        ("export rz.qasm --to svg", 2, "this is no certificate"),
        ("export cert.json -o figure.png", 2, "give --to one of"),
    ],
)
def test_a_slip_gets_advice(cli, line, code, advice):
    done = cli(*line.split())
    assert done.code == code
    assert advice in done.out + done.err


def test_the_synopsis_is_shown_only_if_an_argument_is_missing(cli):
    assert cli("synth").err.startswith("usage:")
    assert cli("synth", "x.txt", "--method", "best").err.count("\n") == 1


def test_equiv_does_not_advise_a_flag_that_would_end_undecided(cli):
    done = cli("equiv", "x.txt", "odd_x.txt")
    assert "only by a global phase" in done.out
    assert "--up-to-phase" not in done.out


def test_verify_does_not_advise_a_flag_that_would_not_help(cli):
    cli("synth", "x.txt", "--effort", "0", "-o", "cert.json")
    done = cli("verify", "cert.json", "--target", "minus_x.txt")
    assert "only by a global phase" in done.out
    assert "--up-to-phase" not in done.out


@pytest.mark.parametrize(("name", "to"), [("a.qasm", "qasm2"), ("a.SVG", "svg"), ("a.tex", "quantikz")])
def test_an_extension_chooses_the_export(cli, name, to):
    cli("synth", "x.txt", "--effort", "0", "-o", "cert.json")
    assert cli("export", "cert.json", "-o", name).code == 0
    assert Path(name).read_text(encoding="utf-8") == cli("export", "cert.json", "--to", to).out
