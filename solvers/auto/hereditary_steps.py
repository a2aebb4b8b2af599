"""The steps for ``induced-forest``, ``induced-degree`` and ``matching``."""

from collections.abc import Callable
from dataclasses import replace

from ...runtime.budget import unclocked
from ..circuits import hereditary
from ..reductions.line_graph import with_ends_as_conflicts
from ..reductions.marks import without_marks
from ..task.task import Answer, Task
from .fallback import with_cp_sat
from .first_steps import evaluate_securely
from .linked_steps import windows
from .progress import Progress, Step


def _circuit(progress: Progress, gates: int, quickly: bool = False) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        compiled = hereditary.build(task, gates, quickly)
    return evaluate_securely(progress, compiled, "treewidth")


def _relaxation(progress: Progress) -> Answer:
    with unclocked():
        from ..baselines.relaxation import linear_bound
    with progress.spending(progress.thresholds.relaxation_time) as task:
        return linear_bound(task)


def _cp_sat(progress: Progress) -> Answer:
    with progress.spending(progress.thresholds.hereditary_proof_time) as task:
        return with_cp_sat(task, progress.answer)


def _suits_cp_sat(progress: Progress) -> bool:
    return progress.instance.n <= progress.thresholds.hereditary_items_a_second * progress.task.budget.remaining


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
WINDOWS = Step("windows", lambda p: windows(p, p.thresholds.hereditary_windows_time, p.thresholds.hereditary_patience))
CP_SAT = Step("cp-sat", _cp_sat, _suits_cp_sat)
