"""What ``mip`` asks of a backend, and gets back."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..common.task import Task
from .linear import LinearModel

_DEFAULT_TOLERANCE_UP_TO = 10**6


class Request(NamedTuple):
    task: Task
    model: LinearModel
    note: Callable[[float], None]  # takes the objective of each new solution

    @property
    def needs_tight_tolerance(self) -> bool:
        return int(self.model.high[0]) > _DEFAULT_TOLERANCE_UP_TO


class Reply(NamedTuple):
    values: np.ndarray | None = None  # of the variables, if it has a solution
    bound: float = np.inf
    optimal: bool = False
    infeasible: bool = False
