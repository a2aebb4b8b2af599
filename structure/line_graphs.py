"""Recognise the line graph of a multigraph, and find that multigraph."""

from itertools import pairwise

import numpy as np

from ..runtime.jit import Table
from .graph import Graph

Around = dict[int, frozenset[int]]  # closed neighbourhoods


def root_ends(graph: Graph) -> Table | None:
    """Two ends for each vertex, such that two vertices are adjacent exactly if they share one; or None.

    Twins are parallel edges. Without them the root is simple, so each vertex lies in two cliques that share
    no other, and either gives the other (Krausz, 1943).
    """
    neighbours = graph.neighbours.tolist()
    firsts = dict[frozenset[int], int]()
    closed = [frozenset([v, *neighbours[a:b]]) for v, (a, b) in enumerate(pairwise(graph.offsets.tolist()))]
    stand_ins = [firsts.setdefault(own, vertex) for vertex, own in enumerate(closed)]
    kept = set(stand_ins)
    around = {vertex: closed[vertex] & kept for vertex in kept}
    ends = np.full((graph.n, 2), -1)
    points = 0
    for vertex in sorted(kept):
        if ends[vertex].min() >= 0:
            continue
        tries = (_cliques_from(around, first) for first in _first_cliques(around, vertex))
        if (cliques := next(filter(None, tries), None)) is None:
            return None
        for member, pair in cliques.items():
            ends[member] = [points + number for number in pair]
        points += 1 + max(map(max, cliques.values()))
    return ends[stand_ins]


def _first_cliques(around: Around, vertex: int) -> list[frozenset[int]]:
    """Of the vertices beside two that share an end, all share that end, but for one that closes a triangle."""
    shared = around[vertex] & around[other := min(around[vertex] - {vertex}, default=vertex)]
    odd = sorted(shared - {vertex, other}, key=lambda third: len(around[third] & shared))[:2]
    return [shared, *(shared - {third} for third in odd)]


def _cliques_from(around: Around, first: frozenset[int]) -> dict[int, list[int]] | None:
    """The numbers of the two cliques of each vertex of a component, if ``first`` can be one of them."""
    cliques = [first]
    places = {member: [0] for member in first}
    for number, clique in enumerate(cliques):
        for member in clique:
            if not clique <= around[member]:
                return None
            if len(places[member]) == 1:
                cliques.append(around[member] - clique | {member})
                for other in cliques[-1]:
                    places.setdefault(other, []).append(len(cliques) - 1)
            if len(places[member]) != 2 or number not in places[member]:
                return None
    sizes_agree = all(sum(len(cliques[i]) - 1 for i in own) == len(around[v]) - 1 for v, own in places.items())
    distinct = len({tuple(own) for own in places.values()}) == len(places)
    return places if sizes_agree and distinct and all(len(own) == 2 for own in places.values()) else None
