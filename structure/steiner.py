"""Cheap trees in a graph whose vertices have costs."""

import numpy as np

from ..problems.edges import HEAD, TAIL
from ..runtime.jit import Ints, Mask, Table, kernel, leaf
from .distances import FAR, distances
from .graph import Graph


def joining_forest(graph: Graph, edges: Table, costs: Ints, terminals: Mask) -> Graph:
    """A spanning forest that joins the terminals cheaply, and reaches every other vertex by a cheapest path.

    This is Mehlhorn's heuristic for Steiner trees: each vertex belongs to its nearest terminal, and the regions are
    joined by a minimum spanning tree. The forest's neighbours are in no order.
    """
    labels, before = distances(graph, costs[graph.neighbours], np.where(terminals, 0, FAR))
    tails = edges[:, TAIL]
    heads = edges[:, HEAD]
    on_way = (before[tails] == heads) | (before[heads] == tails)
    keys = np.where(on_way, -1, labels[tails] + labels[heads])
    return Graph.of(graph.n, _acyclic(graph.n, edges, _rough_order(keys.astype(float))))


def _rough_order(keys: np.ndarray) -> Ints:
    """Ascending by the first seven digits, and then by place. Several times faster than a stable sort."""
    bits = (keys - keys.min(initial=0) + 0.0).astype(np.float32).view(np.int32).astype(np.int64)
    return np.sort(bits << 32 | np.arange(len(keys))) & 2**32 - 1


@leaf
def find_set(parent: Ints, member: int) -> int:
    """The member that stands for a set of a union-find forest. It halves the path there."""
    while parent[member] != member:
        parent[member] = parent[parent[member]]
        member = parent[member]
    return member


@kernel
def _acyclic(n: int, edges: Table, order: Ints) -> Table:
    """The edges, in that order, that close no cycle with earlier ones."""
    parent = np.arange(n)
    kept = np.empty((n, 2), np.int64)
    size = 0
    for edge in order:
        one = find_set(parent, edges[edge, TAIL])
        two = find_set(parent, edges[edge, HEAD])
        if one != two:
            parent[max(one, two)] = min(one, two)
            kept[size, TAIL], kept[size, HEAD], size = edges[edge, TAIL], edges[edge, HEAD], size + 1
    return kept[:size]
