"""The non-Clifford gates of a set, conjugated by its Clifford operators, and which of them are worth trying.

A *move* is a row (kind, A, B, C), with 0 for an axis that it lacks:

    T        ρ(A)
    TOFFOLI  the reflection in the space where the commuting A, B and C are all 1
    CH       ρ(A) and ρ(B), where A and B are imaginary and commute
    F        ρ(A), ρ(B) and ρ(C)², where A is imaginary, B is real and anticommutes with it, and C is their product
"""

from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.kernels import CH, KINDS, TOFFOLI, F, T
from certsynth.synthesis.search.network import Factor
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.screening import best_triples, rate_axes
from certsynth.synthesis.search.spectra import Spectra
from certsynth.synthesis.search.tune import E

_SAMPLE = 96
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


class _Screen(NamedTuple):
    """What `screening` reads and writes, for each spectrum of a beam."""

    top: Array
    second: Array
    rows: Array
    gains: Array
    hopes: Array


def _pack(digits: Array) -> Array:
    return np.packbits(digits != 0, axis=-1).view(np.uint32)[..., 0].astype(np.int64)


def _screen(beam: Array, spectra: Spectra) -> _Screen:
    paulis = spectra.paulis
    spectra.work += len(beam) * (paulis.count * 8 + 100) + 3_000
    bits = np.bitwise_or.reduce(beam, axis=2, keepdims=True)
    lowest = (bits[:, 0] | bits[:, -1]) & -(bits[:, 0] | bits[:, -1])
    # The digit after the top one is in base 2 for a Toffoli rotation, and in base √2 for a T rotation.
    rational = bits[:, 0] & lowest != 0
    leading = np.where(rational, beam[:, 0], beam[:, -1]) if spectra.planes > 1 else beam[:, 0]
    top, second = _pack(leading & lowest), _pack(leading & 2 * lowest)
    between = _pack(np.where(rational, beam[:, 1] & lowest, beam[:, 0] & 2 * lowest)) if spectra.planes > 1 else top
    rows, out = np.zeros((len(beam), _SAMPLE), dtype=np.int64), np.empty((len(beam), 2, paulis.count), dtype=np.int64)
    for j in range(len(beam)):
        rate_axes(top[j], between[j], spectra.order.copy(), paulis.qubits, paulis.ones, rows[j], out[j])
    return _Screen(top, second, rows, out[:, 0], out[:, 1])


def _extend(proposals: Proposals, place: int, gains: Array, fits: Array, most: int) -> Proposals:
    """Copies of each move, with each of the axes that gain most put in this place."""
    gains = np.where(fits, gains, _UNFIT)
    axes = np.argsort(-gains, axis=1, kind="stable")[:, :most]
    source, choice = np.nonzero(np.take_along_axis(gains, axes, axis=1) > _UNFIT)
    moves = proposals[1][source]
    moves[:, place] = axes[source, choice]
    return proposals[0][source], moves


def _toffolis(screen: _Screen, spectra: Spectra, gate_set: GateSet) -> Proposals:
    paulis, axes = spectra.paulis, np.arange(spectra.paulis.count)
    fits = (axes > 0) & ((paulis.ys(axes) % 2 == 0) | ("s" in gate_set.gates))
    hopes = screen.hopes * fits
    counts = np.unpackbits(hopes.view(np.uint8), axis=1).reshape(*hopes.shape, -1).sum(axis=2, dtype=np.int16)
    order = np.argsort(-counts, axis=1, kind="stable")
    ranks, most = np.argsort(order, axis=1), min(E("M", 256), fits.sum())
    found = np.zeros((len(hopes), E("K", 16), 4), dtype=np.int64)
    found[..., 0] = -E("FL", 32)
    for j, (top, second, rows, _, _) in enumerate(zip(*screen, strict=True)):
        tests = best_triples(
            top, second, rows, hopes[j], order[j, :most], ranks[j], paulis.qubits, paulis.ones, found[j]
        )
        spectra.work += 3 * tests + most**2 // 16
    parents, places = np.nonzero(found[..., 1])
    moves = found[parents, places]
    moves[:, 0] = TOFFOLI
    if "hh" in gate_set.gates and paulis.qubits == 3:
        # With no wire to spare, Hadamard gates in pairs keep the parity of the dimension of a space's diagonal part.
        a, b, c = paulis.x(moves[:, 1:].T)
        even = np.isin((np.array([a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c]) == 0).sum(axis=0), (0, 3))
        return parents[even], moves[even]
    return parents, moves


def propose(beam: Array, spectra: Spectra, gate_set: GateSet) -> Proposals:
    """The moves that the screening favours, for each spectrum of the beam."""
    paulis, screen = spectra.paulis, _screen(beam, spectra)
    axes = np.arange(paulis.count)
    imaginary = paulis.ys(axes) % 2 == 1
    blank = np.arange(len(beam)), np.tile([T, 0, 0, 0], (len(beam), 1))
    if "t" in gate_set.gates:
        return _extend(blank, 1, screen.gains, axes > 0, E("KT", 16))
    parents, moves = _toffolis(screen, spectra, gate_set)
    if spectra.planes == 1:
        return parents, moves
    halves = _extend(blank, 1, screen.gains, imaginary, E("KA", 6))
    gains, first = _screen(spectra.children(beam, *halves), spectra).gains, halves[1][:, 1:2]
    mixed = paulis.anticommute(first, axes) == 1
    if "f" in gate_set.gates:
        more_parents, more = _extend(halves, 2, gains, mixed & ~imaginary, E("KB", 4))
        more[:, 0], more[:, 3] = F, more[:, 1] ^ more[:, 2]
    else:
        more_parents, more = _extend(halves, 2, gains, ~mixed & imaginary & (axes != first), E("KB", 4))
        more[:, 0] = CH
    return np.concatenate([parents, more_parents]), np.concatenate([moves, more])
