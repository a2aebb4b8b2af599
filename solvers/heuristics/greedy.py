"""A quick feasible solution and a simple bound for each problem."""

import heapq
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ...problems.kinds import ByProblem
from ...structure.distances import FAR, distances, starting_at
from ...structure.graph import Graph, greedy_independent_set
from ..common.reach import SteinerTrees, directed, in_order, shortest_arcs, terminals
from ..common.reduction import by_ratio, knapsack_bound
from ..common.task import Answer, Task, Vertices
from .first_fit import first_fit


def quick_answer(task: Task) -> Answer:
    """For a task that ``reachable`` returned. It has no items if the greedy solution does not fit."""
    items = _GREEDY[task.instance.problem](task)
    return Answer(items, knapsack_bound(task.instance), method="greedy")


def _independent_set(task: Task) -> Vertices:
    return first_fit(task, by_ratio(task.instance))


def _cover(task: Task) -> Vertices | None:
    """All but a heavy independent set, and then those of it that still fit."""
    instance, graph = task.instance, task.graph
    order = np.argsort(-instance.weights / (graph.degrees() + 1), kind="stable")
    left_out = greedy_independent_set(graph, order[~np.isin(order, instance.loops)])
    room, order = instance.capacity - int(instance.weights[~left_out].sum()), by_ratio(instance)
    order = order[left_out[order]]
    left_out[order[np.cumsum(instance.weights[order]) <= room]] = False
    return np.flatnonzero(~left_out) if room >= 0 else None


def _connected(task: Task) -> list[int] | None:
    """The lightest set that joins the required vertices, grown by the best ratio next to it."""
    instance, graph, weights = task.instance, task.graph, task.instance.weights
    order = by_ratio(instance)
    chosen = SteinerTrees(task).lightest() if len(instance.required) else set(order[:1].tolist())
    while missing := list(set(instance.required.tolist()) - chosen):
        task.budget.check()
        starts = np.where(np.isin(np.arange(instance.n), list(chosen)), 0, FAR)
        labels, before = distances(graph, weights[graph.neighbours], starts)
        vertex = missing[labels[missing].argmin()]
        while vertex not in chosen:
            chosen.add(vertex)
            vertex = int(before[vertex])
    room = instance.capacity - int(weights[list(chosen)].sum())
    if room < 0:
        return None
    rank = np.argsort(order)
    queue = sorted(int(rank[other]) for vertex in chosen for other in graph.around(vertex))
    while queue:
        vertex = int(order[heapq.heappop(queue)])
        if vertex not in chosen and weights[vertex] <= room:
            chosen.add(vertex)
            room -= int(weights[vertex])
            for other in rank[graph.around(vertex)].tolist():
                heapq.heappush(queue, other)
    return list(chosen)


def _lightest_path(task: Task, ways: Graph) -> list[int]:
    source, target = terminals(task)
    before = distances(ways, task.instance.weights[ways.neighbours], starting_at(ways.n, source))[1]
    path = [target]
    while path[-1] != source:
        path.append(int(before[path[-1]]))
    return path[::-1]


def _path(task: Task) -> list[int]:
    return _with_detours(task, _lightest_path(task, task.graph))


def _shortest_path(task: Task) -> list[int]:
    return _lightest_path(task, directed(task.instance.n, shortest_arcs(task).arcs))


def _with_detours(task: Task, path: list[int]) -> list[int]:
    """Replace edges by detours over one or two new vertices, the best ratio first, while they fit."""
    profits, weights = task.instance.profits.tolist(), task.instance.weights.tolist()
    room, used = task.instance.capacity - sum(weights[vertex] for vertex in path), set(path)
    following = dict(pairwise(path))
    queue: list[tuple[float, int, int, tuple[int, ...]]] = []

    def offer(u: int, v: int) -> None:
        firsts, lasts = (set(task.graph.around(end)[:50].tolist()) - used for end in (u, v))
        for first in firsts:
            for last in lasts.intersection([first, *task.graph.around(first)[:50].tolist()]):
                detour = tuple(dict.fromkeys((first, last)))
                ratio = sum(profits[x] for x in detour) / max(sum(weights[x] for x in detour), 1e-9)
                heapq.heappush(queue, (-ratio, u, v, detour))

    for edge in pairwise(path):
        offer(*edge)
    while queue and not task.budget.stopped:
        _, u, v, detour = heapq.heappop(queue)
        if following[u] == v and used.isdisjoint(detour) and (weight := sum(weights[x] for x in detour)) <= room:
            room -= weight
            used.update(detour)
            for edge in pairwise((u, *detour, v)):
                following[edge[0]] = edge[1]
                offer(*edge)
    return in_order(following.items(), path[0])


_GREEDY = ByProblem[Callable[[Task], Vertices | None]](
    __name__,
    {
        "conflict": _independent_set,
        "forcing": _cover,
        "connected": _connected,
        "path": _path,
        "shortest-path": _shortest_path,
    },
)
