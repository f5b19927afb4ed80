"""`certsynth supplement`: write a folder from which a referee can recheck certificates."""

import os
from argparse import ArgumentParser, Namespace

from certsynth.api.verifying import CERTIFICATE_SUFFIX
from certsynth.cli.options import add_checker, add_limits, limits_of
from certsynth.cli.terminal import progress, say
from certsynth.files import find_files

EXAMPLE = "certsynth supplement cs.cert.json certificates -o supplement"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", metavar="CERT_OR_FOLDER", help="the certificates, which are verified first")
    parser.add_argument("-o", "--output", required=True, metavar="FOLDER", help="a new or empty folder")
    add_checker(parser)
    add_limits(parser)


def run(args: Namespace) -> int:
    from certsynth.formats.writers.subject import plural
    from certsynth.formats.writers.supplement import write_supplement

    found = {os.path.realpath(file): file for path in args.paths for file in find_files(path, CERTIFICATE_SUFFIX)}
    with progress() as report:
        write_supplement(list(found.values()), args.output, args.checker, limits_of(args), report)
    say(f"wrote {args.output} with {plural(len(found), 'verified certificate')}; its README.md says how to recheck")
    return 0
