"""Maximal cliques that cover every edge."""

import numpy as np

from ..runtime.jit import Ints, kernel
from .chordal import clique_tree, perfect_elimination
from .graph import Graph


def covering_cliques(graph: Graph) -> tuple[Ints, Ints]:
    """Return (starts, vertices). A chordal graph gets all its maximal cliques, any other a greedy cover."""
    if (elimination := perfect_elimination(graph)) is not None:
        return clique_tree(elimination)[:2]
    return _greedy_cover(graph)


@kernel
def _greedy_cover(graph: Graph) -> tuple[Ints, Ints]:
    """Grow a clique from each uncovered edge, always by the vertex that covers the most new edges."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    covered = np.zeros(len(neighbours), np.bool_)
    starts, vertices = [0], [0][:0]
    free, gain, slots = np.empty(n, np.int64), np.empty(n, np.int64), np.full(n, -1)
    for u in range(n):
        for seed in range(offsets[u], offsets[u + 1]):
            if covered[seed]:
                continue
            vertices.append(u)
            count = offsets[u + 1] - offsets[u]
            for i in range(count):
                free[i], gain[i] = neighbours[offsets[u] + i], not covered[offsets[u] + i]
            pick = seed - offsets[u]
            while count:
                vertex = free[pick]
                for member in vertices[starts[-1] :]:
                    for one, two in ((vertex, member), (member, vertex)):
                        covered[offsets[one] + np.searchsorted(neighbours[offsets[one] : offsets[one + 1]], two)] = True
                vertices.append(vertex)
                for slot in range(offsets[vertex], offsets[vertex + 1]):
                    slots[neighbours[slot]] = slot
                kept = pick = 0
                for i in range(count):
                    if offsets[vertex] <= slots[free[i]] < offsets[vertex + 1]:
                        free[kept], gain[kept] = free[i], gain[i] + (not covered[slots[free[i]]])
                        pick = kept if gain[kept] > gain[pick] else pick
                        kept += 1
                count = kept
            starts.append(len(vertices))
    return np.array(starts), np.array(vertices)
