"""The independent checker: the definitions of the problems, sharing no code with any solver."""

import heapq
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .errors import InvalidSolution, brief
from .instance import Instance
from .numbers import to_text, to_user


class Totals(NamedTuple):
    value: int | float
    weight: int | float


def check(instance: Instance, items: Iterable[Hashable]) -> Totals:
    """Return the value and weight of a solution, or raise ``InvalidSolution`` with what it breaks.

    For the path problems, ``items`` must be in order from the source to the target.

    >>> import graphsack
    >>> check(graphsack.generate("tree", 10), [])
    Totals(value=0, weight=0)
    """
    value, weight = check_vertices(instance, vertices_of(instance, items))
    return Totals(to_user(value, instance.profit_decimals), to_user(weight, instance.weight_decimals))


def vertices_of(instance: Instance, items: Iterable[Hashable]) -> list[int]:
    index = {label: vertex for vertex, label in enumerate(instance.labels)}
    vertices = []
    for label in items:
        if not isinstance(label, Hashable) or label not in index:
            raise InvalidSolution(f"{brief(label)} is not an item")
        vertices.append(index[label])
    return vertices


def check_vertices(instance: Instance, solution: Sequence[int] | np.ndarray) -> tuple[int, int]:
    """``check`` on vertex numbers, with the totals in the instance's whole units."""
    vertices = np.asarray(solution, np.int64)
    if len(vertices) and not 0 <= vertices.min() <= vertices.max() < instance.n:
        raise InvalidSolution("a chosen vertex does not exist")
    times = np.bincount(vertices, minlength=instance.n)
    if (times > 1).any():
        raise InvalidSolution(f"{_name(instance, times.argmax())} is chosen more than once")
    chosen = times > 0
    if instance.problem == "conflict":
        _no_edge_within(instance, chosen, "{} and {} are in conflict")
    elif instance.problem == "forcing":
        _no_edge_within(instance, ~chosen, "neither {} nor {} is chosen, but their edge forces one")
    elif instance.problem == "connected":
        _connected(instance, chosen)
    else:
        _path(instance, vertices.tolist(), chosen)
    weight = int(instance.weights[vertices].sum())
    if weight > instance.capacity:
        used, capacity = (to_text(x, instance.weight_decimals) for x in (weight, instance.capacity))
        raise InvalidSolution(f"the weight {used} exceeds the capacity {capacity}")
    return int(instance.profits[vertices].sum()), weight


def _name(instance: Instance, vertex: int | np.integer) -> str:
    return brief(instance.labels[int(vertex)])


def _within(instance: Instance, inside: np.ndarray) -> np.ndarray:
    return inside[instance.edges[:, 0]] & inside[instance.edges[:, 1]]


def _no_edge_within(instance: Instance, inside: np.ndarray, message: str) -> None:
    broken = instance.edges[_within(instance, inside)][:1].tolist()
    broken += [[vertex, vertex] for vertex in instance.loops[inside[instance.loops]][:1]]
    if broken:
        raise InvalidSolution(message.format(*(_name(instance, end) for end in broken[0])))


def _distances(edges: np.ndarray, lengths: np.ndarray, start: int) -> dict[int, int]:
    neighbours: dict[int, list[tuple[int, int]]] = {}
    for (u, v), length in zip(edges.tolist(), lengths.tolist(), strict=True):
        neighbours.setdefault(u, []).append((v, length))
        neighbours.setdefault(v, []).append((u, length))
    distances: dict[int, int] = {}
    queue = [(0, start)]
    while queue:
        distance, vertex = heapq.heappop(queue)
        if vertex not in distances:
            distances[vertex] = distance
            for neighbour, length in neighbours.get(vertex, ()):
                if neighbour not in distances:
                    heapq.heappush(queue, (distance + length, neighbour))
    return distances


def _connected(instance: Instance, chosen: np.ndarray) -> None:
    for vertex in instance.required[~chosen[instance.required]]:
        raise InvalidSolution(f"the required vertex {_name(instance, vertex)} is not chosen")
    vertices = np.flatnonzero(chosen).tolist()
    if vertices:
        edges = instance.edges[_within(instance, chosen)]
        reached = _distances(edges, np.zeros(len(edges), np.int64), vertices[0])
        for vertex in vertices:
            if vertex not in reached:
                first = _name(instance, vertices[0])
                raise InvalidSolution(f"{_name(instance, vertex)} is not connected to {first}")


def _path(instance: Instance, vertices: list[int], chosen: np.ndarray) -> None:
    assert instance.source is not None and instance.target is not None
    if not vertices or (vertices[0], vertices[-1]) != (instance.source, instance.target):
        ends = f"{_name(instance, instance.source)} and end at {_name(instance, instance.target)}"
        raise InvalidSolution(f"the path must start at {ends}")
    inner, lengths = _within(instance, chosen), instance.edge_lengths()
    length_of = dict(zip(map(tuple, instance.edges[inner].tolist()), lengths[inner].tolist(), strict=True))
    total = 0
    for u, v in pairwise(vertices):
        if (edge := (min(u, v), max(u, v))) not in length_of:
            raise InvalidSolution(f"no edge joins {_name(instance, u)} and {_name(instance, v)}")
        total += length_of[edge]
    if instance.problem == "shortest-path":
        least = _distances(instance.edges, lengths, instance.source)[instance.target]
        if total != least:
            found, best = (to_text(x, instance.length_decimals) for x in (total, least))
            raise InvalidSolution(f"the path has length {found}, but the shortest has length {best}")
