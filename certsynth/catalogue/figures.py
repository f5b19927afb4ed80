"""The circuit figures of section 4 and of the appendices."""

from collections.abc import Iterator

from certsynth.catalogue.entries import Entry, equation, in_native_gates, refutation, symbol
from certsynth.certificate.claims import Identity
from certsynth.circuits.gates import ARITY
from certsynth.circuits.operands import Circuit
from certsynth.synthesis.lowering.constructions import CONSTRUCTIONS, Construction, Gates, operator, through_ancilla

LARGEST = 6

_ANCILLAS = ("with no ancilla", "with one dirty ancilla", "with two dirty ancillas")
_MISPRINTS = {"cs": "csdg", "xz": "zx"}
"""Two constructions, each with the one that the paper prints in its place."""


def _cases(construction: Construction) -> Iterator[tuple[str, str, Circuit, Gates]]:
    """For each size: the file's name, the operator in words, the operator, and the figure."""
    for k in filter(construction.allows, range(LARGEST)):
        qubits = k + construction.targets
        name, gate = f"{construction.gate_set}-{construction.name}", symbol(construction.product)
        if construction.most is None:
            name, what = f"{name}-{qubits}q", f"{qubits}-qubit two-level {gate}"
        else:
            what = f"controlled {gate}"
        target = Circuit(qubits, operator(construction.product, k, *range(k)))
        yield name, what, target, construction.build(tuple(range(k)), *range(k, qubits + construction.dirty))


def figures() -> Iterator[Entry]:
    """Each figure as it is drawn, and again in the gates of its set."""
    for construction in CONSTRUCTIONS:
        source, dirty = construction.source, construction.dirty
        for name, what, target, figure in _cases(construction):
            title = f"The {what}, {_ANCILLAS[dirty]}"
            yield Entry(name, title, source, Identity(equation(target.gates, figure, target.qubits, dirty=dirty)))
            lowered = in_native_gates(construction.gate_set, target, figure, dirty)
            yield Entry(f"{name}-gates", f"{title}, in {construction.gate_set} gates", source, lowered)


def misprinted_figures() -> Iterator[Entry]:
    named = {construction.name: construction for construction in CONSTRUCTIONS}
    for meant, printed in _MISPRINTS.items():
        wrong = named[meant]._replace(build=named[printed].build)
        for name, what, target, figure in _cases(wrong):
            claim = refutation(equation(target.gates, figure, target.qubits, dirty=wrong.dirty))
            yield Entry(f"refuted-{name}", f"The printed circuit is not the {what}", wrong.source, claim)


def many_controls() -> Iterator[Entry]:
    """`lem:foo` for the generator of each of the four theorems, and the X that it and the appendices rely on."""
    for name in ("hh", "h", "f", "wh"):
        for k in range(2, LARGEST + 1):
            qubits = k + ARITY[name]
            figure = through_ancilla(name, tuple(range(k)), k, qubits)
            claim = Identity(equation(operator(name, k, *range(k)), figure, qubits, clean=1))
            yield Entry(
                f"clean-c{k}{name}", f"{symbol(name)} under {k} controls, with one clean ancilla", "lem:foo", claim
            )
    for qubits in range(4, LARGEST + 1):
        x = operator("x", qubits - 1, *range(qubits - 1))
        title = f"The {qubits}-qubit two-level X, {_ANCILLAS[1]}, in classical gates"
        yield Entry(
            f"classical-x-{qubits}q-gates", title, "lem:perm", in_native_gates("classical", Circuit(qubits, x), x, 1)
        )
