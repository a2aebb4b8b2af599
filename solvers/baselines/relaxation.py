"""A bound from the linear relaxation of any problem's model."""

import math

import numpy as np
from scipy import sparse
from scipy.optimize import linprog

from ...runtime.jit import HUGE
from ..common.reduction import knapsack_bound
from ..common.task import Answer, Task
from .models import formulate

_ROUNDING = 1e-9  # of all the terms' sizes; far more than floats lose in summing them


def linear_bound(task: Task) -> Answer:
    """The solver only suggests multipliers, any of which give a bound. Without them it is the knapsack's."""
    answer, model = Answer(bound=knapsack_bound(task.instance)), formulate(task)
    if not task.instance.n or task.budget.stopped:
        return answer
    matrix, upper, lower = model.matrix().astype(float), model.high < HUGE, model.low > -HUGE
    rows, limits = sparse.vstack((matrix[upper], -matrix[lower])), np.append(model.high[upper], -model.low[lower])
    profits = np.pad(model.profits, (0, len(model.upper) - task.instance.n)).astype(float)
    ranges, seconds = np.column_stack((0 * model.upper, model.upper)), min(task.budget.remaining, 1e6)
    solved = linprog(-profits, rows, limits, bounds=ranges, method="highs-ipm", options={"time_limit": seconds})
    if not solved.success:
        return answer
    prices = np.maximum(-solved.ineqlin.marginals, 0)
    bound = prices @ limits + np.maximum(profits - prices @ rows, 0) @ model.upper
    margin = _ROUNDING * (prices @ np.abs(limits) + (profits + prices @ abs(rows)) @ model.upper)
    return answer.merged(Answer(bound=math.floor(bound + margin), method="linear relaxation"), task.instance)
