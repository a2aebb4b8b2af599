"""Run a solver on an instance with required or excluded items, or groups, whether or not it knows of such."""

import math
from dataclasses import replace

from ..runtime.budget import Stopped
from .common.groups import count_pairs, with_groups_as_edges
from .common.plain import Plain, plain
from .common.signed import has_independent_solutions
from .common.task import Answer, Task
from .registry import Solver

# For each unit of n + m. Groups of up to a hundred items always become edges.
_PAIRS_EACH = 50


def run(solver: Solver, task: Task) -> Answer:
    instance = task.instance
    if solver.baseline or not solver.built_in:
        return solver.run(task)
    if instance.groups is not None:
        if solver.takes_groups and not has_independent_solutions(instance):
            return solver.run(task)
        if not solver.takes_groups or count_pairs(instance.groups) <= _PAIRS_EACH * (instance.n + instance.m):
            task = replace(task, instance=with_groups_as_edges(instance))
            if task.trace is not None:
                task.trace.admit(task.instance, of=instance)
    if solver.takes_marks or not task.instance.has_side_constraints:
        return solver.run(task)
    if (reduced := plain(task.instance)) is None:
        return Answer(infeasible=True)
    if len(reduced.lured) and task.epsilon is not None:
        return _until_ratio(solver, task, reduced)
    inner = replace(task, instance=reduced.instance, report=lambda answer: task.report(reduced.outer(answer)))
    return reduced.outer(solver.run(inner))


def _until_ratio(solver: Solver, task: Task, reduced: Plain) -> Answer:
    """A ratio of the profits with their bonuses says nothing, so the exact search runs until the true ones have it."""
    assert task.epsilon is not None
    met: list[Answer] = []
    with task.budget.part(math.inf) as part:

        def report(answer: Answer) -> None:
            task.report(found := reduced.outer(answer))
            if task.is_met_by(found):
                met.append(found)
                part.stop()

        try:
            inner = replace(task, instance=reduced.instance, budget=part, epsilon=None, report=report)
            answer = reduced.outer(solver.run(inner))
        except Stopped:
            if not met:
                raise
    return replace(met[-1], guarantee=1 - task.epsilon) if met else answer
