"""Having the checkers confirm the verdict of a comparison."""

from collections.abc import Mapping

from certsynth.certificate.certified import Certified, certify
from certsynth.errors import UndecidedError
from certsynth.identities.compare import Outcome
from certsynth.limits import Limits


def confirm(outcome: Outcome, about: Mapping[str, str], checker: str, limits: Limits) -> Certified | None:
    """The verdict's certificate, or None for matrices on no whole number of qubits, whose entries were compared."""
    if outcome.claim is None:
        return None
    try:
        return certify(outcome.claim, about, checker, limits)
    except UndecidedError as error:
        verdict = "equal" if outcome.equal else "different"
        raise UndecidedError(f"the sides seem to be {verdict}, but a checker could not confirm it: {error}") from None
