"""The Z3 checker. It reads a certificate's bytes, and imports nothing from the rest of certsynth."""

from .checker import check, obligations
from .solver import solver_version
from .verdict import Verdict

__all__ = ["Verdict", "check", "obligations", "solver_version"]
