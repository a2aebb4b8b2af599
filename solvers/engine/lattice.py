"""A bound from the lattice that the leaves' (weight, profit) pairs generate, in which every solution lies.

If all items are multiples of a few, that lattice is sparse and has no point near the Lagrangian bound.
Lists are at their longest on just such instances, since so much ties.
"""

import math

from .bounds import Relaxation
from .knapsack import Knapsack
from .passes import PROFIT, WEIGHT

_MOST_LINES = 4096


def lattice_bound(knapsack: Knapsack, relaxed: Relaxation) -> int:
    """The most profit at a point of the lattice that fits the capacity and scores no more than the best set."""
    rates, best = relaxed.rates, int(relaxed.inside[knapsack.circuit.root])
    # The lattice in (score, weight) has the basis (drop, shift) and (0, period).
    drop = shift = period = 0
    for weight, profit in zip(knapsack.numbers[:, WEIGHT].tolist(), knapsack.numbers[:, PROFIT].tolist(), strict=True):
        score = rates.profit * profit - rates.weight * weight
        while score:
            times = drop // score
            drop, shift, score, weight = score, weight, drop - times * score, shift - times * weight
        period = math.gcd(period, weight)
        shift = shift % period if period else shift
        if abs(drop) * period == rates.profit:  # it holds every whole weight and profit
            return relaxed.bound
    if not drop or not period:
        return relaxed.bound
    drop, shift = (drop, shift) if drop > 0 else (-drop, -shift)
    # Each line of equal score loses its distance from the best, and the capacity that its points leave unused.
    loss, unused = _MOST_LINES * drop, knapsack.capacity - best // drop * shift
    for line in range(_MOST_LINES):
        if line * drop >= loss:
            break
        loss = min(loss, line * drop + rates.weight * ((unused + line * shift) % period))
    return (knapsack.gap(rates, relaxed.inside, 0) - loss) // rates.profit
