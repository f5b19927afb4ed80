"""Loading what is to be synthesized or classified."""

from collections.abc import Sequence

from certsynth.errors import InputError, RefutedError
from certsynth.formats.readers.load import Loaded, OutsideRingError, load
from certsynth.limits import Limits


class EntryOutsideFieldError(RefutedError):
    """The input is unitary, but `reason` names an entry that no certificate can even spell."""

    def __init__(self, reason: str) -> None:
        super().__init__(f"{reason}; no gate set would work")
        self.reason = reason


def load_target(
    source: object,
    little_endian: bool,
    limits: Limits,
    up_to_phase: bool = False,
    zero: Sequence[int] = (),
    relative: bool = False,
) -> Loaded:
    """A unitary with an entry outside Q(i, √2) is usable input, and the answer to it is no.

    That does not follow if only some of its columns matter, or their phases do not.
    """
    try:
        loaded = load(
            source,
            little_endian=little_endian,
            limits=limits,
            up_to_phase=up_to_phase or relative,
            accept_resets=bool(zero),
            accept_isometry=True,
        )
    except OutsideRingError as error:
        if error.unitary and (zero or relative):
            raise InputError(f"{error}; give only the columns that matter, with phases inside the ring") from None
        if error.unitary:
            raise EntryOutsideFieldError(str(error)) from None
        raise
    if others := sorted(set(loaded.resets).difference(zero)):
        raise InputError(
            f"{loaded.name}: a reset is not unitary, and the circuit begins by resetting qubit {others[0]}; "
            "list it under --zero"
        )
    return loaded
