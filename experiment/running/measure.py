"""One run, as it happens inside its child process."""

import gc
import resource
import traceback
from contextlib import suppress
from functools import cache

import psutil

from ...generators.generate import generate
from ...problems.checker import check
from ...problems.instance import Instance
from ...problems.numbers import to_user
from ...problems.result import Result
from ...runtime.errors import GraphsackError, InvalidSolution, NotApplicable
from ...runtime.kernel_cache import load_kernels
from ...runtime.plugins import describe_failure, seed_globally
from ...solvers import registry
from ...solvers.solve import make_budget, solve, solve_with
from ...solvers.task.trace import Improvement, Trace
from ..planning.keys import Record
from .programs import run_program
from .salvage import Salvage
from .watched_process import peak_mb

_REHEARSAL_SECONDS = 0.02
_MEETING_SECONDS = 0.1


@cache
def _small(problem: str) -> Instance:
    return generate("tree", 8, "weak", 1, problem=problem)


@cache
def warm(algorithm: str, problem: str) -> None:
    """In the worker, do all that a solver does only at its first use, so that no child repeats it."""
    _load_everything()
    _meet_bundles(problem)
    _rehearse({"algorithm": algorithm, "epsilon": None, "threads": 1, "seed": 0, "options": {}}, problem)
    gc.freeze()  # a child's collector would otherwise copy every page that holds an object


@cache
def _load_everything() -> None:
    registry.load_all()
    load_kernels()


@cache
def _meet_bundles(problem: str) -> None:
    """Numba works out a named tuple's type in Python when it first meets one. These take most kernels' paths."""
    for graph_class, n, items in (("tree", 300, "weak"), ("chordal", 100, "strong"), ("planar", 150, "weak")):
        solve(generate(graph_class, n, items, 1, problem=problem), time_limit=_MEETING_SECONDS)


def _rehearse(solver: Record, problem: str) -> None:
    if any(entry.name == solver["algorithm"] and entry.built_in for entry in registry.SOLVERS):
        with suppress(GraphsackError):
            budget = make_budget(_REHEARSAL_SECONDS, None)
            instance = _small(problem)
            _run(instance, solver, Trace(instance, budget))


def _run(instance: Instance, solver: Record, trace: Trace) -> Result:
    entry = registry.find(solver["algorithm"], instance.problem)
    epsilon = solver["epsilon"]
    options = solver["options"]
    return solve_with(entry, instance, epsilon, trace.budget, solver["threads"], solver["seed"], options, trace)


def measure(instance: Instance, solver: Record, salvage: Salvage) -> Record:
    """The row of a run, whatever becomes of it short of a kill."""
    entry = None if solver["program"] else registry.variants(solver["algorithm"])[0]
    try:
        return run_program(instance, solver) if entry is None else _solve(instance, solver, salvage)
    except NotApplicable as error:
        return {"status": "not-applicable", "message": str(error)}
    except InvalidSolution as error:
        failure = {"status": "invalid", "message": str(error), "details": traceback.format_exc()}
    except MemoryError:
        failure = {"status": "out-of-memory", "message": "an allocation failed", "details": traceback.format_exc()}
    except (Exception, SystemExit) as error:
        message = describe_failure(error, entry.origin if entry else None)
        failure = {"status": "error", "message": message, "details": traceback.format_exc()}
    return failure


def _solve(instance: Instance, solver: Record, salvage: Salvage) -> Record:
    """A tiny instance goes first, off the clock, to map the solver's code into the new process."""
    _rehearse(solver, instance.problem)
    seed_globally(solver["seed"])
    before = psutil.Process().memory_info().rss
    trace = Trace(instance, make_budget(solver["time_limit"], solver["memory_limit"]), salvage.keep)
    result = _run(instance, solver, trace)
    row = {key: getattr(result, key) for key in ("status", "value", "weight", "bound", "guarantee", "seconds", "stats")}
    return row | {
        "method": result.solver,
        "solution": None if result.value is None else [str(label) for label in result.items],
        "verified": result.value is not None or None,
        "trace": _in_users_units(instance, trace.improvements),
        "peak_memory_mb": max(peak_mb(resource.getrusage(resource.RUSAGE_SELF)) - before / 2**20, 0),
    }


def salvaged(instance: Instance, row: Record, salvage: Salvage) -> Record:
    """The row of a run that was killed past its time limit, with the last solution that it had handed in."""
    vertices, improvements = salvage.recover()
    if vertices is None:
        return row
    items = [instance.labels[vertex] for vertex in (vertices if instance.kind.ordered else sorted(vertices))]
    try:
        totals = check(instance, items)
    except InvalidSolution as error:
        return row | {"status": "invalid", "message": str(error)}
    return (
        row
        | totals._asdict()
        | {
            "status": "feasible",
            "solution": [str(label) for label in items],
            "verified": True,
            "trace": _in_users_units(instance, improvements),
            "stats": {"limit": "time"},
        }
    )


def _in_users_units(instance: Instance, improvements: list[Improvement]) -> list[tuple[float, float]]:
    return [(seconds, to_user(value, instance.profit_decimals)) for seconds, value in improvements]
