"""The axis of all ratio figures: the error 1 - ratio on a log scale, with exact hits in a band below it."""

import math
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .style import as_points, mark_timeouts, note, series


def _rounded_up(number: float) -> float:
    """To two digits."""
    unit = 10 ** (math.floor(math.log10(number)) - 1)
    return math.ceil(round(number / unit, 6)) * unit


class ErrorAxis:
    def __init__(self, ax: Axes, runs: pd.DataFrame) -> None:
        self.ax, errors = ax, 1 - runs.ratio
        gap, known = runs.reference_gap[runs.over == "bound"].max(), (runs.over == "best known").any()
        bound = "over a bound" + (f",\ngap \u2264 {_rounded_up(100 * gap):g}%" if gap > 0 else "")
        hollow = {"bound": bound, "best found": "over the best found"}
        self.unproven = ", or\n".join(words for over, words in hollow.items() if (runs.over == over).any())
        self.low = min(math.floor(math.log10(errors[errors > 0].min())), -1) if (errors > 0).any() else -2
        self.band = -self.low * 0.14  # in decades
        ax.set_yscale("log")
        ax.set_ylim(10 ** (self.low - 1.4 * self.band), 1.5)
        ax.axhspan(
            10 ** (self.low - 1.4 * self.band),
            10 ** (self.low - 0.4 * self.band),
            color="0.92",
            zorder=0,
            linewidth=0,
        )
        powers = range(0, self.low - 1, -math.ceil(-self.low / 6))
        ticks = {10.0**power: f"$10^{{{power}}}$" for power in powers}
        ticks[10 ** (self.low - 0.9 * self.band)] = "none" if known else "exact"
        ax.set_yticks(list(ticks), list(ticks.values()))
        ax.set_yticks([], minor=True)
        ax.set_ylabel("gap to the best known" if known else "error, 1 \u2212 ratio")

    def heights(self, runs: pd.DataFrame) -> np.ndarray:
        """Exact hits are spread over the band, so that their number shows."""
        spread = np.random.default_rng(len(runs) + 1).uniform(-0.35, 0.35, len(runs))
        return np.where(runs.ratio < 1, 1 - runs.ratio, 10 ** (self.low + (spread - 0.9) * self.band))

    def points(self, runs: pd.DataFrame, x: Any, label: str, look: dict[str, Any]) -> None:
        """Hollow where the ratio is over a bound or the best value found."""
        x, y, look = np.asarray(x, float), self.heights(runs), as_points(look)
        proven, shared = runs.over.isin(("optimum", "best known")).to_numpy(), {"markersize": 3.6, "alpha": 0.8, **look}
        self.ax.plot(x[proven], y[proven], markeredgewidth=0, **shared)
        self.ax.plot(x[~proven], y[~proven], markerfacecolor="none", markeredgewidth=0.5, **shared)
        note(self.ax, label, **look)
        if not proven.all():
            note(self.ax, self.unproven, linestyle="", marker="o", color="0.4", markerfacecolor="none")
        late = runs.timed_out.to_numpy(bool)
        mark_timeouts(self.ax, x[late], y[late])

    def strips(self, runs: pd.DataFrame, place: pd.Series, width: float, log: bool = False) -> None:
        """Around each place, one strip of points for each series that has runs there."""
        by_place = pd.Series(pd.factorize(runs.series)[0], runs.index).groupby(place)
        offset = ((by_place.rank(method="dense") - 0.5) / by_place.transform("nunique") - 0.5) * width
        offset += np.random.default_rng(0).uniform(-0.3, 0.3, len(runs)) * width / by_place.transform("nunique")
        x = place * 10**offset if log else place + offset
        for label, group, look in series(runs):
            self.points(group, x[group.index], label, look)

    def guarantee(self, runs: pd.DataFrame, column: str) -> None:
        """The weakest guarantee that any finished run gave at each value of the column."""
        runs = runs[~runs.timed_out]
        allowed = (1 - runs.groupby(column).guarantee.min().dropna()).clip(lower=10.0**self.low)
        if len(allowed):
            self.ax.plot(
                allowed.index, allowed, "--", marker="_", markersize=9, color="0.25", label="guarantee", zorder=1
            )
