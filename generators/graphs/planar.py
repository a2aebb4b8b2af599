"""Planar graphs: a ``delaunay`` triangulation of random points, one ``thinned`` at random, or a ``grid``."""

import math
from itertools import combinations
from random import Random

from ..shape import Shape, choose, grid_edges, need_share


def build(n: int, random: Random, kind: str = "delaunay", keep: float = 0.7) -> Shape:
    choose(kind, ("delaunay", "thinned", "grid"))
    need_share("keep", keep)
    if kind == "grid":
        return Shape(grid_edges(n, max(math.isqrt(n), 1)), terminals=(0, n - 1), unit_lengths=True)
    from scipy.spatial import Delaunay

    points = [(random.random(), random.random()) for _ in range(n)]
    faces = Delaunay(points).simplices.tolist() if n > 3 else [list(range(n))]
    edges = sorted({pair for face in faces for pair in combinations(sorted(face), 2)})
    return Shape([edge for edge in edges if kind == "delaunay" or random.random() < keep])
