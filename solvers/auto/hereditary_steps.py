"""The steps for ``induced-forest``, ``induced-degree`` and ``matching``."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...runtime.budget import unclocked
from ...runtime.jit import HUGE
from ..circuits import hereditary
from ..reductions.line_graph import with_ends_as_conflicts
from ..reductions.marks import without_marks
from ..task.task import Answer, Task
from .fallback import with_cp_sat
from .first_steps import evaluate_securely
from .linked_steps import POLISH, anneal
from .progress import Progress, Step


def _circuit(progress: Progress, gates: int, quickly: bool = False) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        compiled = hereditary.build(task, gates, quickly)
    return evaluate_securely(progress, compiled, "treewidth")


def _relaxation(progress: Progress) -> Answer:
    """It also fixes the vertices that its losses rule out."""
    with unclocked():
        from ..baselines.models import formulate
        from ..baselines.relaxation import first_order_bound
    with progress.spending(progress.thresholds.hereditary_relaxation_time) as task:
        proof = first_order_bound(formulate(task), task.budget)
    if proof is None:
        return Answer()
    progress.alive &= proof.losses <= proof.bound - (progress.answer.value(progress.instance) + 1) * proof.scale
    progress.alive[progress.instance.required] = True
    return Answer.bounded(proof.bound // proof.scale, "linear relaxation")


def _cp_sat(progress: Progress) -> Answer:
    with progress.spending(progress.thresholds.hereditary_proof_time) as task:
        return with_cp_sat(task, progress.answer, progress.alive)


def _suits_cp_sat(progress: Progress) -> bool:
    return progress.alive.sum() <= progress.thresholds.hereditary_items_a_second * progress.task.budget.remaining


def _by_blossoms(progress: Progress) -> Answer:
    with unclocked():
        from ..schemes import lagrangian
    with progress.spending(progress.thresholds.relaxation_time) as task:
        return replace(lagrangian.solve(task.under(task.budget, epsilon=None, options={})), method="lagrangian")


def _has_room_to_spare(progress: Progress) -> bool:
    """Then the heaviest matching is likely to fit. The blossom algorithm cannot be stopped, so it must be quick."""
    instance = progress.instance
    if progress.answer.items is None or len(instance.required) or instance.n > progress.thresholds.blossom_items:
        return False
    if 2 * instance.m <= progress.thresholds.blossom_degree * instance.host.n:
        return False
    weight = instance.weights[np.asarray(progress.answer.items, np.int64)].sum()
    return bool(weight <= progress.thresholds.spare_share * instance.capacity)


def on_line_graph(solve: Callable[[Task], Answer]) -> Step:
    """``solve`` takes the instance as one of ``conflict``."""

    def run(progress: Progress) -> Answer:
        task = progress.task
        if (reduction := without_marks(replace(task, instance=with_ends_as_conflicts(task.instance)))) is None:
            return Answer(infeasible=True)
        if task.trace is not None and not reduction.offset:
            task.trace.admit(reduction.task.instance, of=task.instance)
        return reduction.solved_by(solve)

    return Step("conflict on the line graph", run)


SMALL_CIRCUIT = Step("small circuit", lambda p: _circuit(p, p.thresholds.hereditary_gates_each * p.size, quickly=True))
LARGE_CIRCUIT = Step("large circuit", lambda p: _circuit(p, p.thresholds.hereditary_gates))
RELAXATION = Step("linear relaxation", _relaxation)
LOCAL_SEARCH = Step("local-search", lambda p: anneal(p, p.thresholds.local_search_time, p.thresholds.hereditary_sweeps))
LONG_SEARCH = replace(POLISH, run=lambda p: anneal(p, p.thresholds.hereditary_search_time, HUGE))
BLOSSOMS = Step("heaviest matching", _by_blossoms, _has_room_to_spare)
CP_SAT = Step("cp-sat", _cp_sat, _suits_cp_sat)
