"""The averages and intervals of the tables. All are seeded, so a table is a function of its runs."""

import numpy as np
from numpy.typing import ArrayLike

SHIFT_SECONDS = 0.01
_NOISE_SECONDS = 0.01  # below this, the costs that every solve has decide
_RESAMPLES = 1000
_BLOCK = 100


def shifted_geometric_mean(values: ArrayLike, shift: float = SHIFT_SECONDS) -> float:
    values = np.asarray(values, float)
    values = values[~np.isnan(values)]
    return float(np.exp(np.log(values + shift).mean()) - shift) if len(values) else np.nan


def mean_interval(values: ArrayLike) -> tuple[float, float, float]:
    """The mean and its 95% percentile bootstrap interval."""
    values = np.sort(np.asarray(values, float))
    low, high = mean_band(values[:, None])
    return float(values.mean()), float(low[0]), float(high[0])


def mean_band(rows: np.ndarray) -> np.ndarray:
    """For a curve with a row for each instance: the ends of that interval at each of its points."""
    random = np.random.default_rng(0)
    chances = np.full(len(rows), 1 / len(rows))
    blocks = (random.multinomial(len(rows), chances, _BLOCK) for _ in range(_RESAMPLES // _BLOCK))
    return np.quantile(np.concatenate([block @ rows for block in blocks]) / len(rows), (0.025, 0.975), axis=0)


def fitted_exponent(sizes: ArrayLike, seconds: ArrayLike) -> float:
    """The least-squares slope of log time against log size."""
    return float(np.polyfit(np.log(sizes), np.log(np.maximum(seconds, 1e-6)), 1)[0])


def supported_exponent(sizes: ArrayLike, seconds: ArrayLike, cut_short: ArrayLike) -> float | None:
    """Over the rising sizes before the first with a run cut short, and above the clock's noise.

    None unless three such sizes span a decade, and the time grows with each and doubles in all: what does not is
    overhead, and no power of n.
    """
    sizes = np.asarray(sizes, float)
    seconds = np.asarray(seconds, float)
    kept = ~np.logical_or.accumulate(np.asarray(cut_short, bool)) & (seconds >= _NOISE_SECONDS)
    sizes = sizes[kept]
    seconds = seconds[kept]
    if len(sizes) < 3 or sizes[-1] < 10 * sizes[0] or (np.diff(seconds) <= 0).any() or seconds[-1] < 2 * seconds[0]:
        return None
    return fitted_exponent(sizes, seconds)
