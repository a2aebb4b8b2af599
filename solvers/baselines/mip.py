"""SCIP or HiGHS through OR-Tools' MathOpt, on any graph. Exact within the range that floats allow."""

import math
import os
from datetime import timedelta

import numpy as np
from ortools.math_opt import model_pb2
from ortools.math_opt.python import mathopt

from ...runtime.errors import NotApplicable
from ...runtime.jit import HUGE
from ...runtime.stdout import stdout_discarded
from ..common.task import Answer, Task
from .linear import LinearModel
from .models import formulate

# The tightest tolerance that the backends accept is 1e-9, so one unit must be at least about that share.
_LARGEST_TOTAL = 2 * 10**9
_DEFAULT_TOLERANCE_UP_TO = 10**6
_PROMPT_UP_TO = 5000
# The backend's clock leaves out loading and freeing the model, which take about this many times its building.
_HANDOVER = 2
Reason = mathopt.TerminationReason


def solve(task: Task) -> Answer:
    instance, linear = task.instance, formulate(task)
    unit = int(np.gcd.reduce(linear.profits)) or 1
    linear.profits //= unit
    largest = max(int(linear.high[0]), int(linear.profits.sum()))
    if largest > _LARGEST_TOTAL:
        cause = f"the capacity or total profit is above {_LARGEST_TOTAL:.0e} units"
        raise NotApplicable(f"{cause}, where floating-point tolerances can hide a wrong answer; use cp-sat")
    while True:
        task.budget.check()
        began = task.budget.elapsed
        model = mathopt.Model.from_model_proto(_to_proto(linear))
        seconds = task.budget.remaining - _HANDOVER * (task.budget.elapsed - began)
        if seconds <= 0:
            return Answer(stats={"limit": "time"})
        result = _run(model, task, linear, seconds)
        if result.termination.limit == mathopt.Limit.INTERRUPTED:
            task.budget.interrupt()
        reason, dual = result.termination.reason, result.termination.objective_bounds.dual_bound
        if reason in (Reason.INFEASIBLE, Reason.INFEASIBLE_OR_UNBOUNDED):
            return Answer(infeasible=True)
        if reason not in (Reason.OPTIMAL, Reason.FEASIBLE, Reason.NO_SOLUTION_FOUND):
            raise NotApplicable(f"the backend gave up: {reason.name.lower()} {result.termination.detail}")
        bound = math.floor(dual + 1e-3 + 1e-6 * abs(dual)) * unit if math.isfinite(dual) else None
        if not result.has_primal_feasible_solution():
            return Answer(bound=bound, stats={"limit": "time"})
        values = np.array(result.variable_values(list(model.variables())))
        chosen = np.flatnonzero(values[: instance.n] > 0.5)
        if instance.weights[chosen].sum() <= instance.capacity:
            break
        # Too heavy, though within the backend's tolerance: forbid this set and its supersets.
        linear.add_rows(1, -HUGE, len(chosen) - 1, (0, chosen, 1))
    items, value = linear.decode(values), int(instance.profits[chosen].sum())
    if reason == Reason.OPTIMAL and dual < value // unit + 1 - 1e-3:
        return Answer(items, value, 1.0)
    stats = {"limit": "tolerance" if reason == Reason.OPTIMAL else "time"}
    return Answer(items, None if bound is None else max(bound, value), stats=stats)


def _run(model: mathopt.Model, task: Task, linear: LinearModel, seconds: float) -> mathopt.SolveResult:
    tight, hints = int(linear.high[0]) > _DEFAULT_TOLERANCE_UP_TO, []
    if task.start is not None:
        hints.append(
            mathopt.SolutionHint(dict(zip(model.variables(), linear.choices(task.start).tolist(), strict=False)))
        )
    highs = task.options.get("backend") == "highs"
    parameters = mathopt.SolveParameters(relative_gap_tolerance=0, absolute_gap_tolerance=0, random_seed=task.seed)
    if math.isfinite(seconds):
        parameters.time_limit = timedelta(seconds=min(seconds, 1e9))
    if highs:
        # HiGHS fixes its thread count for the process at first use, and refuses another afterwards.
        parameters.highs.int_options["threads"] = _highs_threads.setdefault(os.getpid(), task.threads)
    else:
        parameters.threads = task.threads
        # SCIP must take Ctrl-C itself to hand in its incumbent; MathOpt's own interrupter prints errors.
        # It is slow to notice inside a large LP, so there, or if the caller has a solution, it is left behind.
        parameters.gscip.bool_params["misc/catchctrlc"] = task.start is None and len(linear.upper) <= _PROMPT_UP_TO
        if tight:  # not for HiGHS, which cuts off optima at this tolerance
            parameters.gscip.real_params["numerics/feastol"] = 1e-9
    backend = mathopt.SolverType.HIGHS if highs else mathopt.SolverType.GSCIP
    with stdout_discarded():
        return mathopt.solve(
            model, backend, params=parameters, model_params=mathopt.ModelSolveParameters(solution_hints=hints)
        )


_highs_threads: dict[int, int] = {}


def _to_proto(linear: LinearModel) -> model_pb2.ModelProto:
    proto, matrix = model_pb2.ModelProto(), linear.matrix().tocoo()
    variables, rows, entries = proto.variables, proto.linear_constraints, proto.linear_constraint_matrix
    variables.ids.extend(range(len(linear.upper)))
    variables.lower_bounds.extend([0] * len(linear.upper))
    variables.upper_bounds.extend(linear.upper.tolist())
    variables.integers.extend(linear.integer.tolist())
    rows.ids.extend(range(len(linear.low)))
    rows.lower_bounds.extend(np.where(linear.low == -HUGE, -np.inf, linear.low).tolist())
    rows.upper_bounds.extend(np.where(linear.high == HUGE, np.inf, linear.high).tolist())
    entries.row_ids.extend(matrix.row.tolist())
    entries.column_ids.extend(matrix.col.tolist())
    entries.coefficients.extend(matrix.data.tolist())
    earning = np.flatnonzero(linear.profits)
    proto.objective.maximize = True
    proto.objective.linear_coefficients.ids.extend(earning.tolist())
    proto.objective.linear_coefficients.values.extend(linear.profits[earning].tolist())
    return proto
