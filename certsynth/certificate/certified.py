"""A certificate that the checkers have accepted, whether it was just made or read from a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from certsynth.certificate.claims import Claim
from certsynth.certificate.read import loads
from certsynth.certificate.verification import Verification, require_verified, run_checkers
from certsynth.certificate.write import dumps
from certsynth.errors import InternalError
from certsynth.limits import DEFAULT_LIMITS, Limits


@dataclass(frozen=True)
class Certified:
    data: bytes = field(repr=False)
    claim: Claim = field(repr=False)
    about: Mapping[str, str]
    verification: Verification


def certify(
    claim: Claim, about: Mapping[str, str], checker: str = "both", limits: Limits = DEFAULT_LIMITS
) -> Certified:
    """Write a claim and have it checked. A claim of ours that fails is our bug."""
    data = dumps(claim, about)
    verification = run_checkers(data, checker, limits)
    if verification.status in ("rejected", "malformed") and not verification.message.startswith("rule limit"):
        raise InternalError(f"certsynth made a certificate that fails, which is a bug: {verification.message}")
    require_verified(verification, "the new certificate")
    return Certified(data, claim, about, verification)


def open_certificate(data: bytes, source: str, checker: str = "both", limits: Limits = DEFAULT_LIMITS) -> Certified:
    """Check the bytes of the file named `source`, then read them."""
    verification = run_checkers(data, checker, limits)
    require_verified(verification, source)
    return Certified(data, *loads(data), verification)
