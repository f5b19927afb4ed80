"""A well-formed certificate: each kind of claim, with its evidence."""

from fractions import Fraction
from typing import NamedTuple

from .gates import Action, Dense
from .operations import Applied, Block, Listing, OnWires, lowered, mask_of, readings
from .ring import Entry, Matrix


class Operand(NamedTuple):
    """`qubits` is 0 for a matrix whose dimension is not that of any qubits."""

    place: str
    phase: Fraction
    dimension: int
    qubits: int
    body: Matrix | list[OnWires]

    def actions(self) -> list[Action]:
        """The body, on its own levels."""
        if isinstance(self.body, Matrix):
            return [Dense((1 << self.dimension.bit_length()) - 1, range(self.dimension), self.body)]
        return [*lowered(self.body, self.qubits)]

    def on(self, wires: list[int], width: int) -> "Side":
        """The body, moved onto some of `width` wires."""
        if isinstance(self.body, Matrix):
            return Dense(mask_of(wires, width), readings(wires, width), self.body)
        return [operation.moved(wires) for operation in self.body]


Side = Dense | list[OnWires]


class Step(NamedTuple):
    """A list that this kind of step does not have is empty."""

    place: str
    side: str
    apply: tuple[Applied, ...]
    exponent: int
    do: Listing
    undo: Listing


class Reflection(NamedTuple):
    place: str
    steps: list[Step]
    turn: tuple[Applied, ...]
    levels: set[int]
    do: Listing


class Reduction(NamedTuple):
    """With no reflections, the steps end at the identity."""

    steps: list[Step]
    reflections: list[Reflection]

    def undoing_order(self) -> tuple[list[Step], list[Step]]:
        """The steps that the derived circuit undoes before the reflections, and those that it undoes after."""
        right, left = ([step for step in self.steps if step.side == side] for side in ("right", "left"))
        return right, left[::-1]


class Piece(NamedTuple):
    take: list[int]
    put: list[OnWires] | None


class Rewrites(NamedTuple):
    passes: list[list[Piece]]


class Synthesis(NamedTuple):
    gate_set: str
    permitted: set[str]
    adjoints: bool
    clean: int
    dirty: int
    phase: Fraction
    target: Operand
    blocks: dict[str, Block]
    circuit: Listing
    counts: dict[str, int]
    evidence: Reduction | Rewrites


class Word(NamedTuple):
    gate_set: str
    phase: Fraction
    target: Operand
    word: tuple[Applied, ...]
    evidence: Reduction


class Pair(NamedTuple):
    """What an identity and an inequality have in common."""

    qubits: int
    clean: list[int]
    dirty: list[int]
    data: list[int]
    left: Operand
    right: Operand

    def placed(self, operand: Operand) -> Side:
        return operand.on(list(range(self.qubits)) if operand.qubits == self.qubits else self.data, self.qubits)


class Identity(NamedTuple):
    pair: Pair
    phase: Fraction
    evidence: Rewrites


class Observation(NamedTuple):
    place: str
    input: int
    output: int
    denominator: int
    left: Entry
    right: Entry


class Inequality(NamedTuple):
    pair: Pair
    up_to_phase: bool
    reason: str
    peeled: bool
    witness: list[Observation]


class Impossibility(NamedTuple):
    """Of `entries`, `power` and `pauli`, only the one that the obstruction has is meaningful."""

    gate_set: str
    target: Operand
    any_ancillas: bool
    up_to_phase: bool
    obstruction: str
    entries: list[tuple[int, int]]
    power: int
    pauli: str


Claim = Synthesis | Word | Identity | Inequality | Impossibility
