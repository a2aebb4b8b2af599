"""Pferschy and Schauer 2009, Theorem 7: an independent set of an exact weight in a bipartite graph of degree up to 3.

Profits equal weights, which are from 1 to ``most``. So the optimum equals the capacity exactly if such a set exists.
The capacity is the share ``target`` of the heavier side's weight.
"""

from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, most: int = 1000, target: float = 1.05) -> Shape:
    need(1 <= most <= 10**9 and 0 <= target <= 2, "most must be from 1 to 10^9, and target from 0 to 2")
    left, right = range(n // 2), range(n // 2, n)
    edges = [pair for _ in range(3) for pair in zip(left, random.sample(right, len(left)), strict=True)]
    weights = [random.randint(1, most) for _ in range(n)]
    heavier = max(sum(weights[: len(left)]), sum(weights[len(left) :]))
    return Shape(edges, items=(weights, weights, int(target * heavier)))
