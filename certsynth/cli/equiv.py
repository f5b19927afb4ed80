"""`certsynth equiv`: compare two circuits or matrices exactly."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from certsynth.certificate.verification import CHECKERS
from certsynth.cli import options
from certsynth.cli.terminal import note, progress, say, say_json, say_verdict
from certsynth.errors import InputError, RefutedError
from certsynth.files import require_writable, write_atomically

EXAMPLE = """certsynth equiv before.qasm after.qasm --up-to-phase
certsynth equiv source.qasm routed.qasm --up-to-phase --layout 3,1,2
certsynth equiv construction.qasm cs.json --dirty 2 -o construction.cert.json"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("a", metavar="A", help="a circuit, matrix, state or isometry file")
    parser.add_argument("b", metavar="B", help="a circuit or matrix file; either may leave the ancillas out")
    parser.add_argument("--up-to-phase", action="store_true", help="allow a global phase between them")
    options.add_ancilla_wires(parser, "ancillas that")
    options.add_terms(parser, "A", "B")
    parser.add_argument("-o", "--output", metavar="CERT", help="write a certificate of the verdict, whichever it is")
    parser.add_argument(
        "--checker",
        choices=CHECKERS,
        help="which checkers confirm the verdict (default: both with -o, and otherwise replay)",
    )
    options.add_little_endian(parser)
    options.add_json(parser)
    options.add_limits(parser)


def run(args: Namespace) -> int:
    from certsynth.api.comparing import load_side
    from certsynth.identities.confirmation import confirm
    from certsynth.identities.pairing import pair_up

    limits, terms = options.limits_of(args), options.terms_of(args)
    require_writable([args.output], [args.a, args.b])
    a, b = (load_side(Path(path), terms, args.little_endian, limits, accept_isometry=True) for path in (args.a, args.b))
    require_writable([args.output], a.includes + b.includes)
    for remark in dict.fromkeys(f"{side.name}: {remark}" for side in (a, b) for remark in side.notes):
        note(remark)
    names = (Path(args.a).name, Path(args.b).name)
    about = {"left": names[0], "right": names[1]}
    pair = pair_up(a, b, terms, names if names[0] != names[1] else (args.a, args.b))
    for remark in pair.notes:
        note(remark)
    with progress() as report:
        report("comparing")
        outcome = pair.compare(terms, limits)
        report("confirming")
        certified = confirm(outcome, about, args.checker or ("both" if args.output else "replay"), limits)
    if args.output:
        if certified is None:
            raise InputError("no certificate can compare matrices whose dimension is no power of two; leave out -o")
        write_atomically(args.output, certified.data)

    status, code = ("equal", 0) if outcome.equal else ("different", RefutedError.exit_code)
    checkers = certified.verification.checkers if certified else {}
    if args.json:
        fields = {"message": outcome.message, "checkers": checkers, "certificate": args.output}
        say_json({"status": status, "exit_code": code, "equal": outcome.equal, **fields})
        return code
    say_verdict(status, code, f": {outcome.findings[0]}")
    for finding in outcome.findings[1:]:
        say(f"  {finding}")
    say(f"confirmed by: {', '.join(checkers) or 'no checker; the entries were compared exactly'}")
    if args.output:
        say(f"certificate: {args.output}")
    return code
