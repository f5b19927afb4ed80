"""Whether one group lies within another, with certificates for either answer."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

from certsynth.certificate.certified import Certified, certify
from certsynth.certificate.claims import Comparison, Identity, Synthesis
from certsynth.circuits.blocks import count_gates
from certsynth.circuits.gate_sets import GATE_SETS, GateSet
from certsynth.circuits.operands import Circuit, Unitary
from certsynth.errors import InternalError
from certsynth.groups.obstructions import find_obstruction
from certsynth.lattice import graph
from certsynth.lattice.constructions import Workshop
from certsynth.lattice.gate_lists import GateList, standard_matrix


@dataclass(frozen=True)
class Evidence:
    """A certificate that `gate` has a circuit over `gates` or, if it has no `size`, that it has none."""

    gate: str
    gates: GateList
    certified: Certified

    @property
    def size(self) -> tuple[int, int] | None:
        """How many gates and clean ancillas the circuit has."""
        match self.certified.claim:
            case Synthesis(circuit=circuit, blocks=blocks, clean=ancillas):
                return count_gates(circuit, blocks).total(), ancillas
            case Identity(sides=Comparison(right=Circuit(gates=gates), clean=clean)):
                return len(gates), len(clean)
        return None

    @property
    def file_name(self) -> str:
        return f"{self.gate}-{'over' if self.size else 'outside'}-{str(self.gates).replace(',', '-')}.json"


@dataclass(frozen=True)
class Inclusion:
    """`path` holds the graph's edges from one group up to the other. `reason` explains any answer but "included"."""

    small: GateList
    large: GateList
    status: Literal["included", "refuted", "undecided"]
    reason: str = ""
    path: tuple[tuple[str, str, str], ...] = ()
    evidence: tuple[Evidence, ...] = ()


def decide(small: GateList, large: GateList) -> Inclusion:
    """Whether each of `small`'s gates has a circuit over `large`'s, given clean ancillas."""
    if refutation := _refute(small, large):
        return refutation
    evidence = {gate: _express(gate, large) for gate in small.gates}
    if missing := [gate for gate, found in evidence.items() if found is None]:
        reason = f"no circuit over {large} was found for {', '.join(missing)}, but no entry shows that there is none"
        return Inclusion(small, large, "undecided", reason)
    path = graph.path(small.group.name, large.group.name) if small.group and large.group else []
    return Inclusion(small, large, "included", path=tuple(path), evidence=tuple(filter(None, evidence.values())))


def certify_label(small: str, large: str, gate: str) -> tuple[Inclusion, Inclusion]:
    """That an edge's gate and its smaller group's gates give the larger group's gates, and nothing outside it."""
    extended, group = GateList((*GATE_SETS[small].gates, gate)), GateList.of(GATE_SETS[large])
    return decide(group, extended), decide(extended, group)


def _refute(small: GateList, large: GateList) -> Inclusion | None:
    """A gate of `small` outside some group that holds all of `large`."""
    for bound in large.bounds:
        for gate in small.gates:
            target = Unitary(standard_matrix(gate))
            if found := find_obstruction(target, bound, ancilla_free=False, up_to_phase=False):
                certified = certify(found[0], {"title": f"{gate} lies outside {bound.name}"})
                outside = Evidence(gate, GateList.of(bound), certified)
                if large.group:
                    return Inclusion(small, large, "refuted", f"in {gate}, {found[1]}", evidence=(outside,))
                reason = f"{large} lies within {bound.name}, and {gate} does not: {found[1]}"
                return Inclusion(small, large, "refuted", reason, evidence=(*_within(large, bound), outside))
    return None


def _within(gates: GateList, group: GateSet) -> tuple[Evidence, ...]:
    inclusion = decide(gates, GateList.of(group))
    if inclusion.status != "included":
        raise InternalError(f"{group.name} holds {gates}, yet {inclusion.reason}; this is a bug in certsynth")
    return inclusion.evidence


@lru_cache(maxsize=256)
def _express(gate: str, gates: GateList) -> Evidence | None:
    claim = Workshop(gates).claim(gate)
    return None if claim is None else Evidence(gate, gates, certify(claim, {"title": f"{gate} over {gates}"}))
