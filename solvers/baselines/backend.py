"""What ``mip`` asks of a backend, and gets back."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..task.task import Task
from .linear import LinearModel


class Request(NamedTuple):
    task: Task
    model: LinearModel
    note: Callable[[float], None]  # takes the objective of each new solution
    needs_tight_tolerance: bool


class Reply(NamedTuple):
    values: np.ndarray | None = None  # of the variables, if it has a solution
    bound: float = np.inf
    optimal: bool = False
    infeasible: bool = False
