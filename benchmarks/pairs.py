"""Time `certsynth equiv` and both checkers on pairs of equal circuits, with MQT QCEC beside them.

`python -m benchmarks.pairs CORPUS` prints a Markdown table for CORPUS/pairs/NAME_before.qasm and NAME_after.qasm.
Times are wall-clock seconds and memory is the peak, each of the whole process. QCEC is timed within this process.
"""

import argparse
import json
import tempfile
import time
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measure import certsynth, print_table

_COLUMNS = ("pair", "qubits", "gates", "verdict", "`equiv` (s)", "`equiv` (MB)", "replay (s)", "Z3 (s)")
_QCEC_COLUMNS = ("QCEC verdict", "QCEC (ms)")


def ours(before: Path, after: Path, certificate: Path) -> list[str]:
    decision = certsynth("equiv", before, after)
    figures = [decision.status, f"{decision.seconds:.2f}", f"{decision.megabytes:.0f}"]
    if decision.status not in ("equal", "different"):
        return ["", "", *figures, "", ""]
    certsynth("equiv", before, after, "--checker", "replay", "-o", certificate)
    claim = json.loads(certificate.read_text())["claim"]
    checks = [certsynth("verify", certificate, "--checker", checker) for checker in ("replay", "z3")]
    sizes = [str(claim["qubits"]), " → ".join(str(len(claim[side]["gates"])) for side in ("left", "right"))]
    return [*sizes, *figures, *(f"{run.seconds:.2f}" if run.status == "verified" else run.status for run in checks)]


def qcec(before: Path, after: Path) -> list[str]:
    if not find_spec("mqt") or not find_spec("mqt.qcec"):
        return ["not installed", ""]
    from mqt.qcec import verify

    verify(str(before), str(after))  # The first call also loads the library.
    start = time.perf_counter()
    result = verify(str(before), str(after))
    return [result.equivalence.name.replace("_", " "), f"{1000 * (time.perf_counter() - start):.0f}"]


def main(argv: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    folder = parser.parse_args(argv).corpus / "pairs"
    names = sorted(path.name.removesuffix("_before.qasm") for path in folder.glob("*_before.qasm"))
    if not names:
        parser.error(f"{folder} holds no *_before.qasm file")
    pairs = {name: (folder / f"{name}_before.qasm", folder / f"{name}_after.qasm") for name in names}
    # Linux starts a child's peak memory at its parent's size, so QCEC is loaded after the last child has run.
    with tempfile.TemporaryDirectory() as scratch:
        rows = {name: ours(*pair, Path(scratch, f"{name}.cert.json")) for name, pair in pairs.items()}
    print_table(_COLUMNS + _QCEC_COLUMNS, [[name, *rows[name], *qcec(*pairs[name])] for name in names])


if __name__ == "__main__":
    main()
