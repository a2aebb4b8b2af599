"""Series-parallel graphs: each new vertex subdivides a random edge, or runs parallel to it."""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    edges = [(0, 1)] if n > 1 else []
    for vertex in range(2, n):
        place = random.randrange(len(edges))
        u, v = edges[place]
        edges += [(u, vertex), (v, vertex)]
        if random.random() < 0.5:
            edges[place] = edges.pop()
    return Shape(edges)
