from itertools import product

import networkx as nx

from certsynth.circuits.gate_sets import GATE_SETS
from certsynth.groups.membership import includes
from certsynth.lattice.graph import edges, inclusion_graph, path


def test_paths_are_exactly_the_inclusions():
    graph = inclusion_graph()
    assert list(graph) == list(GATE_SETS)
    assert nx.is_directed_acyclic_graph(graph)
    for small, large in product(GATE_SETS.values(), repeat=2):
        assert nx.has_path(graph, small.name, large.name) == includes(small, large)


def test_the_figure_has_thirteen_edges_without_the_super_groups():
    assert len([edge for edge in edges() if "super" not in edge[0] + edge[1]]) == 13


def test_a_path_is_shortest():
    assert path("classical", "gaussian") == [("classical", "integral", "hh"), ("integral", "gaussian", "s")]
    assert path("real", "real") == []
