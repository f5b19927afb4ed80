import json

import pytest

from certsynth.lattice import graph


def test_the_graph_is_printed(cli):
    assert "integral        x cx ccx hh     U(Z[1/2])\n  + h  -> super-integral\n" in cli("lattice").out
    described = json.loads(cli("lattice", "--json").out)
    assert (len(described["groups"]), len(described["edges"])) == (11, 18)


def test_a_yes_has_a_path_and_certificates_that_verify(cli, tmp_path):
    code, out, _ = cli("lattice", "includes", "signed", "gaussian", "-o", tmp_path / "new")
    assert code == 0
    assert "path: signed + hh -> integral + s -> gaussian" in out
    assert "z over gaussian: 2 gates (verified: replay, z3)" in out
    assert cli("verify", tmp_path / "new").out.endswith("4 verified\n")


@pytest.mark.parametrize("flags", [("--json", "includes"), ("includes", "--json")])
def test_a_no_names_the_gate_and_the_entry(cli, flags):
    code, out, _ = cli("lattice", *flags, "gaussian", "real")
    assert (code, json.loads(out)["status"]) == (1, "refuted")
    assert json.loads(out)["message"].startswith("in wh, the entry in row 0, column 0 is (1+i)/2")


def test_what_is_not_found_is_undecided(cli):
    code, out, _ = cli("lattice", "includes", "x", "z")
    assert code == 3
    assert out.startswith("undecided: no circuit over z was found for x")


def test_labels(cli, tmp_path):
    code, out, _ = cli("lattice", "labels", "-o", tmp_path)
    assert (code, out.count("certified: ")) == (0, 18)
    assert (tmp_path / "t-over-x-cx-ccx-f-ch.json").exists()


def test_one_false_label_fails_them_all(cli, monkeypatch):
    monkeypatch.setattr(graph, "edges", lambda: [("classical", "signed", "s"), ("classical", "signed", "z")])
    code, out, _ = cli("lattice", "labels", "--json")
    assert (code, json.loads(out)["status"]) == (1, "refuted")


@pytest.mark.parametrize(("name", "start"), [("a.svg", "<svg"), ("a.dot", "digraph"), ("a.tex", "% Needs")])
def test_the_extension_chooses_the_format(cli, tmp_path, name, start):
    assert cli("lattice", "draw", "-o", tmp_path / name).code == 0
    assert (tmp_path / name).read_text(encoding="utf-8").startswith(start)


def test_unusable_destinations(cli, tmp_path):
    (tmp_path / "file").write_text("kept")
    for arguments, message in [
        (("includes", "x", "x", "-o", tmp_path / "file"), "it names a file, not a folder"),
        (("draw", "-o", tmp_path / "a.png"), "no format has the extension .png"),
        (("draw", "-o", tmp_path / "missing/a.svg"), "cannot write"),
    ]:
        code, _, err = cli("lattice", *arguments)
        assert code == 2
        assert message in err
    assert (tmp_path / "file").read_text() == "kept"
