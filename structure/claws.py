"""The claw number d: the most leaves of an induced star. A graph is claw-free if d is at most 2."""

from typing import NamedTuple

import numpy as np

from ..runtime.jit import Ints, kernel
from .bitsets import members, neighbour_sets
from .graph import Graph

_BRANCHES = 200_000
_LARGEST_NEIGHBOURHOOD = 5000


class Claw(NamedTuple):
    """An induced star, centre first, and a proven bound on d that is exact if it equals the leaves."""

    star: list[int]
    bound: int


def largest_claw(graph: Graph) -> Claw:
    """Finding d is NP-hard, so past a fixed effort the bound comes from clique covers."""
    covers = _cover_sizes(graph)
    star: list[int] = []
    effort = _BRANCHES
    for centre in np.argsort(-covers, kind="stable").tolist():
        if covers[centre] < max(len(star), 1):
            break
        around = graph.around(centre)
        if len(around) == covers[centre] and graph.induced(around).m == 0:
            return Claw([centre, *around.tolist()], len(around))
        if len(around) > _LARGEST_NEIGHBOURHOOD:
            return Claw(star, int(covers[centre]))
        found, effort = _independent_set(neighbour_sets(graph.induced(around)), effort - graph.n // 1000)
        if found.bit_count() >= len(star):
            star = [centre, *around[list(members(found))].tolist()]
        if effort <= 0:
            return Claw(star, int(covers[centre]))
    return Claw(star, max(len(star) - 1, 0))


def _independent_set(around: list[int], effort: int) -> tuple[int, int]:
    best = 0
    stack = [(0, (1 << len(around)) - 1)]
    while stack and effort > 0:
        taken, free = stack.pop()
        best = max(best, taken, key=int.bit_count)
        if taken.bit_count() + free.bit_count() > best.bit_count():
            effort -= 1 + free.bit_count() // 8
            # Some largest set holds the vertex of least degree or one of its neighbours.
            pivot = min(members(free), key=lambda vertex: (around[vertex] & free).bit_count())
            branches = []
            for vertex in (pivot, *members(around[pivot] & free)):
                free ^= 1 << vertex
                branches.append((taken | 1 << vertex, free & ~around[vertex]))
            stack += reversed(branches)
    return best, effort


@kernel
def _cover_sizes(graph: Graph) -> Ints:
    """The number of cliques in a greedy cover of each neighbourhood."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    covers = np.zeros(n, np.int64)
    owner = np.full(n, -1)
    clique = np.zeros(n, np.int64)
    sizes = np.zeros(n, np.int64)
    hits = np.zeros(n, np.int64)
    for centre in range(n):
        degree = offsets[centre + 1] - offsets[centre]
        for vertex in neighbours[offsets[centre] : offsets[centre + 1]]:
            around = neighbours[offsets[vertex] : offsets[vertex + 1]]
            home = covers[centre]
            if len(around) <= 64 * degree:  # scanning a hub from each of its leaves would be quadratic
                for other in around:
                    if owner[other] == centre:
                        hits[clique[other]] += 1
                        if hits[clique[other]] == sizes[clique[other]]:
                            home = min(home, clique[other])
                for other in around:
                    hits[clique[other]] = 0
            if home == covers[centre]:
                covers[centre] = home + 1
                sizes[home] = 0
            owner[vertex] = centre
            clique[vertex] = home
            sizes[home] += 1
    return covers
