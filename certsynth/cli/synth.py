"""`certsynth synth`: build a certified circuit."""

import shutil
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from pathlib import Path

from certsynth.circuits.cost import MEASURES
from certsynth.circuits.gate_sets import NAMED_GATE_SETS, find_gate_set
from certsynth.cli import options
from certsynth.cli.terminal import can_show, note, progress, say, say_json, say_verdict
from certsynth.errors import InputError, RefutedError
from certsynth.files import require_writable, write_atomically
from certsynth.synthesis.options import DEFAULT_EFFORT, METHOD_CHOICES, MOST_EFFORT, Options

EXAMPLE = """certsynth synth examples/cs.json --gates gaussian -o cs.cert.json --qasm cs.qasm
certsynth synth examples/ccx.qasm --gates clifford-t --ancillas 0 --minimize nonclifford
certsynth synth examples/ccx.qasm --gates clifford-t --zero 2"""

_CIRCUIT_SUFFIXES = (".qasm", ".qasm2", ".qasm3", ".qc", ".svg", ".tex", ".html")


def _measure(text: str) -> str:
    """People ask for the count of their own gate set's costly gate."""
    if text.lower().removesuffix("count").rstrip("-_") in ("t", "toffoli", "ccx", "cs", "non-clifford"):
        raise ArgumentTypeError(f"for the fewest T, Toffoli or CS gates, give nonclifford, not {text!r}")
    return text


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("input", metavar="INPUT", help="a matrix, state, isometry or circuit file")
    add("--gates", metavar="SET", help=f"one of {', '.join(NAMED_GATE_SETS)} (default: a minimal one for the input)")
    add("--ancillas", type=options.whole_number(0), metavar="N", help="use at most N clean ancillas")
    add(
        "--method",
        choices=METHOD_CHOICES,
        default="auto",
        help="auto tries every method and keeps the best (the default)",
    )
    add("--up-to-phase", action="store_true", help="allow a global phase to be dropped")
    add("--relative-phase", action="store_true", help="allow a phase that depends on the basis state put in")
    effort = f"the search budget from 0 to {MOST_EFFORT}, each level tripling the work (default: {DEFAULT_EFFORT})"
    add("--effort", type=options.whole_number(0), default=DEFAULT_EFFORT, metavar="N", help=effort)
    cost = "the cost to keep low (default: gates); nonclifford is the T-count, or that of Toffoli, CS, CH and F gates"
    add("--minimize", type=_measure, choices=MEASURES, default="gates", help=cost)
    for kind, promise in (("zero", "start in |0>, and end as ordinary outputs"), ("clean", "start and end in |0>")):
        wires = f"these qubits of the input {promise}"
        add(f"--{kind}", type=options.qubit_list, action="extend", default=[], metavar="Q,...", help=wires)
    add("--no-adjoints", action="store_true", help="spell sdg, tdg and the other adjoints in plain gates")
    add("-o", "--output", metavar="CERT", help="write the certificate: of the circuit, or of why there is none")
    add("--qasm", metavar="FILE", help="write the circuit as OpenQASM 2")
    options.add_checker(parser)
    options.add_little_endian(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    from certsynth.api.synthesizing import certified_synthesis
    from certsynth.api.targets import load_target
    from certsynth.cli.summary import describe, summarize
    from certsynth.formats.writers.export import export
    from certsynth.formats.writers.text import draw

    limits = options.limits_of(args)
    gate_set = None if args.gates is None else find_gate_set(args.gates)
    require_writable([args.output, args.qasm], [args.input])
    loaded = load_target(
        Path(args.input), args.little_endian, limits, args.up_to_phase, [*args.zero, *args.clean], args.relative_phase
    )
    require_writable([args.output, args.qasm], loaded.includes)
    for remark in loaded.notes:
        note(remark)
    if args.qasm and not loaded.operand.qubits:
        raise InputError(
            f"{args.input}: the dimension is no power of two, so there are no qubits and no circuit. "
            "Leave out --qasm to get a certified word of generators"
        )
    with progress() as report:
        request = Options(
            gate_set,
            args.ancillas,
            args.method,
            args.up_to_phase,
            args.effort,
            args.minimize,
            not args.no_adjoints,
            limits,
            report,
            tuple(args.zero),
            tuple(args.clean),
            args.relative_phase,
        )
        result, certified = certified_synthesis(loaded.operand, request, args.checker)
        if args.output:
            write_atomically(args.output, certified.data)
        if args.qasm and not result.reason:
            write_atomically(args.qasm, export(certified, "qasm2", limits=limits))
        summary = summarize(result, certified)
    for remark in result.notes:
        note(remark)
    if args.output and Path(args.output).suffix.lower() in _CIRCUIT_SUFFIXES:
        note(f"{args.output} holds the certificate, as JSON; for the circuit, give --qasm or use `certsynth export`")
    status = RefutedError.exit_code if result.reason else 0
    if args.json:
        say_json({**summary, "notes": [*loaded.notes, *result.notes], "exit_code": status})
        return status
    if result.reason:
        say_verdict("impossible", status, f": {args.input}: {result.reason}.")
    elif (picture := draw(result.claim, shutil.get_terminal_size((100, 24)).columns)) and can_show(picture):
        say(picture + "\n")
    elif summary.get("gates") and not (args.output or args.qasm):
        note("the circuit is not drawn here; --qasm FILE writes it, and -o CERT its certificate")
    say(describe(summary, result.claim))
    return status
