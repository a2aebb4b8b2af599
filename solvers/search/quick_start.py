"""A quick feasible solution and a simple bound for the connected and path problems."""

import heapq
from itertools import pairwise

import numpy as np

from ...structure.distances import FAR, distances, starting_at
from ..reach import SteinerTrees, directed, in_order, shortest_arcs, terminals
from ..task import Answer, Task
from .ratio_greedy import by_ratio
from .reduction import knapsack_bound


def quick_answer(task: Task) -> Answer:
    """For a task that ``reachable`` returned. The lightest solution, extended greedily."""
    items = _connected(task) if task.instance.problem == "connected" else _path(task)
    return Answer(items, knapsack_bound(task.instance), method="greedy")


def _connected(task: Task) -> list[int] | None:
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


def _path(task: Task) -> list[int]:
    instance, (source, target), weights = task.instance, terminals(task), task.instance.weights
    ways = task.graph if instance.problem == "path" else directed(instance.n, shortest_arcs(task).arcs)
    before = distances(ways, weights[ways.neighbours], starting_at(instance.n, source))[1]
    path = [target]
    while path[-1] != source:
        path.append(int(before[path[-1]]))
    return _with_detours(task, path[::-1]) if instance.problem == "path" else path[::-1]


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
