"""Running certsynth as a user would, and printing tables."""

import json
import os
import subprocess
import sys
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

# A child's peak memory starts at its parent's size, so a bare interpreter stands between the benchmark and the command.
_STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:])
print(time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


class Run(NamedTuple):
    """The JSON that a command printed, and the wall-clock time and peak memory of its whole process."""

    fields: Any
    seconds: float
    megabytes: float

    @property
    def status(self) -> str:
        return str(self.fields["status"])


def certsynth(*arguments: object) -> Run:
    command = [sys.executable, "-m", "certsynth", *map(str, arguments), "--json"]
    # An installed package has its bytecode, so let Python cache it here too.
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    timed = [sys.executable, "-S", "-c", _STOPWATCH, *command]
    printed = subprocess.run(timed, env=environment, capture_output=True, text=True, check=True).stdout
    output, _, last = printed.strip().rpartition("\n")
    seconds, peak = map(float, last.split())
    return Run(json.loads(output), seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)
