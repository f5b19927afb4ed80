"""Each fast path of the replay verifier against its plain definition, and those against the reference checker."""

from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.checkers import reference
from certsynth.checkers.replay.arithmetic import ONE, ZERO, Number, lift, lowest, number
from certsynth.checkers.replay.comparison import disagreement
from certsynth.checkers.replay.fast.bit_planes import disturbed_in_bit_planes
from certsynth.checkers.replay.fast.packed_columns import disturbed_in_packed_columns, packed_columns
from certsynth.checkers.replay.fast.renumbering import renumbered
from certsynth.checkers.replay.fast.routing import unrouted
from certsynth.checkers.replay.fast.tallied_tableau import TalliedTableau
from certsynth.checkers.replay.gates import GATES
from certsynth.checkers.replay.limits import Limits
from certsynth.checkers.replay.operations import Op, basis_states, bits_of, inverse, moves_of, wire_mask
from certsynth.checkers.replay.peeling import peel
from certsynth.checkers.replay.reading.values import read_operand
from certsynth.checkers.replay.rules.rewrites import rewrite_holds
from certsynth.checkers.replay.simulation import image
from certsynth.checkers.replay.tableau import Tableau
from tests.checkers.build import spell
from tests.checkers.false_certificates import THIRDS

LIMITS = Limits()
N = 3
MONOMIAL = ["neg", "i", "omega", "omegadg", "x", "y", "z", "s", "t", "tdg", "swap", "cx", "ccx"]
quick = settings(derandomize=True, deadline=None, max_examples=60)


@st.composite
def wire_op(draw, names, n):
    name = draw(st.sampled_from([name for name in names if GATES[name].wires <= n]))
    controls = draw(st.lists(st.integers(0, 1), max_size=n - GATES[name].wires))
    return Op(name, tuple(draw(st.permutations(range(n)))[: GATES[name].wires + len(controls)]), tuple(controls))


@st.composite
def level_op(draw, names, n):
    name = draw(st.sampled_from([name for name in names if GATES[name].wires <= n]))
    return Op(name, levels=tuple(draw(st.permutations(range(1 << n)))[: 1 << GATES[name].wires]))


def circuits(names=tuple(GATES), n=N, most=6, levels=False):
    op = wire_op(names, n) | level_op(names, n) if levels else wire_op(names, n)
    return st.lists(op, max_size=most).map(tuple)


@st.composite
def nearly_trivial(draw, names, n):
    """A list that is often the identity, or is so on most inputs."""
    ops = draw(circuits(names, n))
    return ops + draw(circuits(names, n, most=1)) + inverse(ops, LIMITS)


def column(ops, n, state):
    result = image(ops, n, state, LIMITS)
    return {row: result.amplitude(row) for row in result.amplitudes}


def agree(one, other, n, clean=()):
    """The plain comparison: one input at a time."""
    inputs = [state for state in range(1 << n) if not state & wire_mask(clean, n)]
    return all(column(one, n, state) == column(other, n, state) for state in inputs)


def require_right_answer(state, ops, n, free):
    disturbed = {x for x in basis_states(free) if column(ops, n, x) != {x: number(ONE)}}
    assert state in disturbed if disturbed else state is None


@quick
@given(st.tuples(*[st.integers(-9, 9)] * 4, st.integers(0, 5)), st.integers(0, 9))
def test_lowest_terms_are_unique_and_change_no_number(value, extra):
    least = lowest(value)
    assert lowest(lift(value, value[4] + extra)) == least
    assert lift(least, value[4]) == value


@quick
@given(circuits(levels=True), st.integers(0, 7), st.sampled_from([1, 12]))
def test_the_plain_simulation_is_the_reference_checkers(ops, state, repeats):
    expected = reference.circuit([str(op).strip('"') for op in ops * repeats], 1 << N)
    found = image(ops * repeats, N, state, LIMITS)
    for row in range(1 << N):
        denominator, (entry,) = spell((expected, row, state))
        numerator = (*entry, 0) if isinstance(entry, list) else (entry, 0, 0, 0, 0)
        assert found.amplitude(row) == Number(numerator, denominator)


@quick
@given(circuits(levels=True), st.sampled_from([1, 15]), st.booleans(), st.sets(st.integers(0, 7), min_size=1))
def test_packed_columns_are_the_plain_ones(ops, repeats, with_matrix, inputs):
    ops = (ops + read_operand(THIRDS, "", 1, LIMITS).ops * with_matrix) * repeats
    packed = packed_columns(moves_of(ops, N, LIMITS), sorted(inputs), LIMITS)
    for state, numerators in zip(sorted(inputs), packed.unpacked(packed.top), strict=True):
        found = {row: number((*value[:4], packed.top), packed.scale) for row, value in numerators.items()}
        assert found == column(ops, N, state)


@quick
@given(st.data(), st.sampled_from([3, 3, 3, 8]), st.sets(st.integers(0, 2), max_size=1))
def test_packed_columns_find_a_disturbed_input_if_there_is_one(data, n, clean):
    ops = data.draw(nearly_trivial(tuple(GATES), n))
    free, guide = bits_of(wire_mask(set(range(n)) - clean, n)), data.draw(st.integers(0, 2**n - 1))
    require_right_answer(disturbed_in_packed_columns(moves_of(ops, n, LIMITS), free, guide, LIMITS), ops, n, free)


def test_packed_columns_reach_every_batch():
    for state in (0, 1 << 8, 511):
        moves = moves_of([Op("neg", levels=(state,))], 9, LIMITS)
        assert disturbed_in_packed_columns(moves, bits_of(511), 1, LIMITS) == state


@quick
@given(nearly_trivial(MONOMIAL, 4) | circuits(MONOMIAL, 4, levels=True), st.sets(st.integers(0, 3)))
def test_bit_planes_find_a_disturbed_input_if_there_is_one(ops, clean):
    free = bits_of(wire_mask(set(range(4)) - clean, 4))
    require_right_answer(disturbed_in_bit_planes(moves_of(ops, 4, LIMITS), free, 15, LIMITS), ops, 4, free)


@quick
@given(st.lists(st.tuples(circuits(most=3, levels=True), st.booleans()), max_size=8))
def test_the_tallied_tableau_is_the_plain_one_and_both_multiply(steps):
    start = [[ONE if i == j else ZERO for j in range(8)] for i in range(8)]
    plain, tallied, whole = Tableau(start, LIMITS), TalliedTableau(start, LIMITS), ()
    for ops, on_right in steps:
        whole = ops + whole if on_right else whole + ops
        for tableau in (plain, tallied):
            tableau.multiply(moves_of(ops, N, LIMITS), on_right)
        assert tallied.exponent() == plain.exponent()
    assert list(map(list, tallied.rows())) == list(map(list, plain.rows()))
    for j in range(8):
        assert {i: number(row[j]) for i, row in enumerate(plain.rows()) if row[j] != ZERO} == column(whole, N, j)


ROUTERS = [Op("x", (0,)), Op("x", (1,)), Op("cx", (0, 1)), Op("cx", (1, 0)), Op("cx", (2, 0)), Op("h", (0,))]
CORES = [(), (Op("z", (1, 0), (1,)),), (Op("s", (1, 0), (1,)),) * 2, (Op("h", (1, 0), (1,)),), (Op("x", (0,)),)]
MEANINGS = [
    *((Op("neg", levels=(level,)),) for level in range(4)),
    *((Op("h", levels=(a, b)),) for a, b in product(range(4), repeat=2) if a != b),
    (Op("z", (1,)),),
    (Op("neg", levels=(1,)), Op("z", (0,))),
    (Op("x", levels=(0, 2)), Op("x", levels=(1, 3))),
]


@quick
@given(st.lists(st.sampled_from(ROUTERS), max_size=4), st.lists(st.sampled_from(ROUTERS), max_size=1))
def test_taking_off_the_routing_changes_no_comparison(routing, stray):
    for core, meant in product(CORES, MEANINGS):
        gates = (*routing, *core, *stray, *routing[::-1])
        shortcut = disagreement(*unrouted(gates, meant, 2, LIMITS), [], LIMITS, 2)
        assert (shortcut is None) == (disagreement(gates, meant, [], LIMITS, 2) is None)


@quick
@given(circuits(n=4, most=3), nearly_trivial(tuple(GATES), 4), circuits(n=4, most=3), st.frozensets(st.integers(0, 3)))
def test_renumbering_and_peeling_change_no_comparison(before, extra, after, clean):
    put, taken = before + extra + after, before + after
    expected = agree(put, taken, 4, clean)
    assert agree(*peel(put, taken, clean, LIMITS), 4, clean) == expected
    assert rewrite_holds(*renumbered(put, taken, clean, LIMITS), LIMITS) == expected
