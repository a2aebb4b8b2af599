"""Decomposition by clique separators, from a minimal triangulation (Berry, Pogorelcnik and Simonet 2010)."""

from typing import NamedTuple

import numpy as np

from ..runtime.budget import Budget
from ..runtime.jit import BitRows, Ints, Mask, kernel, stopped
from .bitsets import bit, members, neighbour_sets, to_sets
from .graph import Graph


class Atom(NamedTuple):
    """An atom is ``own`` and ``separator`` together. The separator is a clique, within a later atom."""

    own: int
    separator: int


def atoms(graph: Graph, budget: Budget) -> list[Atom]:
    """Of a connected graph. The last has no separator."""
    order, generates, later = _minimal_triangulation(graph, budget.flag)
    budget.check()
    around = neighbour_sets(graph)
    separators = to_sets(later)
    rest = (1 << graph.n) - 1
    found = []
    for vertex in order[generates[order]].tolist():
        separator = separators[vertex]
        if all(separator & ~around[member] == 1 << member for member in members(separator)):
            own = frontier = 1 << vertex
            while frontier:
                reached = 0
                for member in members(frontier):
                    reached |= around[member]
                frontier = reached & rest & ~separator & ~own
                own |= frontier
            found.append(Atom(own, separator))
            rest ^= own
    return [*found, Atom(rest, 0)]


@kernel
def _minimal_triangulation(graph: Graph, flag: Ints) -> tuple[Ints, Mask, BitRows]:
    """MCS-M: an elimination order, the vertices whose later neighbours are a minimal separator, and those."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    order = np.zeros(n, np.int64)
    generates = np.zeros(n, np.bool_)
    later = np.zeros((n, (n + 63) // 64), np.uint64)
    label = np.zeros(n, np.int64)
    reached = np.full(n, -1)
    heads = np.full(n + 1, -1)
    after = np.empty(n, np.int64)
    previous = -1
    for step in range(n - 1, -1, -1):
        if stopped(flag):
            break
        start = order[step] = int(np.argmax(label))
        generates[start], previous, label[start] = label[start] <= previous, label[start], -1
        # A vertex gains a label if a path reaches it through lower labels only; search by highest label passed.
        vertex = start
        level = -1
        while vertex >= 0:
            for other in neighbours[offsets[vertex] : offsets[vertex + 1]]:
                if label[other] >= 0 and reached[other] != step:
                    reached[other], bucket = step, max(label[other], level)
                    after[other], heads[bucket] = heads[bucket], other
                    if label[other] > level:
                        label[other] += 1
                        later[other, start >> 6] |= bit(start)
            level = max(level, 0)
            while level < previous and heads[level] < 0:
                level += 1
            vertex = heads[level]
            heads[level] = after[vertex] if vertex >= 0 else -1
    return order, generates, later
