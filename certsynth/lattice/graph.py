"""The paper's figure 1, extended by the two "super" groups."""

from __future__ import annotations

from functools import cache

import networkx as nx

_EDGES = {
    "classical": {"signed": "z", "integral": "hh"},
    "signed": {"monomial-i": "s", "integral": "hh"},
    "monomial-i": {"monomial-omega": "t", "gaussian": "hh"},
    "monomial-omega": {"clifford-t": "hh"},
    "integral": {"super-integral": "h", "real": "ch", "imaginary": "f", "gaussian": "s"},
    "super-integral": {"real": "ch", "super-gaussian": "s"},
    "real": {"clifford-t": "f"},
    "imaginary": {"clifford-t": "ch"},
    "gaussian": {"super-gaussian": "h", "clifford-t": "t"},
    "super-gaussian": {"clifford-t": "t"},
    "clifford-t": {},
}


@cache
def inclusion_graph() -> nx.DiGraph[str]:
    """An edge leads to a larger group. Its `gate`, with the smaller group's gates, generates just that group."""
    graph: nx.DiGraph[str] = nx.DiGraph()
    graph.add_nodes_from(_EDGES)
    graph.add_edges_from((small, large, {"gate": gate}) for small in _EDGES for large, gate in _EDGES[small].items())
    nx.freeze(graph)
    return graph


def edges() -> list[tuple[str, str, str]]:
    """Each edge as (smaller group, larger group, gate)."""
    return [(small, large, label["gate"]) for small, large, label in inclusion_graph().edges(data=True)]


def path(small: str, large: str) -> list[tuple[str, str, str]]:
    """The edges of a shortest path up from one group to another that includes it."""
    graph = inclusion_graph()
    return [(a, b, graph[a][b]["gate"]) for a, b in nx.utils.pairwise(min(nx.all_shortest_paths(graph, small, large)))]
