"""Ways to write a diagonal matrix diag(ω^f(x)) as a product of steps."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from certsynth.circuits.gate_sets import GateSet
from certsynth.circuits.gates import SCALAR_WORDS, Gate, Operation, gate, global_phase
from certsynth.synthesis.reduction.lemmas import phase_word

Factors = list[tuple[Operation, ...]]
"""Steps in time order."""

Polynomial = dict[tuple[int, ...], int]
"""The coefficient modulo 8 of each product of wires."""

_PHASE_GATES = {"t": 1, "s": 2, "z": 4}


def diagonal_factors(f: Sequence[int], qubits: int, gate_set: GateSet) -> Iterator[Factors]:
    """Several products to choose from. Some of them may have no circuit with the ancillas at hand."""
    polynomial = multilinear(f, qubits)
    yield [*terms(polynomial)]
    for constant in {0, Counter(f).most_common(1)[0][0]}:
        yield [global_phase(constant), *(phase_word(power - constant, x) for x, power in enumerate(f))]
    yield _chain(f)
    if unit := min((_PHASE_GATES[name] for name in gate_set.gates if name in _PHASE_GATES), default=0):
        yield _parities(polynomial, qubits, unit)
        # On few qubits a phase gate on wire 0 changes the determinant, and can bring that of the rest to 1.
        for power in range(unit, 8, unit):
            rest = [(value - power * (2 * x >= len(f))) % 8 for x, value in enumerate(f)]
            if sum(f) % 8 and sum(rest) % 8 == 0:
                yield [_controlled_phase(power, (0,)), *_chain(rest)]


def _controlled_phase(power: int, wires: tuple[int, ...]) -> tuple[Gate, ...]:
    return tuple(Gate(name, (), wires) for name in SCALAR_WORDS[power % 8])


def multilinear(f: Sequence[int], qubits: int) -> Polynomial:
    """The Möbius transform of f."""
    c = list(f)
    for k in range(qubits):
        c = [(value - c[x ^ 1 << k]) % 8 if x >> k & 1 else value for x, value in enumerate(c)]
    return {tuple(w for w in range(qubits) if x >> (qubits - 1 - w) & 1): value for x, value in enumerate(c) if value}


def terms(polynomial: Polynomial) -> list[tuple[Gate, ...]]:
    """One controlled phase for each term."""
    return [_controlled_phase(power, wires) for wires, power in polynomial.items()]


def _chain(f: Sequence[int]) -> Factors:
    """Two-level matrices diag(ζ, ζ⁻¹), as in `prop:ancillafreegauss`, and one level that takes up the determinant."""
    levels = [x for x, power in enumerate(f) if power]
    factors: Factors = []
    carried = 0
    for a, b in pairwise(levels):
        carried += f[a]
        factors.append(phase_word(carried, a) + phase_word(-carried, b))
    return factors + [phase_word(sum(f), x) for x in levels[-1:]]


def _parities(polynomial: Polynomial, qubits: int, unit: int) -> Factors:
    """A phase polynomial: 2^(k−1) x₁⋯x_k is the alternating sum of the parities of the subsets of x₁, …, x_k."""
    parities: Counter[tuple[int, ...]] = Counter()
    rest = {}
    for wires, power in polynomial.items():
        if not wires or power % (unit << (len(wires) - 1)):
            rest[wires] = power
            continue
        for size in range(1, len(wires) + 1):
            for subset in combinations(wires, size):
                parities[subset] += (1 if size % 2 else -1) * (power >> (len(wires) - 1))
    factors: Factors = [*terms(rest)]
    for target in range(qubits):
        held: set[int] = set()
        wanted = {subset for subset, power in parities.items() if subset[-1] == target and power % 8}
        while wanted:
            nearest = min(wanted, key=lambda subset: (len(held ^ set(subset[:-1])), subset))
            wanted.remove(nearest)
            factors += [(gate("cx", wire, target),) for wire in sorted(held ^ set(nearest[:-1]))]
            factors.append(_controlled_phase(parities[nearest], (target,)))
            held = set(nearest[:-1])
        factors += [(gate("cx", wire, target),) for wire in sorted(held)]
    return factors
