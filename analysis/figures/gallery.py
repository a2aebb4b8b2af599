"""Draw every figure that a results table has data for, once for each problem, and in parts where it is crowded."""

import math
import warnings
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from ...problems.kinds import PROBLEMS
from ...runtime.processes import in_processes
from ..presentation import Presentation
from .against_theorems import gates_against_bound, ratio_against_guarantee, space_by_size
from .chart import Chart
from .convergence import convergence
from .critical_difference import NAME_INCHES, critical_difference
from .labels import wrapped
from .profiles import performance_profile, quality_profile, solved_over_time, time_to_target
from .pruned_against_plain import pruned_against_plain
from .ratio_by_class import gap_to_best_known, ratio_by_class
from .ratio_by_epsilon import ratio_by_epsilon
from .ratio_by_parameter import ratio_by_d, ratio_by_k
from .runtime_by_size import runtime_by_size
from .style import COLUMN, MOST_SERIES, PAGE, SETTINGS, count_instances, save, text
from .time_against_quality import time_against_quality

CHARTS = {
    chart.__name__: chart
    for chart in (
        ratio_by_epsilon, ratio_by_k, ratio_by_d, time_against_quality, performance_profile, solved_over_time,
        quality_profile, convergence, time_to_target, critical_difference, pruned_against_plain, ratio_by_class,
        gap_to_best_known, runtime_by_size, ratio_against_guarantee, gates_against_bound, space_by_size,
    )
}  # fmt: skip
_BY_CLASS = (ratio_by_class, gap_to_best_known)
_APART_BY_EPSILON = (*_BY_CLASS, time_against_quality)
# In inches.
_LEFT, _RIGHT, _AXES_HEIGHT, _PANEL_HEIGHT, _PANEL_WIDTH, _ROW_GAP = 0.58, 0.17, 1.9, 1.4, 2.2, 0.35
_CLASS_WIDTH, _LINE_HEIGHT = 0.45, 0.13
_CLASSES_IN_A_COLUMN, _PANEL_ROWS = 4, 3


class Drawn(NamedTuple):
    name: str
    caption: str
    wide: bool


def draw_all(runs: pd.DataFrame, folder: Path, presentation: Presentation, processes: int) -> list[Drawn]:
    """Save each figure as PDF and PNG."""
    charts = [CHARTS[name] for name in dict.fromkeys(CHARTS if presentation.draw is None else presentation.draw)]

    def draw(job: tuple[str, Chart]) -> list[Drawn]:
        (problem, chart), drawn = job, []
        figures = figures_of(chart, runs[runs.problem == problem], presentation.width)
        for number, figure in enumerate(figures, 1):
            name = f"{chart.__name__}-{problem}" + (f"-{number}" if number > 1 else "")
            save(figure, folder / f"{name}.pdf", folder / f"{name}.png")
            part = f" Part {number} of {len(figures)}." if len(figures) > 1 else ""
            drawn.append(Drawn(name, " ".join(str(chart.__doc__).split()) + part, figure.get_figwidth() > 1.2 * COLUMN))
        return drawn

    jobs = list(product([problem for problem in PROBLEMS if (runs.problem == problem).any()], charts))
    return [entry for drawn in in_processes(draw, jobs, processes) for entry in drawn]


def figures_of(chart: Chart, runs: pd.DataFrame, width: float | None = None) -> list[Figure]:
    data = chart.select(runs)
    with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        if chart is runtime_by_size and len(classes := _classes_in_several_sizes(data)):
            return list(_panels(chart, classes, width))
        parts = _by_epsilon(data) if chart in _APART_BY_EPSILON else [data]
        parts = [piece for part in parts for piece in _split(part, "series", MOST_SERIES)]
        if chart in _BY_CLASS:
            most = int(((width or PAGE) - _LEFT) / _CLASS_WIDTH)
            parts = [piece for part in parts for piece in _split(part, "family", most)]
        return [_single(chart, part, width) for part in parts]


def _by_epsilon(data: pd.DataFrame) -> list[pd.DataFrame]:
    """Parts that keep each epsilon's series together, and take as many epsilons as a legend has room for."""
    parts: list[pd.DataFrame] = []
    for _, own in data.groupby(data.epsilon.fillna(0)):
        fits = parts and parts[-1].series.nunique() + own.series.nunique() <= MOST_SERIES
        parts.append(pd.concat([parts.pop(), own]) if fits else own)
    return parts


def _split(data: pd.DataFrame, column: str, most: int) -> list[pd.DataFrame]:
    """Into the fewest parts of like size that have at most so many values of the column."""
    values = np.array(data[column].unique())
    parts = np.array_split(values, math.ceil(len(values) / most)) if len(values) else []
    return [data[data[column].isin(part)] for part in parts]


def _blank(width: float) -> Figure:
    """An inch high. Saving crops to what is drawn, which may lie below."""
    figure = Figure((width, 1), dpi=SETTINGS["savefig.dpi"])
    FigureCanvasAgg(figure)
    return figure


def _add_axes(figure: Figure, left: float, top: float, width: float, height: float) -> Axes:
    return figure.add_axes((left / figure.get_figwidth(), top - height, width / figure.get_figwidth(), height))


def _single(chart: Chart, data: pd.DataFrame, width: float | None) -> Figure:
    width = width or (PAGE if chart in _BY_CLASS and data.family.nunique() > _CLASSES_IN_A_COLUMN else COLUMN)
    left, height = _LEFT, _AXES_HEIGHT
    if chart is critical_difference:
        lines = max(wrapped(f"{text(name)} (10.00)", NAME_INCHES).count("\n") + 1 for name in data.setting.unique())
        left, height = NAME_INCHES + 0.1, 1.4 * (data.setting.nunique() + 1) * (lines * _LINE_HEIGHT + 0.02)
    chart.show(data, _add_axes(figure := _blank(width), left, 0, width - left - _RIGHT, height))
    return figure


def _classes_in_several_sizes(data: pd.DataFrame) -> pd.DataFrame:
    return data[data.groupby("family").n.transform("nunique") > 1]


def _panels(chart: Chart, data: pd.DataFrame, width: float | None) -> Iterator[Figure]:
    """One for each class. A row starts below the lowest legend of the last."""
    panels = [part for _, own in data.groupby("family", sort=False) for part in _split(own, "series", MOST_SERIES)]
    width = width or (PAGE if len(panels) > 1 else COLUMN)
    columns = min(max(int(width / _PANEL_WIDTH), 1), len(panels))
    cell, height = width / columns, _PANEL_HEIGHT if len(panels) > 1 else _AXES_HEIGHT
    for first in range(0, len(panels), columns * _PANEL_ROWS):
        figure, top = _blank(width), 0.0
        for start in range(first, min(first + columns * _PANEL_ROWS, len(panels)), columns):
            row = []
            for column, panel in enumerate(panels[start : start + columns]):
                row.append(ax := _add_axes(figure, column * cell + _LEFT, top, cell - _LEFT - _RIGHT, height))
                chart.draw(panel, ax)
                ax.set_title(wrapped(f"{text(panel.family.iloc[0])}\n{count_instances(panel)}", cell - _LEFT - 0.1))
            rise = max(ax.title.get_window_extent().height for ax in row) / figure.dpi
            for ax in row:
                ax.set_position(ax.get_position().translated(0, -rise))
            top = min(ax.get_tightbbox().y0 for ax in row) / figure.dpi - _ROW_GAP / 2  # type: ignore[union-attr]
        yield figure
