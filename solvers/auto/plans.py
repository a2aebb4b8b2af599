"""``auto``: for each problem, the first plan that suits the instance. docs/solvers.md describes them."""

from collections.abc import Callable
from dataclasses import replace

from ...problems.kinds import ByProblem
from ..branch_and_bound.solve import LARGEST_GRAPH
from ..reductions.cliques import clique_rows, pairs_of_rows, with_rows_as_edges
from ..reductions.side_constraints import with_marks_reduced
from ..task.signed import has_independent_solutions
from ..task.task import Answer, Task
from . import constrained_steps as constrained
from . import grouped
from . import hereditary_steps as hereditary
from . import linked_steps as linked
from . import search_steps as search
from . import set_steps as sets
from .first_steps import EARLY_GREEDY, GREEDY, LINEAR_CLASS
from .progress import Plan, Progress, Step
from .thresholds import THRESHOLDS


def _is_dense(progress: Progress) -> bool:
    n = progress.instance.n
    m = progress.instance.m
    return search.has_many_edges(progress) and 2 * m > progress.thresholds.dense_degree * n and n <= LARGEST_GRAPH


def _suits_surrogates(progress: Progress) -> bool:
    kind = progress.instance.kind
    is_large = progress.size > progress.thresholds.core_size_a_second * progress.task.budget.remaining
    return kind.required or (kind.terminals and not kind.lengths) or is_large


def _reductions(when: Callable[[Progress], bool]) -> Step:
    """Each plan has them at several places, and takes the first at which they suit."""
    return replace(_REDUCTIONS, when=lambda p: not p.has_taken(_REDUCTIONS) and p.may_reduce and when(p))


_REDUCTIONS = sets.by_reductions(
    quickly=lambda task: _follow(task, (SMALL_KERNEL,), may_reduce=False),
    fully=lambda task: _follow(task, (DENSE_CONFLICT, SPARSE_CONFLICT), may_reduce=False),
)
_FIRST_REDUCTIONS = _reductions(lambda p: sets.has_no_capacity(p) and p.instance.n > p.thresholds.small_items)
_EARLY_REDUCTIONS = _reductions(lambda p: p.size > p.thresholds.reductions_size and p.gap > p.thresholds.reductions_gap)
_LATE_REDUCTIONS = _reductions(lambda p: p.instance.n > p.thresholds.small_items)
_START = (LINEAR_CLASS, EARLY_GREEDY)
_FIX = (sets.FIRST_LOCAL_SEARCH, sets.PRICE, sets.CORE, sets.REDUCED_CIRCUIT)
_NARROW = (sets.RELAX_EDGES, sets.DEAR_CIRCUIT, sets.LATE_LOCAL_SEARCH)
_PROVE = (sets.CP_SAT, sets.BRANCH_AND_CUT)

# fmt: off
DENSE_CONFLICT: Plan = Plan("dense conflict", when=_is_dense, side_search=sets.side_search, steps=(
    *_START, search.QUICK_SEARCH, GREEDY, _FIRST_REDUCTIONS, sets.MODULES, sets.DENSE_LOCAL_SEARCH, search.FIRST_SEARCH,
    sets.FIRST_LOCAL_SEARCH, search.SECOND_SEARCH, sets.LONG_LOCAL_SEARCH, search.FULL_SEARCH, sets.POLISH,
))
DENSE_FORCING = Plan("dense forcing", when=_is_dense, side_search=sets.side_search, steps=(
    *_START, sets.MODULES, GREEDY, sets.CHEAP_CIRCUIT, *_FIX, *_NARROW, *_PROVE, sets.POLISH,
))
SPARSE_CONFLICT: Plan = Plan("sparse conflict", side_search=sets.side_search, steps=(
    _FIRST_REDUCTIONS, search.CLUSTERS, *_START, search.SMALL_SEARCH, sets.CHEAP_CIRCUIT, GREEDY, _EARLY_REDUCTIONS,
    *_FIX, _LATE_REDUCTIONS, sets.WINDOWS, sets.BAKER, search.SHORT_SEARCH, *_NARROW, search.LONG_SEARCH, *_PROVE,
    sets.LAST_WINDOWS, sets.POLISH,
))
SPARSE_FORCING = Plan("sparse forcing", side_search=sets.side_search, steps=(
    *_START, sets.CHEAP_CIRCUIT, GREEDY, _EARLY_REDUCTIONS, *_FIX, _LATE_REDUCTIONS, sets.WINDOWS, *_NARROW, *_PROVE,
    sets.LAST_WINDOWS, sets.POLISH,
))
SMALL_KERNEL: Plan = Plan("small kernel", steps=(search.SMALL_SEARCH, sets.CHEAP_CIRCUIT, GREEDY, search.SHORT_SEARCH))
LINKED = Plan("connected set or path", side_search=linked.side_search, steps=(
    *_START, linked.SMALL_CIRCUIT, GREEDY, linked.DUAL_ASCENT, linked.PATH_RELAXATION, linked.LOCAL_SEARCH,
    linked.LARGE_CIRCUIT, linked.WINDOWS, linked.BRANCH_AND_CUT, linked.POLISH, linked.LAST_WINDOWS,
))
SHORTEST_PATH = Plan("shortest path", steps=(LINEAR_CLASS, GREEDY, linked.CP_SAT))
INDUCED = Plan("induced subgraph", side_search=linked.side_search, steps=(
    EARLY_GREEDY, hereditary.SMALL_CIRCUIT, GREEDY, hereditary.LOCAL_SEARCH, hereditary.RELAXATION,
    hereditary.LARGE_CIRCUIT, hereditary.CP_SAT, hereditary.LONG_SEARCH, linked.LAST_WINDOWS,
))
MATCHING = Plan("matching", steps=(
    EARLY_GREEDY, hereditary.SMALL_CIRCUIT, GREEDY, hereditary.BLOSSOMS,
    hereditary.on_line_graph(lambda task: solve(task)), linked.CP_SAT,
))
GROUPED = Plan("large groups", steps=(grouped.GREEDY, grouped.CIRCUITS, linked.CP_SAT))
_RELAX = (constrained.FEWEST_ITEMS, constrained.without_the_rows(lambda task: solve(task)))
_SURROGATES = (constrained.surrogates(lambda task: solve(task)), constrained.REPAIR)
# The linear relaxation of a connected set or a path is far from its optimum, and that of a very large instance is slow.
BY_SURROGATES = Plan("constraints, by surrogates", when=_suits_surrogates, steps=(
    *_RELAX, constrained.PAIRS, *_SURROGATES, linked.CP_SAT,
))
BY_CORES = Plan("constraints, by cores", steps=(*_RELAX, constrained.PAIRS, constrained.CORES, linked.CP_SAT))
# fmt: on

PLANS = ByProblem(
    __name__,
    {
        "conflict": (DENSE_CONFLICT, SPARSE_CONFLICT),
        "forcing": (DENSE_FORCING, SPARSE_FORCING),
        "connected": (LINKED,),
        "path": (LINKED,),
        "shortest-path": (SHORTEST_PATH,),
        "induced-forest": (INDUCED,),
        "induced-degree": (INDUCED,),
        "matching": (MATCHING,),
    },
)


def solve(task: Task) -> Answer:
    if not task.instance.has_side_constraints:
        return _follow(task, PLANS[task.instance.problem])
    task = _with_small_cliques_as_edges(task)
    instance = task.instance
    if not len(instance.all_constraints):
        return with_marks_reduced(lambda inner: _follow(inner, PLANS[instance.problem]), task)
    if has_independent_solutions(instance) and not len(instance.constraints):
        return with_marks_reduced(lambda inner: _follow(inner, (GROUPED,)), task)
    return _follow(task, (BY_SURROGATES, BY_CORES))


def _follow(task: Task, plans: tuple[Plan, ...], may_reduce: bool = True) -> Answer:
    progress = Progress(task, THRESHOLDS, may_reduce)
    return progress.follow(next(plan for plan in plans if plan.when(progress)))


def _with_small_cliques_as_edges(task: Task) -> Task:
    instance = task.instance
    rows = clique_rows(instance)
    pairs = pairs_of_rows(instance.all_constraints)[rows].sum()
    if not rows.any() or pairs > THRESHOLDS.clique_pairs_each * (instance.n + instance.m):
        return task
    with_edges = with_rows_as_edges(instance, rows)
    if task.trace is not None:
        task.trace.admit(with_edges, of=instance)
    return replace(task, instance=with_edges)
