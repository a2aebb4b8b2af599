"""Every table that a results table has data for."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import pandas as pd

from . import overview, quality_tables, tables, theorems, tuning
from .instances import main_problem
from .runs import typical

_OF_EACH_PROBLEM = (overview.overview, overview.overview_by_items)
_OF_ALL_PROBLEMS = (
    tables.records, tables.best_known, tables.claims,
    tables.solved, tables.paired, tables.speedup_by_class, tables.speedup_by_items,
    tables.ratios, tuning.best_setting, quality_tables.pairwise, quality_tables.ranks, quality_tables.anytime,
    theorems.guarantees, theorems.growth, overview.worst_instances,
)  # fmt: skip


class Table(NamedTuple):
    kind: str  # the name of the function that made it
    name: str  # of its files
    caption: str
    content: pd.DataFrame
    bold: pd.DataFrame | None = None


def all_tables(runs: pd.DataFrame) -> Iterator[Table]:
    """The overviews of the main problem have no suffix."""
    problems = dict(iter(runs.groupby("problem", sort=False)))
    for make in _OF_EACH_PROBLEM:
        for problem, own in problems.items():
            yield from _table(make, "" if problem == main_problem(runs) else f"-{problem}", make(own))
    for make in _OF_ALL_PROBLEMS:
        yield from _table(make, "", make(runs if make is theorems.guarantees else typical(runs)))
    for problem, own in typical(runs).groupby("problem", sort=False):
        for number, part in enumerate(quality_tables.side_by_side(own), 1):
            yield from _table(quality_tables.side_by_side, f"-{problem}" + f"-{number}" * (number > 1), *part)
    yield from _table(quality_tables.instances, "", *quality_tables.instances(typical(runs)))


def _table(make: Callable, suffix: str, content: pd.DataFrame, bold: pd.DataFrame | None = None) -> Iterator[Table]:
    """Nothing if it has no rows."""
    if len(content):
        yield Table(make.__name__, make.__name__ + suffix, " ".join(str(make.__doc__).split()), content, bold)
