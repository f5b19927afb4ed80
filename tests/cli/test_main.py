import json
import subprocess
import sys
from pathlib import Path

import pytest

from certsynth import __version__
from certsynth.cli.main import COMMANDS
from certsynth.cli.terminal import printable

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("command", [[], *([name] for name in COMMANDS)])
def test_every_help_has_an_example(cli, command):
    code, out, _ = cli(*command, "--help")
    assert code == 0
    assert f"example:\n  certsynth {''.join(command)}" in out


def test_version_and_usage(cli):
    assert cli("--version")[:2] == (0, f"certsynth {__version__}\n")
    assert f"\nversion: {__version__}\n" in (ROOT / "CITATION.cff").read_text()
    assert cli().code == cli("frobnicate").code == cli("synth").code == 2
    assert "NAME is one of bytes, depth" in cli("verify", "x", "--limit", "speed=3").err


def test_an_unexpected_exception_is_exit_4_without_a_traceback(cli, monkeypatch):
    monkeypatch.delenv("CERTSYNTH_TRACEBACK", raising=False)
    monkeypatch.setattr("certsynth.cli.prove.run", lambda args: 1 // 0)
    code, out, err = cli("prove", "--json")
    assert (code, json.loads(out)["status"]) == (4, "bug")
    assert "a bug in certsynth (ZeroDivisionError" in err


def test_text_cannot_steer_the_terminal():
    assert printable("a\x1b[2J\rω\u202e") == "a\\x1b[2J\\rω\\u202e"


@pytest.mark.parametrize(
    ("arguments", "needed"),
    [(["--help"], set()), (["synth", "--help"], set()), (["classify", "examples/cs.json"], {"numpy"})],
)
def test_heavy_libraries_load_only_where_they_are_used(arguments, needed):
    script = f"import sys; from certsynth.cli.main import main; main({arguments}); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True)
    assert {"numpy", "numba", "sympy", "z3", "networkx", "openqasm3"} & set(
        done.stdout.split("\n")[-2].split()
    ) == needed
