"""``auto`` for the connected and path problems: a circuit where it fits, otherwise a baseline."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..problems.budget import Budget, Stopped
from ..problems.errors import NotApplicable
from ..structure.forests import is_forest
from ..structure.graph import breadth_first
from .baselines.fallback import with_baseline
from .compiled import Compiled, evaluate
from .reach import reachable
from .registry import find
from .search.quick_start import quick_answer
from .task import Answer, Task

# About a second of compiling; a baseline seldom proves a graph this wide any faster.
_GATES = 10**7
# Less than ``solve`` waits for a stopped solver, or the answer would come too late to be used.
_GRACE_SECONDS = 0.3


def pick_circuit(task: Task, limit: int | None = None) -> tuple[str, Compiled]:
    graph, problem = task.graph, task.instance.problem
    if graph.m < max(graph.n, 1) and is_forest(graph, breadth_first(graph)):
        return "tree", find("tree", problem).load().build(task)
    if problem == "shortest-path":
        return "dijkstra", find("dijkstra", problem).load().build(task)
    return "treewidth", find("treewidth", problem).load().build(task, limit)


def solve(task: Task) -> Answer:
    answer = Answer()
    with suppress(NotApplicable, Stopped), task.budget.part(task.budget.remaining / 2) as part:
        name, compiled = pick_circuit(task.under(part), _GATES)
        answer = replace(evaluate(task, compiled), method=name)
    if answer.infeasible or answer.guarantee is not None:
        return answer
    # Past a limit or Ctrl-C, a moment more still gives the user a solution.
    reach = reachable(task.under(Budget(_GRACE_SECONDS)) if task.budget.stopped else task)
    if reach is None:
        return Answer(infeasible=True, method="greedy")
    quick = quick_answer(reach.task)
    if quick.items is not None:
        quick = replace(quick, items=reach.vertices[np.asarray(quick.items, np.int64)])
    answer = answer.merged(quick, task.instance)
    return with_baseline(task, answer, "mip" if task.instance.problem == "connected" else "cp-sat")
