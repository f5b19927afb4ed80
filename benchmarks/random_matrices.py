"""Seeded random circuits over each gate set, and their exact matrices.

`python benchmarks/random_matrices.py FOLDER [--seed N]` writes one matrix file for each, and an index.csv.
"""

import argparse
import csv
import json
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from certsynth.algebra.matrix import Matrix
from certsynth.circuits.gate_sets import GATE_SETS, GateSet
from certsynth.circuits.gates import Gate, gate, width
from certsynth.circuits.simulate import circuit_matrix

TIERS = {
    "short": ((3, 20), (3, 60), (4, 30), (5, 40)),
    "medium": ((4, 100), (6, 60)),
    "deep": ((4, 200), (5, 200), (6, 200)),
}
"""The qubits and source gates of each tier's circuits."""

DENSE_SETS = tuple(gate_set for gate_set in GATE_SETS.values() if gate_set.ring.dyadic)


def random_circuit(gate_set: GateSet, qubits: int, length: int, seed: int) -> tuple[Gate, ...]:
    """Gates drawn uniformly from those of the set that fit, each on uniformly drawn wires."""
    draw = random.Random(f"{gate_set.name} {qubits} {length} {seed}")
    labels = draw.choices([label for label in gate_set.gates if width(label) <= qubits], k=length)
    return tuple(gate(label, *draw.sample(range(qubits), width(label))) for label in labels)


@dataclass(frozen=True)
class Sample:
    gate_set: GateSet
    tier: str
    qubits: int
    source: tuple[Gate, ...]

    @property
    def name(self) -> str:
        return f"{self.gate_set.name}-{self.qubits}q-{len(self.source)}g"

    def matrix(self) -> Matrix:
        return circuit_matrix(self.source, self.qubits)


def samples(seed: int, tiers: Iterable[str] = TIERS) -> Iterator[Sample]:
    """One circuit of each of the tiers' sizes, over each gate set that is not monomial."""
    for tier in tiers:
        for gate_set in DENSE_SETS:
            for qubits, length in TIERS[tier]:
                yield Sample(gate_set, tier, qubits, random_circuit(gate_set, qubits, length, seed))


def matrix_file(matrix: Matrix) -> str:
    rows = matrix.planes.transpose(1, 2, 0).tolist()
    entries = [[f"{a}{b:+}*omega{c:+}*i{d:+}*omega^3" if b or c or d else a for a, b, c, d in row] for row in rows]
    return json.dumps({"scale": f"1/{matrix.denominator}", "matrix": entries})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    with (arguments.folder / "index.csv").open("w", newline="") as file:
        index = csv.writer(file)
        index.writerow(["file", "gate_set", "tier", "qubits", "source_gates", "sqrt2_exponent"])
        for sample in samples(arguments.seed):
            matrix, name = sample.matrix(), f"{sample.name}.json"
            (arguments.folder / name).write_text(matrix_file(matrix))
            index.writerow(
                [name, sample.gate_set.name, sample.tier, sample.qubits, len(sample.source), matrix.exponent()]
            )


if __name__ == "__main__":
    main()
