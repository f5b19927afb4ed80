"""What is particular to the replay verifier: its wording, and running as a program."""

import subprocess
import sys
from pathlib import Path

import pytest

from certsynth.checkers import replay
from certsynth.checkers.replay.command import main
from certsynth.formats.writers.replay_bundle import replay_source
from tests.checkers.build import FROZEN, edit, encode, frozen

CZ = "synthesis-steps"


@pytest.fixture
def alone(tmp_path):
    """Run the supplement's file, optimised, with no access to installed packages."""
    (tmp_path / "replay.py").write_text(replay_source(), encoding="utf-8")

    def run(*arguments, **streams):
        command = [sys.executable, "-O", "-I", "-S", "replay.py", *map(str, arguments)]
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
        return subprocess.run(command, cwd=tmp_path, text=True, timeout=60, check=False, **streams)

    return run


def test_a_folder_passes_alone(alone):
    result = alone(FROZEN.parent)
    assert (result.returncode, result.stderr) == (0, "")
    assert result.stdout.count(": verified: ") == len(list(FROZEN.parent.rglob("*.json")))


def test_the_package_runs_as_the_file_does(alone):
    arguments = [str(FROZEN), "missing.json"]
    command = [sys.executable, "-m", "certsynth.checkers.replay", *arguments]
    package, file = subprocess.run(command, capture_output=True, text=True), alone(*arguments)
    assert (package.returncode, package.stdout, package.stderr) == (2, file.stdout, "")


def test_a_batch_reports_every_file(alone, tmp_path):
    (tmp_path / "bad\x1b.json").write_bytes(encode(edit(CZ, {"claim.counts.h": 3})))
    result = alone("bad\x1b.json", FROZEN / f"{CZ}.json")
    first, second = result.stdout.splitlines()
    assert result.returncode == 1
    assert first == r'bad\x1b.json: rejected (rule counts): claim.counts: expected 2 for "h", found 3'
    assert ": verified: " in second


@pytest.mark.parametrize(
    ("arguments", "code", "message"),
    [
        ([], 2, "CERT_OR_FOLDER"),
        (["."], 2, "holds no .json file"),
        (["missing.json"], 2, "missing.json: malformed: cannot be read"),
        (["replay.py"], 2, "(rule json)"),
        (["--max-bytes", 10, FROZEN / f"{CZ}.json"], 2, "(rule limit)"),
        (["--max-amplitudes", 10, FROZEN / f"{CZ}.json"], 3, "(rule budget)"),
        (["--max-seconds", 0, FROZEN / f"{CZ}.json"], 3, "(limit `seconds`)"),
    ],
)
def test_nothing_passes_by_default(alone, arguments, code, message):
    result = alone(*arguments)
    assert result.returncode == code
    assert message in result.stdout + result.stderr


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_is_no_pass_and_no_traceback(alone):
    with open("/dev/full", "w") as full:
        result = alone(FROZEN / f"{CZ}.json", stdout=full)
    assert (result.returncode, result.stderr) == (2, "cannot write the verdicts: No space left on device\n")


def test_a_fault_in_the_verifier_is_no_rejection(monkeypatch, capsys):
    monkeypatch.setattr("certsynth.checkers.replay.rules.synthesis.rule_counts", lambda *_: 1 // 0)
    with pytest.raises(ZeroDivisionError):
        replay.check(encode(frozen(CZ)))
    monkeypatch.setattr(sys, "argv", ["replay.py", str(FROZEN / f"{CZ}.json")])
    assert main() == 4
    assert "internal error" in capsys.readouterr().err


def test_nesting_past_what_python_reads_is_a_limit():
    assert replay.check(b"[" * 200_000, {"depth": 10**6})[:2] == ("malformed", "limit")
