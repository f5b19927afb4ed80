"""Which groups hold a partial target. By the column lemma, the entries of the columns that matter decide."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from certsynth.algebra.matrix import Matrix
from certsynth.algebra.number import OMEGA_POWERS, ONE, SQRT2, Number
from certsynth.certificate.claims import Impossibility
from certsynth.circuits.gate_sets import GATE_SETS, GateSet
from certsynth.circuits.operands import Circuit, Operand, Unitary, input_levels, missing_inputs
from certsynth.circuits.simulate import apply
from certsynth.errors import UndecidedError
from certsynth.groups.membership import candidate_powers, groups_holding, misfits
from certsynth.groups.obstructions import find_obstruction
from certsynth.limits import Limits, require_within


def _leading(column: Matrix) -> Number:
    return column[int(column.support()[:, 0].argmax()), 0]


def _by_sign(powers: Sequence[int], column: Matrix) -> list[int]:
    """A phase costs gates, so the best is the one that makes the leading entry positive."""
    leading = _leading(column)
    return sorted(powers, key=lambda k: -round(complex(leading * OMEGA_POWERS[k]).real, 9))


@dataclass(frozen=True)
class Columns:
    """`matrix` has the columns of the target's body at the basis states that are 0 on the wires `zero`."""

    target: Operand
    matrix: Matrix
    zero: tuple[int, ...]
    relative: bool
    up_to_phase: bool

    @staticmethod
    def of(target: Operand, zero: tuple[int, ...], relative: bool, up_to_phase: bool, limits: Limits) -> Columns:
        """`zero` includes the inputs that an isometry lacks."""
        require_within(limits, "matrix_qubits", target.qubits, f"a matrix on {target.qubits} qubits")
        inputs, dimension = np.array(input_levels(target.qubits, zero)), 1 << target.qubits
        if isinstance(target, Circuit):
            planes = np.zeros((4, dimension, len(inputs)), dtype=np.int64)
            planes[0, inputs, range(len(inputs))] = 1
            matrix = apply(target.gates, Matrix(planes))
        else:
            matrix = target.matrix.select(range(dimension), inputs >> len(missing_inputs(target)))
        return Columns(target, matrix, zero, relative, up_to_phase or relative)

    def _each(self) -> list[Matrix]:
        planes = self.matrix.planes
        return [Matrix(planes[:, :, j : j + 1], self.matrix.denominator) for j in range(self.matrix.shape[1])]

    def groups(self) -> list[GateSet]:
        if self.relative:
            return [group for group in GATE_SETS.values() if self._rephased(group)]
        return groups_holding(Unitary(self.matrix, self.target.phase), self.up_to_phase)

    def within(self, gate_set: GateSet) -> tuple[Matrix, list[int]]:
        """Columns that serve, and the k for which ω^k times them is wanted and lies in the group, best first."""
        if not self.relative:
            powers = candidate_powers(Unitary(self.matrix, self.target.phase), self.up_to_phase)
            return self.matrix, _by_sign([k for k in powers if not misfits(gate_set, self.matrix, k)], self.matrix)
        if rephased := self._rephased(gate_set):
            return rephased, [0]
        raise UndecidedError(
            f"{gate_set.name} has no circuit, since some columns need an odd power of √2 and others an even one; "
            "but with relative phases that cannot be certified. The gate set real would work"
        )

    def _rephased(self, gate_set: GateSet) -> Matrix | None:
        """Each column times a power of ω, so that together they lie in the group."""
        ring = GATE_SETS[gate_set.group.name.removeprefix("super-")]
        for scale in (ONE, SQRT2)[: 1 + gate_set.with_root]:
            planes = []
            for column in self._each():
                scaled = column * scale
                power = next((k for k in _by_sign(range(8), column) if not misfits(ring, scaled, k)), None)
                if power is None:
                    break
                planes.append((column * OMEGA_POWERS[power] * Number(self.matrix.denominator)).planes)
            else:
                return Matrix(np.concatenate(planes, axis=2), self.matrix.denominator)
        return None

    def obstruction(self, gate_set: GateSet) -> tuple[Impossibility, str] | None:
        """A claim that entries keep the target out of the group, and the reason, which numbers columns as the input."""
        inputs, shift = np.array(input_levels(self.target.qubits, self.zero)), len(missing_inputs(self.target))
        parts = zip(self._each(), inputs[:, None], strict=True) if self.relative else [(self.matrix, inputs)]
        for part, levels in parts:
            if gate_set.group in groups_holding(Unitary(part, self.target.phase), self.up_to_phase):
                continue
            planes = np.zeros((4, part.dimension, (int(levels[-1]) >> shift) + 1), dtype=part.planes.dtype)
            planes[:, :, levels >> shift] = part.planes
            spread = Unitary(Matrix(planes, part.denominator), self.target.phase)
            if found := find_obstruction(spread, gate_set, ancilla_free=False, up_to_phase=self.up_to_phase):
                claim, reason = found
                entries = tuple((row, column << shift) for row, column in claim.evidence.entries or ())
                evidence = replace(claim.evidence, entries=entries)
                claim = replace(claim, target=self.target, evidence=evidence, zero=self.zero, relative=self.relative)
                return claim, reason
        return None

    def refutation(self, gate_set: GateSet) -> tuple[Impossibility, str] | None:
        """The same with advice. Raises UndecidedError if a phase that is no root of unity might help."""
        if (found := self.obstruction(gate_set)) is None:
            return None
        for part in self._each() if self.relative else [self.matrix] * self.up_to_phase:
            if part.exponent() is None and (part * _leading(part).conjugate()).exponent() is not None:
                raise UndecidedError("a phase seems to be no root of unity, which cannot be certified; divide it out")
        names = [group.name for group in self.groups()]
        advice = f"Gate sets that would work: {', '.join(names)}" if names else "No gate set would work"
        if not self.up_to_phase and gate_set.group in replace(self, up_to_phase=True).groups():
            advice = f"With --up-to-phase, {gate_set.name} would work" + f". {advice}" * bool(names)
        return found[0], f"not representable over {gate_set.name}: {found[1]}. {advice}"
