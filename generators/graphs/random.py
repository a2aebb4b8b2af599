"""Graphs with no structure: a share ``density`` of all pairs are edges."""

import math
from random import Random

from ..shape import Shape, need_share


def build(n: int, random: Random, density: float = 0.1) -> Shape:
    need_share("density", density)
    pairs = random.sample(range(math.comb(n, 2)), round(density * math.comb(n, 2)))
    larger = [(1 + math.isqrt(1 + 8 * pair)) // 2 for pair in pairs]
    return Shape([(pair - math.comb(v, 2), v) for pair, v in zip(pairs, larger, strict=True)])
