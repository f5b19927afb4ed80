from functools import reduce
from operator import xor

from hypothesis import given, settings
from hypothesis import strategies as st

from certsynth.synthesis.lowering.routing import route


@st.composite
def level_lists(draw):
    qubits = draw(st.integers(2, 9))
    return draw(st.lists(st.integers(0, (1 << qubits) - 1), min_size=2, max_size=4, unique=True)), qubits


@settings(max_examples=100)
@given(level_lists())
def test_levels_arrive_at_their_places_with_a_toffoli_only_off_a_plane(case):
    levels, qubits = case
    gates, targets, places = route(levels, qubits)
    assert len(targets) == (1 if len(levels) == 2 else 2)
    for level, place in zip(levels, places, strict=True):
        bits = [int(bit) for bit in f"{level:0{qubits}b}"]
        for g in gates:
            bits[g.targets[0]] ^= all(bits[w] for w in g.controls)
        assert all(bits[w] for w in range(qubits) if w not in targets)
        assert int("".join(str(bits[w]) for w in targets), 2) == place
    assert sum(g.label == "ccx" for g in gates) == (len(levels) == 4 and reduce(xor, levels) != 0)


def test_wires_of_both_polarities_need_no_x():
    assert [g.label for g in route([0b10101, 0b01011], 5).gates] == ["cx"] * 3
