"""`certsynth verify`: check certificates."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from certsynth.api.expectation import EXPECTED, Expectation, expectation
from certsynth.api.verifying import CERTIFICATE_SUFFIX, load_own, verify_bytes
from certsynth.cli import batch, options
from certsynth.cli.tasks import Result, Task, failure
from certsynth.cli.terminal import note
from certsynth.files import read_bytes, require_writable
from certsynth.limits import Limits

if TYPE_CHECKING:
    from certsynth.formats.readers.load import Loaded

EXAMPLE = """certsynth verify cs.cert.json --expect equal --target examples/cs.json --circuit cs.qasm
certsynth verify toffoli.cert.json --expect equal --gates clifford-t --ancillas 0 --max t_count=7
certsynth verify certificates --jobs 4 --junit report.xml"""


def _maximum(text: str) -> tuple[str, int]:
    name, equals, amount = text.partition("=")
    if not equals:
        raise ArgumentTypeError(f"expected NAME=N, such as t_count=7, not {text!r}")
    return name.replace("-", "_"), options.whole_number(0)(amount)


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "paths", nargs="+", metavar="CERT_OR_FOLDER", help=f"a folder is searched for {CERTIFICATE_SUFFIX} files"
    )
    parser.add_argument(
        "--target",
        type=Path,
        metavar="INPUT",
        help="also check that the target, or an identity's left side, equals this unitary",
    )
    parser.add_argument(
        "--circuit",
        type=Path,
        metavar="FILE",
        help="also check that the circuit, or an identity's right side, is this one",
    )
    add = parser.add_argument
    add(
        "--expect",
        choices=EXPECTED,
        help="fail unless the claim is of this kind, relaxed only as other flags allow",
    )
    add("--up-to-phase", action="store_true", help="equality may drop a global phase; a negative claim must allow one")
    options.add_ancilla_wires(parser, "the claim may take these as ancillas that")
    options.add_terms(parser, "the target", "the circuit")
    add("--gates", metavar="SET", help="the circuit keeps to this gate set")
    add("--ancillas", type=options.whole_number(0), metavar="N", help="the circuit has at most N ancillas")
    bound = "a count of synth --json is at most N, as in t_count=7; may be repeated"
    add("--max", type=_maximum, action="append", default=[], metavar="NAME=N", help=bound)
    options.add_little_endian(parser)
    batch.configure(parser)


def _expectation(args: Namespace) -> Expectation:
    return expectation(
        expect=args.expect,
        gates=args.gates,
        ancillas=args.ancillas,
        most=dict(sorted(args.max, key=lambda bound: -bound[1])) or None,  # Of two bounds on one count, the lower wins.
        terms=options.terms_of(args),
    )


def run(args: Namespace) -> int:
    limits, expected = options.limits_of(args), _expectation(args)
    files = batch.gather(args.paths, CERTIFICATE_SUFFIX)
    require_writable([args.junit], [*files, *filter(None, (args.target, args.circuit))])
    target, circuit = load_own(args.target, args.circuit, expected.terms, args.little_endian, limits)
    for loaded in filter(None, (target, circuit)):
        require_writable([args.junit], loaded.includes)
        for remark in loaded.notes:
            note(f"{loaded.name}: {remark}")
    check = partial(_verify, args.checker, limits, expected, target, circuit, args.json)
    tasks = [Task(str(path), failure(error) if error else partial(check, path)) for path, error in files.items()]
    return batch.report(tasks, args, "verified")


def _verify(
    checker: str,
    limits: Limits,
    expected: Expectation,
    target: Loaded | None,
    circuit: Loaded | None,
    wants_fields: bool,
    path: Path,
) -> Result:
    found = verify_bytes(read_bytes(path, limits), checker, limits, expected, target, circuit, wants_fields)
    return Result(found.status, found.exit_code, found.message, found.checkers, found.warnings, found.claim)
