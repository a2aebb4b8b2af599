"""Bandyapadhyay's worst case for ``mbf``: stars with ``d`` leaves, whose centres are the lightest items.

It sets its own items. The ratio is 1/d if d + 1 divides n; vertices left over are too heavy to choose.
"""

from random import Random

from ..shape import Shape, need


def build(n: int, random: Random, d: int = 3) -> Shape:
    return stars(n, d, (1, 1), (1, 2))


def stars(n: int, d: int, centre: tuple[int, int], leaf: tuple[int, int]) -> Shape:
    """Stars with these (profit, weight) items, and room for exactly all the leaves."""
    need(d >= 1, "d must be at least 1")
    count = n // (d + 1)
    capacity = count * d * leaf[1]
    items = ([centre] + [leaf] * min(d, n)) * count + [(1, capacity + 1)] * (n % (d + 1))
    edges = [(star * (d + 1), star * (d + 1) + step) for star in range(count) for step in range(1, d + 1)]
    return Shape(edges, items=([item[0] for item in items], [item[1] for item in items], capacity))
