"""One record for each problem, and the tables in which the upper layers say what they do for it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from ..runtime.errors import InputError, brief, unknown
from . import feasibility
from .feasibility import Setting

Entry = TypeVar("Entry")


@dataclass(frozen=True)
class Problem:
    name: str
    check: Callable[[Setting, np.ndarray], None]  # raises ``InvalidSolution``; the capacity is checked apart
    ordered: bool = False  # a solution is a sequence, not a set
    terminals: bool = False  # it needs a source and a target
    required: bool = False  # required vertices are part of it, so all its solvers know of them
    lengths: bool = False  # the lengths of the edges matter
    bounded_degree: bool = False  # it needs a max_degree
    on_edges: bool = False  # the items are the edges
    hereditary: bool = False  # every part of a solution is one too
    covering: bool = False  # but for the capacity, so is every set that holds a solution


PROBLEMS = {
    problem.name: problem
    for problem in (
        Problem("conflict", feasibility.check_independent, hereditary=True),
        Problem("forcing", feasibility.check_cover, covering=True),
        Problem("connected", feasibility.check_connected, required=True),
        Problem("path", feasibility.check_path, ordered=True, terminals=True),
        Problem("shortest-path", feasibility.check_shortest_path, ordered=True, terminals=True, lengths=True),
        Problem("induced-forest", feasibility.check_forest, hereditary=True),
        Problem("induced-degree", feasibility.check_degrees, bounded_degree=True, hereditary=True),
        Problem("matching", feasibility.check_matching, on_edges=True, hereditary=True),
    )
}
DEFAULT_PROBLEM = "conflict"


def problem_named(name: object) -> Problem:
    if not isinstance(name, str) or name not in PROBLEMS:
        if "clique" in str(name).lower():
            raise InputError(
                f"there is no problem {brief(name)}, but a clique is an independent set of the complement: solve "
                "conflict on that graph, such as from networkx.complement"
            )
        raise InputError(unknown("problem", name, PROBLEMS))
    return PROBLEMS[name]


class ByProblem(dict[str, Entry]):
    """A table with an entry for every problem and no default. A test holds each of ``TABLES`` to that."""

    def __init__(self, module: str, entries: Mapping[str, Entry]) -> None:
        super().__init__(entries)
        self.module = module
        TABLES.append(self)

    def __missing__(self, name: str) -> Entry:
        problem_named(name)
        raise NotImplementedError(f"a table in {self.module} has no entry for the problem {name!r}")


TABLES: list[ByProblem[Any]] = []
