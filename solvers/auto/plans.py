"""``auto``: for each problem, the first plan that suits the instance. docs/solvers.md describes them."""

from ...problems.kinds import ByProblem
from ..branch_and_bound.solve import LARGEST_GRAPH
from ..common.task import Answer, Task
from . import grouped
from . import hereditary_steps as hereditary
from . import linked_steps as linked
from . import search_steps as search
from . import set_steps as sets
from .first_steps import EARLY_GREEDY, GREEDY, LINEAR_CLASS
from .progress import Plan, Progress
from .thresholds import THRESHOLDS


def _is_dense(progress: Progress) -> bool:
    n, m = progress.instance.n, progress.instance.m
    return search.has_many_edges(progress) and 2 * m > progress.thresholds.dense_degree * n and n <= LARGEST_GRAPH


_START = (LINEAR_CLASS, EARLY_GREEDY)
_FIX = (sets.FIRST_LOCAL_SEARCH, sets.PRICE, sets.CORE, sets.REDUCED_CIRCUIT)
_NARROW = (sets.RELAX_EDGES, sets.DEAR_CIRCUIT, sets.LATE_LOCAL_SEARCH)
_PROVE = (sets.CP_SAT, sets.BRANCH_AND_CUT)

# fmt: off
DENSE_CONFLICT = Plan("dense conflict", when=_is_dense, steps=(
    *_START, search.QUICK_SEARCH, GREEDY, sets.MODULES, sets.DENSE_LOCAL_SEARCH, search.FIRST_SEARCH,
    sets.FIRST_LOCAL_SEARCH, search.SECOND_SEARCH, sets.LONG_LOCAL_SEARCH, search.FULL_SEARCH, sets.POLISH,
))
DENSE_FORCING = Plan("dense forcing", when=_is_dense, steps=(
    *_START, sets.MODULES, GREEDY, sets.CHEAP_CIRCUIT, *_FIX, *_NARROW, *_PROVE, sets.POLISH,
))
SPARSE_CONFLICT = Plan("sparse conflict", steps=(
    search.CLUSTERS, *_START, search.SMALL_SEARCH, sets.CHEAP_CIRCUIT, GREEDY, *_FIX, sets.WINDOWS, sets.BAKER,
    search.SHORT_SEARCH, *_NARROW, search.LONG_SEARCH, *_PROVE, sets.LAST_WINDOWS, sets.POLISH,
))
SPARSE_FORCING = Plan("sparse forcing", steps=(
    *_START, sets.CHEAP_CIRCUIT, GREEDY, *_FIX, sets.WINDOWS, *_NARROW, *_PROVE, sets.LAST_WINDOWS, sets.POLISH,
))
LINKED = Plan("connected set or path", steps=(
    *_START, linked.SMALL_CIRCUIT, GREEDY, linked.LOCAL_SEARCH, linked.LARGE_CIRCUIT, linked.WINDOWS,
    linked.BRANCH_AND_CUT, linked.POLISH, linked.LAST_WINDOWS,
))
SHORTEST_PATH = Plan("shortest path", steps=(LINEAR_CLASS, GREEDY, linked.CP_SAT))
INDUCED = Plan("induced subgraph", steps=(
    EARLY_GREEDY, hereditary.SMALL_CIRCUIT, GREEDY, hereditary.RELAXATION, hereditary.LARGE_CIRCUIT, hereditary.SLICES,
    linked.CP_SAT,
))
MATCHING = Plan("matching", steps=(
    EARLY_GREEDY, hereditary.SMALL_CIRCUIT, GREEDY, hereditary.on_line_graph(lambda task: solve(task)), linked.CP_SAT,
))
GROUPED = Plan("groups", steps=(grouped.GREEDY, grouped.CIRCUITS, linked.CP_SAT))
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
    progress = Progress(task, THRESHOLDS)
    plans = PLANS[task.instance.problem] if task.instance.groups is None else (GROUPED,)
    return progress.follow(next(plan for plan in plans if plan.when(progress)))
