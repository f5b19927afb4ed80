"""The replay verifier proves only one of the steps that share a key, so they must be all true or all false."""

from collections import defaultdict
from itertools import product

from certsynth.checkers import replay
from certsynth.checkers.replay import Op

GATES = [Op("x", (0,)), Op("x", (1,)), Op("cx", (0, 1)), Op("cx", (1, 0)), Op("cx", (2, 0)), Op("h", (0,))]
CORES = [
    [],
    [Op("z", (1, 0), (1,))],
    [Op("s", (1, 0), (1,)), Op("s", (1, 0), (1,))],
    [Op("h", (1, 0), (1,))],
    GATES[:1],
]
MEANINGS = [
    *([Op(name, levels=(level,))] for name in ("neg", "i") for level in range(4)),
    *([Op("h", levels=(a, b))] for a, b in product(range(4), repeat=2) if a != b),
    [Op("z", (1, 0), (1,))],
    [Op("z", (1,))],
    *([Op("neg", levels=(1,)), Op("z", (wire,))] for wire in range(2)),
    *([Op("x", levels=pair)] * times for pair in ((0, 1), (2, 3)) for times in (1, 2)),
]


def holds(found, meant):
    return replay.disturbed(replay.moves_of([*found, *replay.inverse(meant)], 2), 0, 2**20, "") is None


def test_steps_that_share_a_key_share_their_truth():
    routings = [[], *([g] for g in GATES), *map(list, product(GATES, repeat=2))]
    ends = [(routing, routing[::-1]) for routing in routings] + [([a], [b]) for a, b in product(GATES, repeat=2)]
    truths = defaultdict(list)
    for (before, after), core, meant in product(ends, CORES, MEANINGS):
        found = [*before, *core, *after]
        truths[replay.unrouted(found, meant, 2)].append(holds(found, meant))
    assert all(len(set(group)) == 1 for group in truths.values())
    assert truths[replay.unrouted(CORES[1], [Op("neg", levels=(3,))], 2)].count(True) > 20
