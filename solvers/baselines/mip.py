"""SCIP, HiGHS or Gurobi, on any graph. Exact within the range that floats allow."""

import math

import numpy as np

from ...runtime.errors import NotApplicable
from ...runtime.jit import HUGE
from ..common.task import Answer, Task
from . import gurobi, math_opt
from .backend import Request
from .models import formulate

# The tightest tolerance that the backends accept is 1e-9, so one unit must be at least about that share.
_LARGEST_TOTAL = 2 * 10**9
_LOG_PRECISION = 5e-7  # SCIP logs seven digits


def solve(task: Task) -> Answer:
    instance, linear = task.instance, formulate(task)
    unit = int(np.gcd.reduce(linear.profits)) or 1
    linear.profits //= unit
    largest = max(int(linear.high[0]), int(linear.profits.sum()))
    if largest > _LARGEST_TOTAL:
        cause = f"the capacity or total profit is above {_LARGEST_TOTAL:.0e} units"
        raise NotApplicable(f"{cause}, where floating-point tolerances can hide a wrong answer; use cp-sat")
    backend = gurobi if task.options.get("backend") == "gurobi" else math_opt
    while True:
        task.budget.check()
        reply = backend.run(Request(task, linear, lambda objective: task.note(round(objective) * unit)))
        if reply.infeasible:
            return Answer(infeasible=True)
        dual = reply.bound
        bound = math.floor(dual + 1e-3 + 1e-6 * abs(dual)) * unit if math.isfinite(dual) else None
        if reply.values is None:
            return Answer(bound=bound, stats={"limit": "time"})
        chosen = np.flatnonzero(reply.values[: instance.n] > 0.5)
        if instance.weights[chosen].sum() <= instance.capacity:
            break
        # Too heavy, though within the backend's tolerance: forbid this set and its supersets.
        linear.add_rows(1, -HUGE, len(chosen) - 1, (0, chosen, 1))
    items, value = linear.decode(reply.values), int(instance.profits[chosen].sum())
    if task.trace is not None:
        task.trace.correct(value, _LOG_PRECISION)
    if reply.optimal and dual < value // unit + 1 - 1e-3:
        return Answer(items, value, 1.0)
    stats = {"limit": "tolerance" if reply.optimal else "time"}
    return Answer(items, None if bound is None else max(bound, value), stats=stats)
