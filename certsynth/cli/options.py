"""The flags that several commands share."""

import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable

from certsynth.certificate.verification import CHECKERS
from certsynth.identities import terms
from certsynth.limits import Limits

_LIMIT_NAMES = ", ".join(name.replace("_", "-") for name in Limits._fields)
_QUBITS = re.compile(r"([0-9]{1,29})(?:\.\.([0-9]{1,29}))?")
_MOST_QUBITS = 1_000_000


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 30 and int(text) >= least):
            raise ArgumentTypeError(f"expected a whole number from {least} up, not {text!r}")
        return int(text)

    return parse


def qubit_list(text: str) -> list[int]:
    """Numbers, and ranges that include both ends, as in identity files."""
    wires: list[int] = []
    for part in text.split(","):
        found = _QUBITS.fullmatch(part.strip())
        first, last = (int(found[1]), int(found[2] or found[1])) if found else (1, 0)
        if first > last:
            raise ArgumentTypeError(
                f"expected qubit numbers such as 2,3 or 4..7, counted from 0 across the registers, not {text!r}"
            )
        if len(wires) + last - first >= _MOST_QUBITS:
            raise ArgumentTypeError(f"{part!r} makes a list of more than {_MOST_QUBITS:,} qubits")
        wires += range(first, last + 1)
    return wires


def add_ancilla_wires(parser: ArgumentParser, lead: str) -> None:
    for kind, promise in (("clean", "start and must end in |0>"), ("dirty", "must end in whatever state they had")):
        parser.add_argument(
            f"--{kind}", type=qubit_list, action="extend", default=[], metavar="Q,...", help=f"{lead} {promise}"
        )


def add_terms(parser: ArgumentParser, left: str, right: str) -> None:
    """The flags that `terms_of` reads, other than --up-to-phase and the ancillas. They are about these two inputs."""
    add = parser.add_argument
    add("--zero", type=qubit_list, action="extend", default=[], metavar="Q,...", help="these qubits start in |0>")
    add("--relative-phase", action="store_true", help="allow a phase that depends on the basis state put in")
    holders = f"the wires of {right} that hold the qubits 0, 1, ... of {left}"
    add("--layout", type=qubit_list, metavar="Q,...", help=f"{holders} at the start; the others start and end in |0>")
    default = "default: as measured, or else as at the start"
    add("--final-layout", type=qubit_list, metavar="Q,...", help=f"{holders} at the end ({default})")


def terms_of(args: Namespace) -> terms.Terms:
    return terms.terms_of(**{name: getattr(args, name) for name in terms.Terms._fields})


def _limit(text: str) -> tuple[str, int]:
    name, equals, amount = text.partition("=")
    name = name.replace("-", "_")
    if not equals or name not in Limits._fields:
        raise ArgumentTypeError(f"expected NAME=N, where NAME is one of {_LIMIT_NAMES}")
    return name, whole_number(1)(amount.replace(",", "").replace("_", ""))


def add_limits(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--limit", type=_limit, action="append", default=[], metavar="NAME=N", help=f"change a limit: {_LIMIT_NAMES}"
    )


def limits_of(args: Namespace) -> Limits:
    return Limits(**dict(args.limit))


def add_json(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def add_checker(parser: ArgumentParser) -> None:
    parser.add_argument("--checker", choices=CHECKERS, default="both", help="which checkers run (default: both)")


def add_little_endian(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--little-endian", action="store_true", help="matrices are in Qiskit's order: qubit 0 is the lowest bit"
    )
