"""The steps for the connected and path problems."""

from dataclasses import replace

import numpy as np

from ...runtime.budget import Budget
from ..circuits.compiled import evaluate
from ..common.reach import reachable
from ..common.task import Answer
from ..heuristics.greedy import quick_answer
from .choose import pick_circuit
from .fallback import with_baseline
from .progress import Progress, Step


def _circuit(progress: Progress) -> Answer:
    task, thresholds = progress.task, progress.thresholds
    with task.budget.part(task.budget.remaining * thresholds.linked_time) as part:
        name, compiled = pick_circuit(task.under(part), thresholds.linked_gates)
    return replace(evaluate(task, compiled), method=name)


def _greedy(progress: Progress) -> Answer:
    task = progress.task
    reach = reachable(task.under(Budget(progress.thresholds.grace_seconds)) if task.budget.stopped else task)
    if reach is None:
        return Answer(infeasible=True, method="greedy")
    quick = quick_answer(reach.task)
    return quick if quick.items is None else replace(quick, items=reach.vertices[np.asarray(quick.items, np.int64)])


def _baseline(progress: Progress, name: str) -> Answer:
    task = progress.task
    with task.budget.part(task.budget.remaining * progress.thresholds.baseline_time) as part:
        return with_baseline(task.under(part), progress.answer, name)


CIRCUIT = Step("circuit", _circuit)
GREEDY = Step("greedy", _greedy)
MIP = Step("mip", lambda p: _baseline(p, "mip"))
CP_SAT = Step("cp-sat", lambda p: _baseline(p, "cp-sat"))
