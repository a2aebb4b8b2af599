"""Dey, Kolay and Singh's Theorem 5: partial vertex cover on a random graph of mean degree ``degree``, as ``connected``.

As for Theorem 1, but all vertices hang on one free vertex. The optimum is the most edges that ``k`` vertices cover.
"""

import math
from random import Random

from ..shape import Shape, need
from .vertex_cover_reduction import covering


def build(n: int, random: Random, k: int = 3, degree: float = 4.0) -> Shape:
    need(k >= 1 and 0 <= degree < math.inf, "k must be at least 1, and degree at least 0")
    count = int(max(n - 1, 0) / (1 + degree / 2))
    pairs = random.sample(range(math.comb(count, 2)), min(max(n - 1 - count, 0), math.comb(count, 2)))
    highs = [(1 + math.isqrt(1 + 8 * pair)) // 2 for pair in pairs]
    source = [(pair - math.comb(high, 2), high) for pair, high in zip(pairs, highs, strict=True)]
    return covering(n, source, [count] * count, k)
