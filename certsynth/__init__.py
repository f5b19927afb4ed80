"""Certified exact synthesis of restricted Clifford+T circuits.

The names in `__all__` are the whole public API. Each loads on first use, so that `certsynth verify` starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from certsynth.errors import CertsynthError, InputError, InternalError, RefutedError, UndecidedError
from certsynth.limits import Limits
from certsynth.version import __version__

if TYPE_CHECKING:
    from certsynth.api.certificate import Certificate
    from certsynth.api.classifying import Classification, classify
    from certsynth.api.comparing import Equivalence, assert_equivalent, equivalent
    from certsynth.api.synthesizing import NotRepresentableError, synthesize
    from certsynth.api.verifying import verify, verify_all
    from certsynth.certificate.verification import Verification

__all__ = [
    "Certificate",
    "CertsynthError",
    "Classification",
    "Equivalence",
    "InputError",
    "InternalError",
    "Limits",
    "NotRepresentableError",
    "RefutedError",
    "UndecidedError",
    "Verification",
    "__version__",
    "assert_equivalent",
    "classify",
    "equivalent",
    "synthesize",
    "verify",
    "verify_all",
]

_HOMES = {
    "api.certificate": ("Certificate",),
    "api.classifying": ("Classification", "classify"),
    "api.comparing": ("Equivalence", "assert_equivalent", "equivalent"),
    "api.synthesizing": ("NotRepresentableError", "synthesize"),
    "api.verifying": ("verify", "verify_all"),
    "certificate.verification": ("Verification",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"certsynth.{module}"), name)
        raise AttributeError(f"module 'certsynth' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
