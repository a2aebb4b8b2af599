"""The cheapest circuit for the independent sets of a graph, by estimate. Each test costs less than the next."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ...problems.budget import unclocked
from ...problems.errors import NotApplicable, TooLarge
from ...structure.forests import is_cycle, is_forest
from ...structure.graph import breadth_first
from ..compiled import Compiled
from ..engine.circuit import Builder
from ..registry import find
from ..task import Task
from . import tree

# A decomposition with at most this many states for each vertex and edge is not worth improving on.
CHEAP_STATES = 30
_MODULES_UP_TO = 3000
_SAMPLE = 32


def linear_circuit(task: Task) -> tuple[str, Compiled] | None:
    """For the classes that are recognised in linear time."""
    graph, memory = task.graph, task.budget.memory
    if graph.m < max(graph.n, 1) and is_forest(graph, search := breadth_first(graph)):
        return "tree", Compiled(tree.independent_sets(search, memory))
    with unclocked():
        from ...structure.chordal import perfect_elimination
        from ...structure.intervals import is_model
        from . import chordal
    # A graph that is not chordal often shows it among its vertices of highest degree.
    if graph.m > max(2 * graph.n, 1000):
        hubs = np.sort(np.argpartition(-graph.degrees(), _SAMPLE)[:_SAMPLE])
        if perfect_elimination(graph.induced(hubs)) is None:
            return None
    if graph.m == graph.n and is_cycle(graph):
        return _by("cycle", task)
    if task.instance.intervals is not None and is_model(graph, task.instance.intervals):
        return _by("interval", task)
    if (elimination := perfect_elimination(graph)) is not None:
        return "chordal", Compiled(chordal.independent_sets(elimination, memory), {"width": elimination.width})
    return None


def _by(name: str, task: Task, **keywords: object) -> tuple[str, Compiled]:
    return name, find(name, "conflict").load().build(task, **keywords)


def circuit_within(task: Task, states: int | None) -> tuple[str, Compiled]:
    """A circuit of about ``states`` states at most; with None, any that fits. Raises ``TooLarge``."""
    graph = task.graph
    cheap = min(CHEAP_STATES * (graph.n + graph.m), states or 2**62)
    attempts: list[Callable[[], tuple[str, Compiled]]] = [lambda: _by("treewidth", task, limit=cheap)]
    if states is None or states > cheap:
        if len(parts := [part for part in breadth_first(graph).components() if len(part) > 30]) > 1:
            return _by_component(task, parts, states)
        if graph.n <= _MODULES_UP_TO and graph.m > 4 * graph.n:
            # With a quarter of all pairs as edges, modules cost less to find than a tree decomposition does.
            place = 0 if 8 * graph.m >= graph.n**2 else 1
            attempts.insert(place, lambda: _by("decomposition", task, effort=states or 10**6))
        attempts += [lambda: _by("treewidth", task, limit=states)]
    if states is None:
        attempts += [lambda: _by("decomposition", task), lambda: _by("p5-free", task)]
    for attempt in attempts:
        with suppress(NotApplicable):
            return attempt()
    raise TooLarge("no circuit for this graph fits the limits")


def _by_component(task: Task, large: list[np.ndarray], states: int | None) -> tuple[str, Compiled]:
    """Each large component by its own method, and the small ones together."""
    n = task.graph.n
    builder, names, roots = Builder.within(n, task.budget.memory), [], []
    for vertices in [np.setdiff1d(np.arange(n), np.concatenate(large)), *large]:
        if len(vertices):
            part = replace(task, instance=task.instance.induced(np.isin(np.arange(n), vertices)))
            name, compiled = linear_circuit(part) or circuit_within(part, states)
            names.append(name)
            roots.append(builder.embed(compiled.circuit, vertices + 1))
    return "+".join(sorted(set(names))), Compiled(builder.finish(builder.all_of(roots)), {"components": len(large)})
