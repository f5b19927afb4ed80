"""Corners of the replay verifier's parts that no small certificate reaches.

A campaign of `mutate_code` runs this file for each survivor, so it has fixed cases only, and imports little.
"""

import re
import sys
from cmath import exp, pi
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest

from certsynth.checkers.replay import LIMITS
from certsynth.checkers.replay.arithmetic import lift, lowest, mix
from certsynth.checkers.replay.command import main
from certsynth.checkers.replay.fast.diagrams import ALWAYS, NEVER, Diagrams
from certsynth.checkers.replay.fast.indexed_rotations import IndexedRotations
from certsynth.checkers.replay.fast.packed_columns import packed_columns
from certsynth.checkers.replay.fast.routing import unrouted
from certsynth.checkers.replay.limits import Limits
from certsynth.checkers.replay.live_rotations import LiveRotations
from certsynth.checkers.replay.operations import Op
from certsynth.checkers.replay.pauli_sums import PauliSum, roots_cancel
from certsynth.checkers.replay.paulis import PAULI_IDENTITY, Rotation, letter_on
from tests.checkers.build import edit, encode

CZ, X0, X1, CX, H0 = Op("z", (1, 0), (1,)), Op("x", (0,)), Op("x", (1,)), Op("cx", (1, 0)), Op("h", (0,))


def test_lowest_terms_are_the_same_number_with_nothing_left_to_cancel():
    for value in product((0, 1, 4), (0, 4), (0, 2, -8), (0, 1), range(7)):
        a, b, c, d, k = least = lowest(value)
        assert lift(least, value[4]) == value
        assert k == 0 or (k > 0 and ((a - c) % 2 or (b - d) % 2))


def test_mixing_first_brings_both_to_one_exponent():
    for u, v in product([(1, 2, 0, 1, k) for k in range(3)], repeat=2):
        common = max(u[4], v[4])
        assert mix(u, v) == mix(lift(u, common), lift(v, common))


def test_the_slots_always_hold_the_largest_possible_coefficient():
    for bits, k, growth in product(range(1, 8), range(13), range(1, 12)):
        columns = packed_columns([], [0], Limits())
        columns.amplitudes, columns.top, columns.scale = {0: (1, 0, 0, 0, k)}, k, 2**bits - 1
        columns.make_room(growth)
        assert (columns.scale << growth) ** 2 << k < 4 ** (columns.width - 1)


@pytest.mark.parametrize("coordinate", range(4))
def test_cancelling_twos_and_widening_change_no_entry(coordinate):
    for slots, k in product([(-4, 1), (4, 1), (0, 2), (-4, 3), (8, 8), (64, 0)], (2, 3, 8)):
        columns, row = packed_columns([], range(2), Limits()), [0, 0, 0, 0, k]
        row[coordinate] = slots[0] + (slots[1] << columns.width)
        columns.amplitudes, columns.top = {0: tuple(row)}, k
        before = columns.unpacked(8)
        columns.make_room(60)
        assert columns.unpacked(8) == before
        assert columns.top >= 0


def negating(level):
    return (Op("neg", levels=(level,)),)


@pytest.mark.parametrize(("level", "image"), [(0, 2), (1, 1), (2, 0), (3, 3)])
def test_steps_that_differ_in_their_routing_share_a_comparison(level, image):
    assert unrouted((X0, CX, CZ, CX, X0), negating(level), 2, Limits()) == ((CZ,), negating(image))


@pytest.mark.parametrize("gates", [(X0, CZ, X1), (X1, CZ, X0), (H0, CZ, H0)])
def test_ends_that_differ_or_mix_are_no_routing(gates):
    assert unrouted(gates, negating(0), 2, Limits()) == (gates, negating(0))


def test_equal_functions_have_one_diagram():
    diagrams = Diagrams(Limits())
    a, b = (diagrams.node(depth, NEVER, ALWAYS) for depth in range(2))
    half = diagrams.constant((1, 0, 0, 0, 2))
    assert diagrams.choose(a, ALWAYS, b) == diagrams.choose(b, ALWAYS, a) == diagrams.node(0, b, ALWAYS)
    halves = diagrams.choose(a, half, NEVER)
    assert diagrams.times(half, half, plus=diagrams.times(half, half)) == half
    assert diagrams.times(ALWAYS, ALWAYS, plus=halves) == diagrams.node(0, ALWAYS, diagrams.constant((3, 0, 0, 0, 2)))


@pytest.mark.parametrize("letters", ["ZZZZZX", "XZZZZZ", "ZZXZZZ"])
def test_an_obstacle_is_found_on_any_page(letters):
    for live in (LiveRotations(Limits()), IndexedRotations(0b11, Limits(), rotations_per_page=2)):
        for letter in letters:
            live.append(Rotation(Fraction(1, 4), (letter_on(letter, 0), letter_on("Z", 1))))
        for number, letter in enumerate(letters):
            for later, others in ((False, letters[:number]), (True, letters[number + 1 :])):
                assert (live.obstacle(number, later) is None) == (set(others) <= {letter})
        assert live.unflipped(0b11) == 0b10


@pytest.mark.parametrize("order", [12, 18, 20])
def test_a_few_roots_of_unity_cancel_just_when_their_sum_is_zero(order):
    regular = [range(start, order, order // p) for p in (2, 3, 5) if order % p == 0 for start in range(order // p)]
    for exponents in [*regular, *((0, *pair) for pair in combinations(range(1, order, 2), 2))]:
        for last in (1, -1):
            roots = dict.fromkeys(exponents, 1) | {exponents[-1]: last}
            total = sum(count * exp(2j * pi * e / order) for e, count in roots.items())
            assert roots_cancel(roots, order, Limits()) == (abs(total) < 1e-9)


def test_a_sum_of_paulis_knows_that_two_sixth_roots_add_up_to_one():
    total = PauliSum(PAULI_IDENTITY, 6, Limits(), settled=0)
    total.terms = {(0, 0, 2): 1, (0, 0, 4): -1}
    assert total.equals(PAULI_IDENTITY)


def test_the_default_limits_are_those_of_the_format_page():
    page = (Path(__file__).parents[2] / "docs" / "certificate-format.md").read_text(encoding="utf-8")
    stated = {name: int(most.replace(",", "")) for name, most in re.findall(r"\| `(\w+)` \| ([\d,]{3,}) \|", page)}
    assert {name: stated[name] for name in LIMITS} == LIMITS


@pytest.mark.parametrize(
    ("changes", "flags", "code"),
    [
        ({}, ["--max-seconds", "1000"], 0),
        ({"claim.counts.h": 3}, [], 1),
        ({"version": 0}, [], 2),
        ({}, ["--max-amplitudes", "1"], 3),
        ({}, ["--max-seconds", "0"], 3),
    ],
)
def test_each_verdict_has_its_exit_code(changes, flags, code, tmp_path, monkeypatch):
    (tmp_path / "c.json").write_bytes(encode(edit("synthesis-steps", changes)))
    monkeypatch.setattr(sys, "argv", ["replay.py", *flags, str(tmp_path / "c.json")])
    assert main() == code
