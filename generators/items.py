"""Item families. All but ``unit`` follow Pisinger, "Where are the hard knapsack problems?" (2005)."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

# From a random generator, n and the coefficient range R to (profits, weights).
Family = Callable[[Generator, int, int], tuple[np.ndarray, np.ndarray]]


def _by_weight(profit: Callable[[Generator, np.ndarray, int], np.ndarray]) -> Family:
    def draw(random: Generator, n: int, top: int) -> tuple[np.ndarray, np.ndarray]:
        weights = random.integers(1, top + 1, n)
        return profit(random, weights, top), weights

    return draw


def _near(random: Generator, centres: np.ndarray, radius: int) -> np.ndarray:
    return random.integers(np.maximum(centres - radius, 1), centres + radius + 1)


FAMILIES: dict[str, Family] = {
    "uncorrelated": _by_weight(lambda random, weights, top: random.integers(1, top + 1, len(weights))),
    "weak": _by_weight(lambda random, weights, top: _near(random, weights, top // 10)),
    "strong": _by_weight(lambda _, weights, top: weights + top // 10),
    "subset-sum": _by_weight(lambda _, weights, top: weights.copy()),
    "unit": _by_weight(lambda _, weights, top: np.ones_like(weights)),
}
