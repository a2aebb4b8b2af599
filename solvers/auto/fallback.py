"""How ``auto`` hands an unfinished answer to a baseline."""

from dataclasses import replace
from importlib import import_module

import numpy as np

from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import NotApplicable
from ..common.task import Answer, Task

NUMBERS_TOO_LARGE = "number range"


def _run(name: str, task: Task) -> Answer:
    with unclocked():
        module = import_module(f"..baselines.{name.replace('-', '_')}", __package__)
    return replace(module.solve(task), method=name)


def with_baseline(task: Task, answer: Answer, name: str, alive: np.ndarray | None = None) -> Answer:
    """Have a baseline look for more profit than the answer has, among the vertices ``alive``.

    If ``mip`` refuses the numbers, ``cp-sat`` takes over.
    """
    task.report(answer)
    instance, known = task.instance, answer.value(task.instance)
    keep = np.ones(instance.n, np.bool_) if alive is None else alive.copy()
    keep[np.asarray([] if answer.items is None else answer.items, np.int64)] = True
    start = None if answer.items is None else np.flatnonzero(np.isin(np.flatnonzero(keep), answer.items))
    for solver in dict.fromkeys((name, "cp-sat")):
        if answer.settles(instance):
            break
        try:
            rest = instance if keep.all() else instance.induced(keep)
            found = _run(solver, Task(rest, task.budget, None, task.threads, task.seed, start=start, to_beat=known))
        except NotApplicable:
            found = Answer(stats={"limit": NUMBERS_TOO_LARGE})
        except Stopped:
            found = Answer(stats={"limit": "time"})
        if found.items is not None:
            found = replace(found, items=np.flatnonzero(keep)[np.asarray(found.items, np.int64)])
        if known >= 0 and (found.infeasible or found.bound is not None):
            found = replace(found, bound=max(known, found.bound or 0), infeasible=False)
        answer = answer.merged(found, instance)
        if found.stats.get("limit") in ("time", "interrupt"):
            break
    return replace(answer, guarantee=1.0) if answer.items is not None and answer.settles(instance) else answer
