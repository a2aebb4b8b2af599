"""Recognition of forests and cycles."""

import numpy as np

from .graph import Graph, Search, breadth_first


def is_forest(graph: Graph, search: Search) -> bool:
    """``search`` must cover the whole graph."""
    return graph.m == int(np.count_nonzero(search.parent >= 0))


def some_cycle(graph: Graph, search: Search) -> list[int]:
    """The cycle that an edge outside the search closes, in a graph that is no forest."""
    tails = graph.tails()
    heads = graph.neighbours
    edge = np.flatnonzero((search.parent[tails] != heads) & (search.parent[heads] != tails))[0]
    one = search.path_to_root(int(tails[edge]))
    two = search.path_to_root(int(heads[edge]))
    while len(one) > 1 and len(two) > 1 and one[-2] == two[-2]:
        one.pop()
        two.pop()
    return one + two[-2::-1]


def is_cycle(graph: Graph) -> bool:
    two_regular = graph.n >= 3 and bool((graph.degrees() == 2).all())
    return two_regular and len(breadth_first(graph, np.zeros(1, np.int64)).order) == graph.n
