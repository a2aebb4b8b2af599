"""Dey, Kolay and Singh's reduction of plain knapsack to the path problems, of pathwidth 2 (Theorem 7).

A chain of 4-cycles, in each of which a path passes either an item or a free vertex.
"""

from random import Random

from ..shape import Shape


def build(n: int, random: Random) -> Shape:
    end = max(n - 1, 0) // 3 * 3
    edges = [(joint + side, joint + step) for joint in range(0, end, 3) for side in (1, 2) for step in (0, 3)]
    edges += [(vertex, vertex + 1) for vertex in range(end, n - 1)]
    free = [vertex for vertex in range(n) if vertex % 3 != 1 or vertex > end]
    return Shape(edges, terminals=(0, n - 1), unit_lengths=True, free=free)
