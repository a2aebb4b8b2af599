"""Graphs with a few vertices of high degree, by the preferential attachment of Barabasi and Albert (1999)."""

from itertools import combinations
from random import Random

import networkx as nx

from ..shape import Shape, need


def build(n: int, random: Random, links: int = 2) -> Shape:
    need(links >= 1, "links must be at least 1")
    if n <= links:
        return Shape(list(combinations(range(n), 2)))
    return Shape(list(nx.barabasi_albert_graph(n, links, random).edges))
