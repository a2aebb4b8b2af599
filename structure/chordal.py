"""Chordal graphs: recognition with a chordless cycle as the witness, and clique trees."""

from typing import NamedTuple

import numpy as np

from ..runtime.jit import Ints, kernel
from .elimination import Elimination
from .graph import Graph, breadth_first
from .orders import cardinality_order


class CliqueTree(NamedTuple):
    """The maximal cliques, children before parents; a root's parent is -1.

    Clique c is ``vertices[starts[c]:starts[c + 1]]``. Its first ``own[c]`` vertices are in no clique
    above it, and the rest are its separator from its parent.
    """

    starts: Ints
    vertices: Ints
    own: Ints
    parent: Ints


def perfect_elimination(graph: Graph) -> Elimination | None:
    """An elimination without fill edges, which exists exactly if the graph is chordal."""
    found = Elimination.of(graph, cardinality_order(graph), graph.m)
    return found if found is not None and len(found.members) == graph.m else None


def chordless_cycle(graph: Graph) -> list[int]:
    """A chordless cycle of four or more vertices, in a graph that is not chordal."""
    order = cardinality_order(graph)
    steps = np.argsort(order)
    # The search's first vertex whose earlier neighbours are no clique lies on such a cycle among them.
    for vertex in order[::-1].tolist():
        later = sorted(
            (other for other in graph.around(vertex).tolist() if steps[other] > steps[vertex]), key=steps.item
        )
        if set(later[1:]) <= set(graph.around(later[0]).tolist() if len(later) > 1 else ()):
            continue
        outside = steps > steps[vertex]
        outside[later] = False
        for one in later:
            for two in sorted(set(later) - {one, *graph.around(one).tolist()}):
                allowed = outside.copy()
                allowed[[one, two]] = True
                search = breadth_first(graph, np.array([one]), allowed)
                if search.depth[two] > 0:
                    return [vertex, *search.path_to_root(two)]
    raise ValueError("the graph is chordal")


@kernel
def clique_tree(elimination: Elimination) -> CliqueTree:
    """The maximal cliques of a perfect elimination."""
    order, starts, members = elimination
    n = len(order)
    # A bag is not maximal if it equals a child's separator; it then joins that child's clique.
    lowest = np.arange(n)
    own = np.ones(n, np.int64)
    top = np.ones(n, np.bool_)
    for step in range(n):
        size = starts[step + 1] - starts[step]
        above = members[starts[step]] if size else step
        if size == starts[above + 1] - starts[above] + 1 and lowest[above] == above:
            lowest[above], own[above], top[step] = lowest[step], own[step] + 1, False
    tops = np.nonzero(top)[0]
    number = np.empty(n, np.int64)
    for clique in range(len(tops)):
        number[lowest[tops[clique]]] = clique
    bounds = np.zeros(len(tops) + 1, np.int64)
    vertices = np.empty(len(members) + n, np.int64)
    parent = np.full(len(tops), -1)
    owns = np.empty(len(tops), np.int64)
    for clique in range(len(tops)):
        step = tops[clique]
        low = lowest[tops[clique]]
        size = bounds[clique]
        vertices[size], owns[clique] = order[low], own[step]
        for slot in range(starts[low], starts[low + 1]):
            size += 1
            vertices[size] = order[members[slot]]
        bounds[clique + 1] = size + 1
        if starts[step + 1] > starts[step]:
            parent[clique] = number[lowest[members[starts[step]]]]
    return CliqueTree(bounds, vertices[: bounds[-1]], owns, parent)
