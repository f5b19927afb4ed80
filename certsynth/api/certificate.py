"""The public face of a checked certificate."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from certsynth.certificate import claims
from certsynth.certificate.certified import Certified, open_certificate
from certsynth.circuits.blocks import count_gates, expand
from certsynth.circuits.cost import count, depth
from certsynth.errors import InputError
from certsynth.files import StrPath, read_bytes, write_atomically
from certsynth.formats.writers.export import export
from certsynth.limits import DEFAULT_LIMITS, Limits


class Certificate:
    """A claim that the checkers have confirmed. Get one from `synthesize`, `equivalent` or `Certificate.load`.

    The constructor is not public. What concerns the circuit raises InputError unless `kind` is "synthesis".
    """

    def __init__(self, certified: Certified, notes: Iterable[str] = ()) -> None:
        self._certified, self._notes = certified, tuple(notes)

    @staticmethod
    def load(path: StrPath, *, checker: str = "both", limits: Limits = DEFAULT_LIMITS) -> Certificate:
        """Read a certificate file and check it. Raises the error that matches the verdict if it does not pass."""
        return Certificate(open_certificate(read_bytes(path, limits), str(path), checker, limits))

    def save(self, path: StrPath) -> None:
        """Write the certificate, atomically."""
        write_atomically(path, self.data)

    @property
    def data(self) -> bytes:
        """The contents of the certificate's file."""
        return self._certified.data

    @property
    def kind(self) -> str:
        """One of synthesis, word, identity, inequality and impossibility."""
        return type(self._certified.claim).__name__.lower()

    @property
    def claim(self) -> str:
        """What the checkers confirmed, in words."""
        return self._certified.verification.message

    @property
    def notes(self) -> tuple[str, ...]:
        """What was done or chosen on the way, such as dropping final measurements."""
        return self._notes

    @property
    def _synthesis(self) -> claims.Synthesis:
        if not isinstance(self._certified.claim, claims.Synthesis):
            raise InputError(f"a certificate of the kind {self.kind!r} has no synthesized circuit")
        return self._certified.claim

    @property
    def gate_set(self) -> str:
        """The gate set's name, or its gates joined by commas."""
        claim = self._certified.claim
        named = claim.gate_set if isinstance(claim, claims.Word | claims.Impossibility) else self._synthesis.gate_set
        return named if isinstance(named, str) else ",".join(named)

    @property
    def qubits(self) -> int:
        """The number of data qubits."""
        return self._synthesis.target.qubits

    @property
    def ancillas(self) -> int:
        """The number of ancillas, which come after the data qubits."""
        return self._synthesis.wires - self.qubits

    @property
    def zero(self) -> tuple[int, ...]:
        """The data qubits that the claim takes to start in 0."""
        return tuple(sorted(self._synthesis.zero + self._synthesis.restored))

    @property
    def relative_phase(self) -> bool:
        """Whether the claim allows a phase that depends on the basis state put in."""
        return self._synthesis.relative

    @property
    def gates(self) -> list[tuple[str, tuple[int, ...]]]:
        """The circuit in time order, as pairs such as ("cx", (0, 1))."""
        return [(str(g.label), g.wires) for g in expand(self._synthesis.circuit, self._synthesis.blocks)]

    @property
    def counts(self) -> dict[str, int]:
        """How often each gate occurs."""
        return dict(sorted(count_gates(self._synthesis.circuit, self._synthesis.blocks).items()))

    @property
    def t_count(self) -> int:
        """The number of T and T† gates. Other non-Clifford gates add nothing to it."""
        return count("t_count", self._synthesis.circuit, self._synthesis.blocks)

    @cached_property
    def t_depth(self) -> int:
        """The most T and T† gates on any path through the circuit."""
        return count("t_depth", self._synthesis.circuit, self._synthesis.blocks)

    @property
    def lower_bound(self) -> int:
        """A certified bound on the non-Clifford gates, or 0 if none is claimed. `claim` gives its scope."""
        return self._synthesis.fewest

    @property
    def optimal(self) -> bool:
        """Whether the circuit meets `lower_bound`. If not, it may still have the fewest non-Clifford gates."""
        return self._synthesis.optimal

    @cached_property
    def depth(self) -> int:
        """The number of layers, when gates on disjoint qubits share one."""
        return depth(expand(self._synthesis.circuit, self._synthesis.blocks))

    def export(self, to: str, *, standalone: bool = False, little_endian: bool = False, side: str | None = None) -> str:
        """The text that `certsynth export --to` writes."""
        return export(self._certified, to, standalone=standalone, little_endian=little_endian, side=side)

    def to_qiskit(self) -> Any:
        """The circuit as a qiskit.QuantumCircuit. Qubit k here is qubit k there."""
        from certsynth.formats.writers.objects import to_qiskit

        return to_qiskit(self._certified.claim)

    def to_sympy(self) -> Any:
        """The target as an exact sympy.Matrix, with qubit 0 as the most significant bit."""
        from certsynth.formats.writers.objects import to_sympy

        return to_sympy(self._certified.claim)

    def to_numpy(self) -> Any:
        """The target as a complex numpy array, with qubit 0 as the most significant bit."""
        from certsynth.formats.writers.objects import to_numpy

        return to_numpy(self._certified.claim)

    def __repr__(self) -> str:
        return f"<Certificate: {self.claim}>"

    def _repr_svg_(self) -> str | None:
        try:
            return self.export("svg")
        except InputError:  # There is no circuit, or it is too long to draw: a notebook then shows the claim.
            return None
