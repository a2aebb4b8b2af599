"""When the walks of local search for ``conflict`` and ``forcing`` make a move.

A move is made if it loses less than a random threshold.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Floats, Table, leaf
from ..task.columns import PROFIT, WEIGHT
from .priced_moves import squared_price_rise

# Quantiles of the exponential distribution.
QUANTILES = -np.log((np.arange(4096) + 0.5) / 4096)


class Aim(NamedTuple):
    capacity: int
    record: int  # the profit to beat
    bound: int  # the profit at which to stop
    iterations: int
    seed: int


class Pricing(NamedTuple):
    price: float
    gain: float  # the running mean of a chosen item's priced profit
    size: float  # and of its weight
    least_gain: float
    least_size: float
    threshold: float = 0.0
    stiffness: float = 0.0  # the price rises by this much for each unit over the capacity


@leaf
def first_pricing(items: Table, capacity: int, profit: int, weight: int, count: int) -> Pricing:
    """For a set of so many items with these totals."""
    all_profit = all_weight = 0
    for item in range(len(items)):
        all_profit = all_profit + items[item, PROFIT]
        all_weight = all_weight + items[item, WEIGHT]
    mean_profit = max(abs(all_profit) / len(items), 1e-3)
    mean_weight = max(abs(all_weight) / len(items), 1.0)
    price = mean_profit / mean_weight if capacity < 0 else 0.0  # with negative numbers, only a price draws items in
    gain = abs(profit) / count if count else mean_profit
    size = abs(weight) / count if weight else mean_weight
    return Pricing(price, gain, size, 1e-3 * mean_profit, 1e-3 * mean_weight, 0.0, 0.0)


@leaf
def next_pricing(
    pricing: Pricing, capacity: int, profit: int, weight: int, count: int, warmth: float, stiff: float
) -> Pricing:
    """After a sweep. The next one's threshold is the share ``warmth`` of a chosen item's gain, and a mean
    item over the capacity raises its own price by ``stiff`` thresholds."""
    price, gain, size, least_gain, least_size, _, stiffness = pricing
    price = max(price + 0.3 * stiffness * (weight - capacity), 0.0)
    if count:
        gain += 0.1 * ((profit - price * weight) / count - gain)
        size += 0.1 * (max(abs(weight) / count, least_size) - size)
    threshold = max(gain, least_gain) * warmth
    return Pricing(price, gain, size, least_gain, least_size, threshold, stiff * threshold / (size * size))


@leaf
def accepts(pricing: Pricing, excess: int, profit: int, weight: int, quantiles: Floats, random: np.uint64) -> bool:
    """Whether to add this profit and weight to a set that is over the capacity by ``excess``."""
    slack = pricing.threshold * quantiles[(random >> np.uint64(20)) & np.uint64(len(quantiles) - 1)]
    return 2 * pricing.stiffness * (profit + slack) >= squared_price_rise(
        pricing.price, pricing.stiffness, excess, weight
    )
