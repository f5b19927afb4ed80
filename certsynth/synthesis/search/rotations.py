"""From a matrix to networks: a beam search that peels non-Clifford moves until a Clifford operator is left.

Moves multiply on the left. When they stop helping, every state is replaced by its adjoint, and the search goes on from
the other end of the circuit.
"""

from typing import NamedTuple

import numpy as np

from certsynth.circuits.gate_sets import GateSet
from certsynth.synthesis.search.moves import factor_of_move, propose
from certsynth.synthesis.search.network import ROTATIONS, Network
from certsynth.synthesis.search.paulis import Array, Paulis
from certsynth.synthesis.search.spectra import Spectra, multiply
from certsynth.synthesis.search.tune import E

_MOST_NETWORKS = 4


class _Path(NamedTuple):
    """The moves made so far, and how many of them `pair` already includes."""

    near: tuple[Array, ...]
    far: tuple[Array, ...]
    pair: Array
    applied: int

    def turned(self, paulis: Paulis) -> "_Path":
        """The path of the adjoint, whose ends have changed places."""
        pair = self.pair
        for move in self.near[self.applied :]:
            factor = factor_of_move(move, paulis)
            pair = multiply(factor, ROTATIONS[factor.kind], pair, paulis)
        return _Path(self.far, self.near, pair.conj().swapaxes(1, 2), len(self.far))

    def network(self, tableau: Array, paulis: Paulis) -> Network:
        """The adjoint of the matrix that the near moves multiply, given the tableau of the adjoint of what is left."""
        near, far = (Network.of([factor_of_move(m, paulis) for m in end], paulis) for end in (self.near, self.far))
        return near.then(Network(paulis, (), (), tableau)).then(far.inverse())


class Descent:
    """One run of the beam search. Afterwards `networks` holds its solutions, and `spectra.work` what it cost."""

    def __init__(self, paulis: Paulis, gate_set: GateSet, width: int, budget: int, seed: int) -> None:
        self.paulis, self.gate_set, self.width, self.budget = paulis, gate_set, width, budget
        irrational = not {"t", "ch", "f"}.isdisjoint(gate_set.gates)
        self.spectra = Spectra(paulis, "s" not in gate_set.gates, 1 + irrational, seed)
        self.networks: list[Network] = []
        self.scores: list[float] = []

    def run(self, pair: Array, backwards: bool, longest: int) -> None:
        """Look for networks of at most `longest` blocks."""
        paths, fruitless = [_Path((), (), pair, 0)], 0
        self.longest = longest
        while fruitless < E("TURNS", 2) and self.spectra.work < self.budget and not self.networks:
            if backwards or self.scores:
                paths = [path.turned(self.paulis) for path in paths[: E("TW", 8)]]
            best = self._descend(paths)
            if not backwards:
                self.networks = [network.inverse() for network in self.networks]
            fruitless = fruitless + 1 if best is paths else 0
            paths, backwards = best, not backwards
            self.scores.append(0)

    def _descend(self, paths: list[_Path]) -> list[_Path]:
        """Peel one end until that stalls, and return the paths of the level with the best score."""
        spectra, best, stalled = self.spectra, paths, 0
        found = [spectra.of(path.pair) for path in paths]
        if any(spectrum is None for spectrum in found):
            return best
        beam = np.array(found)
        parents, moves = np.arange(len(paths)), np.zeros((len(paths), 4), dtype=np.int64)
        scores, hashes = spectra.scores(beam, parents, moves)
        lowest, seen = scores.min(), set(hashes.tolist())
        while (
            stalled < E("STALL", 4) and spectra.work < self.budget and len(paths[0].near + paths[0].far) < self.longest
        ):
            parents, moves = propose(beam, spectra, self.gate_set)
            scores, hashes = spectra.scores(beam, parents, moves)
            kept = np.flatnonzero(scores == 0)[:_MOST_NETWORKS].tolist()
            if not kept:
                ranking = np.argsort(scores, kind="stable")
                for k, key in zip(ranking.tolist(), hashes[ranking].tolist(), strict=True):
                    if key not in seen and len(kept) < self.width:
                        seen.add(key)
                        kept.append(k)
            if not kept:
                break
            beam = spectra.children(beam, parents[kept], moves[kept])
            paths = [paths[parents[k]]._replace(near=(*paths[parents[k]].near, moves[k].copy())) for k in kept]
            self.scores.append(scores[kept[0]])
            if self.scores[-1] == 0:
                self.networks = [p.network(spectra.tableau(s), self.paulis) for p, s in zip(paths, beam, strict=True)]
                break
            lowest, best, stalled = (
                (self.scores[-1], paths, 0) if self.scores[-1] < lowest else (lowest, best, stalled + 1)
            )
        return best
