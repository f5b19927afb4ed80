"""How much a comparison may hold and do before it ends undecided."""

import time

from certsynth.errors import UndecidedError
from certsynth.limits import Limits

_OVERHEAD = 1000  # Starting on a gate costs about as much as updating this many amplitudes.


class Budget:
    def __init__(self, limits: Limits, effort: float = float("inf")) -> None:
        self.limits = limits
        self.effort = effort
        self.deadline = time.monotonic() + limits.seconds

    def aside(self, effort: int) -> "Budget":
        """A budget for optional work. It counts amplitudes updated, so that the output is the same on any machine."""
        part = Budget(self.limits, min(effort, self.effort))
        part.deadline = self.deadline
        return part

    def spend(self, amplitudes: int) -> None:
        self.effort -= amplitudes + _OVERHEAD
        if self.effort < 0:
            raise UndecidedError("the comparison is not worth more work")
        if time.monotonic() > self.deadline:
            raise UndecidedError(f"no verdict after {self.limits.seconds:,} s; allow more with --limit seconds=N")

    def hold(self, amplitudes: int, qubits: int) -> None:
        if amplitudes > self.limits.amplitudes:
            raise UndecidedError(
                f"the sides differ in gates on {qubits} qubits, and comparing those takes more than "
                f"{self.limits.amplitudes:,} amplitudes; allow more with --limit amplitudes=N"
            )
