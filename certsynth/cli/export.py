"""`certsynth export`: verify a certificate, then write its circuit, matrix, figure, obligations or report."""

import io
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from certsynth.cli.options import add_checker, add_limits, add_little_endian, limits_of, whole_number
from certsynth.cli.terminal import note, progress
from certsynth.errors import InputError
from certsynth.files import read_bytes, require_writable, write_atomically
from certsynth.formats.writers.export import CIRCUITS, FORMATS, export, require_options

EXAMPLE = """certsynth export cs.cert.json --to qasm2 -o cs.qasm
certsynth export cs.cert.json --to quantikz --standalone -o cs.tex
certsynth export cs.cert.json -o cs.html"""

_SUFFIXES = {".qasm": "qasm2", ".qc": "qc", ".tex": "quantikz", ".svg": "svg", ".smt2": "smt2", ".html": "report"}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERT", help="the certificate, which is verified first")
    formats = f"{', '.join(FORMATS)} (default: after FILE's extension)"
    parser.add_argument("--to", choices=FORMATS, metavar="FORMAT", help=formats)
    parser.add_argument("-o", "--output", metavar="FILE", help="where to write (default: standard output)")
    parser.add_argument("--side", choices=("left", "right"), help="write only this side of an identity or inequality")
    parser.add_argument("--standalone", action="store_true", help="write a whole LaTeX document, not a fragment")
    parser.add_argument("--columns", type=whole_number(1), metavar="N", help="wrap a figure after N columns of gates")
    add_little_endian(parser)
    add_checker(parser)
    add_limits(parser)


def run(args: Namespace) -> int:
    from certsynth.certificate.certified import open_certificate
    from certsynth.formats.writers.subject import choose_side

    to = args.to or _SUFFIXES.get(Path(args.output or "").suffix.lower())
    if to is None:
        raise InputError(f"give --to one of {', '.join(FORMATS)}; or -o a file that ends in {', '.join(_SUFFIXES)}")
    options = {name: getattr(args, name) for name in ("standalone", "little_endian", "side", "columns")}
    require_options(to, **options)
    require_writable([args.output], [args.certificate])
    limits = limits_of(args)
    with progress() as report:
        report("verifying")
        certified = open_certificate(read_bytes(args.certificate, limits), args.certificate, args.checker, limits)
        report(f"writing {to}")
        try:
            text = export(certified, to, limits=limits, **options)
        except InputError as error:
            raise InputError(f"{args.certificate}: {error}") from None
    if args.output is None:
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(encoding="utf-8")  # SVG and HTML say that they are UTF-8, whatever the locale.
        sys.stdout.write(text)
    else:
        write_atomically(args.output, text)
    side = choose_side(certified.claim, args.side, circuit=to in CIRCUITS)
    if side and not args.side and to in (*CIRCUITS, "matrix"):
        note(f"this is the claim's {side} side; --side chooses")
    return 0
