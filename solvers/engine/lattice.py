"""A bound from the lattice that the leaves' (weight, profit) pairs generate, in which every solution lies.

If all items are multiples of a few, that lattice is sparse and has no point near the Lagrangian bound.
Lists are at their longest on just such instances, since so much ties.
"""

import math

from ..task.columns import WEIGHT
from .bounds import Relaxation
from .circuit import growing
from .knapsack import Knapsack

_FIRST_LEAVES = 16
_MOST_LINES = 4096


def lattice_bound(knapsack: Knapsack, relaxed: Relaxation, bound: int) -> int:
    """Lower ``bound`` to the most profit at a point that fits the capacity and scores no more than the best set."""
    rates = relaxed.rates
    scores = relaxed.inside
    weights = knapsack.numbers[:, WEIGHT]
    # The lattice in (score, weight) has the basis (drop, shift) and (0, period).
    drop = shift = period = start = 0
    lowered = bound
    for end in growing(_FIRST_LEAVES, len(weights)):
        for score, weight in zip(scores[start:end].tolist(), weights[start:end].tolist(), strict=True):
            while score:
                times = drop // score
                drop, shift, score, weight = score, weight, drop - times * score, shift - times * weight
            period = math.gcd(period, weight)
            shift = shift % period if period else shift
        start = end
        if drop and period:
            drop, shift = (drop, shift) if drop > 0 else (-drop, -shift)
            # More leaves only add points, so a lattice that is dense already ends the search.
            holds_every_pair = drop * period == rates.profit
            lowered = bound if holds_every_pair else _best_point(knapsack, relaxed, drop, shift, period)
            if lowered >= bound:
                return bound
    return lowered


def _best_point(knapsack: Knapsack, relaxed: Relaxation, drop: int, shift: int, period: int) -> int:
    """Each line of equal score loses its distance from the best, and the capacity that its points leave unused."""
    rates = relaxed.rates
    best = int(relaxed.inside[knapsack.circuit.root])
    loss = _MOST_LINES * drop
    unused = knapsack.capacity - best // drop * shift
    for line in range(_MOST_LINES):
        if line * drop >= loss:
            break
        loss = min(loss, line * drop + rates.weight * ((unused + line * shift) % period))
    return (knapsack.gap(rates, relaxed.inside, 0) - loss) // rates.profit
