"""A worst case for ``baker``: a path with a leaf at every vertex, in which only the leaves have profit, and all fit.

Every layer then holds a like share of the optimum, so each shift loses about 1 / (k + 1) of it.
"""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    spine = (n + 1) // 2
    edges = [(v, v + 1) for v in range(spine - 1)] + [(v - spine, v) for v in range(spine, n)]
    return Shape(edges, items=([int(v >= spine) for v in range(n)], [1] * n, n))
