"""Random bipartite graphs with equal sides and mean degree about ``degree``."""

from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, degree: float = 3.0) -> Shape:
    need(0 <= degree < float("inf"), "degree must be at least 0")
    left = n // 2
    right = n - n // 2
    pairs = random.sample(range(left * right), min(int(degree * n / 2), left * right))
    return Shape([(pair // right, left + pair % right) for pair in pairs])
