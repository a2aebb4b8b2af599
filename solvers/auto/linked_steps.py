"""The steps for the connected and path problems."""

import math
from collections.abc import Callable
from dataclasses import replace

from ...runtime.budget import unclocked
from ...runtime.jit import HUGE
from ..circuits import connectivity
from ..circuits.state_tables import TooWide
from ..task.task import Answer, Task
from .fallback import with_cp_sat
from .first_steps import evaluate_securely
from .progress import Progress, Step


def _circuit(progress: Progress, gates: int, quickly: bool = False) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        try:
            compiled = connectivity.build(task, gates, quickly)
        except TooWide as error:
            progress.width = error.width or HUGE
            return Answer()
    return replace(evaluate_securely(progress, compiled), method="treewidth")


def _search(progress: Progress, share: float, search: Callable[[Task, Answer], Answer]) -> Answer:
    with unclocked():
        from ..heuristics.linked_search import within
    assert progress.reach is not None
    with progress.spending(share) as task:
        return within(task, progress.reach, progress.answer, search)


def _improve(progress: Progress, share: float, sweeps: int) -> Answer:
    with unclocked():
        from ..heuristics.linked_search import improve
    return _search(progress, share, lambda task, answer: improve(task, answer, min(sweeps * task.instance.n, HUGE)))


def _windows(progress: Progress, share: float, patience: int) -> Answer:
    with unclocked():
        from ..heuristics.linked_windows import search_windows
    return _search(progress, share, lambda task, answer: search_windows(task, answer, HUGE, patience))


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
LOCAL_SEARCH = Step("local-search", lambda p: _improve(p, p.thresholds.linked_search_time, p.thresholds.linked_sweeps))
WINDOWS = Step("windows", lambda p: _windows(p, p.thresholds.local_search_time, p.thresholds.windows_patience))
BRANCH_AND_CUT = Step("branch-and-cut", _branch_and_cut, _suits_branch_and_cut)
POLISH = Step(LOCAL_SEARCH.name, lambda p: _improve(p, p.thresholds.linked_polish_share, HUGE), _is_limited)
LAST_WINDOWS = Step(WINDOWS.name, lambda p: _windows(p, 1, HUGE), _is_limited)
CP_SAT = Step("cp-sat", _cp_sat)
