import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .errors import ErrorAxis
from .style import axes, legend


def ratio_by_k(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The error against the option k. For Baker's method that is the layers a slice, with ratio k/(k+1)."""
    return _by_parameter(runs[runs.epsilon.isna() & runs.guarantee.notna()], "k", "k", ax)


def ratio_by_d(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The error against d, the most leaves of an induced star. With unit profits mbf has ratio 1/d."""
    return _by_parameter(runs, "d", "claw number d", ax)


def _by_parameter(runs: pd.DataFrame, column: str, title: str, ax: Axes | None) -> Axes | None:
    runs = runs[runs[column].notna() & runs.ratio.notna()]
    if runs.empty:
        return None
    ax = axes(ax)
    errors = ErrorAxis(ax, runs)
    errors.strips(runs, runs[column].astype(float), 0.6)
    errors.guarantee(runs, column)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    ax.set(xlabel=title, xlim=(runs[column].min() - 0.5, runs[column].max() + 0.5))
    legend(ax)
    return ax
