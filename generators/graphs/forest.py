"""Forests: a uniformly random tree that keeps each edge with probability ``keep``."""

from random import Random

from ..shape import Shape, need_share
from . import tree


def build(n: int, random: Random, keep: float = 0.9) -> Shape:
    need_share("keep", keep)
    return Shape([edge for edge in tree.build(n, random).edges if random.random() < keep])
