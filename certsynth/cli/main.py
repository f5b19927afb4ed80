"""The entry point: choose a command, load only its module, and turn every failure into an exit status."""

import argparse
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from certsynth.cli.terminal import note, say_json
from certsynth.cli.usage import Parser, command_advice
from certsynth.errors import STATUSES, CertsynthError, InputError, InternalError, UndecidedError
from certsynth.version import __version__

COMMANDS = {
    "synth": "build a certified circuit for a matrix or a state, or optimise a circuit",
    "verify": "check certificates",
    "equiv": "compare two circuits or matrices exactly",
    "check": "run files of circuit identities",
    "classify": "find the gate sets that can express a unitary, and which need an ancilla",
    "lattice": "show and certify the inclusions between the groups",
    "export": "write a certificate's circuit, matrix, figure or report",
    "supplement": "write a folder from which a referee can recheck certificates",
    "prove": "prove the lemmas behind the algorithm with Z3",
}
"""Each is a module here, with an `EXAMPLE`, `configure(parser)`, and `run(args)` that returns the exit status."""

_EPILOG = """example:
  certsynth synth examples/cs.json --gates gaussian -o cs.cert.json
  certsynth verify cs.cert.json --expect equal --target examples/cs.json

exit status: 0 done and checked, 1 refuted, 2 unusable input, 3 undecided, 4 a bug in certsynth"""

_INTERRUPTED, _PIPE_CLOSED = 130, 141  # What a shell reports for SIGINT and SIGPIPE.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000


def _parser(chosen: str | None) -> Parser:
    layout = argparse.RawDescriptionHelpFormatter
    description = "Certified exact synthesis of restricted Clifford+T circuits."
    parser = Parser("certsynth", description=description, epilog=_EPILOG, formatter_class=layout, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"certsynth {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, formatter_class=layout, allow_abbrev=False)
        if name == chosen:
            module = import_module(f"certsynth.cli.{name}")
            command.description = f"{summary[0].upper()}{summary[1:]}."
            command.epilog = "example:\n" + "\n".join(f"  {line}" for line in module.EXAMPLE.splitlines())
            command.set_defaults(run=module.run, refuse=command.refuse)
            module.configure(command)
    return parser


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser = _parser(arguments[0] if arguments else None)
    if arguments and arguments[0] not in COMMANDS and not arguments[0].startswith("-"):
        parser.error(command_advice(arguments[0], COMMANDS))
    args, unknown = parser.parse_known_args(arguments)
    if unknown:
        getattr(args, "refuse", parser.refuse)(unknown)
    return args


def _run_command(arguments: Sequence[str]) -> int:
    try:
        args = _parse(arguments)
    except SystemExit as stop:
        return int(stop.code or 0)
    try:
        return int(args.run(args))
    except CertsynthError as error:
        failure = error
    except MemoryError:
        failure = UndecidedError("out of memory")
    except OSError:
        raise
    except Exception as error:
        if os.environ.get("CERTSYNTH_TRACEBACK"):
            raise
        advice = "please report it; CERTSYNTH_TRACEBACK=1 shows where it happened"
        failure = InternalError(f"a bug in certsynth ({type(error).__name__}: {error}); {advice}")
    note(failure, "undecided" if failure.exit_code == UndecidedError.exit_code else "error")
    if getattr(args, "json", False):
        say_json({"status": STATUSES[failure.exit_code], "message": str(failure), "exit_code": failure.exit_code})
    return failure.exit_code


def main(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    try:
        status = _run_command(arguments)
        sys.stdout.flush()
    except KeyboardInterrupt:
        note("interrupted", "error")
        return _INTERRUPTED
    except OSError as error:
        # Python flushes standard output once more as it exits, and must not meet the same fault there.
        sys.stdout = io.StringIO()
        if isinstance(error, BrokenPipeError):
            return _PIPE_CLOSED
        note(f"{error.filename or 'standard output'}: {error.strerror or error}", "error")
        return InputError.exit_code
    return status


def run() -> NoReturn:
    # Python has None for a stream that the caller closed.
    sys.stdout, sys.stderr = sys.stdout or io.StringIO(), sys.stderr or io.StringIO()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    # Loading the libraries makes many objects and little garbage, and nothing need be collected on the way out.
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    status = main(sys.argv[1:])
    gc.freeze()
    sys.exit(status)
