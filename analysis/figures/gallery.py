"""Draw every figure that a results table has data for, once for each problem."""

import math
from collections.abc import Callable
from pathlib import Path

import matplotlib
import pandas as pd
from matplotlib.figure import Figure

from ...problems.kinds import PROBLEMS
from ...runtime.processes import in_processes
from .profiles import performance_profile, solved_over_time
from .pruned_against_plain import pruned_against_plain
from .ratio_by_class import ratio_by_class
from .ratio_by_epsilon import ratio_by_epsilon
from .ratio_by_parameter import ratio_by_d, ratio_by_k
from .runtime_by_size import runtime_by_size
from .style import COLUMN, HEIGHT, PAGE, SETTINGS, legend, save, text
from .time_against_quality import time_against_quality

Drawn = tuple[str, str, bool]  # the name, the caption, and whether it is a page wide
FIGURES = (
    ratio_by_epsilon,
    ratio_by_k,
    ratio_by_d,
    time_against_quality,
    performance_profile,
    solved_over_time,
    pruned_against_plain,
    ratio_by_class,
    runtime_by_size,
)


def draw_all(runs: pd.DataFrame, folder: Path, processes: int) -> list[Drawn]:
    """Save each figure as PDF and PNG."""
    parts = {problem: runs[runs.problem == problem] for problem in PROBLEMS}
    jobs = [(draw, part, folder / f"{draw.__name__}-{problem}") for problem, part in parts.items() for draw in FIGURES]
    return [drawn for drawn in in_processes(lambda job: _draw(*job), jobs, processes) if drawn]


def _draw(draw: Callable, runs: pd.DataFrame, path: Path) -> Drawn | None:
    with matplotlib.rc_context(SETTINGS):
        figure = (_panels if draw is runtime_by_size else _single)(draw, runs)
    if figure is None:
        return None
    save(figure, path.with_suffix(".pdf"), path.with_suffix(".png"))
    return path.name, " ".join(str(draw.__doc__).split()), figure.get_figwidth() > COLUMN


def _single(draw: Callable, runs: pd.DataFrame) -> Figure | None:
    wide = draw is ratio_by_class and runs.graph_class.nunique() > 4
    figure = Figure((PAGE if wide else COLUMN, HEIGHT))
    figure.subplots_adjust(left=0.08 if wide else 0.165, right=0.98, top=0.97, bottom=0.1)
    return figure if not runs.empty and draw(runs, figure.add_subplot()) else None


def _panels(draw: Callable, runs: pd.DataFrame) -> Figure | None:
    """One panel for each graph class that comes in several sizes, or one for all if none does."""
    runs = runs[runs.exact & (runs.n > 0) & runs.time.notna()]
    groups = [(name, group) for name, group in runs.groupby("graph_class", sort=False) if group.n.nunique() > 1]
    if len(groups) < 2:
        return _single(draw, groups[0][1] if groups else runs)
    columns = min(len(groups), 3)
    rows = math.ceil(len(groups) / columns)
    figure = Figure((PAGE, 2.7 * rows))
    figure.subplots_adjust(left=0.08, right=0.98, top=1 - 0.08 / rows, bottom=0.4 / rows, wspace=0.4, hspace=0.95)
    for place, (name, group) in enumerate(groups, 1):
        ax = draw(group, figure.add_subplot(rows, columns, place))
        ax.set_title(text(name))
        legend(ax, ncols=2, fontsize=6, handlelength=1, bbox_to_anchor=(0.42, -0.24))
    return figure
