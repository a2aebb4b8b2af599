"""Claw-free graphs: the ``line`` graph of a random graph, or the ``circular`` graph of equal arcs on a circle."""

from itertools import combinations
from random import Random

from ..shape import Edges, Shape, choose, need


def build(n: int, random: Random, kind: str = "line", degree: int = 6) -> Shape:
    choose(kind, ("line", "circular"))
    need(degree >= 1, "degree must be at least 1")
    return Shape(line_graph(n, 2, degree, random) if kind == "line" else _circular(n, degree, random))


def line_graph(n: int, rank: int, degree: int, random: Random) -> Edges:
    """Items are random sets of ``rank`` points and conflict if they meet, so no star has more leaves."""
    holders: list[list[int]] = [[] for _ in range(max(n * rank * rank // degree, rank + 1))]
    for vertex in range(n):
        for point in random.sample(range(len(holders)), rank):
            holders[point].append(vertex)
    return [pair for vertices in holders for pair in combinations(vertices, 2)]


def _circular(n: int, degree: int, random: Random) -> Edges:
    places = [(vertex + 2 * random.random()) % n for vertex in range(n)]
    edges = []
    for u in range(n):
        for v in ((u + step) % n for step in range(1, min(degree // 2 + 4, n))):
            if min((places[v] - places[u]) % n, (places[u] - places[v]) % n) <= (degree + 1) / 2:
                edges.append((u, v))
    return edges
