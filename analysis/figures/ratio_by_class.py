import pandas as pd
from matplotlib.axes import Axes

from ..instances import rated
from ..presentation import against_best_known
from .chart import chart, in_series
from .errors import ErrorAxis
from .labels import legend, name_ticks


@chart(lambda runs: in_series(rated(runs[~runs.exact])))
def ratio_by_class(data: pd.DataFrame, ax: Axes) -> None:
    """The error of the approximate solvers by graph class. A point is the mean of an instance's seeds."""
    _strips(data, ax)


@chart(lambda runs: in_series(rated(against_best_known(runs))))
def gap_to_best_known(data: pd.DataFrame, ax: Axes) -> None:
    """How far each solver ends below the best known value, by folder. A point is the mean of an instance's seeds.
    The band has those that meet or beat the value."""
    _strips(data, ax)


def _strips(data: pd.DataFrame, ax: Axes) -> None:
    places, families = pd.factorize(data.family)
    ErrorAxis(ax, data).strips(data, pd.Series(places, data.index), 0.8)
    for place in range(1, len(families)):
        ax.axvline(place - 0.5, color="0.85", linewidth=0.5, zorder=0)
    name_ticks(ax, list(families))
    legend(ax)
