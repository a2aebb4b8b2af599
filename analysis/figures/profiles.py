"""Two curves of the share of instances solved, which compare solvers on the instances they have in common."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .style import axes, legend, series


def performance_profile(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """Dolan-More profile: the share of instances that a solver proves within a factor of the fastest."""
    runs = _comparable(runs)
    if runs.variant.nunique() < 2:
        return None
    factors = runs.proof / runs.groupby("instance").proof.transform("min")
    return _curves(axes(ax), runs.assign(proof=factors), 1, 2 * np.fmax(factors.max(), 1), "time over the fastest")


def solved_over_time(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The share of instances that each solver proves within a time. A curve that ends below 1 has
    time-outs, failures or refusals."""
    runs = _comparable(runs)
    if runs.empty:
        return None
    end = np.fmax(runs.time_limit.max(), runs.proof.max())
    return _curves(axes(ax), runs, np.fmin(runs.proof.min(), end) / 2, end, "seconds")


def _comparable(runs: pd.DataFrame) -> pd.DataFrame:
    """The instances that the two most used exact solvers share, and every solver that ran on all of them."""
    runs = runs[runs.exact]
    widest = runs.variant.value_counts().index[:2]
    runs = runs[runs.variant.isin(widest).groupby(runs.instance).transform("sum") == len(widest)]
    runs = runs[runs.groupby("variant").instance.transform("size") == runs.instance.nunique()]
    return runs.assign(proof=runs.time.clip(lower=1e-5).where(runs.solved))


def _curves(ax: Axes, runs: pd.DataFrame, start: Any, end: Any, title: str) -> Axes:
    for label, group, look in series(runs, "variant"):
        times = np.sort(group.proof.dropna())
        shares = np.append(np.arange(len(times) + 1), len(times)) / len(group)
        ax.step([start, *times, end], shares, where="post", label=label, markevery=0.15, **look)
    ax.set(xscale="log", xlabel=title, ylabel=f"share of {runs.instance.nunique():,} instances", ylim=(0, 1.03))
    legend(ax)
    return ax
