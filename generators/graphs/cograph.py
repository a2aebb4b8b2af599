"""Cographs: two random halves, joined with probability ``join`` and otherwise left apart."""

from itertools import product
from random import Random

from ..shape import Edges, Shape, need_share


def build(n: int, random: Random, join: float = 0.4) -> Shape:
    need_share("join", join)
    edges: Edges = []
    stack = [range(n)]
    while stack:
        if len(vertices := stack.pop()) > 1:
            cut = random.randint(1, len(vertices) - 1)
            stack += (vertices[:cut], vertices[cut:])
            edges += product(stack[-2], stack[-1]) if random.random() < join else ()
    return Shape(edges)
