"""Maximal induced forests, subgraphs of bounded degree and matchings, each taken greedily in a given order."""

import numpy as np

from ..problems.edges import HEAD, TAIL
from ..runtime.jit import Ints, Mask, Table, kernel
from .graph import Graph
from .steiner import find_set


@kernel
def greedy_forest(graph: Graph, order: Ints) -> Mask:
    """Take each vertex of ``order`` whose taken neighbours all lie in different trees."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    taken = np.zeros(n, np.bool_)
    leaders = np.arange(n)
    met = np.full(n, -1)
    for vertex in order:
        around = neighbours[offsets[vertex] : offsets[vertex + 1]]
        closes = False
        for other in around:
            if taken[other]:
                tree = find_set(leaders, other)
                closes = closes or met[tree] == vertex
                met[tree] = vertex
        for other in around:
            if taken[other] and not closes:
                leaders[find_set(leaders, other)] = vertex
        taken[vertex] = not closes
    return taken


@kernel
def greedy_bounded_degree(graph: Graph, order: Ints, most: int) -> Mask:
    """Take each vertex of ``order`` that leaves no taken vertex with more than ``most`` taken neighbours."""
    offsets, neighbours = graph
    taken = np.zeros(len(offsets) - 1, np.bool_)
    degrees = np.zeros(len(offsets) - 1, np.int64)
    for vertex in order:
        around = neighbours[offsets[vertex] : offsets[vertex + 1]]
        fits = degrees[vertex] <= most
        for other in around:
            fits = fits and not (taken[other] and degrees[other] == most)
        for other in around:
            degrees[other] += fits
        taken[vertex] = fits
    return taken


@kernel
def greedy_matching(n: int, ends: Table, order: Ints) -> Mask:
    """Take each edge of ``order`` whose ends, of n vertices, are both still free."""
    taken = np.zeros(len(ends), np.bool_)
    matched = np.zeros(n, np.bool_)
    for edge in order:
        if not matched[ends[edge, TAIL]] and not matched[ends[edge, HEAD]]:
            taken[edge] = matched[ends[edge, TAIL]] = matched[ends[edge, HEAD]] = True
    return taken
