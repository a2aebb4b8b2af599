"""Interval graphs of mean degree about ``degree``: uniform starts and exponential lengths."""

from bisect import bisect_right
from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, degree: int = 6) -> Shape:
    need(degree >= 1, "degree must be at least 1")
    starts = sorted(random.randrange(100 * n) for _ in range(n))
    finishes = [start + int(random.expovariate(1 / (50 * degree))) for start in starts]
    edges = [(u, v) for u in range(n) for v in range(u + 1, bisect_right(starts, finishes[u]))]
    return Shape(edges, intervals=list(zip(starts, finishes, strict=True)))
