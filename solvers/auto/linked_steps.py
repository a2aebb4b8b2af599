"""The steps for the connected and path problems."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from ...runtime.budget import unclocked
from ...runtime.jit import HUGE
from ..circuits import connectivity
from ..circuits.state_tables import TooWide
from ..task.task import Answer, Task
from .fallback import with_cp_sat
from .first_steps import evaluate_securely
from .progress import Progress, Step

if TYPE_CHECKING:
    from ..heuristics.guided import Guided


def _circuit(progress: Progress, gates: int, quickly: bool = False) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        try:
            compiled = connectivity.build(task, gates, quickly)
        except TooWide as error:
            progress.width = error.width or HUGE
            return Answer()
    return evaluate_securely(progress, compiled, "treewidth")


def _search(progress: Progress, share: float, search: Callable[[Task, Answer], Answer]) -> Answer:
    with unclocked():
        from ..heuristics.linked_search import within
    assert progress.reach is not None
    with progress.spending(share) as task:
        return within(task, progress.reach, progress.answer, search)


def anneal(progress: Progress, share: float, sweeps: int) -> Answer:
    with unclocked():
        from ..heuristics.linked_search import improve
    return _search(progress, share, lambda task, answer: improve(task, answer, min(sweeps * task.instance.n, HUGE)))


def side_search(progress: Progress, task: Task) -> Answer:
    with unclocked():
        from ..heuristics.linked_search import improve, within
    assert progress.reach is not None
    return within(task, progress.reach, progress.answer, lambda part, answer: improve(part, answer, HUGE))


def _windows(progress: Progress, share: float, patience: int) -> Answer:
    with unclocked():
        from ..heuristics.linked_windows import search_windows
    return _search(progress, share, lambda task, answer: search_windows(task, answer, HUGE, patience))


def _guided(progress: Progress, share: float, guide: "Callable[[Task, Answer], Guided]") -> Answer:
    """The later steps search only the incumbent's vertices and those that the bound leaves to a better solution."""
    with unclocked():
        from ..reductions.linked import within_reach
    reach = progress.reach
    assert reach is not None
    with progress.spending(share) as task:
        part = reach.task.under(task.budget, report=lambda found: task.report(reach.lift(found)))
        answer, candidates = guide(part, reach.lower(progress.answer))
    if answer.items is not None and not task.is_met_by(reach.lift(answer)):
        candidates[np.asarray(answer.items, np.int64)] = True
        progress.reach = reach if candidates.all() else within_reach(reach.keeping(candidates))
    return reach.lift(answer)


def _dual_ascent(progress: Progress) -> Answer:
    with unclocked():
        from ..heuristics.guided import by_dual_ascent
    share = progress.thresholds.path_ascent_time if progress.instance.kind.ordered else progress.thresholds.ascent_time
    return _guided(progress, share, by_dual_ascent)


def _path_relaxation(progress: Progress) -> Answer:
    with unclocked():
        from ..heuristics.guided import by_path_relaxation
    return _guided(progress, progress.thresholds.path_relaxation_time, by_path_relaxation)


def _is_proper_path(progress: Progress) -> bool:
    return progress.instance.source != progress.instance.target


def _branch_and_cut(progress: Progress) -> Answer:
    with unclocked():
        from ..branch_and_cut.linked import prove
    return _search(progress, 1 - progress.thresholds.polish_time, prove)


def _suits_branch_and_cut(progress: Progress) -> bool:
    assert progress.reach is not None
    return len(progress.reach.vertices) <= progress.thresholds.linked_items_a_second * progress.task.budget.remaining


def _is_limited(progress: Progress) -> bool:
    return math.isfinite(progress.task.budget.seconds)


def _cp_sat(progress: Progress) -> Answer:
    with progress.spending(progress.thresholds.baseline_time) as task:
        return with_cp_sat(task, progress.answer)


SMALL_CIRCUIT = Step("small circuit", lambda p: _circuit(p, p.thresholds.linked_gates_each * p.size, quickly=True))
LARGE_CIRCUIT = Step(
    "large circuit", lambda p: _circuit(p, p.thresholds.linked_gates), lambda p: p.width <= p.thresholds.linked_width
)
LOCAL_SEARCH = Step("local-search", lambda p: anneal(p, p.thresholds.linked_search_time, p.thresholds.linked_sweeps))
DUAL_ASCENT = Step("dual ascent", _dual_ascent)
PATH_RELAXATION = Step("linear relaxation", _path_relaxation, _is_proper_path)
WINDOWS = Step("windows", lambda p: _windows(p, p.thresholds.local_search_time, p.thresholds.windows_patience))
BRANCH_AND_CUT = Step("branch-and-cut", _branch_and_cut, _suits_branch_and_cut)
POLISH = Step(LOCAL_SEARCH.name, lambda p: anneal(p, p.thresholds.linked_polish_share, HUGE), _is_limited)
LAST_WINDOWS = Step(WINDOWS.name, lambda p: _windows(p, 1, HUGE), _is_limited)
CP_SAT = Step("cp-sat", _cp_sat)
