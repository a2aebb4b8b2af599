"""The cheapest circuit for an instance, by estimate. Each test costs less than the next."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...problems.kinds import ByProblem
from ...runtime.errors import NotApplicable, TooLarge
from ...runtime.jit import HUGE
from ...structure.chordal import perfect_elimination
from ...structure.forests import is_cycle, is_forest
from ...structure.graph import Graph, Search, breadth_first
from ...structure.intervals import is_model
from ..circuits import (
    chordal,
    connectivity,
    cycle,
    decomposition,
    dijkstra,
    hereditary,
    interval,
    p5_free,
    subtrees,
    tree,
    treewidth,
)
from ..circuits.compiled import Compiled
from ..engine.circuit import Builder
from ..task.task import Task
from .thresholds import THRESHOLDS, Thresholds

_HUBS = 32
_ATOM_STATES = 10**6


class Picked(NamedTuple):
    name: str  # of the solver whose circuit it is
    compiled: Compiled


class _Compilers(NamedTuple):
    linear: Callable[[Task], Picked | None]  # for the classes that are recognised and compiled in about linear time
    general: Callable[[Task, int | None], Picked]  # within about so many states or gates


def linear_circuit(task: Task) -> Picked | None:
    return _COMPILERS[task.instance.problem].linear(task)


def general_circuit(task: Task, limit: int | None) -> Picked:
    """With no limit, any circuit that fits. Raises ``NotApplicable``."""
    return _COMPILERS[task.instance.problem].general(task, limit)


def _as_forest(graph: Graph) -> Search | None:
    return search if graph.m < max(graph.n, 1) and is_forest(graph, search := breadth_first(graph)) else None


def _subtrees(task: Task) -> Picked | None:
    return Picked("tree", subtrees.build(task)) if _as_forest(task.graph) else None


def _by_connectivity(task: Task, limit: int | None) -> Picked:
    return Picked("treewidth", connectivity.build(task, limit))


def _by_distances(task: Task, limit: int | None = None) -> Picked:
    return Picked("dijkstra", dijkstra.build(task))


def _linear_sets(task: Task) -> Picked | None:
    graph = task.graph
    memory = task.budget.memory
    if search := _as_forest(graph):
        return Picked("tree", Compiled(tree.independent_sets(search, memory)))
    # A graph that is not chordal often shows it among its vertices of highest degree.
    if graph.m > max(2 * graph.n, 1000):
        hubs = np.sort(np.argpartition(-graph.degrees(), _HUBS)[:_HUBS])
        if perfect_elimination(graph.induced(hubs)) is None:
            return None
    if graph.m == graph.n and is_cycle(graph):
        return Picked("cycle", cycle.build(task))
    if task.instance.intervals is not None and is_model(graph, task.instance.intervals):
        return Picked("interval", interval.build(task))
    if (elimination := perfect_elimination(graph)) is not None:
        return Picked("chordal", Compiled(chordal.independent_sets(elimination, memory), {"width": elimination.width}))
    return None


def circuit_within(task: Task, states: int | None, thresholds: Thresholds) -> Picked:
    """The independent sets, with about ``states`` states at most; with None, any that fit. Raises ``TooLarge``."""
    graph = task.graph
    cheap = min(thresholds.cheap_states * (graph.n + graph.m), states or HUGE)
    attempts: list[tuple[str, Callable[[], Compiled]]] = [("treewidth", lambda: treewidth.build(task, cheap))]
    if states is None or states > cheap:
        large = [part for part in breadth_first(graph).components() if len(part) > thresholds.own_component]
        if len(large) > 1:
            return _by_component(task, large, states, thresholds)
        if graph.n <= thresholds.modules_items and 2 * graph.m > thresholds.modules_degree * graph.n:
            place = 0 if 2 * graph.m >= thresholds.modules_first_share * graph.n**2 else 1
            attempts.insert(place, ("decomposition", lambda: decomposition.build(task, states or _ATOM_STATES)))
        attempts += [("treewidth", lambda: treewidth.build(task, states))]
    if states is None:
        attempts += [("decomposition", lambda: decomposition.build(task)), ("p5-free", lambda: p5_free.build(task))]
    for name, build in attempts:
        with suppress(NotApplicable):
            return Picked(name, build())
    raise TooLarge("no circuit for this graph fits the limits")


def _by_component(task: Task, large: list[np.ndarray], states: int | None, thresholds: Thresholds) -> Picked:
    """Each large component by its own method, and the small ones together."""
    n = task.graph.n
    builder = Builder.within(n, task.budget.memory)
    names = []
    roots = []
    for vertices in [np.setdiff1d(np.arange(n), np.concatenate(large)), *large]:
        if len(vertices):
            part = replace(task, instance=task.instance.induced(np.isin(np.arange(n), vertices)))
            name, compiled = _linear_sets(part) or circuit_within(part, states, thresholds)
            names.append(name)
            roots.append(builder.embed(compiled.circuit, vertices + 1))
    circuit = builder.finish(builder.all_of(roots))
    return Picked("+".join(sorted(set(names))), Compiled(circuit, {"components": len(large)}))


_SETS = _Compilers(_linear_sets, lambda task, limit: circuit_within(task, limit, THRESHOLDS))
_HEREDITARY = _Compilers(lambda task: None, lambda task, limit: Picked("treewidth", hereditary.build(task, limit)))
_COMPILERS = ByProblem(
    __name__,
    {
        "conflict": _SETS,
        "forcing": _SETS,
        "connected": _Compilers(_subtrees, _by_connectivity),
        "path": _Compilers(_subtrees, _by_connectivity),
        "shortest-path": _Compilers(lambda task: _subtrees(task) or _by_distances(task), _by_distances),
        "induced-forest": _HEREDITARY,
        "induced-degree": _HEREDITARY,
        "matching": _HEREDITARY,
    },
)
