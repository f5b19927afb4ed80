"""The stated limits on input, and the budgets of the checkers."""

from typing import NamedTuple

from certsynth.errors import InputError


class Limits(NamedTuple):
    """Input past a limit is refused. `amplitudes` and `seconds` are budgets: past them the answer is undecided."""

    bytes: int = 268_435_456
    depth: int = 200
    qubits: int = 4096
    matrix_qubits: int = 10
    digits: int = 100_000
    exponent: int = 100_000
    gates: int = 50_000_000
    amplitudes: int = 67_108_864
    seconds: int = 3600


DEFAULT_LIMITS = Limits()


def require_within(limits: Limits, name: str, amount: int, what: str) -> None:
    """Refuse `amount` if it is past the limit `name`. `what` names the place and the quantity."""
    limit = getattr(limits, name)
    if amount > limit:
        raise InputError(f"{what} is past the limit of {limit:,}; raise it with --limit {name.replace('_', '-')}=N")
