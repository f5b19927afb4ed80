"""Synthesis from a file or a Python object: load the target, find a claim, and have it checked."""

from collections.abc import Iterable

from certsynth.api.certificate import Certificate
from certsynth.api.targets import load_target
from certsynth.certificate.certified import Certified, certify
from certsynth.certificate.verification import checker_names
from certsynth.circuits.gate_sets import find_gate_set
from certsynth.circuits.operands import Operand
from certsynth.errors import RefutedError
from certsynth.limits import DEFAULT_LIMITS, Limits
from certsynth.synthesis.options import DEFAULT_EFFORT, Options, wire_numbers
from certsynth.synthesis.partial.synthesize import is_partial, synthesize_partial
from certsynth.synthesis.synthesize import Result
from certsynth.synthesis.synthesize import synthesize as find_claim
from certsynth.version import __version__


class NotRepresentableError(RefutedError):
    """No circuit meets the request. `certificate` proves it, unless an entry lies outside Q(i, √2) altogether."""

    def __init__(self, message: str, certificate: Certificate | None = None) -> None:
        super().__init__(message)
        self.certificate = certificate


def synthesize(
    target: object,
    gates: str | None = None,
    *,
    ancillas: int | None = None,
    method: str = "auto",
    up_to_phase: bool = False,
    effort: int = DEFAULT_EFFORT,
    minimize: str = "gates",
    adjoints: bool = True,
    zero: Iterable[int] = (),
    clean: Iterable[int] = (),
    relative_phase: bool = False,
    little_endian: bool = False,
    checker: str = "both",
    limits: Limits = DEFAULT_LIMITS,
) -> Certificate:
    """A checked circuit for `target`: a path, a matrix or state (SymPy, numpy, lists) or a Qiskit or Cirq object.

    The arguments are the flags of `certsynth synth`. Raises NotRepresentableError if no such circuit exists,
    UndecidedError if none was found, and InputError if the target or an argument is unusable.
    """
    checker_names(checker)
    gate_set = None if gates is None else find_gate_set(str(gates))
    options = Options(
        gate_set,
        ancillas,
        method,
        up_to_phase,
        effort,
        minimize,
        adjoints,
        limits,
        zero=wire_numbers("zero", zero),
        clean=wire_numbers("clean", clean),
        relative_phase=relative_phase,
    )
    try:
        loaded = load_target(target, little_endian, limits, up_to_phase, options.fixed, relative_phase)
    except RefutedError as error:
        raise NotRepresentableError(str(error)) from None
    result, certified = certified_synthesis(loaded.operand, options, checker)
    certificate = Certificate(certified, (*loaded.notes, *result.notes))
    if result.reason:
        raise NotRepresentableError(result.reason, certificate)
    return certificate


def certified_synthesis(target: Operand, options: Options, checker: str) -> tuple[Result, Certified]:
    """Synthesis followed by the checkers: the only way in which a result reaches a user."""
    result = (synthesize_partial if is_partial(target, options) else find_claim)(target, options)
    options.progress("checking the certificate")
    about = {"tool": f"certsynth {__version__}", "method": result.method}
    return result, certify(result.claim, about, checker, options.limits)
