import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from certsynth.catalogue import folder
from certsynth.catalogue.__main__ import main
from certsynth.catalogue.entries import equation, refutation
from certsynth.certificate.certified import open_certificate
from certsynth.certificate.claims import Identity
from certsynth.errors import InternalError
from certsynth.synthesis.lowering.constructions import operator

ROOT = Path(__file__).parents[2]
SHIPPED = ROOT / "certificates"


@pytest.fixture
def short_catalogue(monkeypatch):
    """The first two entries stand for the whole."""
    entries = folder.sections()["Equations"][:2]
    monkeypatch.setattr(folder, "sections", lambda: {"Equations": entries})
    return entries


def test_the_shipped_folder_has_not_drifted():
    assert folder.drift(SHIPPED) == []


def test_both_checkers_accept_every_shipped_certificate():
    kinds = Counter()
    for path in SHIPPED.glob("*.json"):
        certified = open_certificate(path.read_bytes(), path.name)
        assert certified.verification.checkers == {"replay": "verified", "z3": "verified"}
        kind = type(certified.claim).__name__
        assert path.name.startswith("refuted-") == (kind == "Inequality")
        assert path.name.startswith("impossible-") == (kind == "Impossibility")
        kinds[kind] += 1
    assert kinds.total() == sum(map(len, folder.sections().values()))
    assert kinds["Inequality"] == 1 + 5 + 5  # CS, XZ on 2 to 6 qubits, and five rows of the tables.


def test_the_corrections_link_every_refutation_and_no_missing_file():
    linked = set(re.findall(r"\(\.\./certificates/([\w-]+\.json)\)", (ROOT / "docs/corrections.md").read_text("utf-8")))
    shipped = {path.name for path in SHIPPED.glob("*.json")}
    assert {name for name in shipped if name.startswith(("refuted-", "impossible-"))} <= linked <= shipped


def test_check_names_each_kind_of_drift_and_writes_nothing(tmp_path, capsys):
    copy = shutil.copytree(SHIPPED, tmp_path / "copy")
    (copy / "omega.json").unlink()
    (copy / "f-squared.json").write_text("{}")
    (copy / "mine.json").write_text("{}")
    assert main([str(copy), "--check"]) == 1
    errors = capsys.readouterr().err
    for fault in ("omega.json: missing", "f-squared.json: out of date", "mine.json: not in the catalogue"):
        assert fault in errors
    assert not (copy / "omega.json").exists()


def test_a_new_folder_is_written(tmp_path, capsys, short_catalogue):
    assert main([str(tmp_path / "new")]) == 0
    assert "up to date" in capsys.readouterr().out
    assert (tmp_path / "new/f-squared.json").read_bytes() == (SHIPPED / "f-squared.json").read_bytes()


def test_a_false_entry_is_never_written(tmp_path, capsys, short_catalogue):
    short_catalogue[1] = short_catalogue[1]._replace(
        claim=Identity(equation(operator("x z", 0), operator("z x", 0), 1))
    )
    assert main([str(tmp_path)]) == 4
    assert "rule equal" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_true_equation_has_no_refutation():
    with pytest.raises(InternalError, match="lists as false holds"):
        refutation(equation(operator("s s", 0), operator("z", 0), 1))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["."], "will not write over a README"),
        (["README.md"], "cannot make the folder"),
        (["no", "--check"], "no such"),
    ],
)
def test_an_unusable_folder_is_refused(tmp_path, monkeypatch, capsys, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("README.md").write_text("mine")
    assert main(arguments) == 2
    assert message in capsys.readouterr().err
    assert Path("README.md").read_text() == "mine"
