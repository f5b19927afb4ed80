"""`verify` with a pinned claim: every way in which a true certificate can be the wrong one."""

import json
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from certsynth.certificate.claims import Comparison, Identity, Piece, Rewrites, Synthesis
from certsynth.certificate.write import dumps
from certsynth.circuits.blocks import Block
from certsynth.circuits.cost import COUNTS
from certsynth.circuits.gates import Call, gate
from certsynth.circuits.operands import Circuit
from certsynth.cli.main import main
from certsynth.formats.writers.export import FORMATS


def qasm(qubits, gates=""):
    return f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{qubits}];\n{gates}\n'


FILES = {
    "x.json": "[[0, 1], [1, 0]]",
    "cx.json": "[0, 1, 3, 2]",
    "cs.json": "diag(1, 1, 1, i)",
    "t.json": "diag(1, exp(i*pi/4))",
    "cycle.json": "[1, 2, 0]",
    "minus_x.qasm": qasm(1, "z q[0]; x q[0]; z q[0];"),
    "x.qasm": qasm(1, "x q[0];"),
    "x_idle.qasm": qasm(2, "x q[0];"),
    "cx.qasm": qasm(2, "cx q[0],q[1];"),
    "cx_long.qasm": qasm(2, "t q[0]; h q[1]; cz q[0],q[1]; h q[1]; tdg q[0];"),
    "ct.qasm": qasm(2, "cu1(pi/4) q[0],q[1];"),
    "rz.qasm": qasm(1, "rz(pi/4) q[0];"),
    "empty.qasm": qasm(2),
    "empty12.qasm": qasm(12),
}
COMMANDS = {
    "differ": "equiv cx.json empty.qasm",
    "differ-any-phase": "equiv cx.json empty.qasm --up-to-phase",
    "differ-in-phase": "equiv x.json minus_x.qasm",
    "leaks": "equiv x_idle.qasm x_idle.qasm --clean 0",
    "differ-dirty": "equiv cx.qasm empty.qasm --dirty 0",
    "clean": "equiv cx.json empty.qasm --clean 0",
    "dirty": "equiv x.json x_idle.qasm --dirty 1",
    "phase": "equiv x.json minus_x.qasm --up-to-phase",
    "longer": "equiv cx.qasm cx_long.qasm",
    "circuit-first": "equiv cx_long.qasm cx.json",
    "matrices": "equiv cx.json cx.json",
    "controlled-t": "equiv ct.qasm ct.qasm",
    "own-phase": "equiv rz.qasm rz.qasm",
    "ancilla": "synth cs.json --gates gaussian --effort 0",
    "word": "synth cycle.json --gates signed",
    "needs-ancilla": "synth cs.json --gates gaussian --ancillas 0 --effort 0",
    "never": "synth t.json --gates real",
    "never-any-phase": "synth t.json --gates real --up-to-phase",
}
X, Z = gate("x", 0), gate("z", 0)


def doubling(first, levels):
    """Blocks that each call the one before twice, on wires that seldom repeat."""
    blocks = {"B0": Block("B0", 12, 0, (), first)}
    for level in range(1, levels + 1):
        calls = (Call(f"B{level - 1}", (*range(1, 12), 0)), Call(f"B{level - 1}", (1, 0, *range(2, 12))))
        blocks[f"B{level}"] = Block(f"B{level}", 12, 0, (), calls)
    return Synthesis("clifford-t", Circuit(12, ()), (Call(f"B{levels}", tuple(range(12))),), blocks, Rewrites())


CLAIMS = {
    "minus": Synthesis(("x", "z", "ccx"), Circuit(1, (X,)), (Z, X, Z), {}, Rewrites(), phase=Fraction(1)),
    "borrows": Synthesis("clifford-t", Circuit(1, (X,)), (X,), {}, Rewrites(), dirty=1),
    "many": Synthesis(("x",), Circuit(1, (X,)), (X,), {}, Rewrites(), clean=30, dirty=10),
    "rewritten": Identity(
        Comparison(2, Circuit(2, (X,)), Circuit(2, (X,)), dirty=(1,)), evidence=Rewrites(((Piece((0,)),),))
    ),
    "nested": doubling((), 50),
    "millions": doubling((X, X), 23),
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pinned")
    for name, text in FILES.items():
        (folder / name).write_text(text)
    for name, claim in CLAIMS.items():
        (folder / name).write_bytes(dumps(claim, {}))
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        for name, command in COMMANDS.items():
            assert main([*command.split(), "-o", name, "--checker", "replay"]) in (0, 1)
    return folder


@pytest.fixture
def verify(cli, folder, monkeypatch):
    monkeypatch.chdir(folder)
    return lambda line: cli("verify", *line.split(), "--checker", "replay")


@pytest.mark.parametrize(
    ("line", "words", "remedy"),
    [
        ("differ --target cx.json --circuit empty.qasm", "the two sides differ", "--expect different"),
        ("never --target t.json", "no circuit exists", "--expect impossible"),
        ("clean --target cx.json --circuit empty.qasm", "takes wire 0 as clean", "--clean 0"),
        ("dirty --target x.json --circuit x_idle.qasm", "takes wire 1 as dirty", "--dirty 1"),
        ("phase --circuit minus_x.qasm", "global phase -1", "--up-to-phase"),
        ("minus --target x.json --circuit minus_x.qasm", "global phase -1", "--up-to-phase"),
    ],
)
def test_a_weak_claim_about_files_warns_until_it_is_pinned(verify, tmp_path, line, words, remedy):
    code, out, err = verify(f"{line} --quiet --junit {tmp_path / 'r.xml'}")
    assert (code, out) == (0, "")
    assert err.startswith("certsynth: warning: ") and words in err and remedy in err
    assert words in ElementTree.parse(tmp_path / "r.xml").find("testsuite/testcase/system-err").text
    assert words in json.loads(verify(f"{line} --json").out)["results"][0]["warnings"][0]

    code, out, _ = verify(f"{line} --expect equal")
    assert code == 1 and words in out
    assert verify(f"{line} {remedy} --quiet") == (0, "", "")
    assert verify(f"{line} --expect equal {remedy} --quiet") == (0, "", "")
    assert verify(f"{line.split()[0]} --quiet") == (0, "", "")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("longer --expect different", "the two sides are equal"),
        ("ancilla --expect impossible", "a circuit implements"),
        ("never --expect different", "no circuit exists"),
        ("clean --expect equal --dirty 0", "wire 0 to be clean, not dirty"),
        ("clean --expect equal --clean 1", "takes wire 0 as clean"),
        ("clean --expect equal --ancillas 1", "takes wire 0 as clean"),
        ("clean --clean 0 --ancillas 0", "1 ancilla, more than the 0"),
        ("ancilla --expect equal --dirty 2", "wire 2 to be clean, not dirty"),
        ("many --expect equal --clean 1", "takes wires 2..30 as clean"),
        ("many --target x.json --ancillas 39", "40 ancillas, more than the 39"),
        ("many --max ancillas=39 --ancillas 40", "40 ancillas, more than the 39"),
        ("differ-in-phase --expect different --up-to-phase", "counts the global phase"),
        ("leaks --expect different", "declaring wire 0 an ancilla"),
        ("differ --expect different --clean 0", "does not take wire 0 as clean"),
        ("differ --expect different --dirty 0", "does not take wire 0 as an ancilla"),
        ("differ-dirty --expect different --clean 0", "does not take wire 0 as clean"),
        ("differ --max gates=5", "the two sides differ"),
        ("needs-ancilla --expect impossible", "only circuits without ancillas"),
        ("needs-ancilla --expect impossible --ancillas 1", "only circuits without ancillas"),
        ("needs-ancilla --gates gaussian --ancillas 0", "no circuit exists"),
        ("never --expect impossible --gates clifford-t", "over real, not over clifford-t"),
        ("never --expect impossible --up-to-phase", "counts the global phase"),
        ("never --expect impossible --max gates=9", "--max cannot apply"),
        ("never --expect impossible --clean 0", "cannot apply"),
        ("word --gates classical", "over signed, not classical"),
        ("word --max gates=99", "--max cannot apply"),
        ("matrices --gates classical", "is a matrix"),
        ("minus --gates classical", "uses z, which classical lacks"),
        ("ancilla --gates clifford-t", "uses ccx"),
        ("ancilla --max gates=9 --max gates=2 --max gates=8", "gates 3, more than the 2"),
        (
            "ancilla --max toffoli-count=1 --max depth=2",
            "depth 3, more than the 2 allowed; and its circuit has toffoli",
        ),
        ("longer --max t_count=1", "right side has t_count 2"),
        ("longer --target cx.qasm --circuit cx_long.qasm --gates clifford-t", "uses c1z"),
        ("circuit-first --max t_count=1", "left side has t_count 2"),
        ("circuit-first --target cx.json --circuit cx_long.qasm --max t_count=1", "has t_count 2"),
        ("matrices --circuit cx_long.qasm --max t_count=1", "cx_long.qasm has t_count 2"),
        ("controlled-t --max t_count=0", "does not cover c1t"),
        ("controlled-t --max two_qubit_count=0", "two_qubit_count 1"),
        ("own-phase --gates clifford-t", "global phase exp(-i*pi/8)"),
        ("rewritten --dirty 1 --max gates=1", "need --circuit"),
        ("millions --circuit empty12.qasm", "absent in the file"),
    ],
)
def test_a_claim_that_falls_short_is_rejected_with_the_difference(verify, line, words):
    code, out, _ = verify(line)
    assert code == 1
    assert "the certificate holds, but" in out and words in out


@pytest.mark.parametrize(
    "line",
    [
        "longer --expect equal --up-to-phase --clean 0 --dirty 1 --ancillas 0 --max t_count=2",
        "longer --expect equal --target cx_long.qasm --circuit cx.qasm --gates classical --max gates=1",
        "dirty --expect equal --clean 1",
        "borrows --expect equal --clean 1 --gates classical",
        "ancilla --expect equal --target cs.json",
        "ancilla --expect equal --clean 2 --ancillas 1 --gates gaussian",
        "minus --expect equal --up-to-phase --gates Clifford+T",
        "own-phase --gates clifford-t --up-to-phase",
        "rewritten --expect equal --dirty 1 --circuit x_idle.qasm --max gates=1",
        "word --expect equal --gates signed --ancillas 0 --target cycle.json",
        "differ-in-phase --expect different",
        "differ-any-phase --expect different",
        "differ-any-phase --expect different --up-to-phase --max gates=0",
        "leaks --expect different --clean 0",
        "leaks --expect different --dirty 0",
        "needs-ancilla --expect impossible --gates gaussian --ancillas 0 --target cs.json",
        "never --expect impossible --gates toffoli-h --ancillas 0",
        "never-any-phase --expect impossible --gates real --up-to-phase",
        "nested --expect equal --circuit empty12.qasm --max depth=0",
    ],
)
def test_a_claim_that_is_strong_enough_passes_in_silence(verify, line):
    assert verify(f"{line} --quiet") == (0, "", "")


def test_an_ancilla_that_the_claim_lacks_is_pointed_out(verify):
    code, _, err = verify("longer --expect equal --clean 7")
    assert code == 0 and "--clean has no effect on wire 7" in err


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--expect same", "invalid choice"),
        ("--gates clifford", "unknown gate set"),
        ("--max t=7", "there is no count 't'"),
        ("--max t_count", "expected NAME=N"),
        ("--max t_count=-1", "whole number"),
        ("--clean 1 --dirty 1", "both clean and dirty"),
    ],
)
def test_unusable_flags(verify, flags, words):
    code, out, err = verify(f"longer {flags}")
    assert (code, out) == (2, "") and words in err


def test_every_count_of_synth_is_a_tight_bound(cli, verify, tmp_path):
    summary = json.loads(
        cli("synth", "cs.json", "--effort", 0, "--gates", "clifford-t", "--json", "-o", tmp_path / "c").out
    )
    claim = json.loads(verify(f"{tmp_path / 'c'} --json").out)["results"][0]["claim"]
    terms = {"kind", "up_to_phase", "clean", "dirty", "zero", "relative_phase"}
    assert all(summary[key] == claim[key] for key in claim.keys() - terms)
    for name in COUNTS:
        assert verify(f"{tmp_path / 'c'} --max {name}={summary[name]}").code == 0
        assert not summary[name] or verify(f"{tmp_path / 'c'} --max {name}={summary[name] - 1}").code == 1


def test_workers_pin_too(verify):
    results = json.loads(verify("longer differ clean --expect equal --jobs 2 --json").out)["results"]
    found = [(result["status"], result["claim"]["kind"], result["claim"]["clean"]) for result in results]
    assert found == [("verified", "identity", []), ("rejected", "inequality", []), ("rejected", "identity", [0])]


@pytest.mark.parametrize("form", FORMATS)
def test_nested_calls_of_empty_blocks_export(cli, folder, form):
    limit = ("--limit", "matrix-qubits=3")  # Its matrix would be large, and is refused.
    assert cli("export", folder / "nested", "--to", form, "--checker", "replay", *limit).code == 2 * (form == "matrix")
