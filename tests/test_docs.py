"""Run the examples of the manual, and follow its links."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(console|python)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def matches(expected, printed):
    """Whether the output is as shown. Where none is shown, any will do. `...` stands for any text."""
    shown, printed = ("\n".join(line.rstrip() for line in text.strip().splitlines()) for text in (expected, printed))
    pattern = ".*".join(re.escape(part.strip("\n")) for part in shown.split("..."))
    return not shown or re.fullmatch(pattern, printed, re.DOTALL) is not None


@pytest.mark.parametrize("page", [page for page in PAGES if BLOCK.search(page.read_text())], ids=lambda page: page.name)
def test_examples(page, tmp_path):
    for folder in ("examples", "certificates", "proofs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = os.environ | {"PATH": path, "COLUMNS": "100", "PYTHONUNBUFFERED": "1"}

    def run(*command):
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
        )
        assert done.returncode == 0, f"{command[-1]}\n{done.stdout}"
        return done.stdout

    blocks = BLOCK.findall(page.read_text())
    for session in (text for language, text in blocks if language == "console"):
        for example in re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]:
            command, _, expected = example.partition("\n")
            printed = run("bash", "-c", command)
            assert matches(expected, printed), f"$ {command}\n{printed}"
    run(sys.executable, "-c", "\n".join(text for language, text in blocks if language == "python"))


def test_a_wrong_example_would_be_noticed():
    assert matches("gates 3\n...\nz3 verified", "gates 3\ndepth 3\nz3 verified\n")
    assert not matches("gates 4\n...", "gates 3\ndepth 3\n")


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.DOTALL)
    for name, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    assert page.name == "README.md" or f"(docs/{page.name})" in (ROOT / "README.md").read_text()
