"""Uniformly random labelled trees, by Aldous's construction."""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    return Shape([(min(random.randrange(n), vertex - 1), vertex) for vertex in range(1, n)])
