"""The five kinds of claim, each with its evidence. docs/certificate-format.md says what every field means."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from certsynth.algebra.number import Number
from certsynth.algebra.phase import NO_PHASE
from certsynth.circuits.blocks import Blocks
from certsynth.circuits.gates import Gate, Item, Operation
from certsynth.circuits.operands import Operand, Unitary

Side = Literal["left", "right"]


@dataclass(frozen=True, slots=True)
class Step:
    """One step of a reduction. `do` is written only within a reflection, and `side` only outside one."""

    side: Side
    apply: tuple[Operation, ...]
    exponent: int
    undo: tuple[Item, ...] = ()
    do: tuple[Item, ...] = ()


@dataclass(frozen=True)
class Reflection:
    steps: tuple[Step, ...]
    turn: tuple[Operation, ...]
    turn_gates: tuple[Item, ...]


@dataclass(frozen=True, slots=True)
class Piece:
    take: tuple[int, ...]
    put: tuple[Gate, ...] | None = None


@dataclass(frozen=True)
class Steps:
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class Reflections:
    steps: tuple[Step, ...]
    reflections: tuple[Reflection, ...]


@dataclass(frozen=True)
class Rewrites:
    passes: tuple[tuple[Piece, ...], ...] = ()


@dataclass(frozen=True)
class Synthesis:
    gate_set: str | tuple[str, ...]
    target: Operand
    circuit: tuple[Item, ...]
    blocks: Blocks
    evidence: Steps | Reflections | Rewrites
    clean: int = 0
    dirty: int = 0
    phase: Fraction = NO_PHASE
    adjoints: bool = True

    @property
    def wires(self) -> int:
        return self.target.qubits + self.clean + self.dirty


@dataclass(frozen=True)
class Word:
    gate_set: str
    target: Unitary
    word: tuple[Operation, ...]
    evidence: Steps
    phase: Fraction = NO_PHASE


@dataclass(frozen=True)
class Comparison:
    """The two sides of an identity or an inequality, and which of their wires are ancillas."""

    qubits: int
    left: Operand
    right: Operand
    clean: tuple[int, ...] = ()
    dirty: tuple[int, ...] = ()


@dataclass(frozen=True)
class Identity:
    sides: Comparison
    phase: Fraction = NO_PHASE
    evidence: Rewrites = Rewrites()


@dataclass(frozen=True)
class Observation:
    """The amplitudes ⟨output| body |input⟩ of both sides."""

    input: str
    output: str
    left: Number
    right: Number


@dataclass(frozen=True)
class Inequality:
    sides: Comparison
    up_to_phase: bool
    reason: Literal["differ", "not-proportional", "leak", "depends"]
    witness: tuple[Observation, ...]
    peeled: bool = False


@dataclass(frozen=True)
class Obstruction:
    """`entries` belongs to the kind `ring`, `power` to `determinant`, and `pauli` to `pauli`."""

    kind: Literal["ring", "determinant", "parity", "product", "pauli"]
    entries: tuple[tuple[int, int], ...] | None = None
    power: int | None = None
    pauli: str | None = None


@dataclass(frozen=True)
class Impossibility:
    gate_set: str
    target: Operand
    ancillas: Literal["any", "none"]
    up_to_phase: bool
    evidence: Obstruction


Claim = Synthesis | Word | Identity | Inequality | Impossibility
