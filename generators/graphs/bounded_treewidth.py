"""Partial k-trees: a random k-tree that keeps each edge with probability ``keep``, and stays connected."""

from random import Random

from ..shape import Shape, need, need_share


def build(n: int, random: Random, k: int = 4, keep: float = 0.7) -> Shape:
    need(k >= 1, "k must be at least 1")
    need_share("keep", keep)
    edges = []
    cliques = [list(range(min(n, k + 1)))]
    for vertex in range(1, n):
        base = list(range(vertex)) if vertex <= k else random.sample(random.choice(cliques), k)
        edges += [(other, vertex) for other in base if other == base[0] or random.random() < keep]
        if vertex > k:
            cliques.append([*base, vertex])
    return Shape(edges)
