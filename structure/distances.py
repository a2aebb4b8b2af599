"""Shortest paths with whole-number costs, so that ties are exact."""

import heapq
from typing import NamedTuple

import numpy as np

from ..problems.edges import HEAD, TAIL
from ..runtime.jit import HUGE, Ints, Mask, Table, kernel
from .graph import Graph

# Unreachable. A sum of three of these still fits 64 bits.
FAR = HUGE // 2


def distances(graph: Graph, costs: Ints, starts: Ints) -> tuple[Ints, Ints]:
    """Dijkstra's distances and predecessors. ``costs`` go with ``neighbours``; ``starts`` are the first labels."""
    return _distances(graph, costs, starts.copy())


def starting_at(n: int, vertex: int, label: int = 0) -> Ints:
    starts = np.full(n, FAR)
    starts[vertex] = label
    return starts


def arc_values(graph: Graph, edges: Table, values: Ints) -> Ints:
    """A value for each edge, laid out like ``neighbours``."""
    tails = graph.tails()
    heads = graph.neighbours
    keys = np.minimum(tails, heads) * graph.n + np.maximum(tails, heads)
    return values[np.searchsorted(edges[:, TAIL] * graph.n + edges[:, HEAD], keys)]


class Tight(NamedTuple):
    """The arcs on shortest walks from a source to a target, by ascending distance of their tails."""

    arcs: Table
    flat: Mask  # the arcs of length zero; without them the arcs are acyclic
    distance: Ints


def tight_arcs(graph: Graph, lengths: Ints, source: int, target: int) -> Tight:
    ahead, behind = (distances(graph, lengths, starting_at(graph.n, end))[0] for end in (source, target))
    tails = graph.tails()
    heads = graph.neighbours
    on_way = (ahead[tails] + lengths + behind[heads] == ahead[target]) & (heads != source) & (tails != target)
    slots = np.flatnonzero(on_way & (ahead[target] < FAR) & (source != target))
    slots = slots[np.argsort(ahead[tails[slots]], kind="stable")]
    return Tight(np.column_stack((tails[slots], heads[slots])), lengths[slots] == 0, ahead)


def on_simple_paths(graph: Graph, source: int, target: int) -> Mask:
    """The vertices of simple paths between two others: their block once an edge joins the two."""
    return _on_simple_paths(graph, source, target)


@kernel
def _distances(graph: Graph, costs: Ints, labels: Ints) -> tuple[Ints, Ints]:
    """Lower ``labels`` in place by Dijkstra's method. Returns them and each vertex's predecessor, or -1."""
    offsets, neighbours = graph
    before = np.full(len(labels), -1)
    queue = [(labels[vertex], vertex) for vertex in range(len(labels)) if labels[vertex] < FAR]
    heapq.heapify(queue)
    while queue:
        label, vertex = heapq.heappop(queue)
        if label == labels[vertex]:
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                other = neighbours[slot]
                if label + costs[slot] < labels[other]:
                    labels[other] = label + costs[slot]
                    before[other] = vertex
                    heapq.heappush(queue, (labels[other], other))
    return labels, before


@kernel
def _on_simple_paths(graph: Graph, source: int, target: int) -> Mask:
    """Tarjan's low points, in a depth-first search that starts with an edge from the source to the target."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    number = np.full(n, -1)
    low = np.zeros(n, np.int64)
    parent = np.full(n, -1)
    order = np.empty(n + 1, np.int64)
    cursor = offsets[:-1].copy()
    number[source], number[target], low[target], order[1] = 0, 1, 1, target
    vertex = target if source != target else -1
    count = 2
    while vertex >= 0:
        if cursor[vertex] == offsets[vertex + 1]:
            if parent[vertex] >= 0:
                low[parent[vertex]] = min(low[parent[vertex]], low[vertex])
            vertex = parent[vertex]
            continue
        other = neighbours[cursor[vertex]]
        cursor[vertex] += 1
        if number[other] >= 0:
            low[vertex] = min(low[vertex], number[other])
        else:
            number[other], low[other], parent[other], order[count] = count, count, vertex, other
            vertex = other
            count = count + 1
    inside = np.zeros(n, np.bool_)
    inside[source] = inside[target] = True
    for vertex in order[2:count]:
        inside[vertex] = inside[parent[vertex]] and low[vertex] < number[parent[vertex]]
    return inside
