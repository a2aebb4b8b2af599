"""What a figure is made of: rows that are selected from the runs, and a way to draw any part of them."""

from collections.abc import Callable

import pandas as pd
from matplotlib.axes import Axes

from .style import axes, count_instances

Select = Callable[[pd.DataFrame], pd.DataFrame]
Draw = Callable[[pd.DataFrame, Axes], None]


class Chart:
    """Called with runs and optional axes, it returns the axes, or None if the runs have no data for it.

    ``select`` does all that needs every solver, such as finding the fastest. Its column ``series`` names the legend's
    entry of each row, by which a crowded figure is split. The docstring of ``draw`` is the caption.
    """

    def __init__(self, select: Select, draw: Draw) -> None:
        self.select, self.draw = select, draw
        self.__name__, self.__doc__ = draw.__name__, draw.__doc__

    def __call__(self, runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
        data = self.select(runs)
        return None if data.empty else self.show(data, axes(ax))

    def show(self, data: pd.DataFrame, ax: Axes) -> Axes:
        self.draw(data, ax)
        ax.set_title(count_instances(data), loc="right", fontsize=7, color="0.35", pad=3)
        return ax


def chart(select: Select) -> Callable[[Draw], Chart]:
    return lambda draw: Chart(select, draw)


def in_series(data: pd.DataFrame, on_axis: str | None = None) -> pd.DataFrame:
    """A series for each setting, or for each that differs in more than the one on the axis."""
    if on_axis is None or data.empty:
        return data.assign(series=data.setting)
    return data.assign(series=data.setting.str.replace(rf" {on_axis}=\S+", "", regex=True))
