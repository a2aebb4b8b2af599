"""The averages and intervals of the tables. All are seeded, so a table is a function of its runs."""

import numpy as np
from numpy.typing import ArrayLike

SHIFT_SECONDS = 0.01
_RESAMPLES, _BLOCK = 1000, 100


def shifted_geometric_mean(values: ArrayLike, shift: float = SHIFT_SECONDS) -> float:
    values = np.asarray(values, float)
    values = values[~np.isnan(values)]
    return float(np.exp(np.log(values + shift).mean()) - shift) if len(values) else np.nan


def mean_interval(values: ArrayLike) -> tuple[float, float, float]:
    """The mean and its 95% percentile bootstrap interval."""
    values, random = np.sort(np.asarray(values, float)), np.random.default_rng(0)
    blocks = (random.choice(values, (_BLOCK, len(values))) for _ in range(_RESAMPLES // _BLOCK))
    means = np.concatenate([block.mean(axis=1) for block in blocks])
    low, high = np.quantile(means, (0.025, 0.975))
    return float(values.mean()), float(low), float(high)


def fitted_exponent(sizes: ArrayLike, seconds: ArrayLike) -> float:
    """The least-squares slope of log time against log size."""
    return float(np.polyfit(np.log(sizes), np.log(np.maximum(seconds, 1e-6)), 1)[0])
