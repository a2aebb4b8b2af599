"""The linear model of each problem."""

import numpy as np

from ...structure.cliques import covering_cliques
from ...structure.jit import HUGE
from ..task import Task
from .linear import LinearModel


def formulate(task: Task) -> LinearModel:
    return _sets(task)


def _sets(task: Task) -> LinearModel:
    """A clique holds at most one vertex of an independent set, and lacks at most one of a cover."""
    model, forcing = LinearModel(task.instance), task.instance.problem == "forcing"
    starts, vertices = covering_cliques(task.graph)
    sizes = np.diff(starts)
    term = (np.repeat(np.arange(len(sizes)), sizes), vertices, 1)
    model.add_rows(len(sizes), sizes - 1 if forcing else -HUGE, HUGE if forcing else 1, term)
    model.fix(task.instance.loops, int(forcing))
    return model
