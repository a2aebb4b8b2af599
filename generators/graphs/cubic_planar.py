"""Planar graphs in which every vertex has three neighbours, where ``conflict`` is strongly NP-hard.

From a tetrahedron, two edges of a random face are split and their new vertices joined, again and again. If n is odd,
one vertex stays alone.
"""

from random import Random

from ..shape import Edges, Shape


def build(n: int, random: Random) -> Shape:
    return Shape(cubic_planar_edges(n, random))


def cubic_planar_edges(n: int, random: Random) -> Edges:
    if n < 4:
        return []
    around = [[1, 2, 3], [0, 3, 2], [0, 1, 3], [0, 2, 1]]  # clockwise
    while len(around) + 2 <= n:
        start = random.randrange(len(around))
        face = [(start, random.choice(around[start]))]
        while True:
            tail, head = face[-1]
            if (arc := (head, around[head][(around[head].index(tail) + 1) % 3])) == face[0]:
                break
            face.append(arc)
        middles = len(around), len(around) + 1
        for (tail, head), middle, across in zip(random.sample(face, 2), middles, middles[::-1], strict=True):
            around[tail][around[tail].index(head)] = around[head][around[head].index(tail)] = middle
            around.append([tail, across, head])
    return [(u, v) for u, others in enumerate(around) for v in others if u < v]
