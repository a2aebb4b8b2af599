"""Chordal graphs: a random tree of cliques of up to ``clique`` vertices, each sharing some with its parent."""

from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, clique: int = 8) -> Shape:
    need(clique >= 2, "clique must be at least 2")
    edges = []
    cliques = [[0]]
    vertex = 1
    while vertex < n:
        parent = random.choice(cliques)
        size = random.randint(max(clique // 2, 2), clique)
        members = random.sample(parent, random.randint(1, min(len(parent), size - 1)))
        while len(members) < size and vertex < n:
            edges += [(other, vertex) for other in members]
            members.append(vertex)
            vertex += 1
        cliques.append(members)
    return Shape(edges)
