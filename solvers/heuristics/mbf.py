"""Minimum Budget First (Bandyapadhyay, section 3.1): lightest item first, in O(n log n + m).

Any graph. With equal profits the ratio is 1/d, where d is the most leaves of an induced star, so 1/2 on
claw-free graphs. Otherwise there is no guarantee.
"""

import numpy as np

from ...runtime.budget import unclocked
from ...structure.claws import largest_claw
from ..task.task import Answer, Task
from .first_fit import first_fit


def solve(task: Task) -> Answer:
    instance = task.instance
    items = first_fit(task, np.argsort(instance.weights, kind="stable"))
    if (instance.profits != instance.profits[:1]).any():
        return Answer(items)
    with unclocked():  # d only states the guarantee; the solution is already there
        d = max(largest_claw(task.graph).bound, 1)
    return Answer(items, guarantee=1 / d, stats={"d": d})
