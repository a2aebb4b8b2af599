"""Graphs with no induced star of more than ``d`` leaves: intersection graphs of random sets of d points."""

from random import Random

from ..shape import Shape, need
from .claw_free import line_graph


def build(n: int, random: Random, d: int = 3, degree: int = 8) -> Shape:
    need(d >= 1 and degree >= 1, "d and degree must be at least 1")
    return Shape(line_graph(n, d, degree, random))
