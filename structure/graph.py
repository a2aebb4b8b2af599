"""Graphs as adjacency arrays, and the traversals that everything else uses."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ..problems.edges import HEAD, TAIL
from ..runtime.jit import Ints, Mask, Table, kernel, leaf


class Graph(NamedTuple):
    """The neighbours of v are ``neighbours[offsets[v]:offsets[v + 1]]``, in ascending order."""

    offsets: Ints
    neighbours: Ints

    @classmethod
    def of(cls, n: int, edges: Table) -> Graph:
        """Neighbours ascend, as most callers need, if the rows (u, v) are sorted and u < v."""
        return _adjacency(n, np.ascontiguousarray(edges))

    @property
    def n(self) -> int:
        return len(self.offsets) - 1

    @property
    def m(self) -> int:
        return len(self.neighbours) // 2

    def around(self, vertex: int) -> Ints:
        return self.neighbours[self.offsets[vertex] : self.offsets[vertex + 1]]

    def degrees(self) -> Ints:
        return self.offsets[1:] - self.offsets[:-1]

    def tails(self) -> Ints:
        """The vertex that each entry of ``neighbours`` belongs to."""
        return np.repeat(np.arange(self.n), self.degrees())

    def arcs(self) -> Table:
        """Each edge in both directions, in the order of ``neighbours``."""
        return np.column_stack((self.tails(), self.neighbours))

    def edges(self) -> Table:
        tails = self.tails()
        forward = tails < self.neighbours
        return np.column_stack((tails[forward], self.neighbours[forward]))

    def induced(self, vertices: Ints) -> Graph:
        """The subgraph on ascending ``vertices``, renumbered in that order."""
        return _induced(self, vertices)


class Search(NamedTuple):
    """A breadth-first forest. Each component is one run of ``order``; a root's parent is -1."""

    order: Ints
    parent: Ints
    depth: Ints

    def components(self) -> list[Ints]:
        starts = np.flatnonzero(self.depth[self.order] == 0)
        return [np.sort(run) for run in np.split(self.order, starts)[1:]]

    def path_to_root(self, vertex: int) -> list[int]:
        path = [vertex]
        while self.parent[path[-1]] >= 0:
            path.append(int(self.parent[path[-1]]))
        return path


def breadth_first(graph: Graph, roots: Ints | None = None, allowed: Mask | None = None) -> Search:
    """Search from each root not yet reached, through allowed vertices. Unreached ones have depth -1."""
    roots = np.arange(graph.n) if roots is None else roots
    return _breadth_first(graph, roots, np.ones(graph.n, np.bool_) if allowed is None else allowed)


@leaf
def adjacent(graph: Graph, one: int, two: int) -> bool:
    """Whether an edge joins the two, by binary search in the shorter list."""
    offsets, neighbours = graph
    if offsets[one + 1] - offsets[one] > offsets[two + 1] - offsets[two]:
        one, two = two, one
    low = offsets[one]
    size = offsets[one + 1] - offsets[one]
    while size > 1:
        low += (neighbours[low + size // 2] <= two) * (size // 2)
        size -= size // 2
    return size > 0 and neighbours[low] == two


@kernel
def greedy_independent_set(graph: Graph, order: Ints) -> Mask:
    """Take each vertex of ``order`` that has no neighbour taken before it."""
    offsets, neighbours = graph
    taken = np.zeros(len(offsets) - 1, np.bool_)
    blocked = np.zeros(len(offsets) - 1, np.bool_)
    for vertex in order:
        if not blocked[vertex]:
            taken[vertex] = True
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                blocked[neighbours[slot]] = True
    return taken


@kernel
def _adjacency(n: int, edges: Table) -> Graph:
    """The graph of an edge table, by a counting sort of the ends."""
    offsets = np.zeros(n + 2, np.int64)
    for edge in range(len(edges)):
        offsets[edges[edge, TAIL] + 2] += 1
        offsets[edges[edge, HEAD] + 2] += 1
    for vertex in range(n):
        offsets[vertex + 2] += offsets[vertex + 1]
    neighbours = np.empty(2 * len(edges), np.int64)
    for edge in range(len(edges)):
        for one, other in ((edges[edge, TAIL], edges[edge, HEAD]), (edges[edge, HEAD], edges[edge, TAIL])):
            neighbours[offsets[one + 1]] = other
            offsets[one + 1] += 1
    return Graph(offsets[: n + 1], neighbours)


@kernel
def _induced(graph: Graph, vertices: Ints) -> Graph:
    """The subgraph on ``vertices``, renumbered in that order."""
    offsets, neighbours = graph
    renamed = np.full(len(offsets) - 1, -1)
    room = 0
    for i, vertex in enumerate(vertices):
        renamed[vertex] = i
        room += offsets[vertex + 1] - offsets[vertex]
    starts = np.zeros(len(vertices) + 1, np.int64)
    kept = np.empty(room, np.int64)
    size = 0
    for i, vertex in enumerate(vertices):
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            kept[size] = renamed[neighbours[slot]]
            size += kept[size] >= 0
        starts[i + 1] = size
    return Graph(starts, kept[:size])


@kernel
def _breadth_first(graph: Graph, roots: Ints, allowed: Mask) -> Search:
    """The forest that ``breadth_first`` describes."""
    offsets, neighbours = graph
    n = len(allowed)
    order = np.empty(n, np.int64)
    parent = np.full(n, -1)
    depth = np.full(n, -1)
    head = size = 0
    for root in roots:
        if depth[root] < 0 and allowed[root]:
            depth[root], order[size] = 0, root
            size += 1
        while head < size:
            vertex = order[head]
            head += 1
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                other = neighbours[slot]
                if depth[other] < 0 and allowed[other]:
                    depth[other], parent[other], order[size] = depth[vertex] + 1, vertex, other
                    size += 1
    return Search(order[:size], parent, depth)
