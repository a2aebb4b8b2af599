"""Hard cases for profit scaling at ``epsilon``, without edges.

For the ``value``: one rich item, and many that fit beside it but whose profits round down to nothing. For the profit
``left-out`` under ``forcing``: one rich item must go, and half of the others, whose profits all round up to one
unit. Those with the most profit are a little heavier, so they are the ones to go.

The kinds ``tight-value`` and ``tight-left-out`` come within 3/n of the guarantee. In the first, the small items are
together almost epsilon of the optimum. In the second, many items of almost no profit each round up to one unit, so a
single item of one unit less than their number goes in their place.
"""

import math
from random import Random

from ..shape import Shape, choose, need

_SMALL = 1000


def build(n: int, random: Random, epsilon: float = 0.5, kind: str = "value") -> Shape:
    need(1e-3 <= epsilon < 1, "epsilon must be from 0.001 to below 1")
    choose(kind, ("value", "left-out", "tight-value", "tight-left-out"))
    if kind == "tight-value":
        optimum = math.ceil((_SMALL + 1) * n / epsilon)
        return Shape([], items=(([optimum - _SMALL * (n - 1)] + [_SMALL] * n)[:n], [1] * n, n))
    if kind == "tight-left-out":
        need(n >= 4, "n must be at least 4")
        rich = math.ceil(_SMALL * n / epsilon)
        tiny = n - 2
        profits = [rich, _SMALL * (tiny - 1), *[1] * tiny]
        return Shape([], items=(profits, [2 * n, tiny, *[1] * tiny], tiny), problem="forcing")
    rich = int((_SMALL + 1) * n / epsilon) + 1
    if kind == "value":
        return Shape([], items=(([rich] + [_SMALL] * n)[:n], [1] * n, n))
    profits = [rich, *(_SMALL if vertex % 2 else 1 for vertex in range(1, n))][:n]
    weights = [2 * n * n, *(n + vertex % 2 for vertex in range(1, n))][:n]
    return Shape([], items=(profits, weights, max(sum(weights[1:]) - n * ((n - 1) // 2), 0)), problem="forcing")
