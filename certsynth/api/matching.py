"""Checking that a certificate is about the user's own target and circuit."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, zip_longest
from typing import NamedTuple

from certsynth.algebra.number import OMEGA_POWERS
from certsynth.algebra.phase import describe_phase, omega_power
from certsynth.api.wiring import Wiring
from certsynth.certificate.claims import Claim, Identity, Inequality, Rewrites, Side, Synthesis, Word
from certsynth.circuits.operands import Circuit, Operand, Unitary, missing_inputs
from certsynth.errors import InputError, RefutedError, UndecidedError
from certsynth.formats.readers.load import Loaded, load
from certsynth.formats.writers import qasm2, qc
from certsynth.formats.writers.subject import Program, kind_of, operand_of, plural, program_of
from certsynth.identities.compare import compare, in_ring
from certsynth.identities.confirmation import confirm
from certsynth.identities.problem import fit, spread, without_scalars
from certsynth.limits import Limits


class Match(NamedTuple):
    """What was found, in words. Of two sides, `side` is the one that stands for the user's `circuit`."""

    lines: list[str]
    side: Side | None
    circuit: Loaded | None


def may_be_exchanged(claim: Claim) -> bool:
    """Rewrites start from the left side, so `equiv` may have put its second input there."""
    return isinstance(claim, Identity) and isinstance(claim.evidence, Rewrites) and bool(claim.evidence.passes)


def match_own(claim: Claim, wiring: Wiring, checker: str, limits: Limits) -> Match:
    """Raises RefutedError unless the claim is about these files, and UndecidedError past a budget."""
    target, circuit = wiring.target, wiring.circuit
    orders: list[tuple[Side | None, Side | None]]
    orders = [("left", "right") if isinstance(claim, Identity | Inequality) else (None, None)]
    if isinstance(claim, Identity | Inequality) and claim.sides.layout:
        orders = [("right", "left")] if wiring.exchanged else orders
    elif isinstance(claim, Identity | Inequality) and (
        wiring.exchanged or may_be_exchanged(claim) or (target and circuit)
    ):
        orders.append(("right", "left"))  # Without a layout, both relations are symmetric.
    failures = []
    for first, second in orders:
        try:
            lines = list(_matches(claim, target, first, circuit, second, checker, limits))
        except (RefutedError, UndecidedError) as error:
            failures.append(error)
        else:
            return Match(lines, second if circuit else None, circuit)
    raise failures[0]


def _matches(
    claim: Claim,
    target: Loaded | None,
    first: Side | None,
    circuit: Loaded | None,
    second: Side | None,
    checker: str,
    limits: Limits,
) -> Iterator[str]:
    if target:
        yield _same_unitary(_as_stated(target, claim, first, limits), claim, first, checker, limits)
    if circuit and second and isinstance(operand_of(claim, second), Unitary):
        yield _same_unitary(_as_stated(circuit, claim, second, limits), claim, second, checker, limits)
    elif circuit:
        yield _same_gates(_as_stated(circuit, claim, second, limits), claim, second, limits)


def _as_stated(own: Loaded, claim: Claim, side: Side | None, limits: Limits) -> Loaded:
    """The file with the idle wires that `equiv` would have given it. Its resets must be on wires that start in 0."""
    operand, start, fixed = own.operand, list(range(own.operand.qubits)), set(_zero_wires(claim))
    if isinstance(claim, Synthesis):
        fixed.update(claim.restored, range(claim.target.qubits, claim.target.qubits + claim.clean))
    elif isinstance(claim, Identity | Inequality) and operand.qubits:
        sides = claim.sides
        fixed.update(sides.clean)
        operand = fit(operand, sides.qubits, {*sides.clean, *sides.dirty}, limits) or operand
        start = sides.wires_of(operand)
        if side == "right" and sides.layout and operand.qubits == len(start):
            operand = spread(operand, start, sides.qubits, limits)
            start = [sides.layout.start.index(wire) for wire in start]
    if loose := [wire for wire in own.resets if wire >= len(start) or start[wire] not in fixed]:
        raise RefutedError(f"{own.name} begins by resetting qubit {loose[0]}, which it does not take to start in 0")
    return replace(own, operand=operand)


def _zero_wires(claim: Claim) -> tuple[int, ...]:
    if isinstance(claim, Identity | Inequality):
        return claim.sides.zero
    return () if isinstance(claim, Word) else claim.zero


def _same_columns(a: Unitary, b: Unitary) -> bool:
    """Whether two isometries on the same qubits agree on the inputs of the narrower one."""
    width, rows = min(a.matrix.shape[1], b.matrix.shape[1]), range(a.matrix.dimension)
    x, y = (m.select(rows, range(0, m.shape[1], m.shape[1] // width)) for m in (a.matrix, b.matrix))
    power = omega_power((a.phase - b.phase) % 2)
    return power is not None and x * OMEGA_POWERS[power] == y


def _size(operand: Operand) -> str:
    if isinstance(operand, Unitary) and not operand.qubits:
        return plural(operand.matrix.dimension, "row")
    return plural(operand.qubits, "qubit")


def _same_unitary(own: Loaded, claim: Claim, side: Side | None, checker: str, limits: Limits) -> str:
    stated, what = operand_of(claim, side), f"its {side} side" if side else "its target"
    idle: tuple[int, ...] = ()
    if (
        isinstance(claim, Identity | Inequality)
        and stated.qubits < own.operand.qubits == claim.sides.qubits
        and not missing_inputs(own.operand)
    ):
        idle = claim.sides.clean + claim.sides.dirty  # As `export` writes a side that leaves the ancillas out.
    elif _size(stated) != _size(own.operand):
        raise RefutedError(f"{what} has {_size(stated)}, and {own.name} has {_size(own.operand)}")
    missing = missing_inputs(stated), missing_inputs(own.operand)
    if isinstance(stated, Unitary) and isinstance(own.operand, Unitary) and all(missing):
        if stated.qubits != own.operand.qubits or not _same_columns(stated, own.operand):
            raise RefutedError(f"{what} is not {own.name}: their columns differ")
    elif without_scalars(stated) != without_scalars(own.operand):
        if missing[1]:  # Only the left side may be an isometry.
            outcome = compare(own.operand, stated, names=(own.name, what), limits=limits)
        else:
            outcome = compare(stated, own.operand, dirty=idle, names=(what, own.name), limits=limits)
        if not outcome.equal:  # No flag of `verify` relaxes this comparison, so advice to give one is left out.
            findings = (finding for finding in outcome.findings if not finding.endswith(" allows that"))
            raise RefutedError(f"{what} is not {own.name}: {'; '.join(findings)}")
        confirm(outcome, {}, checker, limits)
    return f"{what} equals {own.name} " + ("exactly" if missing[0] == missing[1] else "on the inputs that both have")


def _same_gates(own: Loaded, claim: Claim, side: Side | None, limits: Limits) -> str:
    if not isinstance(claim, Synthesis | Identity | Inequality):
        raise RefutedError(f"a claim of the kind {kind_of(claim)} has no circuit to hold against {own.name}")
    if not isinstance(own.operand, Circuit):
        raise InputError(
            f"{own.name}: the circuit must be a file of gates, and this is a matrix; give it as the target"
        )
    what, program = f"its {side} side" if side else "its circuit", program_of(claim, side)
    if (
        side
        and isinstance(stated := operand_of(claim, side), Circuit)
        and _is_in_ring_gates(own.operand, stated, limits)
    ):
        return f"{what} is {own.name}, with its angles brought into the ring"
    if side and own.operand.qubits == operand_of(claim, side).qubits != program.wires:
        stated = operand_of(claim, side)
        if isinstance(stated, Circuit):
            program = Program(stated.qubits, stated.gates, phase=stated.phase)
    # Blocks can stand for millions of gates. One more than the file has settles it, since no export is shorter.
    gates = tuple(islice(program.gates(), len(own.operand.gates) + 1)) if program.blocks else tuple(program.gates())
    difference = _difference(Circuit(program.wires, gates, program.phase), own.operand)
    too_long = bool(program.blocks) and len(gates) > len(own.operand.gates)
    if difference and (too_long or all(_difference(export, own.operand) for export in _read_back(program, limits))):
        raise RefutedError(f"{what} is not {own.name}: {difference}")
    return f"{what} is {own.name}, gate for gate"


def _is_in_ring_gates(own: Circuit, stated: Circuit, limits: Limits) -> bool:
    """Whether `equiv` stated the circuit without its gates such as p(1/8), as it does if rotations leave it open."""
    own = without_scalars(own)
    return own != stated and in_ring(own, limits) == stated


def _read_back(program: Program, limits: Limits) -> Iterator[Circuit]:
    """The exports that spell some gates through others, and so read back as their parts."""
    for write in (qasm2.write, qc.write, qc.write_compact):
        with suppress(InputError):
            if isinstance(exported := load(write(program), limits=limits, keep_angles=True).operand, Circuit):
                yield exported


def _difference(stated: Circuit, own: Circuit) -> str | None:
    a, b = without_scalars(stated), without_scalars(own)
    if a.qubits != b.qubits:
        return f"it has {_size(a)}, and the file has {_size(b)}"
    for number, (x, y) in enumerate(zip_longest(a.gates, b.gates), 1):
        if x != y:
            return f"gate {number} is {x or 'absent'} in the certificate and {y or 'absent'} in the file"
    if a.phase != b.phase:
        return f"the file has the further global phase {describe_phase((b.phase - a.phase) % 2)}"
    return None
