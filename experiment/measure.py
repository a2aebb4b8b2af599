"""One run, as it happens inside its child process."""

import resource
import sys
from contextlib import suppress

import psutil

from ..problems.errors import GraphsackError, InvalidSolution, NotApplicable
from ..problems.instance import Instance
from ..problems.plugins import describe_failure
from ..solvers import registry
from ..solvers.solve import solve
from .plan import Record
from .programs import run_program


def measure(instance: Instance, solver: Record, rehearsal: Instance) -> Record:
    """``rehearsal`` is a small instance, solved first to map the solver's code into the new process."""
    entry = None if solver["program"] else registry.variants(solver["algorithm"])[0]
    settings = {key: solver[key] for key in ("epsilon", "time_limit", "memory_limit", "threads")} | solver["options"]
    try:
        if entry is None:
            return run_program(instance, solver) | {"peak_memory_mb": _peak(resource.RUSAGE_CHILDREN) / 2**20}
        if isinstance(entry.home, str):
            with suppress(GraphsackError):
                solve(rehearsal, entry.name, **settings | {"time_limit": 0.02})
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
