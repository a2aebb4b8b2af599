"""Random graphs in which all vertices have the same degree."""

from random import Random

import networkx as nx

from ..shape import Shape, need


def build(n: int, random: Random, degree: int = 4) -> Shape:
    need(degree >= 0, "degree must be at least 0")
    degree = min(degree, n - 1)
    return Shape(list(nx.random_regular_graph(degree, n - n * degree % 2, random).edges) if degree > 0 else [])
