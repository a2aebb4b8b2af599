"""A matching of the most gain. The blossom algorithm takes quadratic time, so it gets only what reductions leave."""

from collections import deque

import numpy as np
import rustworkx

from ...runtime.budget import Budget
from ...runtime.jit import Ints, Table

Around = dict[int, dict[int, int]]  # for each vertex, its neighbours and the edge to each


def heaviest_matching(ends: Table, gains: Ints, budget: Budget) -> Ints:
    """The numbers of its edges. All gains must be positive."""
    left = gains.tolist()
    around = Around()
    for edge, (u, v) in enumerate(ends.tolist()):
        if left[edge] >= left[around.setdefault(u, {}).get(v, edge)]:
            around[u][v] = around.setdefault(v, {})[u] = edge
    deferred = _reduce(around, left)
    matched = set[int]()
    chosen = []
    for edge in [*_by_blossoms(around, left, budget), *reversed(deferred)]:
        if matched.isdisjoint(pair := ends[edge].tolist()):
            matched.update(pair)
            chosen.append(edge)
    return np.array(chosen, np.int64)


def _reduce(around: Around, gains: list[int]) -> list[int]:
    """Remove edges, and return those to be added, from the last to the first, wherever both ends are free.

    An edge with at least the gain of the best other at each end together is in an optimum. The gain of a pendant edge
    is had in any case, if it is taken off the other edges at its inner end.
    """
    deferred = []
    queue = deque(around)
    queued = set(around)

    def remove(u: int, v: int) -> None:
        del around[u][v], around[v][u]
        queue.extend({u, v} - queued)
        queued.update((u, v))

    def rival(u: int, v: int) -> int:
        return max((gains[edge] for other, edge in around[u].items() if other != v), default=0)

    while queue:
        queued.remove(u := queue.popleft())
        if not around[u]:
            continue
        v = max(around[u], key=lambda other: gains[around[u][other]])
        gain = gains[edge := around[u][v]]
        if len(around[u]) == 1 or gain >= rival(u, v) + rival(v, u):
            deferred.append(edge)
            pendant = len(around[u]) == 1
            for end, other in [(u, other) for other in around[u]] + [(v, other) for other in around[v] if other != u]:
                gains[around[end][other]] -= gain
                if not pendant or gains[around[end][other]] <= 0:
                    remove(end, other)
    return deferred


def _by_blossoms(around: Around, gains: list[int], budget: Budget) -> list[int]:
    graph = rustworkx.PyGraph()
    nodes = {vertex: graph.add_node(vertex) for vertex, own in around.items() if own}
    graph.add_edges_from([(nodes[u], nodes[v], edge) for u in nodes for v, edge in around[u].items() if u < v])
    chosen = []
    for component in rustworkx.connected_components(graph):
        budget.check()
        members = sorted(graph[node] for node in component)
        part = rustworkx.PyGraph()
        places = {vertex: place for place, vertex in enumerate(members)}
        part.add_nodes_from(members)
        part.add_edges_from([(places[u], places[v], edge) for u in members for v, edge in around[u].items() if u < v])
        chosen += [
            part.get_edge_data(*pair) for pair in rustworkx.max_weight_matching(part, weight_fn=gains.__getitem__)
        ]
    return chosen
