"""Synthesis followed by the checkers: the only way in which a result reaches a user."""

from certsynth.certificate.certified import Certified, certify
from certsynth.circuits.operands import Operand
from certsynth.errors import RefutedError
from certsynth.formats.readers.load import Loaded, OutsideRingError, load
from certsynth.limits import Limits
from certsynth.synthesis.options import Options
from certsynth.synthesis.synthesize import Result, synthesize
from certsynth.version import __version__


def load_target(source: object, little_endian: bool, limits: Limits) -> Loaded:
    """A unitary with an entry outside Q(i, √2) is usable input, and the answer to it is no."""
    try:
        return load(source, little_endian=little_endian, limits=limits)
    except OutsideRingError as error:
        if error.unitary:
            raise RefutedError(f"{error}; no gate set would work") from None
        raise


def certified_synthesis(target: Operand, options: Options, checker: str) -> tuple[Result, Certified]:
    result = synthesize(target, options)
    options.progress("checking the certificate")
    about = {"tool": f"certsynth {__version__}", "method": result.method}
    return result, certify(result.claim, about, checker, options.limits)
