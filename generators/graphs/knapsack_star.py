"""Dey, Kolay and Singh's reduction of plain knapsack to ``connected``: items around a free centre."""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    return Shape([(0, vertex) for vertex in range(1, n)], free=list(range(min(n, 1))))
