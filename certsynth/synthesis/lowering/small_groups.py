"""The few matrices that one reduction step applies to two or four levels, with their multiplication tables.

Matrices are held modulo a prime, with ω sent to an eighth root of unity. That is exact here. If two entries of exponent
at most 3 differ, √2³ times the difference has a norm between 1 and (2√2³)⁴ = 1024, which the prime does not divide.
"""

from collections.abc import Iterable, Sequence
from functools import cache

import numpy as np

from certsynth.algebra.matrix import Integers, Matrix
from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import Gate, gate
from certsynth.circuits.simulate import circuit_matrix

_PRIME = 12289
_OMEGA = 8246
_POWERS = [pow(_OMEGA, k, _PRIME) for k in range(8)]
_ROOT_HALF = pow(_POWERS[1] + _POWERS[7], -1, _PRIME)
_ONE_HADAMARD = frozenset([0, *_POWERS, *(power * _ROOT_HALF % _PRIME for power in _POWERS)])

_SIGNS = "x z neg"
_QUARTERS = f"{_SIGNS} y s sdg i idg"
_EIGHTHS = f"{_QUARTERS} t tdg omega omegadg"
_GENERATORS = {
    "classical": "x",
    "signed": _SIGNS,
    "monomial-i": _QUARTERS,
    "monomial-omega": _EIGHTHS,
    "integral": _SIGNS,
    "super-integral": f"{_SIGNS} h",
    "real": f"{_SIGNS} h",
    "imaginary": f"{_SIGNS} f fdg",
    "gaussian": f"{_QUARTERS} wh whdg sx sxdg",
    "super-gaussian": f"{_QUARTERS} wh whdg sx sxdg h omega omegadg",
    "clifford-t": f"{_EIGHTHS} h",
}


def _residues(matrix: Matrix) -> Integers:
    numerator = np.tensordot(_POWERS[:4], matrix.planes, 1)
    return np.asarray(numerator * pow(matrix.denominator, -1, _PRIME) % _PRIME)


class SmallGroup:
    """The products of `generators`, numbered from the identity, 0. The number `outside` stands for any other matrix.

    H and T generate an infinite group, so with `one_hadamard` only the products of exponent at most 1 are kept.
    """

    def __init__(self, targets: int, generators: Sequence[Gate], one_hadamard: bool = False) -> None:
        self.targets = targets
        factors = np.stack([self._of([generator]) for generator in generators])
        matrices = [self._of([])]
        self._numbers = {matrices[0].tobytes(): 0}
        self.words: list[tuple[Gate, ...]] = [()]
        origins = []
        for number, matrix in enumerate(matrices):  # A breadth-first search: the list grows meanwhile.
            for j, product in enumerate(factors @ matrix % _PRIME):
                if product.tobytes() in self._numbers or (one_hadamard and not _ONE_HADAMARD.issuperset(product.flat)):
                    continue
                self._numbers[product.tobytes()] = len(matrices)
                matrices.append(product)
                self.words.append((*self.words[number], generators[j]))
                origins.append((number, j))
        self.outside = len(matrices)
        self._matrices = np.stack(matrices)
        followed_by = [self._number_all(factor @ self._matrices) for factor in factors]
        # product[a, b] is the matrix product ab, in which b acts first.
        self.product = np.full((self.outside + 1, self.outside + 1), self.outside, dtype=np.int16)
        self.product[0] = np.arange(self.outside + 1)
        for number, (parent, j) in enumerate(origins, 1):
            self.product[number] = followed_by[j][self.product[parent]]
        self.inverse = np.argmin(self.product, axis=1)
        self.inverse[self.outside] = self.outside

    def _of(self, gates: Iterable[Gate]) -> Integers:
        return _residues(circuit_matrix(gates, self.targets))

    def _number_all(self, matrices: Integers) -> Integers:
        return np.array([*(self._numbers.get(m.tobytes(), self.outside) for m in matrices % _PRIME), self.outside])

    def number(self, matrix: Matrix) -> int:
        if matrix.exponent() not in range(4):
            return self.outside
        return self._numbers.get(_residues(matrix).tobytes(), self.outside)

    def element(self, *gates: Gate) -> int:
        return self.number(circuit_matrix(gates, self.targets))

    def conjugates(self, unitary: Gate) -> Integers:
        """For each element g, the element u†gu: first the gate u, then g, then u†."""
        return self._number_all(self._of([unitary.adjoint()]) @ self._matrices @ self._of([unitary]))


@cache
def two_level_group(gate_set: GateSet) -> SmallGroup:
    scalars = ("neg", "i", "idg", "omega", "omegadg")
    generators = [Gate(name, () if name in scalars else (0,)) for name in _GENERATORS[gate_set.name].split()]
    return SmallGroup(1, generators, one_hadamard=gate_set.name == "clifford-t")


@cache
def four_level_group(with_hh: bool) -> SmallGroup:
    """The 24 permutations of four levels. With signs and H ⊗ H, they make the Weyl group of F₄, of order 1,152."""
    generators = [gate("x", 0), gate("x", 1), gate("cx", 0, 1), gate("cx", 1, 0)]
    if with_hh:
        generators += [gate("hh", 0, 1), gate("z", 0), gate("z", 1), Gate("z", (1,), (0,)), gate("neg")]
    return SmallGroup(2, generators)
