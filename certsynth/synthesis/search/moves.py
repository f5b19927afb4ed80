"""The non-Clifford gates of a set, conjugated by its Clifford operators, and which of them are worth trying.

A *move* is a row (kind, A, B, C), with 0 for an axis that it lacks:

    T        ρ(A)
    TOFFOLI  the reflection in the space where the commuting A, B and C are all 1
    CH       ρ(A) and ρ(B), where A and B are imaginary and commute
    F        ρ(A), ρ(B) and ρ(C)², where A is imaginary, B is real and anticommutes with it, and C is their product
"""

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.kernels import CH, KINDS, TOFFOLI, F, T
from certsynth.synthesis.search.network import Factor
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.screening import LANE, REFUSED, best_triples, rate_axes, read_digits
from certsynth.synthesis.search.spectra import Spectra
from certsynth.synthesis.search.tune import E

_UNFIT = -(1 << 30)

Proposals = tuple[Array, Array]
"""The place in the beam of each move's parent, and the moves."""


def factor_of_move(move: Array, paulis: Paulis) -> Factor:
    kind, a, b, c = move.tolist()
    if kind == TOFFOLI:
        ab, ac, bc = (paulis.product(p, q) for p, q in ((a, b), (a, c), (b, c)))
        negated = (p ^ paulis.minus for p in (a, b, c, paulis.product(ab, c)))
        return Factor("ccx", (*negated, *(p ^ paulis.minus for p in (ab, ac, bc))), ())
    return Factor(KINDS[kind], (a, b, a ^ b) if b else (a,), (c,) if c else ())


def spans(moves: Array) -> Array:
    """For each move, the seven sums of its axes."""
    a, b, c = moves[:, 1:].T
    return np.column_stack([a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c])


def burden(moves: Array, paulis: Paulis) -> Array:
    """About how many wires each move has beyond those of its gate."""
    return np.asarray((paulis.weight(spans(moves)).sum(axis=1) - np.array([4, 12, 8, 6])[moves[:, 0]]) / 4)


class _Screen:
    """The leading digits of each spectrum of a beam."""

    def __init__(self, beam: Array, spectra: Spectra, sample: int) -> None:
        self.spectra, self.paulis = spectra, spectra.paulis
        spectra.work += len(beam) * (spectra.planes**2 * self.paulis.count + 200) + 3_000
        bits = beam
        while bits.shape[2] > 1:  # Halving is much faster than a reduction over an axis that is not the last.
            bits = np.bitwise_or(*np.split(bits, 2, axis=2))
        first, both = bits[:, 0, 0], bits[:, 0, 0] | bits[:, -1, 0]
        lowest = both & -both
        rational = first & lowest
        irrational = lowest ^ rational
        masks = np.array([[rational, irrational], [2 * rational, 2 * irrational], [2 * irrational, rational]])
        masks = np.ascontiguousarray(masks.transpose(2, 0, 1, 3))
        self.digits = np.zeros((len(beam), 3, self.paulis.count), dtype=np.int64)
        self.rows = np.zeros((len(beam), sample), dtype=np.int64)
        for j, spectrum in enumerate(beam):
            read_digits(spectrum, masks[j], spectra.order.copy(), self.digits[j], self.rows[j])

    def rate(self, fits: Array, turns: bool) -> Array:
        """What `rate_axes` says of each axis that fits. The others gain least, and have no lanes."""
        out = np.full((len(self.rows), self.paulis.count), _UNFIT if turns else 0)
        for j, row in enumerate(np.broadcast_to(fits, out.shape)):
            axes = np.flatnonzero(row)
            rate_axes(self.digits[j], self.rows[j], axes, turns, self.paulis.qubits, self.paulis.ones, out[j])
            self.spectra.work += len(axes) * int(self.rows[j, 0]) // 10 + 200
        return out

    def toffolis(self, fits: Array) -> Proposals:
        """The triples that gain most, and where none gains much, the lightest that extend the best pairs.

        Two Toffoli gates with the same controls have about the exponent of one, so the first to go gains nothing.
        """
        paulis, hopes = self.paulis, self.rate(fits, turns=False)
        counts = np.unpackbits(hopes.view(np.uint8), axis=1).reshape(*hopes.shape, -1).sum(axis=2, dtype=np.int16)
        order = np.argsort(-counts, axis=1, kind="stable")
        ranks, most = np.argsort(order, axis=1), min(E("M", 256), fits.sum())
        triples, pairs = (np.zeros((len(hopes), size, 4), dtype=np.int64) for size in (E("K", 16), E("KW", 3)))
        triples[..., 0] = REFUSED
        for j, (digits, rows) in enumerate(zip(self.digits, self.rows, strict=True)):
            tables = hopes[j], order[j, :most], ranks[j], paulis.qubits, paulis.ones
            self.spectra.work += 3 * best_triples(digits, rows, *tables, triples[j], pairs[j]) + most**2 // 16
        found, idle = triples[..., 1] > 0, (pairs[..., 1] > 0) & (triples[:, :1, 0] < E("IDLE", 20) * LANE)
        axes, a, b = np.arange(paulis.count), pairs[idle][:, 1:2], pairs[idle][:, 2:3]
        # Of the four axes that complete a pair to the same space, only the lightest is offered.
        heft = paulis.weight(axes) * paulis.count + axes
        lightest = (heft < heft[axes ^ a]) & (heft < heft[axes ^ b]) & (heft < heft[axes ^ a ^ b])
        free = fits & lightest & (paulis.anticommute(a, axes) | paulis.anticommute(b, axes) == 0)
        gains = np.where(
            free, -paulis.ones[paulis.support(axes) & ~paulis.support(a | b)] - paulis.weight(axes), _UNFIT
        )
        parents, moves = _join(
            (np.nonzero(found)[0], triples[found]), _extend((np.nonzero(idle)[0], pairs[idle]), 3, gains, E("KC", 6))
        )
        # The first, second and fourth of a space in order are a basis with distinct highest bits.
        return parents, np.column_stack([np.full(len(moves), TOFFOLI), np.sort(spans(moves))[:, [0, 1, 3]]])


def _join(first: Proposals, second: Proposals) -> Proposals:
    return np.concatenate([first[0], second[0]]), np.concatenate([first[1], second[1]])


def _extend(proposals: Proposals, place: int, gains: Array, most: int) -> Proposals:
    """Copies of each move, with each of the axes that gain most put in this place."""
    axes = np.argsort(-gains, axis=1, kind="stable")[:, :most]
    source, choice = np.nonzero(np.take_along_axis(gains, axes, axis=1) > _UNFIT)
    moves = proposals[1][source]
    moves[:, place] = axes[source, choice]
    return proposals[0][source], moves


def propose(beam: Array, spectra: Spectra, gate_set: GateSet) -> Proposals:
    """The moves that the screening favours, for each spectrum of the beam."""
    paulis, screen = spectra.paulis, _Screen(beam, spectra, E("SA", 96))
    axes = np.arange(paulis.count)
    imaginary, burden = paulis.ys(axes) % 2 == 1, E("BU", 16) * paulis.weight(axes)
    blank = np.arange(len(beam)), np.tile([T, 0, 0, 0], (len(beam), 1))
    if "t" in gate_set.gates:
        return _extend(blank, 1, screen.rate(axes > 0, turns=True) - burden, E("KT", 16))
    parents, moves = screen.toffolis((axes > 0) & (~imaginary | ("s" in gate_set.gates)))
    if "hh" in gate_set.gates and paulis.qubits == 3:
        # With no wire to spare, Hadamard gates in pairs keep the parity of the dimension of a space's diagonal part.
        even = np.isin((paulis.x(spans(moves)) == 0).sum(axis=1), (0, 3))
        return parents[even], moves[even]
    if spectra.planes == 1:
        return parents, moves
    halves = _extend(blank, 1, screen.rate(imaginary, turns=True) - burden, E("KA", 4))
    first, kind = halves[1][:, 1:2], F if "f" in gate_set.gates else CH
    mixed = paulis.anticommute(first, axes) == 1
    fits = mixed & ~imaginary if kind == F else ~mixed & imaginary & (axes != first)
    gains = _Screen(spectra.children(beam, *halves), spectra, E("SB", 48)).rate(fits, turns=True) - burden
    wholes = _extend(halves, 2, gains, E("KB", 4))
    wholes[1][:, 0] = kind
    wholes[1][:, 3] = (wholes[1][:, 1] ^ wholes[1][:, 2]) * (kind == F)
    return _join((parents, moves), wholes)
