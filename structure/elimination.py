"""Tree decompositions in the form of an elimination order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..runtime.budget import Budget, Stopped, unclocked
from ..runtime.jit import Ints, kernel, leaf, prefetch
from .graph import Graph
from .orders import cardinality_order, goatd_order, has_goatd, least_degree_order

_FILL_SEEDS = 8
_FLOWCUTTER_SECONDS, _FLOWCUTTER_FACTOR = 0.5, 3  # its time: this, and so many times that of all min-fill runs
_FILL_WORK = 20_000  # for each vertex and edge; more means bags that no circuit could use


class Elimination(NamedTuple):
    """Step i removes vertex ``order[i]``. Its *separator* is its neighbours at that time, fill edges
    included: the ascending steps ``members[starts[i]:starts[i + 1]]``. A step's bag is itself and its
    separator, and its parent is the first step of its separator. Children come just before their parent.
    """

    order: Ints
    starts: Ints
    members: Ints

    @classmethod
    def of(cls, graph: Graph, order: Ints, limit: int) -> Elimination | None:
        """None if the separators hold more than ``limit`` entries in all."""
        order = _postorder(graph, order)
        starts, members = _separators(graph, order, limit)
        return cls(order, starts, members) if len(starts) else None

    def sizes(self) -> Ints:
        return self.starts[1:] - self.starts[:-1]

    @property
    def width(self) -> int:
        return int(self.sizes().max(initial=0))

    def bags(self) -> tuple[list[list[int]], list[tuple[int, int]]]:
        """As bags of vertices and the links of one tree; the last bag of a component links to the next bag."""
        separators = [self.members[start:end].tolist() for start, end in pairwise(self.starts.tolist())]
        bags = [self.order[[step, *separator]].tolist() for step, separator in enumerate(separators)]
        return bags, [(step, min(separator, default=step + 1)) for step, separator in enumerate(separators[:-1])]

    def later_neighbours(self, graph: Graph) -> Graph:
        """For each step, the later steps that are its neighbours in the graph itself."""
        return _later_neighbours(graph, self.order)


def eliminations(graph: Graph, budget: Budget) -> Iterator[tuple[int, Elimination | None]]:
    """Decompositions from ever dearer methods, each repeatable, with the cost of the *next* method.

    That cost is a rough count of steps. A caller stops once using the best one so far costs less.
    """
    size = graph.n + graph.m
    limit = budget.memory // 64
    order = least_degree_order(graph, 200 * size + 10**6, budget.flag)
    yield 60 * size, Elimination.of(graph, order, limit) if len(order) == graph.n else None
    yield 150 * size, Elimination.of(graph, cardinality_order(graph), min(limit, 20 * size))
    began = budget.elapsed
    for seed in range(_FILL_SEEDS):
        budget.check()
        if has_goatd():
            order = goatd_order(graph, "minfill", seed, budget.remaining)
        else:
            with unclocked():
                from .min_fill import least_fill_order
            order = least_fill_order(graph, seed, _FILL_WORK * size + 10**8, budget.flag)
        yield 1000 * size * (seed + 1), Elimination.of(graph, order, limit) if len(order) == graph.n else None
    # FlowCutter cannot be stopped, so it starts only if it is likely to end in time.
    if has_goatd() and budget.remaining > _FLOWCUTTER_SECONDS + _FLOWCUTTER_FACTOR * (budget.elapsed - began):
        yield 1000 * size, Elimination.of(graph, goatd_order(graph, "flowcutter", 0), limit)


def narrowest(graph: Graph, budget: Budget) -> Elimination | None:
    """Of all the methods that the budget has time for."""
    best = None
    with suppress(Stopped):
        for _, found in eliminations(graph, budget):
            if found is not None and (best is None or found.width < best.width):
                best = found
            if best is not None and best.width <= 2:  # least degree is optimal up to here
                break
    return best


@leaf
def _look_ahead(offsets: Ints, neighbours: Ints, order: Ints, step: int) -> None:
    """An order jumps about in memory, so ask early for the lists of the steps to come."""
    if step + 16 < len(order):
        prefetch(offsets, order[step + 16])
        prefetch(neighbours, offsets[order[step + 8]])


@kernel
def _postorder(graph: Graph, order: Ints) -> Ints:
    """The same elimination tree with each subtree in one run, so that a compiler needs only a stack."""
    offsets, neighbours = graph
    n = len(order)
    steps = np.empty(n, np.int32)
    parent = np.full(n, n, np.int32)
    top = np.full(n, -1, np.int32)
    for step in range(n):
        steps[order[step]] = step
    sizes = np.ones(n + 1, np.int64)
    for step in range(n):
        _look_ahead(offsets, neighbours, order, step)
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            below = steps[neighbours[slot]]
            while below < step:
                above = top[below]
                top[below] = step
                if above < 0:
                    parent[below] = step
                    sizes[step] += sizes[below]
                below = step if above < 0 else above
    ends = np.empty(n + 1, np.int64)
    result = np.empty(n, np.int64)
    ends[n] = n
    for step in range(n - 1, -1, -1):
        ends[step] = ends[parent[step]] - 1
        ends[parent[step]] -= sizes[step]
        result[ends[step]] = order[step]
    return result


@kernel
def _separators(graph: Graph, order: Ints, limit: int) -> tuple[Ints, Ints]:
    """``starts`` and ``members`` for a postorder, or empty arrays past ``limit``."""
    offsets, neighbours = graph
    n = len(order)
    steps = np.empty(n, np.int32)
    mark = np.full(n, -1)
    waiting = np.empty(n, np.int64)
    starts = np.zeros(n + 1, np.int64)
    members = np.empty(len(neighbours) + 2 * n, np.int64)
    for step in range(n):
        steps[order[step]] = step
    size = depth = 0
    for step in range(n):
        if size > limit:
            return starts[:0], members[:0]
        if size + n > len(members):
            members = np.concatenate((members, members))
        _look_ahead(offsets, neighbours, order, step)
        mark[step] = step
        while depth and members[starts[waiting[depth - 1]]] == step:
            depth -= 1
            for slot in range(starts[waiting[depth]], starts[waiting[depth] + 1]):
                size = _insert(members, starts[step], size, members[slot], mark, step)
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            if steps[neighbours[slot]] > step:
                size = _insert(members, starts[step], size, steps[neighbours[slot]], mark, step)
        starts[step + 1] = size
        if size > starts[step]:
            waiting[depth] = step
            depth += 1
    return starts, members[:size]


@leaf
def _insert(members: Ints, start: int, size: int, member: int, mark: Ints, step: int) -> int:
    """Insert a member, unless marked, into the ascending run from ``start`` to ``size``. Return the new size."""
    if mark[member] == step:
        return size
    mark[member] = step
    place = size
    while place > start and members[place - 1] > member:
        members[place] = members[place - 1]
        place -= 1
    members[place] = member
    return size + 1


@kernel
def _later_neighbours(graph: Graph, order: Ints) -> Graph:
    """The graph on the steps, with each edge only at its earlier end."""
    offsets, neighbours = graph
    n = len(order)
    steps = np.empty(n, np.int32)
    starts = np.zeros(n + 1, np.int64)
    later = np.empty(len(neighbours) // 2 + 1, np.int64)
    for step in range(n):
        steps[order[step]] = step
    size = 0
    for step in range(n):
        _look_ahead(offsets, neighbours, order, step)
        for slot in range(offsets[order[step]], offsets[order[step] + 1]):
            later[size] = steps[neighbours[slot]]
            size += later[size] > step
        starts[step + 1] = size
    return Graph(starts, later[:size])
