import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from .chart import chart, in_series
from .errors import ErrorAxis, instance_points


def _with_k(runs: pd.DataFrame) -> pd.DataFrame:
    """Of the solvers that give a guarantee, with their runs that gave none."""
    runs = runs[runs.epsilon.isna() & runs.k.notna()]
    return in_series(instance_points(runs[runs.solver.isin(runs.solver[runs.guarantee.notna()])]), "k")


def _with_d(runs: pd.DataFrame) -> pd.DataFrame:
    """A run that failed has no d of its own, and takes that of its instance."""
    runs = runs[runs.solver.isin(runs.solver[runs.d.notna()])]
    runs = runs.assign(d=runs.d.fillna(runs.groupby("instance").d.transform("max")))
    return in_series(instance_points(runs[runs.d.notna()]))


@chart(_with_k, shares="y")
def ratio_by_k(data: pd.DataFrame, ax: Axes) -> None:
    """The error against the option k. For Baker's method that is the layers a slice, with ratio k/(k+1)."""
    _by_parameter(data, "k", "k", ax)


@chart(_with_d, shares="y")
def ratio_by_d(data: pd.DataFrame, ax: Axes) -> None:
    """The error against d, the most leaves of an induced star. With unit profits mbf has ratio 1/d."""
    _by_parameter(data, "d", "claw number d", ax)


def _by_parameter(data: pd.DataFrame, column: str, title: str, ax: Axes) -> None:
    errors = ErrorAxis(ax, data)
    errors.strips(data, data[column].astype(float), 0.6)
    errors.guarantee(data, column, 0.6)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, min_n_ticks=1))
    ax.set(xlabel=title, xlim=(data[column].min() - 0.5, data[column].max() + 0.5))
