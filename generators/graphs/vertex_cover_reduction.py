"""Dey, Kolay and Singh's Theorem 1: vertex cover on a cubic graph, as ``connected`` with degrees of at most 4.

Each vertex weighs 1 and hangs on a free path, and each edge is an item of profit 1 between its ends. The capacity is
the share ``cover`` of the vertices, and all the profit is reached exactly if a vertex cover of that size exists.
"""

from random import Random

from ..shape import Edges, Shape, need_share
from .cubic_planar import cubic_planar_edges


def build(n: int, random: Random, cover: float = 0.55) -> Shape:
    need_share("cover", cover)
    count = 2 * (n // 7)
    hooks = list(range(count, 2 * count))
    return covering(n, cubic_planar_edges(count, random), hooks, round(cover * count))


def covering(n: int, source: Edges, hooks: list[int], capacity: int) -> Shape:
    """Vertex v of the source hangs on the free vertex ``hooks[v]``. Vertices left over are free and alone."""
    count = len(hooks)
    first = max(hooks, default=-1) + 1
    edges = [*enumerate(hooks), *((hook, hook + 1) for hook in range(count, first - 1))]
    edges += [(end, item) for item, ends in enumerate(source, first) for end in ends]
    profits = [int(first <= vertex < first + len(source)) for vertex in range(n)]
    return Shape(edges, items=(profits, [int(vertex < count) for vertex in range(n)], capacity), problem="connected")
