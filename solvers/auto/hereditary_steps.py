"""The steps for ``induced-forest``, ``induced-degree`` and ``matching``."""

from collections.abc import Callable
from dataclasses import replace

from ...runtime.budget import unclocked
from ..circuits import hereditary
from ..heuristics.greedy import quick_answer
from ..reductions.line_graph import with_ends_as_conflicts
from ..reductions.marks import without_marks
from ..schemes import baker
from ..task.task import Answer, Task
from .first_steps import evaluate_securely
from .progress import Progress, Step


def _circuit(progress: Progress, gates: int, quickly: bool = False) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        compiled = hereditary.build(task, gates, quickly)
    return replace(evaluate_securely(progress, compiled), method="treewidth")


def _relaxation(progress: Progress) -> Answer:
    with unclocked():
        from ..baselines.relaxation import linear_bound
    with progress.spending(progress.thresholds.relaxation_time) as task:
        return linear_bound(task)


def _slices(progress: Progress) -> Answer:
    """Thin slices leave room in the layers between them, which the greedy step then fills."""
    with progress.spending(progress.thresholds.circuit_time) as task:
        found = baker.solve(task.under(task.budget, epsilon=None, options={"k": progress.thresholds.hereditary_layers}))
    filled = quick_answer(progress.task.under(task.budget, start=found.items))
    return Answer(filled.items, found.bound, infeasible=found.infeasible, method="baker")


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
SLICES = Step("baker", _slices)
