import random
from itertools import combinations

import numpy as np
import pytest

from certsynth.algebra.matrix import Matrix
from certsynth.certificate.certified import certify
from certsynth.certificate.claims import Rewrites, Synthesis
from certsynth.circuits.blocks import blocks_used, count_gates, expand
from certsynth.circuits.cost import non_clifford
from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.circuits.gates import ARITY, Call, Gate, LevelOp, gate
from certsynth.circuits.operands import Unitary
from certsynth.circuits.simulate import apply
from certsynth.groups.determinant import determinant_power
from certsynth.groups.membership import holds
from certsynth.synthesis.lowering.constructions import CONSTRUCTIONS, operator
from certsynth.synthesis.lowering.lowering import Lowering, NoLoweringError

GENERATORS = {
    "classical": "x",
    "signed": "x neg",
    "monomial-i": "x neg i idg",
    "monomial-omega": "x neg i omega omegadg",
    "integral": "x neg hh",
    "super-integral": "x neg hh",
    "real": "x neg h",
    "imaginary": "x neg f fdg",
    "gaussian": "x neg i wh whdg",
    "super-gaussian": "x neg i wh",
    "clifford-t": "x neg i omega h",
}
DENSE = [name for name, gate_set in GATE_SETS.items() if gate_set.ring.dyadic]


def product(operations, qubits):
    return apply(operations, Matrix.identity(1 << qubits))


def confirm(name, qubits, steps, *, clean=0, dirty=0, minimize="gates"):
    """Lower the steps one after another, and have the replay verifier confirm the circuit and each of its blocks."""
    ancillas = range(qubits, qubits + clean + dirty)
    lowering = Lowering(GATE_SETS[name], qubits, clean=ancillas[:clean], dirty=ancillas[clean:], minimize=minimize)
    circuit = []
    for step in steps:
        price = lowering.price(step)
        items = lowering.lower(step)
        counts = count_gates(items, lowering.blocks)
        assert price == counts.total() + (100 * non_clifford(counts) if minimize == "nonclifford" else 0)
        circuit += items
    for item in circuit:
        block = lowering.blocks[item.block] if isinstance(item, Call) else None
        assert not set(ancillas[:clean]) & set(item.wires[: block.wires - block.clean] if block else item.wires)
    target = Unitary(product([op for step in steps for op in step], qubits))
    blocks = blocks_used(circuit, lowering.blocks)
    assert certify(Synthesis(name, target, tuple(circuit), blocks, Rewrites(), clean, dirty), {}, "replay").verification


def two_level_words(name):
    """One word for each matrix that the generators give on levels 0 and 1, with at most one h in clifford-t."""
    names = [g for g in GENERATORS[name].split() if g != "hh"]
    letters = [LevelOp(g, levels) for g in names for levels in ([(0, 1)] if ARITY[g] else [(0,), (1,)])]
    words = {Matrix.identity(2): ()}
    queue = list(words)
    for matrix in queue:
        for letter in letters:
            image = apply([letter], matrix)
            if image not in words and (name != "clifford-t" or image.exponent() <= 1):
                words[image] = (*words[matrix], letter)
                queue.append(image)
    return [(word, determinant_power(matrix)) for matrix, word in words.items() if word]


WORDS = {name: two_level_words(name) for name in GATE_SETS}


def placed(word, qubits, rng):
    levels = rng.sample(range(1 << qubits), 1 + max(level for op in word for level in op.levels))
    return [LevelOp(op.name, tuple(levels[j] for j in op.levels)) for op in word]


def confirm_words(name, qubits, words, **ancillas):
    """Every word has a price, and a sample of them is confirmed."""
    rng = random.Random(qubits)
    steps = [placed(word, qubits, rng) for word in words]
    wires = {kind: range(qubits, qubits + number) for kind, number in ancillas.items()}
    lowering = Lowering(GATE_SETS[name], qubits, **wires)
    assert steps
    assert [step for step in steps if lowering.price(step) is None] == []
    confirm(name, qubits, rng.sample(steps, min(len(steps), 12)), **ancillas)


def hh_words(count):
    rng = random.Random(0)
    monomials = [LevelOp("neg", (j,)) for j in range(4)] + [LevelOp("x", pair) for pair in combinations(range(4), 2)]
    hh = LevelOp("hh", (0, 1, 2, 3))
    return [(*rng.sample(monomials, j % 4), hh, *rng.sample(monomials, j % 3)) for j in range(count)]


@pytest.mark.parametrize("qubits", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("name", GATE_SETS)
def test_one_clean_ancilla_is_enough_for_every_two_level_word(name, qubits):
    confirm_words(name, qubits, [word for word, _ in WORDS[name]], clean=1)


@pytest.mark.parametrize("ancilla", ["clean", "dirty"])
@pytest.mark.parametrize("qubits", [2, 3, 4, 5])
@pytest.mark.parametrize("name", ["integral", "super-integral"])
def test_one_ancilla_is_enough_for_words_round_hh(name, qubits, ancilla):
    confirm_words(name, qubits, hh_words(40), **{ancilla: 1})


@pytest.mark.parametrize("qubits", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("name", DENSE)
def test_a_dirty_ancilla_is_enough_for_determinant_plus_or_minus_one(name, qubits):
    confirm_words(name, qubits, [word for word, power in WORDS[name] if power % 4 == 0], dirty=1)


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("imaginary", {1: 4, 2: 4, 3: 4, 4: 8, 5: 8}),
        ("gaussian", {1: 1, 3: 4, 4: 8, 5: 8}),
        ("super-gaussian", {1: 1, 3: 4, 4: 8, 5: 8}),
        ("clifford-t", {1: 1, 2: 2, 3: 4, 4: 8, 5: 8}),
        ("real", {1: 1, 2: 1}),
    ],
)
def test_no_ancilla_is_needed_when_the_gates_reach_the_determinant(name, steps):
    for qubits, step in steps.items():
        confirm_words(name, qubits, [word for word, power in WORDS[name] if power % step == 0])


@pytest.mark.parametrize("qubits", [2, 3, 4, 5])
@pytest.mark.parametrize("name", GATE_SETS)
def test_even_permutations_and_opposite_phases_need_no_ancilla(name, qubits):
    words = [(LevelOp("x", (0, 1)), LevelOp("x", other)) for other in [(1, 2), (2, 3)] * 3]
    phases = [g for g in GENERATORS[name].split() if not ARITY[g]]
    words += [(LevelOp(g, (0,)), LevelOp(g, (1,)).adjoint()) for g in phases]
    if name == "real":
        words.append((LevelOp("neg", (1,)), LevelOp("x", (0, 1))))
    confirm_words(name, qubits, words)


@pytest.mark.parametrize("minimize", ["gates", "nonclifford"])
@pytest.mark.parametrize("name", GATE_SETS)
def test_a_gate_is_lowered_exactly_when_it_lies_in_the_group(name, minimize):
    lowering = Lowering(GATE_SETS[name], 4, clean=[4])
    steps = []
    for label, arity in ARITY.items():
        for controls, anticontrols in [((), ()), ((0,), ()), ((), (2,)), ((2,), (0,))]:
            step = [Gate(label, (3, 1)[:arity], controls, anticontrols)]
            inside = holds(GATE_SETS[name], product(step, 4))
            assert (lowering.price(step) is not None) == inside, step
            steps += [step] * inside
    confirm(name, 4, steps, clean=1, minimize=minimize)


def test_steps_that_are_no_single_word_are_cut_up():
    spread = [LevelOp("h", (0, 5)), LevelOp("omega", (5,)), LevelOp("h", (0, 5)), LevelOp("f", (6, 1))]
    mixed = [LevelOp("h", ()), gate("t", 2), gate("h", 2), LevelOp("hh", (7, 2, 4, 0)), LevelOp("hh", (1, 3, 2, 0))]
    confirm("clifford-t", 3, [spread, mixed, []], clean=1)
    confirm("gaussian", 2, [[gate("h", 1), gate("omega")]])


@pytest.mark.parametrize(("name", "word", "clean"), [("classical", "x", 1), ("gaussian", "s wh", 0), ("real", "h", 1)])
def test_controls_are_halved_when_there_are_many(name, word, clean):
    small = Lowering(GATE_SETS[name], 10, clean=[10] * clean)
    step = operator(word, 9, *range(9))
    gates = list(expand(small.lower(step), small.blocks))
    inputs = [state << clean for state in (0, 5, 0b0111111111, 0b1111101110, 0b1111111101, 0b1111111110, 0b1111111111)]
    planes = np.zeros((4, 1 << 10 + clean, len(inputs)), dtype=int)
    planes[0, inputs, range(len(inputs))] = 1
    assert apply(gates, Matrix(planes)) == apply(step, Matrix(planes))
    lowering = Lowering(GATE_SETS[name], 300, clean=[300] * clean)
    assert lowering.price(operator(word, 0, *range(1, 300))) < (4 if clean else 64) * 300


@pytest.mark.parametrize("ancilla", ["clean", "dirty"])
def test_a_wide_toffoli_gate_computes_the_and(ancilla):
    lowering = Lowering(GATE_SETS["classical"], 200, **{ancilla: [200]})
    gates = list(expand(lowering.lower([Gate("x", (199,), tuple(range(199)))]), lowering.blocks))
    for zero in [None, *range(0, 199, 7)]:
        for spare in range(1 + (ancilla == "dirty")):
            bits = [int(w != zero) for w in range(199)] + [0, spare]
            expected = [*bits[:199], int(zero is None), spare]
            for g in gates:
                bits[g.targets[0]] ^= all(bits[w] for w in g.controls)
            assert bits == expected


@pytest.mark.parametrize(
    ("name", "step", "qubits", "clean", "gates", "hard"),
    [
        ("clifford-t", gate("ccx", 0, 1, 2), 3, 0, 15, 7),
        ("clifford-t", Gate("z", (2,), (0, 1)), 3, 0, 13, 7),
        ("clifford-t", Gate("swap", (1, 2), (0,)), 3, 0, 17, 7),
        ("clifford-t", Gate("s", (1,), (0,)), 2, 0, 5, 3),
        ("clifford-t", gate("ch", 0, 1), 2, 0, 7, 2),
        ("clifford-t", Gate("x", (3,), (0, 1, 2)), 4, 1, 33, 15),
        ("classical", Gate("swap", (1, 2), (0,)), 3, 0, 3, 1),
        ("classical", Gate("x", (3,), (0, 1, 2)), 4, 1, 3, 3),
        ("classical", Gate("x", (3,), (0, 1, 2)), 5, 0, 4, 4),
        ("super-integral", Gate("z", (2,), (0, 1)), 3, 0, 3, 1),
        ("gaussian", Gate("s", (1,), (0,)), 2, 1, 3, 2),
    ],
)
def test_no_longer_than_the_textbook(name, step, qubits, clean, gates, hard):
    lowering = Lowering(GATE_SETS[name], qubits, clean=[qubits] * clean)
    counts = count_gates(lowering.lower([step]), lowering.blocks)
    assert counts.total() <= gates
    assert non_clifford(counts) <= hard


@pytest.mark.parametrize("known", CONSTRUCTIONS, ids=lambda known: f"{known.gate_set}-{known.name}")
def test_no_longer_than_the_paper(known):
    for k in filter(known.allows, range(5)):
        wires = k + known.targets + known.dirty
        lowering = Lowering(GATE_SETS[known.gate_set], wires)
        figure = known.build(tuple(range(k)), *range(k, wires))
        assert lowering.price(operator(known.product, k, *range(k))) <= lowering.price(figure)


def test_the_clean_wire_is_left_alone_on_a_tie():
    lowering = Lowering(GATE_SETS["integral"], 3, clean=[3])
    assert [item.wires for item in lowering.lower([Gate("z", (1,), (0,))])] == [(0, 1, 2)]


def test_a_missing_construction_is_named():
    lowering = Lowering(GATE_SETS["gaussian"], 3)
    assert lowering.price([LevelOp("i", (7,))]) is None
    with pytest.raises(NoLoweringError, match=r"i \[7\] is known over gaussian on 3 qubits with 0 clean and 0 dirty"):
        lowering.lower([LevelOp("i", (7,))])


def test_lowerings_share_a_table_without_clashes_and_prices_add_nothing():
    blocks = {}
    step = [Gate("x", (5,), (0, 1, 2, 3, 4))]
    short, cheap = (
        Lowering(GATE_SETS["classical"], 6, dirty=[6], minimize=minimize, blocks=blocks)
        for minimize in ("gates", "nonclifford")
    )
    short.price(step)
    assert not blocks
    first, second = short.lower(step), cheap.lower(step)
    assert count_gates(first, blocks).total() == short.price(step)
    assert count_gates(second, blocks)["ccx"] < count_gates(first, blocks)["ccx"]
    size = len(blocks)
    assert Lowering(GATE_SETS["classical"], 6, dirty=[6], blocks=blocks).lower(step) == first
    assert len(blocks) == size


@pytest.mark.parametrize("name", list(GATE_SETS)[1:])
def test_an_idle_wire_is_enough_for_a_controlled_sign(name):
    confirm(name, 5, [[Gate("z", (k,), tuple(range(k)))] for k in range(4)] + [[Gate("neg", (), (4, 1), (0, 2))]])
    assert Lowering(GATE_SETS[name], 12).price([Gate("neg", (), tuple(range(11)))]) is not None


@pytest.mark.parametrize("minimize", ["gates", "nonclifford"])
def test_idle_wires_shorten_a_toffoli_gate_over_clifford_t(minimize):
    step = [Gate("x", (5,), (0, 1, 2, 3, 4))]
    confirm("clifford-t", 8, [step], minimize=minimize)
    narrow, wide = (Lowering(GATE_SETS["clifford-t"], qubits, minimize=minimize) for qubits in (7, 8))
    assert wide.price(step) < narrow.price(step)
