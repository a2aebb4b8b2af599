"""A worst case for ``lagrangian`` without ``epsilon``: it gets little more than half the optimum.

There are no edges. One item has the best ratio and just over half the capacity. Any two of the others fill it exactly.
"""

from random import Random

from ..shape import Shape

_HALF = 1000


def build(n: int, random: Random) -> Shape:
    profits = [_HALF + 2] + [_HALF] * n
    weights = [_HALF + 1] + [_HALF] * n
    return Shape([], items=(profits[:n], weights[:n], 2 * _HALF))
