import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_the_wheel_works_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    shutil.copytree(ROOT / "certsynth", source / "certsynth", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    shutil.copy(ROOT / "examples" / "cs.json", tmp_path)

    def run(*command):
        environment = os.environ | {"PYTHONPATH": str(site)}
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", "dist", source)
    shutil.rmtree(source)
    (wheel,) = (tmp_path / "dist").glob("certsynth-*.whl")
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", site, wheel)
    assert (site / "certsynth" / "py.typed").exists()
    assert run(sys.executable, "-c", "import certsynth; print(certsynth.__file__)").startswith(str(site))
    command = site / "bin" / "certsynth"
    run(command, "synth", "cs.json", "--gates", "gaussian", "-o", "cs.cert.json")
    assert "verified" in run(command, "verify", "cs.cert.json")
    run(command, "supplement", "cs.cert.json", "-o", "supplement")
    assert list((tmp_path / "supplement").glob("*.py"))
