"""What `synth` reports about its result."""

from typing import Any

from certsynth.algebra.phase import describe_phase
from certsynth.certificate.certified import Certified
from certsynth.certificate.claims import Claim, Impossibility, Synthesis, Word
from certsynth.circuits.blocks import count_gates
from certsynth.circuits.cost import COUNTS, count, uncovered
from certsynth.circuits.gate_sets import CLIFFORD_CS
from certsynth.circuits.operands import Circuit
from certsynth.circuits.wire_lists import spell_wires
from certsynth.formats.writers.subject import describe_bound
from certsynth.synthesis.synthesize import Result

_LONGEST_WORD = 40
_INPUT_LABELS = {
    "gates": "gates",
    "t_count": "T",
    "toffoli_count": "Toffoli",
    "two_qubit_count": "two-qubit",
    "depth": "depth",
    "t_depth": "T-depth",
}


def summarize(result: Result, certified: Certified) -> dict[str, Any]:
    """The fields of `synth --json`."""
    claim = result.claim
    checked = {"claim": certified.verification.message, "checkers": dict(certified.verification.checkers)}
    if isinstance(claim, Impossibility):
        found = {"message": result.reason, "obstruction": claim.evidence.kind}
        return {"status": "impossible", "gate_set": claim.gate_set, **found, **checked}
    common = {"status": "verified", "gate_set": claim.gate_set, "method": result.method}
    phase = describe_phase(claim.phase)
    if isinstance(claim, Word):
        word = [str(operation) for operation in claim.word]
        return {**common, "dimension": claim.target.matrix.dimension, "word": word, "phase": phase, **checked}
    return {
        **common,
        "qubits": claim.target.qubits,
        "ancillas": claim.clean,
        "zero": sorted(claim.zero + claim.restored),
        "relative_phase": claim.relative,
        "phase": phase,
        "counts": dict(sorted(count_gates(claim.circuit, claim.blocks).items())),
        **{name: count(name, claim.circuit, claim.blocks) for name in COUNTS},
        **({"input": _input_counts(claim.target)} if isinstance(claim.target, Circuit) else {}),
        "lower_bound": claim.fewest,
        "optimal": claim.optimal,
        **checked,
    }


def _input_counts(circuit: Circuit) -> dict[str, int | None]:
    """None stands for a count that would pass over some of the gates."""
    labels = count_gates(circuit.gates, {})
    return {name: None if uncovered(name, labels) else count(name, circuit.gates, {}) for name in COUNTS}


def describe(summary: dict[str, Any], claim: Claim) -> str:
    """The same, as a table."""
    rows = {"gate set": summary["gate_set"]}
    if "word" in summary:
        word = summary["word"]
        rows["dimension"] = f"{summary['dimension']}, no power of two: this is a word of generators, not a circuit"
        shown = "; ".join(word[:_LONGEST_WORD]) + "; …" * (len(word) > _LONGEST_WORD)
        rows["generators"] = f"{len(word):,}, in time order: {shown}" if word else "0"
    elif "counts" in summary:
        counts = ", ".join(f"{label} {number:,}" for label, number in summary["counts"].items())
        zero = spell_wires(summary["zero"])
        rows["qubits"] = f"{summary['qubits']}" + f", starting with {zero} in |0>" * bool(zero)
        rows["ancillas"] = f"{summary['ancillas']} clean" if summary["ancillas"] else 0
        rows["gates"] = f"{summary['gates']:,}" + f" ({counts})" * bool(counts)
        costly = f"T {summary['t_count']:,}, Toffoli {summary['toffoli_count']:,}"
        if summary["gate_set"] == CLIFFORD_CS.name:
            costly = f"CS {summary['nonclifford_count']:,}"
        rows["of which"] = f"{costly}, two-qubit {summary['two_qubit_count']:,}"
        rows["depth"] = f"{summary['depth']:,}" + f", T-depth {summary['t_depth']:,}" * bool(summary["t_depth"])
        if before := summary.get("input"):
            names = [name for name in _INPUT_LABELS if before[name] or name == "gates"]
            rows["input"] = ", ".join(f"{_INPUT_LABELS[name]} {before[name]:,}" for name in names)
    if isinstance(claim, Synthesis) and claim.lower_bound:
        rows["bound"] = describe_bound(claim.lower_bound, claim.optimal)
    if summary.get("relative_phase"):
        rows["phase"] = "relative: it may depend on the basis state put in"
    elif summary.get("phase", "1") != "1":
        rows["phase"] = f"the result is {summary['phase']} times the input"
    if "method" in summary:
        rows["method"] = summary["method"]
    rows |= summary["checkers"]
    return "\n".join(f"{name:<11} {value}" for name, value in rows.items())
