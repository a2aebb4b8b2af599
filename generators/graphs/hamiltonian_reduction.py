"""Dey, Kolay and Singh's Theorem 6: a Hamiltonian path in a cubic planar graph, as ``path``.

Every item has profit 1 and no weight, so the optimum is the most vertices of a path between the two terminals.
"""

from random import Random

from ..shape import Shape
from .cubic_planar import cubic_planar_edges


def build(n: int, random: Random) -> Shape:
    source, target = random.sample(range(n - n % 2), 2) if n >= 4 else (0, 0)
    items = ([1] * n, [0] * n, 0)
    return Shape(cubic_planar_edges(n, random), terminals=(source, target), items=items, problem="path")
