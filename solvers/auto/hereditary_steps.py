"""The steps for ``induced-forest``, ``induced-degree`` and ``matching``."""

from collections.abc import Callable
from dataclasses import replace

from ...runtime.budget import unclocked
from ..circuits import hereditary
from ..common.line_graph import with_ends_as_conflicts
from ..common.plain import plain
from ..common.task import Answer, Task
from ..heuristics.greedy import quick_answer
from ..schemes import baker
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
        if (reduced := plain(with_ends_as_conflicts(task.instance))) is None:
            return Answer(infeasible=True)
        if task.trace is not None and not reduced.offset:
            task.trace.admit(reduced.instance, of=task.instance)
        inner = replace(task, instance=reduced.instance, report=lambda answer: task.report(reduced.outer(answer)))
        return reduced.outer(solve(inner))

    return Step("conflict on the line graph", run)


SMALL_CIRCUIT = Step("small circuit", lambda p: _circuit(p, p.thresholds.hereditary_gates_each * p.size, quickly=True))
LARGE_CIRCUIT = Step("large circuit", lambda p: _circuit(p, p.thresholds.hereditary_gates))
RELAXATION = Step("linear relaxation", _relaxation)
SLICES = Step("baker", _slices)
