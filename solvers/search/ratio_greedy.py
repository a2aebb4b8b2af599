"""Best profit per weight first (Bandyapadhyay, section 3.2), in O(n log n + m). Any graph; no guarantee."""

import numpy as np

from ...problems.instance import Instance
from ...structure.jit import Ints
from ..task import Answer, Task
from .first_fit import first_fit


def solve(task: Task) -> Answer:
    return Answer(first_fit(task, by_ratio(task.instance)))


def by_ratio(instance: Instance) -> Ints:
    """Items without profit come last, so that they block nothing."""
    return np.argsort(-instance.profits / np.maximum(instance.weights, 1e-30), kind="stable")
