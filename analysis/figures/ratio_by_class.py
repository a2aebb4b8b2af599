import pandas as pd
from matplotlib.axes import Axes

from .errors import ErrorAxis
from .style import axes, legend, text


def ratio_by_class(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The error of each approximate run, by graph class and solver, over all of the solver's settings."""
    runs = runs[~runs.exact & runs.ratio.notna()]
    if runs.empty:
        return None
    ax, (places, classes) = axes(ax), pd.factorize(runs.graph_class)
    ErrorAxis(ax, runs).strips(runs, pd.Series(places, runs.index), 0.8)
    ax.set_xticks(range(len(classes)), [text(name).replace("-", "-\n").replace(" ", "\n") for name in classes])
    for place in range(1, len(classes)):
        ax.axvline(place - 0.5, color="0.85", linewidth=0.5, zorder=0)
    ax.set_xlim(-0.5, len(classes) - 0.5)
    legend(ax)
    return ax
