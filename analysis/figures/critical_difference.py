import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from ..instances import contest, qualities
from ..significance import ranking
from .chart import chart
from .labels import wrapped
from .style import text

NAME_INCHES = 1.25


def _ranked(runs: pd.DataFrame) -> pd.DataFrame:
    """It has no legend, and so is one series."""
    field = contest(runs)
    return field.assign(series="")[: None if len(field) and ranking(qualities(field)) else 0]


@chart(_ranked)
def critical_difference(data: pd.DataFrame, ax: Axes) -> None:
    """Mean ranks by mean value; 1 is the best. A bar joins solvers that Friedman's and Nemenyi's tests cannot tell
    apart at the level 0.05: their ranks are closer than the critical difference CD, or p is not below that level."""
    found = ranking(qualities(data))
    assert found is not None
    count, groups = len(found.ranks), found.alike()
    for row, rank in enumerate(found.ranks[::-1]):  # the worst on top, so that no two lines cross
        ax.plot([0.8, rank, rank], [row, row, count + 0.35 * len(groups)], color="0.3", linewidth=0.7)
    for number, ends in enumerate(groups):
        ax.plot(ends, [count - 0.4 + 0.35 * number] * 2, color="black", linewidth=2.5, solid_capstyle="round")
    names = [wrapped(f"{text(name)} ({rank:.2f})", NAME_INCHES) for name, rank in found.ranks.items()]
    ax.set_yticks(range(count - 1, -1, -1), names)
    ax.tick_params(axis="y", length=0)
    ax.spines.left.set_visible(False)
    ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True))
    ax.set(xlim=(0.8, count + 0.2), ylim=(count + 0.35 * len(groups), -0.5))
    ax.set_xlabel(f"mean rank\nCD = {found.difference:.2f}, Friedman's p = {found.p:.2g}")
