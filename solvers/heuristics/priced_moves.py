"""What all local searches share: their random numbers, and the price of a move's weight.

The capacity is an augmented Lagrangian: a price that rises with the excess. So a search crosses it freely, and keeps
the best solution that fits.
"""

import numpy as np

from ...runtime.jit import leaf


@leaf
def next_random(random: np.uint64) -> np.uint64:
    """Knuth's linear congruential generator. Its high bits are the most random."""
    return random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)


@leaf
def squared_price_rise(price: float, stiffness: float, excess: int, weight: int) -> float:
    """What adding this weight costs a set that is ``excess`` over the capacity, times twice the stiffness."""
    before = max(price + stiffness * excess, 0.0)
    after = max(price + stiffness * (excess + weight), 0.0)
    return (after - before) * (after + before)
