import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from .errors import ErrorAxis
from .style import axes, legend, series


def time_against_quality(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The error and the time of every run. Lower and further left is better."""
    runs = runs[runs.ratio.notna()]
    if runs.empty:
        return None
    ax = axes(ax)
    errors = ErrorAxis(ax, runs)
    for label, group, look in series(runs):
        errors.points(group, group.time.clip(lower=1e-5), label, look)
    ax.set_xscale("log")
    ax.xaxis.set_minor_formatter(NullFormatter())
    low, high = ax.get_xlim()
    ax.set(xlabel="seconds", xlim=(min(low, high / 12), high))
    legend(ax)
    return ax
