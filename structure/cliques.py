"""Maximal cliques that cover every edge."""

import numpy as np

from ..runtime.jit import Ints, kernel, lowest_bit, popcount
from .chordal import clique_tree, perfect_elimination
from .graph import Graph

_ENTRIES_PER_EDGE = 3
_WORK_PER_EDGE = 200
_WORD = 62
_CLIQUE, _OPEN, _DONE = range(3)  # a branch of the search: its vertices, those to try, and those tried before


def covering_cliques(graph: Graph) -> tuple[Ints, Ints]:
    """Return (starts, vertices). A chordal graph gets all its maximal cliques, any other a greedy cover."""
    if (elimination := perfect_elimination(graph)) is not None:
        return clique_tree(elimination)[:2]
    return _greedy_cover(graph)


def tight_cliques(graph: Graph) -> tuple[Ints, Ints]:
    """All maximal cliques with an edge if they are few, as on planar and line graphs. Otherwise a cover."""
    order = np.argsort(np.argsort(graph.degrees(), kind="stable"))
    starts, vertices = _maximal_cliques(graph, order, _ENTRIES_PER_EDGE * graph.m, _WORK_PER_EDGE * graph.m)
    return (starts, vertices) if len(starts) else covering_cliques(graph)


@kernel
def _maximal_cliques(graph: Graph, rank: Ints, room: int, work: int) -> tuple[Ints, Ints]:
    """Bron and Kerbosch's search among each vertex's neighbours of higher rank, on one word of bits.

    No arrays at all if the cliques hold more than ``room`` entries, or the work runs out.
    """
    offsets, neighbours = graph
    starts = np.zeros(room + 1, np.int64)
    vertices = np.empty(room, np.int64)
    later = np.empty(_WORD, np.int64)
    place = np.full(len(rank), -1)
    around = np.empty(len(rank), np.int64)
    stack = np.empty((_WORD * _WORD, 3), np.int64)
    count = 0
    for vertex in range(len(rank)):
        mine = neighbours[offsets[vertex] : offsets[vertex + 1]]
        size = 0
        for other in mine:
            if rank[other] > rank[vertex]:
                if size == _WORD:
                    return starts[:0], vertices[:0]
                later[size], place[other], size = other, size, size + 1
        for other in mine if size else mine[:0]:
            around[other], work = 0, work - (offsets[other + 1] - offsets[other])
            for slot in range(offsets[other], offsets[other + 1]):
                around[other] |= (place[neighbours[slot]] >= 0) << max(place[neighbours[slot]], 0)
        stack[0, _CLIQUE], stack[0, _OPEN], stack[0, _DONE], depth = 0, (1 << size) - 1, 0, min(size, 1)
        while depth and work >= 0:
            depth = depth - 1
            work = work - 1
            clique = stack[depth, _CLIQUE]
            candidates = stack[depth, _OPEN]
            done = stack[depth, _DONE]
            if candidates:
                branches = candidates & ~around[later[lowest_bit(candidates | done)]]
                while branches:
                    one = branches & -branches
                    near = around[later[lowest_bit(branches)]]
                    stack[depth, _CLIQUE], stack[depth, _OPEN] = clique | one, candidates & near
                    stack[depth, _DONE], depth = done & near, depth + 1
                    branches = branches ^ one
                    candidates = candidates ^ one
                    done = done | one
                continue
            maximal = not done
            work = work - len(mine)
            for other in mine:
                maximal &= place[other] >= 0 or around[other] & clique != clique
            if maximal:
                end = starts[count]
                if end + popcount(clique) >= room:
                    return starts[:0], vertices[:0]
                vertices[end] = vertex
                while clique:
                    vertices[end + 1], end, clique = later[lowest_bit(clique)], end + 1, clique & clique - 1
                starts[count + 1], count = end + 1, count + 1
        if work < 0:
            return starts[:0], vertices[:0]
        for other in later[:size]:
            place[other] = -1
    return starts[: count + 1], vertices[: starts[count]]


@kernel
def _greedy_cover(graph: Graph) -> tuple[Ints, Ints]:
    """Grow a clique from each uncovered edge, always by the vertex that covers the most new edges."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    covered = np.zeros(len(neighbours), np.bool_)
    starts = [0]
    vertices = [0][:0]
    free = np.empty(n, np.int64)
    gain = np.empty(n, np.int64)
    slots = np.full(n, -1)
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
