"""The checkers' speed and growth, with Qiskit's floating-point `Operator` beside them."""

import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import Run, certsynth, print_table
from benchmarks.random_matrices import random_circuit
from certsynth import Certificate, equivalent, synthesize
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.operands import Circuit, Unitary
from certsynth.circuits.simulate import circuit_matrix

_OPERATOR_GATES = 20_000
_FLAT_GATES = 5_000


def _householder(gate_set: str, qubits: int, length: int) -> Certificate:
    target = Unitary(circuit_matrix(random_circuit(GATE_SETS[gate_set], qubits, length, 0), qubits))
    return synthesize(target, gate_set, method="householder", checker="replay")


def _verify(certificate: Certificate, scratch: Path, checker: str, repeats: int = 1) -> Run:
    certificate.save(scratch / "checked.json")
    runs = [certsynth("verify", scratch / "checked.json", "--checker", checker) for _ in range(repeats)]
    if any(run.status != "verified" for run in runs):
        raise RuntimeError(f"the {checker} checker did not verify a benchmark certificate")
    return sorted(runs, key=lambda run: run.seconds)[repeats // 2]


def _operator_rate(certificate: Certificate) -> float:
    """Gates a second, over the circuit's first gates."""
    from qiskit import qasm2
    from qiskit.quantum_info import Operator

    lines = certificate.export("qasm2").splitlines()
    circuit = qasm2.loads("\n".join(lines[:_OPERATOR_GATES]))
    start = time.perf_counter()
    Operator(circuit)
    return float(circuit.size() / (time.perf_counter() - start))


def targets(scratch: Path) -> Iterator[tuple[str, str, str, str]]:
    small = _verify(synthesize(Path(__file__).parent.parent / "examples/fourier3.json"), scratch, "replay", 9)
    yield "`verify --checker replay`, small certificate", "150 ms", f"{1000 * small.seconds:.0f} ms", ""
    lines, runs = [], {}
    for case in (("clifford-t", 5, 200), ("imaginary", 5, 100), ("imaginary", 5, 1000), ("imaginary", 6, 200)):
        certificate = _householder(*case)
        steps, gates = certificate.data.count(b'"exponent"'), sum(certificate.counts.values())
        replay, z3 = _verify(certificate, scratch, "replay", 5), _verify(certificate, scratch, "z3")
        runs[case] = steps, gates, replay, z3
        costs = [f"{run.seconds:.1f} s, {run.megabytes:.0f} MB" for run in (replay, z3)]
        lines.append([f"`{case[0]}`, {case[1]} × {case[2]}", f"{steps:,}", f"{gates:,}", *costs])
        if case[0] == "clifford-t":
            peer = f"Qiskit `Operator`, floating point: {_operator_rate(certificate):,.0f}"
    print_table(["`householder` certificate", "steps", "gates", "replay", "Z3"], lines)
    rate = min(gates / replay.seconds for case, (_, gates, replay, _) in runs.items() if case[1] == 5)
    yield "replay at 5 qubits, gates a second", "200,000", f"at least {rate:,.0f}", peer
    ratio = max(z3.seconds / replay.seconds for _, _, replay, z3 in runs.values())
    yield "Z3 ÷ replay time, large certificates", "at most 10", f"at most {ratio:.1f}", ""
    gates = random_circuit(GATE_SETS["clifford-t"], 5, _FLAT_GATES, 0)
    flat = equivalent(Circuit(5, gates), Unitary(circuit_matrix(gates, 5)), checker="replay").certificate
    replay, z3 = _verify(flat, scratch, "replay", 5), _verify(flat, scratch, "z3")
    measured = f"replay {replay.seconds:.2f} s, Z3 {z3.seconds:.1f} s"
    yield f"{_FLAT_GATES:,} random gates on 5 qubits against their matrix, with no blocks or steps", "", measured, ""
    few, many = runs["imaginary", 5, 100], runs["imaginary", 5, 1000]
    growth = [
        f"{name} {b.seconds / a.seconds:.1f}× time, {b.megabytes / a.megabytes:.1f}× memory"
        for name, a, b in zip(("replay", "Z3"), few[2:], many[2:], strict=True)
    ]
    yield f"growth with {many[0] / few[0]:.1f}× the steps", "in proportion", "; ".join(growth), ""
