"""Finds the subtour rows that a fractional path breaks.

A path that visits the vertex k of a set S without its source and target crosses the border of S twice. So the edges
at k have at most the total share of those that leave S. A set with just one of the two ends is left at least once.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Floats, Ints, kernel
from ...structure.graph import Graph

_LEAST_VIOLATION = 0.02
_GROWTH = 1.2  # a set gives a row only if it is so many times as large as the last one within it that did


class Clusters(NamedTuple):
    """Nested sets of vertices: the ith is the ``sizes[i]`` vertices that follow each other from ``firsts[i]``."""

    following: Ints
    firsts: Ints
    sizes: Ints
    keys: Ints  # the vertex of each that has the greatest share, or -1 if it holds one end of the path


class SubtourRows(NamedTuple):
    """A sparse matrix over the edges, whose rows are at most their ``limits``."""

    starts: Ints
    edges: Ints
    signs: Floats
    limits: Floats


@kernel
def violated_clusters(graph: Graph, shares: Floats, order: Ints, ends: Ints) -> Clusters:
    """Join the vertices along the arcs in ``order``, as Kruskal does, and keep the sets that are left too rarely.

    ``shares`` go with the ``neighbours``, and the ``order`` lists slots of those. ``ends`` are the source and target.
    """
    offsets, neighbours = graph
    n = len(offsets) - 1
    tails = np.empty(len(neighbours), np.int64)
    visits = np.zeros(n)
    for vertex in range(n):
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            tails[slot] = vertex
            visits[vertex] += shares[slot]
    # These describe each cluster, at its first vertex.
    border = visits.copy()
    key = np.arange(n)
    last = np.arange(n)
    size = np.ones(n, np.int64)
    size_at_row = np.zeros(n, np.int64)
    ends_within = np.zeros(n, np.int64)
    for end in ends:
        ends_within[end] = 1
    cluster_of = np.arange(n)
    following = np.full(n, -1)
    firsts = np.empty(n, np.int64)
    sizes = np.empty(n, np.int64)
    keys = np.empty(n, np.int64)
    count = 0
    for arc in order:
        large = cluster_of[tails[arc]]
        small = cluster_of[neighbours[arc]]
        if large == small:
            continue
        if size[large] < size[small]:
            large, small = small, large
        border[large] += border[small]
        vertex = small
        while vertex >= 0:
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                if cluster_of[neighbours[slot]] == large:
                    border[large] -= 2 * shares[slot]
            vertex = following[vertex]
        vertex = small
        while vertex >= 0:
            cluster_of[vertex] = large
            vertex = following[vertex]
        following[last[large]] = small
        last[large] = last[small]
        size[large] += size[small]
        size_at_row[large] = max(size_at_row[large], size_at_row[small])
        ends_within[large] += ends_within[small]
        if visits[key[small]] > visits[key[large]]:
            key[large] = key[small]
        needed = visits[key[large]] if ends_within[large] == 0 else 2.0 - ends_within[large]
        if needed - border[large] > _LEAST_VIOLATION and size[large] > _GROWTH * size_at_row[large]:
            size_at_row[large] = size[large]
            firsts[count] = large
            sizes[count] = size[large]
            keys[count] = -1 if ends_within[large] else key[large]
            count += 1
    return Clusters(following, firsts[:count], sizes[:count], keys[:count])


@kernel
def rows_of(graph: Graph, edge_at: Ints, clusters: Clusters) -> SubtourRows:
    """``edge_at`` has the number of the edge at each slot of ``neighbours``."""
    offsets, neighbours = graph
    following, firsts, sizes, keys = clusters
    inside = np.full(len(following), -1)
    starts = np.zeros(len(firsts) + 1, np.int64)
    edges = [0][:0]
    signs = [0.0][:0]
    for row in range(len(firsts)):
        vertex = firsts[row]
        for _ in range(sizes[row]):
            inside[vertex] = row
            vertex = following[vertex]
        vertex = firsts[row]
        for _ in range(sizes[row]):
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                leaves = inside[neighbours[slot]] != row
                if leaves != (vertex == keys[row]):  # an edge from the key out of the set is on both sides
                    edges.append(edge_at[slot])
                    signs.append(-1.0 if leaves else 1.0)
            vertex = following[vertex]
        starts[row + 1] = len(edges)
    return SubtourRows(starts, np.array(edges), np.array(signs), np.where(keys < 0, -1.0, 0.0))
