import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from .errors import ErrorAxis
from .style import axes, legend


def ratio_by_epsilon(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The error of each run with an epsilon. No point may lie above the guarantee."""
    runs = runs[runs.epsilon.notna() & runs.ratio.notna()]
    if runs.empty:
        return None
    ax, values = axes(ax), np.sort(runs.epsilon.unique())
    errors = ErrorAxis(ax, runs)
    errors.strips(runs, runs.epsilon, 0.75 * np.diff(np.log10(values)).min(initial=0.5), log=True)
    errors.guarantee(runs, "epsilon")
    ax.set_xscale("log")
    ax.set_xticks(values, [f"{value:g}" for value in values])
    ax.set_xticks([], minor=True)
    ax.set_xlim(values[0] / 1.7, values[-1] * 1.7)
    ax.set_xlabel("epsilon")
    legend(ax)
    return ax
