"""The steps for ``conflict`` that branch."""

import math
from dataclasses import replace

from ...runtime.budget import Stopped
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE
from ..branch_and_bound.clusters import ClusterSearch, clusters_of
from ..branch_and_bound.solve import QUICK_WORK, branch, quick_search
from ..circuits.compiled import knapsack_of
from ..engine.optimise import pruned
from ..task.task import Answer
from .choose import linear_circuit
from .progress import Progress, Step


def has_many_edges(progress: Progress) -> bool:
    return 2 * progress.instance.m >= progress.thresholds.dense_share * progress.instance.n**2


def _quick_search(progress: Progress, work: int) -> Answer:
    return replace(quick_search(progress.task, work), method="branch-and-bound")


def _branch(progress: Progress, work: int = HUGE) -> Answer:
    with progress.spending(1 - progress.thresholds.polish_time) as task:
        affordable_work = progress.thresholds.search_work_a_second * task.threads * task.budget.remaining
        return replace(branch(task, progress.answer, work, affordable_work, progress.alive), method="branch-and-bound")


def _has_clusters(progress: Progress) -> bool:
    return progress.instance.m == 0 and bool(clusters_of(progress.instance))


def _by_clusters(progress: Progress) -> Answer:
    """The engine's first rounds settle most knapsacks, and give the others an incumbent."""
    instance = progress.instance
    picked = linear_circuit(progress.task)
    assert picked is not None
    first = pruned(
        knapsack_of(instance, picked.compiled.circuit)[0],
        progress.task.budget,
        rounds=progress.thresholds.cluster_rounds,
    )
    progress.answer = Answer(first.leaves(), first.bound, method=picked.name)
    if progress.task.is_met_by(progress.answer):
        return progress.answer
    search = ClusterSearch(progress.task, progress.answer, clusters_of(instance))
    try:
        return search.run()
    except (TooLarge, Stopped):
        return search.answer


def _suits_long_search(progress: Progress) -> bool:
    """A wide gap shows a graph with little local structure, such as a random one, on which cuts do little."""
    return progress.gap > progress.thresholds.search_gap and progress.alive.sum() <= progress.thresholds.short_items


def is_beyond_proof(progress: Progress) -> bool:
    limited = math.isfinite(progress.task.budget.seconds)
    return limited and progress.has_taken(LONG_SEARCH) and progress.gap > progress.thresholds.hopeless_gap


CLUSTERS = Step("weight clusters", _by_clusters, _has_clusters)
QUICK_SEARCH = Step("quick branch-and-bound", lambda p: _quick_search(p, QUICK_WORK))
SMALL_SEARCH = Step(
    QUICK_SEARCH.name,
    lambda p: _quick_search(p, p.thresholds.small_work if has_many_edges(p) else QUICK_WORK),
    lambda p: p.instance.n <= p.thresholds.small_items,
)
SHORT_SEARCH = Step(
    "short branch-and-bound",
    lambda p: _branch(p, p.thresholds.short_work * p.size),
    lambda p: p.instance.n <= p.thresholds.short_items,
)
FIRST_SEARCH = Step("first branch-and-bound", lambda p: _branch(p, p.thresholds.first_work))
SECOND_SEARCH = Step("second branch-and-bound", lambda p: _branch(p, p.thresholds.second_work))
LONG_SEARCH = Step("long branch-and-bound", lambda p: _branch(p, p.thresholds.long_work), _suits_long_search)
FULL_SEARCH = Step("branch-and-bound", _branch)
