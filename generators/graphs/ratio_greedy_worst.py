"""Bandyapadhyay's worst case for ``ratio-greedy``: stars whose centres have the best ratio and little profit.

It sets its own items. The ratio is 1 / (d * gain), however large ``gain`` is.
"""

from random import Random

from ..shape import Shape, need
from .mbf_worst import stars


def build(n: int, random: Random, d: int = 3, gain: int = 100) -> Shape:
    need(1 <= gain <= 10**6, "gain must be from 1 to 1,000,000")
    return stars(n, d, (1, 1), (gain, gain * max(d, 2)))
