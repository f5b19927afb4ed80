import os
import pty
import subprocess
import sys

SILENT_WORK = """
import sys
from certsynth.cli.terminal import note, progress

with progress() as show:
    show("reading\\x1b[2J", 1, 4)
    sys.stdin.readline()
    note("halfway")
    show("searching")
    sys.stdin.readline()
print("tqdm" in sys.modules)
"""


def test_the_clock_runs_while_the_work_is_silent():
    reader, terminal = pty.openpty()
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.DEVNULL, "stderr": terminal, "bufsize": 0}
    with subprocess.Popen([sys.executable, "-c", SILENT_WORK], env=os.environ | {"TERM": "xterm"}, **streams) as work:
        os.close(terminal)
        shown = b""
        while len({line[:7] for line in shown.split(b"\r\x1b[K") if b"| 1/4 reading\\x1b[2J" in line}) < 2:
            shown += os.read(reader, 4096)
        work.stdin.write(b"\n")
        while b"] searching" not in shown:
            shown += os.read(reader, 4096)
    os.close(reader)
    assert b"\r\x1b[Kcertsynth: note: halfway" in shown


def test_nothing_is_drawn_or_loaded_without_a_terminal():
    done = subprocess.run([sys.executable, "-c", SILENT_WORK], input="", capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("False\n", "certsynth: note: halfway\n")


COMPILING = """
from certsynth.cli.terminal import progress
from certsynth.synthesis.compiled import compiled

with progress():
    compiled(lambda: 1)(), compiled(lambda: 2)()
"""


def test_compiling_is_explained_once():
    reader, terminal = pty.openpty()
    subprocess.run([sys.executable, "-c", COMPILING], env=os.environ | {"TERM": "xterm"}, stderr=terminal, check=True)
    os.write(terminal, b"the end")
    shown = b""
    while not shown.endswith(b"the end"):
        shown += os.read(reader, 4096)
    os.close(terminal)
    os.close(reader)
    assert shown.count(b"note: compiling") == 1
