"""Interval graphs: check a given model, or find one by partition refinement on the maximal cliques.

The recognition is that of Habib, McConnell, Paul and Viennot (2000), in O(n + m).
"""

import numpy as np

from ..runtime.jit import Ints, Table, helper, kernel, leaf
from .chordal import CliqueTree, clique_tree
from .elimination import Elimination
from .graph import Graph


def is_model(graph: Graph, intervals: np.ndarray) -> bool:
    """Whether exactly the adjacent vertices have closed intervals that meet."""
    starts, finishes = intervals.T
    apart = int(np.searchsorted(np.sort(finishes), np.sort(starts)).sum())
    meeting = starts[graph.tails()] <= finishes[graph.neighbours]
    return graph.n * (graph.n - 1) // 2 - apart == graph.m and bool(meeting.all())


def interval_model(graph: Graph) -> Table | None:
    """Rows (first clique, last clique), or None if the graph is not an interval graph."""
    visits = _lexicographic_order(graph)
    elimination = Elimination.of(graph, visits[::-1].copy(), graph.m)
    if elimination is None or len(elimination.members) > graph.m:
        return None
    tree = clique_tree(elimination)
    holders = np.repeat(np.arange(len(tree.own)), np.diff(tree.starts))[np.argsort(tree.vertices, kind="stable")]
    bounds = np.append(0, np.cumsum(np.bincount(tree.vertices, minlength=graph.n)))
    # A clique is complete when the search visits its first vertex, the earliest to be eliminated.
    latest_first = np.argsort(-np.argsort(visits)[tree.vertices[tree.starts[:-1]]])
    places = _clique_places(tree, bounds, holders, latest_first)[holders]
    first, last = (extreme.reduceat(places, bounds[:-1]) for extreme in (np.minimum, np.maximum))
    return np.column_stack((first, last)) if np.array_equal(last - first + 1, np.diff(bounds)) else None


# An ordered partition is a table with these rows. START and END are by class, the others by element or place.
AT, PLACE, CLASS, START, END = range(5)
_FIRST_CLASS = 0


@helper
def _one_class(size: int, classes: int) -> Table:
    """The partition with all elements in its first class, and room for ``classes`` classes."""
    partition = np.zeros((5, max(size, classes) + 1), np.int64)
    for element in range(size):
        partition[AT, element] = partition[PLACE, element] = element
    partition[END, _FIRST_CLASS] = size
    return partition


@leaf
def _split_off(partition: Table, element: int, new: int, front: bool) -> None:
    """Move an element from its class into the class ``new``, which lies just before or after it."""
    old = partition[CLASS, element]
    place = partition[START, old] if front else partition[END, old] - 1
    if partition[START, new] == partition[END, new]:
        partition[START, new] = partition[END, new] = place + (not front)
    other = partition[AT, place]
    before = partition[PLACE, element]
    partition[AT, before], partition[PLACE, other] = other, before
    partition[AT, place], partition[PLACE, element], partition[CLASS, element] = element, place, new
    if front:
        partition[START, old] = partition[END, new] = place + 1
    else:
        partition[END, old] = partition[START, new] = place


@kernel
def _lexicographic_order(graph: Graph) -> Ints:
    """The vertices as a lexicographic breadth-first search visits them."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    partition = _one_class(n, len(neighbours) // 2 + 1)
    split_at = np.full(partition.shape[1], -1)
    split_into = np.empty(partition.shape[1], np.int64)
    classes = 1
    for place in range(n):
        vertex = partition[AT, place]
        partition[START, partition[CLASS, vertex]] += 1
        for other in neighbours[offsets[vertex] : offsets[vertex + 1]]:
            if partition[PLACE, other] > place:
                old = partition[CLASS, other]
                if split_at[old] != place:
                    split_at[old], split_into[old], classes = place, classes, classes + 1
                _split_off(partition, other, split_into[old], True)
    return partition[AT, :n].copy()


@kernel
def _clique_places(tree: CliqueTree, bounds: Ints, holders: Ints, latest_first: Ints) -> Ints:
    """Order the cliques so that those of each vertex are consecutive, if that is possible.

    The cliques of vertex v are ``holders[bounds[v]:bounds[v + 1]]``.
    """
    starts, vertices, own, parent = tree
    count = len(own)
    n = len(bounds) - 1
    partition = _one_class(count, count + 2 * n + 1)
    child, sibling = np.full(count + 1, -1), np.empty(count, np.int64)  # the tree edges not yet cut
    for clique in range(count):
        sibling[clique], child[parent[clique]] = child[parent[clique]], clique
    cut = parent < 0
    inside = np.full(count, -1)
    pivots = np.empty(n, np.int64)
    queued = np.zeros(n, np.bool_)
    classes = 1
    waiting = 0
    head = 0
    for turn in range(count + n):
        if waiting:
            waiting -= 1
            group = holders[bounds[pivots[waiting]] : bounds[pivots[waiting] + 1]]
        elif head < count:
            group = latest_first[head : head + 1]
            head = head + 1
        else:
            break
        low = count
        high = -1
        for clique in group:
            low = min(low, partition[PLACE, clique])
            high = max(high, partition[PLACE, clique])
            inside[clique] = turn
        first = partition[CLASS, partition[AT, low]]
        last = partition[CLASS, partition[AT, high]]
        for clique in group:
            if partition[CLASS, clique] == first:
                _split_off(partition, clique, classes, False)
            elif partition[CLASS, clique] == last:
                _split_off(partition, clique, classes + 1, True)
        classes += 1 + (first != last)
        for clique in group:
            # Each tree edge goes by its lower clique: the children that are left, then the clique itself.
            edge = child[clique]
            child[clique] = -1
            while True:
                lower = edge if edge >= 0 else clique
                if not cut[lower] and inside[lower] != inside[parent[lower]]:
                    cut[lower] = True
                    for vertex in vertices[starts[lower] + own[lower] : starts[lower + 1]]:
                        if not queued[vertex]:
                            queued[vertex], pivots[waiting], waiting = True, vertex, waiting + 1
                if edge < 0:
                    break
                edge = sibling[lower]
                if not cut[lower]:
                    sibling[lower], child[clique] = child[clique], lower
    return partition[PLACE, :count].copy()
