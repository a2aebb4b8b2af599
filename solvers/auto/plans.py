"""``auto``: for each problem, the first plan that suits the instance. docs/solvers.md describes them."""

from ...problems.kinds import ByProblem
from ..branch_and_bound.solve import LARGEST_GRAPH
from ..common.task import Answer, Task
from . import linked_steps as linked
from . import set_steps as sets
from .progress import Plan, Progress
from .thresholds import Thresholds


def _is_dense(progress: Progress) -> bool:
    n, m = progress.instance.n, progress.instance.m
    return sets.has_many_edges(progress) and 2 * m > progress.thresholds.dense_degree * n and n <= LARGEST_GRAPH


_FIX = (sets.PRICE, sets.CORE, sets.REDUCED_CIRCUIT)
_PROVE = (sets.RELAX_EDGES, sets.DEAR_CIRCUIT, sets.LATE_LOCAL_SEARCH, sets.CP_SAT, sets.POLISH)

DENSE_CONFLICT = Plan(
    "dense conflict",
    (sets.LINEAR_CLASS, sets.QUICK_SEARCH, sets.MODULES, sets.DENSE_LOCAL_SEARCH, sets.FULL_SEARCH, sets.POLISH),
    _is_dense,
)
SPARSE_CONFLICT = Plan(
    "sparse conflict",
    (sets.LINEAR_CLASS, sets.SMALL_SEARCH, sets.CHEAP_CIRCUIT, sets.FIRST_LOCAL_SEARCH, sets.BAKER, *_FIX,
     sets.SHORT_SEARCH, *_PROVE),
)  # fmt: skip
DENSE_FORCING = Plan(
    "dense forcing",
    (sets.LINEAR_CLASS, sets.MODULES, sets.CHEAP_CIRCUIT, sets.FIRST_LOCAL_SEARCH, *_FIX, *_PROVE),
    _is_dense,
)
SPARSE_FORCING = Plan(
    "sparse forcing", (sets.LINEAR_CLASS, sets.CHEAP_CIRCUIT, sets.FIRST_LOCAL_SEARCH, *_FIX, *_PROVE)
)
CONNECTED = Plan("connected", (linked.CIRCUIT, linked.GREEDY, linked.MIP))
PATHS = Plan("paths", (linked.CIRCUIT, linked.GREEDY, linked.CP_SAT))

PLANS = ByProblem(
    __name__,
    {
        "conflict": (DENSE_CONFLICT, SPARSE_CONFLICT),
        "forcing": (DENSE_FORCING, SPARSE_FORCING),
        "connected": (CONNECTED,),
        "path": (PATHS,),
        "shortest-path": (PATHS,),
    },
)


def solve(task: Task) -> Answer:
    progress = Progress(task, Thresholds())
    return progress.follow(next(plan for plan in PLANS[task.instance.problem] if plan.when(progress)))
