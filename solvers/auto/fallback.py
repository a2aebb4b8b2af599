"""How ``auto`` hands an unfinished answer to CP-SAT."""

from dataclasses import replace

import numpy as np

from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import NotApplicable
from ..reductions.reduction import Reduction
from ..task.task import Answer, Task

NUMBERS_TOO_LARGE = "number range"


def with_cp_sat(task: Task, answer: Answer, alive: np.ndarray | None = None) -> Answer:
    """Look for more profit than the answer has, among the vertices ``alive``."""
    with unclocked():
        from ..baselines import cp_sat
    instance = task.instance
    known = answer.value(task.instance)
    keep = np.ones(instance.n, np.bool_) if alive is None else alive.copy()
    keep[np.asarray([] if answer.items is None else answer.items, np.int64)] = True
    reduction = Reduction.of(task).keeping(keep)
    rest = reduction.task.instance
    start = reduction.lower(answer).items
    if task.trace is not None:
        task.trace.admit(rest, of=instance)
    try:
        part = Task(rest, task.budget, None, task.threads, task.seed, start=start, to_beat=known, trace=task.trace)
        found = replace(reduction.lift(cp_sat.solve(part)), method="cp-sat")
    except NotApplicable:
        found = Answer(stats={"limit": NUMBERS_TOO_LARGE})
    except Stopped:
        found = Answer(stats={"limit": "time"})
    if known >= 0 and (found.infeasible or found.bound is not None):
        found = replace(found, bound=max(known, found.bound or 0), infeasible=False)
    return answer.merged(found, instance)
