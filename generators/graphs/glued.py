"""Graphs glued along cliques from atoms of up to ``atom`` vertices.

``mixed`` has atoms of many kinds, and then modules substituted for a tenth of its vertices. The other kinds
are hole-free: ``diamond-free``, ``paraglider-free`` and ``co-chair-free`` (Pferschy and Schauer 2017, 3.3).
"""

from collections.abc import Callable
from itertools import combinations, product
from random import Random

import numpy as np

from ..shape import Edges, Shape, choose, grid_edges, need, substitute
from . import cograph, cycle, p5_free, weakly_chordal

Maker = Callable[[int, Random], Edges]


def build(n: int, random: Random, kind: str = "mixed", atom: int = 20) -> Shape:
    choose(kind, ("mixed", "diamond-free", "paraglider-free", "co-chair-free"))
    need(atom >= 6, "atom must be at least 6")
    if kind == "diamond-free":
        return Shape(_glue(n, random, _DIAMOND_FREE, atom, 1))
    if kind == "paraglider-free":  # a paraglider has no clique separator, so gluing makes none
        return Shape(_glue(n, random, [_multipartite, *map(_with_clique, _DIAMOND_FREE)], atom, 3))
    if kind == "co-chair-free":
        # Holes and co-chairs are connected and co-connected, so neither a union nor a join makes one.
        core = min(n // 2, atom)
        side = min(core // 3, 3)
        rest = _glue(n - core - side, random, _DIAMOND_FREE, atom, 1)
        joined = [*_co_line(core, random), *product(range(core), range(core, core + side))]
        return Shape(joined + [(u + core + side, v + core + side) for u, v in rest])
    sizes = [1] * (n - n // 5)
    hosts = random.sample(range(len(sizes)), (n + 9) // 10)
    for _ in range(n // 5):
        sizes[random.choice(hosts)] += 1
    ends = np.cumsum([0, *sizes]).tolist()
    groups = list(map(range, ends, ends[1:]))
    inner = [(group[u], group[v]) for group in groups for u, v in cograph.build(len(group), random).edges]
    return Shape(substitute(_glue(len(sizes), random, _MIXED, atom, 3), groups) + inner)


def _glue(n: int, random: Random, makers: list[Maker], largest: int, overlap: int) -> Edges:
    around: list[set[int]] = [set()] if n else []
    while len(around) < n:
        size = min(random.randint(4, largest), n - len(around) + 1)
        atom: list[set[int]] = [set() for _ in range(size)]
        for u, v in random.choice(makers)(size, random):
            atom[u].add(v)
            atom[v].add(u)
        shared = min(random.randint(1, overlap), size - 1)
        names = dict(zip(_some_clique(atom, shared, random), _some_clique(around, shared, random), strict=False))
        for vertex in range(size):
            if vertex not in names:
                names[vertex] = len(around)
                around.append(set())
        for vertex, others in enumerate(atom):
            around[names[vertex]].update(names[other] for other in others)
    return [(u, v) for u, others in enumerate(around) for v in sorted(others) if u < v]


def _some_clique(around: list[set[int]], most: int, random: Random) -> list[int]:
    clique = [random.randrange(len(around))]
    common = around[clique[0]] - set(clique)
    while common and len(clique) < most:
        clique.append(random.choice(sorted(common)))
        common = common & around[clique[-1]] - set(clique)
    return clique


def _multipartite(n: int, random: Random) -> Edges:
    parts = random.randint(2, 4)
    return [(u, v) for u, v in combinations(range(n), 2) if (u - v) % parts]


def _chain(n: int, random: Random) -> Edges:
    """Bipartite with nested neighbourhoods, so chordal bipartite."""
    half = (n + 1) // 2
    return [(u, v) for u in range(half) for v in range(half, max(n - u, half + 1)) if v < n]


def _with_clique(maker: Maker) -> Maker:
    return lambda n, random: maker(n - n // 4, random) + [(u, v) for v in range(n - n // 4, n) for u in range(v)]


def _co_line(n: int, random: Random) -> Edges:
    """The complement of the line graph of a long cycle with trees hanging from it."""
    ring = min(n, max(7, n // 2))
    links = [{i, (i + 1) % ring if ring >= 7 else -i - 1} for i in range(ring)]
    links += [{i, random.randrange(i)} for i in range(ring, n)]
    return [(u, v) for u, v in combinations(range(n), 2) if not links[u] & links[v]]


_DIAMOND_FREE: list[Maker] = [
    lambda n, _: list(combinations(range(n), 2)),
    lambda n, _: p5_free.matched_cliques(n),
    lambda n, _: grid_edges(n, 2),
    _chain,
]
_MIXED: list[Maker] = [
    *_DIAMOND_FREE[1:],
    _multipartite,
    _co_line,
    *(lambda n, random, kind=kind: kind.build(n, random).edges for kind in (cycle, weakly_chordal, p5_free)),
]
