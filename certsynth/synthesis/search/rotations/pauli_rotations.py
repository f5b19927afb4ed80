"""A set's non-Clifford gates as Pauli rotations ρ(P) = exp(−iπP/8) about any axes, and which are worth trying.

A *move* is a row (kind, A, B, C), with 0 for an axis that it lacks:

    T        ρ(A)
    TOFFOLI  the reflection in the space where the commuting A, B and C are all 1
    CH       ρ(A) and ρ(B), where A and B are imaginary and commute
    F        ρ(A), ρ(B) and ρ(C)², where A is imaginary, B is real and anticommutes with it, and C is their product

The descent that tracks frames gives axes signs, and also uses F with C alone: a Hadamard gate, up to a Pauli operator.
"""

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.pauli_network import Factor
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.rotations.channel_kernels import CH, KINDS, TOFFOLI, F, T
from certsynth.synthesis.search.rotations.channel_representation import Channels
from certsynth.synthesis.search.rotations.screening import COLUMN_GAIN, REFUSED, best_triples, rate_axes, read_digits

_UNFIT = -(1 << 30)
_GOOD_GAIN = 20 * COLUMN_GAIN
_SAMPLE = 96

# How many candidates of each sort are scored in full, for each state.
_TRIPLES, _PAIRS, _THIRDS = 8, 3, 6
_HALVES = 3

Proposals = tuple[Array, Array]
"""The place in the beam of each move's parent, and the moves."""


def factor_of_move(move: Array, paulis: Paulis) -> Factor:
    kind, a, b, c = move.tolist()
    if kind == TOFFOLI:
        ab, ac, bc = (paulis.product(p, q) for p, q in ((a, b), (a, c), (b, c)))
        return Factor("ccx", tuple(p ^ paulis.minus for p in (a, b, c, ab, ac, bc, paulis.product(ab, c))), ())
    return Factor(KINDS[kind], (a, b, a ^ b) if b else (a,) if a else (), (c,) if c else ())


def spans(moves: Array) -> Array:
    """For each move, the seven sums of its axes."""
    a, b, c = moves[:, 1:].T
    return np.column_stack([a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c])


def excess_weight(moves: Array, paulis: Paulis) -> Array:
    """About how far each move's Pauli weight exceeds that of its native gate.

    F counts for much more: where a Toffoli gate is due, it often lowers the score a little and leads astray.
    """
    native = np.array([4, 12, 8, 6])[moves[:, 0]]  # The same sum for the plain gate of each kind.
    return np.asarray((paulis.weight(spans(moves)).sum(axis=1) - native) / 4 + 10 * (moves[:, 0] == F))


def has_native_parity(toffolis: Array, paulis: Paulis, gate_set: GateSet) -> Array:
    """With no wire to spare, Hadamard gates in pairs keep the parity of the dimension of a space's diagonal part."""
    if "hh" not in gate_set.gates or paulis.qubits != 3:
        return np.ones(len(toffolis), dtype=bool)
    return np.isin((paulis.x(spans(toffolis)) == 0).sum(axis=1), (0, 3))


def with_adjoints(parents: Array, moves: Array, paulis: Paulis) -> Proposals:
    """Each F move a second time, with B negated. The two differ by a Hadamard gate after them, as F and F† do."""
    twice = moves[:, 0] == F
    return _join((parents, moves), (parents[twice], moves[twice] ^ np.array([0, 0, paulis.minus, 0])))


def hadamards(moves: Array, paulis: Paulis) -> Array:
    """About how many Hadamard gates a Toffoli or F move needs before it, if cx gates are free."""
    axes = spans(moves) & paulis.mask
    diagonal = ((axes > 0) & (paulis.x(axes) == 0)).sum(axis=1)
    flips = ((axes > 0) & (paulis.z(axes) == 0)).any(axis=1)
    toffoli = np.array([2, 1, 0, 0, 0, 0, 0, 1])[diagonal]
    return np.asarray(np.where(moves[:, 0] == F, diagonal == 0, toffoli) + (~flips & (diagonal < 7)))


class _Screen:
    """The leading digits of each channel of a beam."""

    def __init__(self, beam: Array, channels: Channels, sample: int) -> None:
        self.channels, self.paulis = channels, channels.paulis
        channels.work += len(beam) * (channels.planes**2 * self.paulis.count + 200) + 3_000
        bits: Array = beam
        while bits.shape[2] > 1:  # Halving is much faster than a reduction over an axis that is not the last.
            bits = np.bitwise_or(*np.split(bits, 2, axis=2))
        first, both = bits[:, 0, 0], np.bitwise_or(bits[:, 0, 0], bits[:, -1, 0])
        lowest = both & -both
        rational = first & lowest
        irrational = lowest ^ rational
        masks = np.array([[rational, irrational], [2 * rational, 2 * irrational], [2 * irrational, rational]])
        masks = np.ascontiguousarray(masks.transpose(2, 0, 1, 3))
        self.digits = np.zeros((len(beam), 3, self.paulis.count), dtype=np.int64)
        self.rows = np.zeros((len(beam), sample), dtype=np.int64)
        for j, channel in enumerate(beam):
            read_digits(channel, masks[j], channels.order.copy(), self.digits[j], self.rows[j])

    def rate(self, fits: Array, turns: bool) -> Array:
        """What `rate_axes` says of each axis that fits. The others gain least, and have no columns."""
        out = np.full((len(self.rows), self.paulis.count), _UNFIT if turns else 0)
        for j, row in enumerate(np.broadcast_to(fits, out.shape)):
            axes = np.flatnonzero(row)
            rate_axes(self.digits[j], self.rows[j], axes, turns, self.paulis.qubits, self.paulis.ones, out[j])
            self.channels.work += len(axes) * int(self.rows[j, 0]) // 10 + 200
        return out

    def toffolis(self, fits: Array) -> Proposals:
        """The triples that gain most, and where none gains much, the lightest that extend the best pairs.

        Two Toffoli gates with the same controls have about the exponent of one, so the first to go gains nothing.
        """
        paulis, lowerable = self.paulis, self.rate(fits, turns=False)
        counts = (
            np.unpackbits(lowerable.view(np.uint8), axis=1).reshape(*lowerable.shape, -1).sum(axis=2, dtype=np.int16)
        )
        order = np.argsort(-counts, axis=1, kind="stable")
        ranks, most = np.argsort(order, axis=1), min(256 if paulis.qubits > 5 else 160, fits.sum())
        triples, pairs = (np.zeros((len(lowerable), size, 4), dtype=np.int64) for size in (_TRIPLES, _PAIRS))
        triples[..., 0] = REFUSED
        for j, (digits, rows) in enumerate(zip(self.digits, self.rows, strict=True)):
            tables = lowerable[j], order[j, :most], ranks[j], paulis.qubits, paulis.ones
            self.channels.work += 3 * best_triples(digits, rows, *tables, triples[j], pairs[j]) + most**2 // 16
        found, idle = triples[..., 1] > 0, (pairs[..., 1] > 0) & (triples[:, :1, 0] < _GOOD_GAIN)
        completed = _extend(
            (np.nonzero(idle)[0], pairs[idle]), 3, _third_axis_gains(pairs[idle], fits, paulis), _THIRDS
        )
        parents, moves = _join((np.nonzero(found)[0], triples[found]), completed)
        # The first, second and fourth of a space in order are a basis with distinct highest bits.
        return parents, np.column_stack([np.full(len(moves), TOFFOLI), np.sort(spans(moves))[:, [0, 1, 3]]])


def _third_axis_gains(pairs: Array, fits: Array, paulis: Paulis) -> Array:
    """For each pair, a preference for third axes of low weight. Of the four with one span, only the lightest fits."""
    axes, a, b = np.arange(paulis.count), pairs[:, 1:2], pairs[:, 2:3]
    order = paulis.weight(axes) * paulis.count + axes
    lightest = (order < order[axes ^ a]) & (order < order[axes ^ b]) & (order < order[axes ^ a ^ b])
    commutes = paulis.anticommute(a, axes) | paulis.anticommute(b, axes) == 0
    new_wires = paulis.ones[paulis.support(axes) & ~paulis.support(a | b)]
    return np.where(fits & lightest & commutes, -new_wires - paulis.weight(axes), _UNFIT)


def _join(first: Proposals, second: Proposals) -> Proposals:
    return np.concatenate([first[0], second[0]]), np.concatenate([first[1], second[1]])


def _extend(proposals: Proposals, place: int, gains: Array, most: int) -> Proposals:
    """Copies of each move, with each of the axes that gain most put in this place."""
    axes = np.argsort(-gains, axis=1, kind="stable")[:, :most]
    source, choice = np.nonzero(np.take_along_axis(gains, axes, axis=1) > _UNFIT)
    moves = proposals[1][source]
    moves[:, place] = axes[source, choice]
    return proposals[0][source], moves


def propose(beam: Array, channels: Channels, gate_set: GateSet, turns: int) -> Proposals:
    """The moves that the screening favours, for each channel of the beam. Over Clifford+T they number `turns`."""
    paulis, screen = channels.paulis, _Screen(beam, channels, _SAMPLE)
    axes = np.arange(paulis.count)
    imaginary, penalty = paulis.ys(axes) % 2 == 1, COLUMN_GAIN // 4 * paulis.weight(axes)
    blank = np.arange(len(beam)), np.tile([T, 0, 0, 0], (len(beam), 1))
    if "t" in gate_set.gates:
        return _extend(blank, 1, screen.rate(axes > 0, turns=True) - penalty, turns)
    parents, moves = screen.toffolis((axes > 0) & (~imaginary | ("s" in gate_set.gates)))
    if channels.planes == 1:
        native = has_native_parity(moves, paulis, gate_set)
        return parents[native], moves[native]
    halves = _extend(blank, 1, screen.rate(imaginary, turns=True) - penalty, _HALVES)
    first, kind = halves[1][:, 1:2], F if "f" in gate_set.gates else CH
    mixed = paulis.anticommute(first, axes) == 1
    fits = mixed & ~imaginary if kind == F else ~mixed & imaginary & (axes != first)
    gains = _Screen(channels.children(beam, *halves), channels, _SAMPLE // 2).rate(fits, turns=True) - penalty
    wholes = _extend(halves, 2, gains, _HALVES)
    wholes[1][:, 0] = kind
    wholes[1][:, 3] = (wholes[1][:, 1] ^ wholes[1][:, 2]) * (kind == F)
    return _join((parents, moves), wholes)
