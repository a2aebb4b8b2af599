"""What a problem gives to branch and cut."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...runtime.jit import Floats, Ints
from ..common.task import Vertices


class Rows(NamedTuple):
    """Row i says that the sum of ``values * variables[columns]``, from ``starts[i]`` to ``starts[i + 1]``, is at
    most ``limits[i]``."""

    starts: Ints
    columns: Ints
    values: Ints
    limits: Ints

    def excess(self, point: Floats) -> Floats:
        """Each row's sum less its limit."""
        totals = np.append(0, np.cumsum(self.values * point[self.columns]))
        return np.diff(totals[self.starts]) - self.limits


NO_ROWS = Rows(np.zeros(1, np.int64), *np.empty((3, 0), np.int64))


@dataclass(frozen=True)
class Formulation:
    """Variables of 0 or 1, of which the first few have a profit and a weight and decide a solution's value.

    It must hold every solution that is better than the incumbent, and need hold no other.
    """

    profits: Ints
    weights: Ints
    capacity: int
    offset: int  # the profit of the variables plus this is the solution's
    rows: Rows
    # The solution at a whole point that breaks no row.
    items: Callable[[Floats], Vertices]
    # Further rows that a point breaks. At a whole point that is no solution, it must find one.
    cuts: Callable[[Floats], Rows] = lambda point: NO_ROWS
    # A solution near any point, if it finds one.
    rounded: Callable[[Floats], Vertices | None] = lambda point: None
    equations: Rows = NO_ROWS  # rows that hold with equality
    free: int = 0  # the number of variables after those with a profit
    fixed: Ints = field(default_factory=lambda: np.empty(0, np.int64))  # the variables that are 1
    settings: Mapping[str, bool | float] = field(default_factory=dict)  # SCIP's parameters

    def allows(self, point: Floats) -> bool:
        """Whether a whole point is a solution."""
        holds = (self.rows.excess(point) <= 0).all() and not self.equations.excess(point).any()
        fits = self.weights[point[: len(self.weights)] > 0].sum() <= self.capacity
        return bool(holds and fits and point[self.fixed].all()) and not len(self.cuts(point).limits)
