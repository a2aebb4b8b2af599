"""Draw every figure that a results table has data for, once for each problem."""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from ...problems.kinds import PROBLEMS
from ...runtime.processes import in_processes
from ..presentation import Presentation
from .against_theorems import gates_against_bound, ratio_against_guarantee, space_by_size, work_by_epsilon
from .by_option import ratio_by_option, time_by_option
from .convergence import convergence
from .critical_difference import critical_difference
from .layout import figure_of
from .overview import BY_CLASS, BY_CLASS_AND_ITEMS
from .profiles import performance_profile, quality_profile, solved_over_time, time_to_target
from .pruned_against_plain import pruned_against_plain
from .ratio_by_class import gap_to_best_known, ratio_by_class
from .ratio_by_epsilon import ratio_by_epsilon
from .ratio_by_parameter import ratio_by_d, ratio_by_k
from .runtime_by_size import runtime_by_size
from .speed_at_equal_quality import speed_at_equal_quality
from .style import COLUMN, save, styled
from .time_against_quality import time_against_quality

CHARTS = {
    chart.__name__: chart
    for chart in (
        BY_CLASS, BY_CLASS_AND_ITEMS, ratio_by_class, gap_to_best_known, ratio_by_epsilon, ratio_by_k, ratio_by_d,
        speed_at_equal_quality, time_against_quality, performance_profile, solved_over_time, quality_profile,
        convergence, time_to_target, critical_difference, ratio_by_option, time_by_option, pruned_against_plain,
        runtime_by_size, ratio_against_guarantee, gates_against_bound, space_by_size, work_by_epsilon,
    )
}  # fmt: skip


class Drawn(NamedTuple):
    chart: str
    problem: str
    caption: str
    wide: bool

    @property
    def name(self) -> str:
        return f"{self.chart}-{self.problem}"


class _Wanted(NamedTuple):
    chart: str
    problem: str


def draw_all(runs: pd.DataFrame, folder: Path, presentation: Presentation, processes: int) -> list[Drawn]:
    """Save each figure as PDF and PNG."""

    def draw(wanted: _Wanted) -> Drawn | None:
        chart = CHARTS[wanted.chart]
        own = runs[runs.problem == wanted.problem]
        with styled(presentation.font_size):
            figure = figure_of(chart, own, presentation.width, presentation.height)
            if figure is None:
                return None
            drawn = Drawn(*wanted, " ".join(str(chart.__doc__).split()), figure.get_figwidth() > 1.2 * COLUMN)
            save(figure, folder / f"{drawn.name}.pdf", folder / f"{drawn.name}.png")
        return drawn

    jobs = list(_wanted(presentation.draw, set(runs.problem)))
    return [drawn for drawn in in_processes(draw, jobs, processes) if drawn is not None]


def _wanted(draw: list[str] | None, problems: set[str]) -> Iterator[_Wanted]:
    """An entry of ``draw`` is a chart, for every problem, or a figure's name, which ends in its problem."""
    for problem in PROBLEMS:
        charts = (name.removesuffix(f"-{problem}") for name in (CHARTS if draw is None else draw))
        yield from (_Wanted(name, problem) for name in dict.fromkeys(charts) if name in CHARTS and problem in problems)
