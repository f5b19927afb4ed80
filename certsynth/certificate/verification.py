"""Running the checkers on a certificate's bytes, and combining their verdicts."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from typing import Any, NamedTuple

from certsynth.errors import CertsynthError, InputError, InternalError, RefutedError, UndecidedError
from certsynth.limits import DEFAULT_LIMITS, Limits

CHECKERS = {"both": ("replay", "z3"), "replay": ("replay",), "z3": ("z3",)}
_MODULES = {"replay": "certsynth.checkers.replay", "z3": "certsynth.checkers.smt"}
_FAILURES: dict[str, type[CertsynthError]] = {
    "rejected": RefutedError,
    "malformed": InputError,
    "undecided": UndecidedError,
    "disagreement": InternalError,
}


class _Verdict(NamedTuple):
    status: str
    message: str
    checkers: Mapping[str, str]


class Verification(_Verdict):
    """What the checkers made of one certificate. It is true only if every checker that ran verified it.

    `status` is verified, rejected, malformed, undecided or disagreement. `message` is the claim in words if it was
    verified, and otherwise the reason. `checkers` has the status that each checker gave. It is a named tuple of these
    three: `claim` and `warnings` take no part in unpacking or comparing.
    """

    _claim: Mapping[str, Any] | None = None
    _warnings: tuple[str, ...] = ()

    @property
    def claim(self) -> Mapping[str, Any] | None:
        """The claim's fields, as `verify --json` gives them, or None unless the checkers confirmed it."""
        return self._claim

    @property
    def warnings(self) -> tuple[str, ...]:
        """Why a pass may mean less than it seems, such as a claim that your two files differ."""
        return self._warnings

    def _replace(self, /, **changes: Any) -> "Verification":
        return with_claim(super()._replace(**changes), self.claim, self.warnings)

    __replace__ = _replace

    def __bool__(self) -> bool:
        return self.status == "verified"

    @property
    def exit_code(self) -> int:
        return 0 if self else _FAILURES[self.status].exit_code


def with_claim(verdict: _Verdict, claim: Mapping[str, Any] | None, warnings: Iterable[str]) -> Verification:
    verification = Verification(*verdict)
    verification._claim, verification._warnings = claim, tuple(warnings)
    return verification


def require_verified(verification: Verification, source: str) -> None:
    if not verification:
        raise _FAILURES[verification.status](f"{source}: {verification.status}: {verification.message}")


def checker_names(checker: str) -> tuple[str, ...]:
    if checker not in CHECKERS:
        raise InputError(f"unknown checker {checker!r}; choose one of {', '.join(CHECKERS)}")
    return CHECKERS[checker]


def run_checkers(data: bytes, checker: str = "both", limits: Limits = DEFAULT_LIMITS) -> Verification:
    verdicts: dict[str, Any] = {}
    for name in checker_names(checker):
        verdicts[name] = verdict = import_module(_MODULES[name]).check(data, limits._asdict())
        if verdict.rule == "limit":
            break  # A refusal to read on is no verdict to confirm, and it must come quickly.
    statuses = {name: verdict.status for name, verdict in verdicts.items()}
    if {"verified"} < set(statuses.values()) - {"undecided"}:
        accounts = "; ".join(f"{name} says {v.status} ({v.message})" for name, v in verdicts.items())
        return Verification("disagreement", f"the checkers disagree, which is a bug in certsynth: {accounts}", statuses)
    worst = min(verdicts.values(), key=lambda v: ("malformed", "rejected", "undecided", "verified").index(v.status))
    message = f"rule {worst.rule}: {worst.message}" if worst.rule else worst.message
    if worst.status == "malformed" and b"certsynth" not in data.replace(b"\0", b""):
        message += "; this is no certificate; `certsynth synth` and `certsynth equiv` write one with -o"
    return Verification(worst.status, message, statuses)
