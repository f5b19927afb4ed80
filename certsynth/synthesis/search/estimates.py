"""A guess at how many gates a network still needs.

It adds up the wires on which each row acts, and trusts a row less the more blocks precede it. Sizes and weights count
in sixteenths, so every estimate is a small integer, which float32 holds exactly however the sum is ordered.
"""

from functools import cache
from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import width
from certsynth.synthesis.search.dialect import entanglers
from certsynth.synthesis.search.elimination import distance
from certsynth.synthesis.search.network import Network, conjugate
from certsynth.synthesis.search.paulis import Array, Paulis

_UNIT = 16
GATE = 4 * _UNIT**2
"""The price of one gate."""


class Outlook(NamedTuple):
    """What one wire too many is thought to cost, and what a `block` is.

    The first is `trust` in a front block. It falls by `decay` for each block before a row, down to the share `least`.
    If `in_order`, even blocks that commute keep their order.
    """

    trust: float
    decay: float
    least: float
    block: float
    in_order: bool = False


@cache
def _tables(paulis: Paulis, gate_set: GateSet) -> tuple[Array, Array, Array]:
    """Each entangler's conjugation table, each row's size, and its size after each entangler.

    A row's place is class · 4^n + axis. Class 0 is for the rows of blocks, and class k + 1 for generator k.
    """
    words = entanglers(paulis.qubits, gate_set)
    images = paulis.extend(conjugate(words, paulis.generators, paulis)).astype(np.int16)
    axes, homes = np.arange(paulis.count), paulis.generators[:, None]
    misspelt = paulis.support(axes ^ homes) & paulis.support(homes) != 0
    # The power favours finishing some rows over shortening all. A Y factor or a wrong letter needs a change of basis.
    from_home = distance(axes, homes, paulis) ** 0.75 + 0.4 * misspelt
    sizes = np.vstack([paulis.weight(axes), from_home]) + 0.15 * paulis.ys(axes)
    sizes = np.rint(_UNIT * sizes).astype(np.uint8)
    return images, sizes.ravel(), sizes.take(images[:, : paulis.count].T & paulis.mask, axis=1).reshape(sizes.size, -1)


class Estimator:
    """Estimates for states of one network, each a list of its rows and a mask `left` of its blocks."""

    def __init__(self, network: Network, gate_set: GateSet, outlook: Outlook) -> None:
        dearness = 1.5 if "f" in gate_set.gates else 1  # A change of basis takes two gates there.
        self.mask, self.block = network.paulis.mask, round(outlook.block * dearness * GATE)
        self.images, self.sizes, self.sizes_after = _tables(network.paulis, gate_set)
        counts, generators = np.array([len(rows) for rows in network.blocks], dtype=np.int64), len(network.tableau)
        self.starts = counts.cumsum() - counts
        self.owner = np.repeat(np.arange(len(counts) + 1), [*counts, generators])
        self.classes = np.append(np.zeros(counts.sum(), np.int64), 1 + np.arange(generators)) * network.paulis.count
        # One more wire under a block enlarges half of its space, and one cx spoils two rows of the tableau.
        self.shares = np.append(8 // (counts + 1), 2)
        self.floors = np.array([*(4 * _UNIT * width(kind) for kind in network.kinds), 0])
        before = np.triu(np.ones((len(counts),) * 2), 1) if outlook.in_order else network.precedence()
        self.before = np.column_stack([before, np.ones(len(counts))]).astype(np.float32)
        fading = outlook.least + (1 - outlook.least) * outlook.decay ** np.arange(len(counts) + 1)
        self.trust = np.rint(_UNIT * outlook.trust * dearness * fading)

    def ready(self, left: Array) -> Array:
        """The blocks that are left, and that none precedes."""
        return np.asarray(left & (left @ self.before[:, :-1] == 0))

    def weights(self, left: Array) -> tuple[Array, Array]:
        """The weight of each row, and the part of the estimate that does not depend on the rows."""
        trust = self.trust[(left @ self.before).astype(int)] * np.column_stack([left, np.ones(len(left))])
        fixed = self.block * left.sum(axis=1) - trust @ self.floors
        return (trust * self.shares).astype(np.float32)[:, self.owner], fixed

    def of(self, rows: Array, weights: Array) -> Array:
        """The part of each estimate that depends on the rows."""
        return np.asarray((weights * self.sizes.take((rows & self.mask) + self.classes)).sum(axis=1))

    def after_entanglers(self, rows: Array, left: Array) -> Array:
        """The estimate for each state after each entangler."""
        weights, fixed = self.weights(left)
        live = np.flatnonzero(weights.any(axis=0))
        sizes = self.sizes_after.take((rows[:, live] & self.mask) + self.classes[live], axis=0)
        return np.asarray((weights[:, None, live] @ sizes.astype(np.float32))[:, 0] + fixed[:, None])
