"""What is known about an instance before it is solved."""

from typing import Any

from ..problems.instance import Instance
from ..problems.numbers import to_user
from ..runtime.budget import Budget, Stopped
from ..runtime.errors import NotApplicable
from ..structure.classes import recognise
from ..structure.elimination import narrowest
from ..structure.graph import breadth_first
from .reductions.cliques import with_cliques_as_edges
from .registry import SOLVERS, Solver
from .solve import watched
from .task.task import Task


def describe(instance: Instance, seconds: float) -> dict[str, Any]:
    """Sizes, graph classes, the width found, and whether each solver applies. Each test gets ``seconds``."""
    task = Task(instance, Budget())

    def work() -> dict[str, Any]:
        classes, claw = recognise(task.graph, task.budget, seconds)
        return {
            "problem": instance.problem,
            "items": instance.n,
            "edges": instance.m,
            "components": int((breadth_first(task.graph).depth == 0).sum()),
            "capacity": to_user(instance.capacity, instance.weight_decimals),
            "required": len(instance.required),
            "excluded": len(instance.excluded),
            "groups": 0 if instance.groups is None else int(instance.groups.max()) + 1,
            "constraints": len(instance.constraints),
            "precision": instance.precision,
            "read_from": dict(instance.origins),
            "classes": classes,
            "claw_number": list(claw),
            "width": _width(task, seconds),
            "solvers": {s.name: _applies(s, task, seconds) for s in SOLVERS if instance.problem in s.problems},
        }

    found, interrupted = watched(work, task.budget)
    if found is None or interrupted:
        raise KeyboardInterrupt
    return found


def _width(task: Task, seconds: float) -> int | None:
    with task.budget.part(seconds) as part:
        elimination = narrowest(task.graph, part)
    return None if elimination is None else elimination.width


def _applies(solver: Solver, task: Task, seconds: float) -> dict[str, Any]:
    """A circuit solver applies if its circuit can be built; the others take any graph."""
    try:
        if not solver.takes_constraints and solver.built_in:
            with_cliques_as_edges(task.instance)
        if not solver.circuit:
            return {"applies": True, "note": ""}
        module = solver.load()
        with task.budget.part(seconds) as part:
            return {
                "applies": True,
                "note": f"{module.build(Task(with_cliques_as_edges(task.instance), part)).circuit.size:,} gates",
            }
    except NotApplicable as error:
        return {"applies": False, "note": str(error)}
    except Stopped:
        return {"applies": None, "note": f"its circuit was not built within {seconds:g} s"}
