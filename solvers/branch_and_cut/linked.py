"""Branch and cut for ``connected`` and ``path``, after local search and the reductions that it allows."""

from collections.abc import Iterable
from dataclasses import replace

from ...runtime.budget import Stopped
from ...runtime.jit import Floats
from ..heuristics.linked_search import from_greedy, improve
from ..reductions.linked import reduced_paths, reduced_sets
from ..reductions.reduction import Reduction
from ..task.task import Answer, Task, Vertices
from . import connected, paths
from .formulation import Formulation
from .scip import as_own, search

_SWEEPS = 500
_SEARCH_TIME = 0.2


def solve(task: Task) -> Answer:
    def steps(part: Task, answer: Answer) -> Answer:
        with part.budget.part(part.budget.remaining * _SEARCH_TIME) as first:
            answer = improve(part.under(first), answer, _SWEEPS * part.instance.n)
        return answer if answer.settles(part.instance) else prove(part, answer)

    return as_own(task, from_greedy(task, steps))


def prove(task: Task, answer: Answer) -> Answer:
    """The answer must have a solution if the empty set is one, or if a path's two ends are the same."""
    instance = task.instance
    known = answer.value(task.instance)
    ordered = task.instance.kind.ordered
    try:
        reduced = (reduced_paths if ordered else reduced_sets)(task, known)
    except Stopped:
        return answer.merged(Answer(stats={"limit": "time"}), instance)
    if reduced is None or not reduced.task.instance.n or (ordered and instance.source == instance.target):
        return answer.merged(Answer.bounded(known, "branch-and-cut"), instance)
    if ordered:
        formulations: Iterable[Formulation] = [paths.formulate(reduced.task)]
    else:
        formulations = connected.formulations(reduced.task, known, far_apart=len(instance.required) > 1)
    for formulation in formulations:
        answer = search(task, _expanded(formulation, reduced), answer)
        if task.budget.stopped or task.is_met_by(answer):
            break
    return answer


def _expanded(inner: Formulation, reduced: Reduction) -> Formulation:
    """With its solutions in the vertices of the original."""

    def rounded(point: Floats, known: int) -> Vertices | None:
        items = inner.rounded(point, known)
        return None if items is None else reduced.lift_items(items)

    return replace(inner, items=lambda point: reduced.lift_items(inner.items(point)), rounded=rounded)
