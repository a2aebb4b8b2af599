"""Users' own solvers."""

import inspect
import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from typing import Any, TypeVar

from ..problems.checker import vertices_of
from ..problems.kinds import problem_named
from ..runtime.errors import InputError, InvalidSolution, unknown
from ..runtime.plugins import file_of
from .common.task import Answer, Task
from .registry import SOLVERS, Description, Option, Solver

Function = TypeVar("Function", bound=Callable[..., Any])
_SUPPLIED = ("epsilon", "time_limit", "seed", "threads")
_KEYS = ("items", "bound", "guarantee", "infeasible", "stats")


def register_solver(
    name: str, problems: Iterable[str] = ("conflict",), exact: bool = False
) -> Callable[[Function], Function]:
    """Decorate ``function(instance, ...)`` to make it a solver. ``exact`` says that it aims at a proof.

    The function gets each of ``epsilon``, ``time_limit``, ``seed`` and ``threads`` that it names; its other
    keywords are its options. It returns the labels of its items, or a dict with any of ``items``,
    ``bound``, ``guarantee``, ``infeasible`` and ``stats``. It may raise ``NotApplicable``.
    """
    problems = (problems,) if isinstance(problems, str) else tuple(problems)
    for problem in problems:
        problem_named(problem)

    def register(function: Function) -> Function:
        origin = file_of(function)
        if any(solver.name == name and (solver.built_in or solver.origin != origin) for solver in SOLVERS):
            raise InputError(f"the solver name {name!r} is taken")
        declared = list(inspect.signature(function).parameters.values())[1:]
        keywords = [entry.name for entry in declared if entry.kind != entry.VAR_KEYWORD]
        options = {key: Option("anything", lambda _: True) for key in keywords if key not in _SUPPLIED}

        def run(task: Task) -> Answer:
            seconds = task.budget.remaining if math.isfinite(task.budget.remaining) else None
            supplied = zip(_SUPPLIED, (task.epsilon, seconds, task.seed, task.threads), strict=True)
            given = {key: value for key, value in supplied if key in keywords and value is not None}
            return _answer(task, function(task.instance, **given, **task.options))

        SOLVERS[:] = [solver for solver in SOLVERS if solver.name != name]
        accepted = options if len(keywords) == len(declared) else None
        SOLVERS.append(
            Solver(
                name,
                problems,
                run,
                Description(source="plugin", ratio="as it reports"),
                options=accepted,
                exact=exact,
                takes_epsilon="epsilon" in keywords,
                randomised="seed" in keywords,
                origin=origin,
            )
        )
        return function

    return register


def _answer(task: Task, returned: Any) -> Answer:
    fields = returned if isinstance(returned, Mapping) else {"items": returned}
    for key in fields:
        if key not in _KEYS:
            raise InvalidSolution(f"the solver returned an {unknown('key', key, _KEYS)}")
    items, bound, guarantee = fields.get("items"), fields.get("bound"), fields.get("guarantee")
    return Answer(
        None if items is None else vertices_of(task.instance, items),
        None if bound is None else math.floor(Fraction(str(bound)) * 10**task.instance.profit_decimals),
        None if guarantee is None else float(guarantee),
        bool(fields.get("infeasible")),
        stats=dict(fields.get("stats", {})),
    )
