"""What a reader returns, and the one error that says more than "unusable"."""

from dataclasses import dataclass
from pathlib import Path

from certsynth.circuits.operands import Operand
from certsynth.errors import InputError


@dataclass(frozen=True)
class Loaded:
    """An input, its name for messages, and `notes` on whatever was dropped or recovered in reading it.

    `includes` are the further files that it was read from, which no output may replace.
    """

    operand: Operand
    name: str
    notes: tuple[str, ...] = ()
    qubit_names: tuple[str, ...] = ()
    includes: tuple[Path, ...] = ()


class OutsideRingError(InputError):
    """No global phase brings the matrix into Z[1/√2, i]. `unitary` is true only if it was proved to be unitary."""

    def __init__(self, message: str, unitary: bool = False) -> None:
        super().__init__(message)
        self.unitary = unitary
