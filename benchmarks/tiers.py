"""Output size and time on the three tiers of random matrices."""

import csv
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.measure import Run, certsynth, print_table
from certsynth.circuits.blocks import count_gates
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.simulate import body_matrix
from certsynth.errors import UndecidedError
from certsynth.formats.readers.load import load
from certsynth.synthesis.options import Options
from certsynth.synthesis.synthesize import synthesize

_WIDEST_FOR_QISKIT = 4


class Row(NamedTuple):
    tier: str
    qubits: int
    source: int
    auto: Run
    verify: Run | None
    paper: int | None
    householder: int | None
    qiskit: int | None

    @property
    def gates(self) -> int:
        return int(self.auto.fields["gates"])


def _baseline(path: Path, gate_set: str, method: str) -> int | None:
    try:
        claim = synthesize(load(path).operand, Options(GATE_SETS[gate_set], method=method)).claim
    except UndecidedError:
        return None
    return count_gates(claim.circuit, claim.blocks).total()


def _qiskit(path: Path) -> int:
    """The size of Qiskit's approximate Clifford+T circuit."""
    from qiskit import QuantumCircuit, transpile

    operand = load(path).operand
    circuit = QuantumCircuit(operand.qubits)
    circuit.unitary(body_matrix(operand).to_complex(), range(operand.qubits)[::-1])
    return int(transpile(circuit, basis_gates=["x", "z", "s", "sdg", "h", "t", "tdg", "cx"], seed_transpiler=0).size())


def measure(folder: Path, tiers: Sequence[str], scratch: Path) -> Iterator[Row]:
    """One row for each matrix of the folder's index.csv. Each is also reported on standard error."""
    with (folder / "index.csv").open(newline="") as index:
        entries = [entry for entry in csv.DictReader(index) if entry["tier"] in tiers]
    for entry in entries:
        path, name, qubits = folder / entry["file"], entry["gate_set"], int(entry["qubits"])
        auto = certsynth("synth", path, "--gates", name, "-o", scratch / "auto.json")
        if auto.status != "verified":
            sys.exit(f"{path.name} did not finish: {auto.fields['message']}")
        short = entry["tier"] == "short"
        row = Row(
            entry["tier"],
            qubits,
            int(entry["source_gates"]),
            auto,
            certsynth("verify", scratch / "auto.json") if qubits == 3 else None,
            _baseline(path, name, "paper"),
            _baseline(path, name, "householder"),
            _qiskit(path) if short and qubits <= _WIDEST_FOR_QISKIT else None,
        )
        print(
            f"{path.name}: {row.gates} gates by {auto.fields['method']}, {auto.fields['ancillas']} ancillas, "
            f"{auto.seconds:.1f} s, {auto.megabytes:.0f} MB; paper {row.paper}, householder {row.householder}",
            file=sys.stderr,
        )
        yield row


def _slowest(runs: Sequence[Run]) -> str:
    return f"at most {max(run.seconds for run in runs):.1f} s and {max(run.megabytes for run in runs):.0f} MB"


def targets(rows: Sequence[Row]) -> Iterator[tuple[str, str, str, str]]:
    """Lines of the table of targets: work, target, measured, peer."""
    if short := [row for row in rows if row.tier == "short"]:
        ratio = geometric_mean(max(1, row.gates) / row.source for row in short)
        peer = geometric_mean(row.qiskit / row.source for row in short if row.qiskit)
        qiskit = f"Qiskit `transpile`, approximate, up to {_WIDEST_FOR_QISKIT} qubits: {peer:,.0f}"
        yield "`short`: output ÷ source gates", "at most 2, aiming below 1", f"{ratio:.2f}", qiskit
        yield "`short`: `synth`", "20 s each", _slowest([row.auto for row in short]), ""
        yield "`short`, 3 qubits: `verify`", "2 s and 300 MB", _slowest([r.verify for r in short if r.verify]), ""
    if medium := [row for row in rows if row.tier == "medium"]:
        ratio = geometric_mean(row.householder / row.gates for row in medium if row.householder)
        yield "`medium`: `householder` ÷ output gates", "at least 10", f"{ratio:,.0f}", ""
        yield "`medium`: `synth`", "60 s each", _slowest([row.auto for row in medium]), ""
    for label, wide, goal in (("up to 5", False, "60 s each"), ("6", True, "5 min and 2 GB")):
        if deep := [row.auto for row in rows if row.tier == "deep" and (row.qubits > 5) == wide]:
            yield f"`deep`, {label} qubits: `synth`", goal, _slowest(deep), ""
    if rows:
        longer = sum(
            any(other is not None and other < row.gates for other in (row.paper, row.householder)) for row in rows
        )
        yield "more gates than `paper` or `householder`", "never", f"{longer} of {len(rows)}", ""


def print_sizes(rows: Sequence[Row]) -> None:
    lines = []
    for size in dict.fromkeys((row.tier, row.qubits, row.source) for row in rows):
        same = [row for row in rows if row[:3] == size]
        gates = sorted(row.gates for row in same)
        searched = sum(row.auto.fields["method"] in ("search", "tableau", "structure") for row in same)
        finished = [row.paper for row in same if row.paper is not None]
        lines.append(
            [
                f"`{size[0]}`, {size[1]} × {size[2]}",
                f"{searched} of {len(same)}",
                f"{gates[0]:,} / {gates[len(gates) // 2]:,} / {gates[-1]:,}",
                f"{geometric_mean(row.householder for row in same if row.householder):,.0f}",
                f"{len(finished)} of {len(same)}",
            ]
        )
    header = ["qubits × source gates", "solved at gate level", "gates: least / median / most"]
    print_table([*header, "`householder`, geometric mean", "`paper` finishes"], lines)
