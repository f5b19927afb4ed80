"""`certsynth classify`: find the groups that hold a unitary."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict

from certsynth.api.classifying import Classification, classify
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.wire_lists import spell_wires
from certsynth.cli import options
from certsynth.cli.terminal import note, say, say_json, say_verdict
from certsynth.errors import RefutedError

EXAMPLE = "certsynth classify examples/cs.json"

_NEEDS = {"yes": "needs an ancilla", "no": "needs no ancilla"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("input", metavar="INPUT", help="a matrix, state, isometry or circuit file")
    parser.add_argument("--up-to-phase", action="store_true", help="allow a global phase to be dropped")
    zero = "these qubits start in |0>, so that only some columns matter"
    parser.add_argument("--zero", type=options.qubit_list, action="extend", default=[], metavar="Q,...", help=zero)
    options.add_little_endian(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    limits = options.limits_of(args)
    found = classify(
        args.input, up_to_phase=args.up_to_phase, zero=args.zero, little_endian=args.little_endian, limits=limits
    )
    for remark in found.notes:
        note(remark)
    status, exit_code = ("classified", 0) if found.groups else ("refuted", RefutedError.exit_code)
    if args.json:
        say_json({"status": status, "exit_code": exit_code} | asdict(found))
    elif found.groups:
        _show(found, args.up_to_phase)
    else:
        say_verdict("in none of the groups", exit_code, f": {found.reasons['clifford-t']}")
        if found.determinant:
            note("only its global phase keeps it out; try --up-to-phase")
    return exit_code


def _show(found: Classification, up_to_phase: bool) -> None:
    say(f"minimal      {', '.join(found.minimal)}" + " (up to a global phase)" * up_to_phase)
    if found.qubits:
        zero = spell_wires(found.zero)
        say(f"qubits       {found.qubits}" + f", starting with {zero} in |0>" * bool(zero))
    else:
        say(f"dimension    {found.dimension} (a word of generators can express it, but no circuit)")
    say(f"exponent     {found.exponent} (the least k that puts √2^k times the matrix over Z[ω])")
    if found.determinant:
        say(f"determinant  {found.determinant}")
    say("held by")
    for name in found.groups:
        need = _NEEDS[found.needs_ancilla[name]] if found.needs_ancilla else ""
        say(f"  {name:16}{need}{': ' + found.reasons[name] if name in found.reasons else ''}".rstrip())
    if others := [name for name in GATE_SETS if name not in found.groups]:
        say("not held by")
        say("\n".join(f"  {name:16}{found.reasons[name]}" for name in others))
