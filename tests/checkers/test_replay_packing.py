"""The replay verifier's packed rows, which must never overflow, and its budget."""

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from certsynth.checkers import replay
from certsynth.checkers.replay.fast.packed_columns import packed_columns
from certsynth.checkers.replay.limits import Limits
from certsynth.checkers.replay.operations import Op, moves_of
from tests.checkers.build import circuit, encode, identity, impossibility, inequality, synthesis

SPREAD = [f"h {wire}" for wire in range(40)]
SLOTS = st.lists(st.integers(-60, 60), min_size=3, max_size=3)


@pytest.mark.parametrize("coordinate", range(4))
@given(slots=SLOTS, twos=st.integers(0, 6), k=st.integers(0, 12), growth=st.integers(0, 200))
@example(slots=[-4, 3, 0], twos=0, k=8, growth=20)
@example(slots=[1, 0, 0], twos=0, k=8, growth=20)
@example(slots=[0, 0, 1], twos=1, k=8, growth=20)
@example(slots=[1, 1, 1], twos=6, k=2, growth=20)
def test_making_room_changes_no_entry(coordinate, slots, twos, k, growth):
    columns, row = packed_columns([], range(3), Limits()), [0, 0, 0, 0, k]
    row[coordinate] = sum(x << twos << 16 * slot for slot, x in enumerate(slots))
    columns.amplitudes, columns.top, columns.scale = {0: tuple(row)}, k, 2**40
    before = columns.unpacked(12)
    columns.make_room(growth)
    assert columns.unpacked(12) == before
    assert columns.amplitudes[0][4] >= 0
    assert columns.scale << (columns.top + 1) // 2 + growth < 2 ** (columns.width - 1)


def test_a_long_shallow_circuit_stays_narrow():
    columns = packed_columns(moves_of([Op("h", (0,)), Op("s", (0,))] * 600, 1, Limits()), range(2), Limits())
    assert columns.width <= 48


def test_rows_that_cancel_are_dropped():
    for flips in (0, 1):
        ops = [Op("x", (0,))] * flips + [Op("h", (0,))] * 2
        assert list(packed_columns(moves_of(ops, 1, Limits()), [0], Limits()).amplitudes) == [flips]


@pytest.mark.parametrize(
    "document",
    [
        identity(40, circuit(40, *SPREAD), circuit(40)),
        identity(40, circuit(40, *(f"x {wire}" for wire in range(40))), circuit(40)),
        identity(20, circuit(20, *SPREAD[:20]), circuit(20)),
        synthesis("classical", circuit(14), [], {"steps": []}),
        synthesis("classical", circuit(4096), [], {"steps": []}),
        impossibility("classical", circuit(4096), "parity"),
    ],
)
def test_what_is_too_wide_is_undecided_before_allocating(document):
    verdict = replay.check(encode(document))
    assert (verdict.status, verdict.rule) == ("undecided", "budget")
    assert "`amplitudes`" in verdict.message


@pytest.mark.parametrize(
    ("document", "needed"),
    [
        (inequality(9, circuit(9, *SPREAD[:8]), circuit(9), "differ", ("0" * 9, "0" * 9, 16, 1, 16)), 2**8),
        (identity(3, circuit(3, *SPREAD[:3] * 2), circuit(3)), 2**6),
        (identity(9, circuit(9, "h 0", "h 0", *[f"x {wire}" for wire in range(9)] * 2), circuit(9)), 2**7 * 2**9),
        (identity(9, circuit(9, *[f"x {wire}" for wire in range(9)] * 2), circuit(9)), 2**9),
    ],
)
def test_the_budget_counts_rows_times_columns(document, needed):
    assert replay.check(encode(document), {"amplitudes": needed}).status == "verified"
    assert replay.check(encode(document), {"amplitudes": needed - 1}).status == "undecided"
