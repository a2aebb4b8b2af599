"""One run, as it happens inside its child process."""

import gc
import resource
import sys
from contextlib import suppress
from functools import cache
from typing import Any

import psutil

from ..generators.generate import generate
from ..problems.instance import Instance
from ..runtime.errors import GraphsackError, InvalidSolution, NotApplicable
from ..runtime.kernel_cache import load_kernels
from ..runtime.plugins import describe_failure
from ..solvers import registry
from ..solvers.solve import solve
from .plan import Record
from .programs import run_program

_REHEARSAL_SECONDS: Any = 0.02
_MEETING_SECONDS = 0.1


@cache
def _small(problem: str) -> Instance:
    return generate("tree", 8, "weak", 1, problem=problem)


@cache
def warm(algorithm: str, problem: str) -> None:
    """In the worker, do all that a solver does only at its first use, so that no child repeats it."""
    _load_everything()
    _meet_bundles(problem)
    _rehearse(algorithm, problem, {})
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


def _rehearse(algorithm: str, problem: str, settings: Record) -> None:
    if any(solver.name == algorithm and solver.built_in for solver in registry.SOLVERS):
        with suppress(GraphsackError):
            solve(_small(problem), algorithm, **{**settings, "time_limit": _REHEARSAL_SECONDS})


def measure(instance: Instance, solver: Record) -> Record:
    """A tiny instance goes first, off the clock, to map the solver's code into the new process."""
    entry = None if solver["program"] else registry.variants(solver["algorithm"])[0]
    settings = {key: solver[key] for key in ("epsilon", "time_limit", "memory_limit", "threads", "seed")} | solver[
        "options"
    ]
    try:
        if entry is None:
            return run_program(instance, solver) | {"peak_memory_mb": _peak(resource.RUSAGE_CHILDREN) / 2**20}
        _rehearse(entry.name, instance.problem, settings)
        before = psutil.Process().memory_info().rss
        result = solve(instance, entry.name, **settings)
    except NotApplicable as error:
        return {"status": "not-applicable", "message": str(error)}
    except InvalidSolution as error:
        return {"status": "invalid", "message": str(error)}
    except MemoryError:
        return {"status": "out-of-memory", "message": "an allocation failed"}
    except (Exception, SystemExit) as error:
        return {"status": "error", "message": describe_failure(error, entry.origin if entry else None)}
    row = {key: getattr(result, key) for key in ("status", "value", "weight", "bound", "guarantee", "seconds", "stats")}
    return row | {
        "method": result.solver,
        "solution": None if result.value is None else [str(label) for label in result.items],
        "verified": result.value is not None or None,
        "peak_memory_mb": max(_peak(resource.RUSAGE_SELF) - before, 0) / 2**20,
    }


def _peak(who: int) -> int:
    return resource.getrusage(who).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
