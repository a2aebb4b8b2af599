"""The cycle on n vertices."""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    return Shape([(vertex, (vertex + 1) % n) for vertex in range(n)])
