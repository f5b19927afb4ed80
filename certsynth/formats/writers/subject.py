"""Which circuit and which matrix a claim is about."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction

from certsynth.algebra.digits import to_decimal
from certsynth.algebra.phase import NO_PHASE
from certsynth.certificate.claims import (
    Claim,
    Identity,
    Impossibility,
    Inequality,
    Layout,
    LowerBound,
    Side,
    Synthesis,
    Word,
)
from certsynth.circuits.blocks import Blocks, bodies, count_gates, expand
from certsynth.circuits.gates import Gate, Item
from certsynth.circuits.operands import Circuit, Operand
from certsynth.errors import InputError

_RELATIVE = "Relative phases: the comparison allows a phase that depends on the basis state put in."


@dataclass(frozen=True)
class Program:
    """A circuit on all the wires of a claim, times e^{iπ·phase}. `remarks` are ASCII, and never a user's text."""

    wires: int
    items: tuple[Item, ...]
    blocks: Blocks = field(default_factory=dict)
    phase: Fraction = NO_PHASE
    clean: tuple[int, ...] = ()
    dirty: tuple[int, ...] = ()
    remarks: tuple[str, ...] = ()
    zero: tuple[int, ...] = ()

    def gates(self) -> Iterator[Gate]:
        return expand(self.items, self.blocks)

    def counts(self) -> Counter[str]:
        return count_gates(self.items, self.blocks)

    def spell(self, lines: Callable[[Gate], str]) -> str:
        """The `lines` of every gate in turn. Each distinct gate and call is spelled once, so millions are quick."""
        spelled: dict[Item, str] = {}
        body = bodies(self.blocks)

        def text(item: Item) -> str:
            if item not in spelled:
                if isinstance(item, Gate):
                    spelled[item] = lines(item)
                else:
                    spelled[item] = "".join([text(inner.on(item.wires)) for inner in body(item.block)])
            return spelled[item]

        return "".join(map(text, self.items))

    def comments(self, marker: str, wire: str) -> str:
        """The remarks and the ancillas as comment lines. `wire` is a pattern such as "q[{}]"."""
        lines = list(self.remarks)
        roles = {"Clean ancillas, which start in |0>": self.clean, "Dirty ancillas": self.dirty}
        for kind, wires in (roles | {"Qubits that start in |0>, and end as outputs": self.zero}).items():
            if wires:
                lines.append(f"{kind}: {' '.join(map(wire.format, wires))}")
        return "".join(f"{marker} {line}\n" for line in lines)


def angle(phase: Fraction, pi: str = "pi", times: str = "*") -> str:
    """The angle of a phase, in (−π, π], such as -3*pi/4."""
    turns = 1 - (1 - phase) % 2
    factor = "" if abs(turns.numerator) == 1 else to_decimal(abs(turns.numerator)) + times
    divisor = "" if turns.denominator == 1 else "/" + to_decimal(turns.denominator)
    return ("-" if turns < 0 else "") + factor + pi + divisor


def plural(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def describe_bound(bound: LowerBound, met: bool) -> str:
    scope = "with any ancillas" if bound.ancillas == "any" else "without ancillas"
    gates = plural(bound.count, "non-Clifford gate")
    if met:
        return f"optimal: {gates}, the fewest possible {scope}"
    return f"every circuit has at least {gates} {scope}; the true least may be higher"


def describe_layout(layout: Layout) -> str:
    start, end = (",".join(map(str, wires)) for wires in (layout.start, layout.end))
    return f"the right side holds wires 0, 1, ... on its wires {start} at the start, and on {end} at the end"


def choose_side(claim: Claim, side: str | None, *, circuit: bool) -> Side | None:
    """The side asked for. By default it is the left, unless a circuit is needed and only the right is one."""
    if not isinstance(claim, Identity | Inequality):
        if side is not None:
            raise InputError(f"only an identity or an inequality has sides, and this is a claim of {kind_of(claim)}")
        return None
    if side not in (None, "left", "right"):
        raise InputError(f"unknown side {side!r}; choose left or right")
    if side is None and circuit and not isinstance(claim.sides.left, Circuit):
        return "right"
    return "right" if side == "right" else "left"


def kind_of(claim: Claim) -> str:
    return type(claim).__name__.lower()


def operand_of(claim: Claim, side: str | None = None) -> Operand:
    """The target, or one side."""
    chosen = choose_side(claim, side, circuit=False)
    if isinstance(claim, Identity | Inequality):
        return claim.sides.right if chosen == "right" else claim.sides.left
    return claim.target


def program_of(claim: Claim, side: str | None = None) -> Program:
    """The circuit of a synthesis, or one side."""
    chosen = choose_side(claim, side, circuit=True)
    if isinstance(claim, Word | Impossibility):
        why = "a word is a product of level operators" if isinstance(claim, Word) else "it says that none exists"
        raise InputError(f"the claim has no circuit: {why}; export it as matrix, smt2 or report")
    if isinstance(claim, Synthesis):
        return _synthesized(claim)
    sides, operand = claim.sides, operand_of(claim, chosen)
    if not isinstance(operand, Circuit):
        which = f"the {side} side is a matrix" if side else "both sides are matrices"
        raise InputError(f"{which}, with no gates to write; export it as matrix")
    wires = sides.wires_of(operand)
    gates = operand.gates if len(wires) == sides.qubits else tuple(g.on(wires) for g in operand.gates)
    remarks = [f"The {chosen} side of an {kind_of(claim)}."]
    if isinstance(claim, Identity) and claim.phase % 2:
        remarks.append(f"Global phase: the right side is exp(i*({angle(claim.phase)})) times the left.")
    remarks += [_RELATIVE] * sides.relative
    clean, dirty, zero = sides.clean, sides.dirty, sides.zero
    if sides.layout:
        remarks.append(f"Layout: {describe_layout(sides.layout)}.")
    if sides.layout and chosen == "right":
        start, end = sides.layout.start, sides.layout.end
        # A clean wire that a qubit ends on only starts in 0.
        restored = {start[wire] for wire in clean} & {end[wire] for wire in clean}
        zero = tuple(sorted({start[wire] for wire in clean + zero} - restored))
        clean, dirty = tuple(sorted(restored)), tuple(sorted(start[w] for w in dirty if start[w] == end[w]))
    return Program(sides.qubits, gates, {}, operand.phase % 2, clean, dirty, tuple(remarks), zero)


def _synthesized(claim: Synthesis) -> Program:
    gates = claim.gate_set if isinstance(claim.gate_set, str) else " ".join(claim.gate_set)
    remarks = [f"Gate set: {gates}"]
    if claim.phase % 2:
        remarks.append(f"Global phase: this circuit is exp(i*({angle(claim.phase)})) times the target.")
    ancillas = tuple(range(claim.target.qubits, claim.wires))
    clean, dirty = ancillas[: claim.clean], ancillas[claim.clean :]
    remarks += [_RELATIVE] * claim.relative
    clean = claim.restored + clean
    return Program(claim.wires, claim.circuit, claim.blocks, NO_PHASE, clean, dirty, tuple(remarks), claim.zero)
