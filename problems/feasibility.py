"""What the chosen vertices of each problem must form. None of this is shared with a solver.

Each check takes distinct vertices in the solution's order, and raises ``InvalidSolution`` with what they break.
"""

from __future__ import annotations

import heapq
from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from ..runtime.errors import InvalidSolution, brief
from .edges import HEAD, TAIL
from .numbers import to_text

if TYPE_CHECKING:
    from .instance import Instance


def check_independent(instance: Instance, vertices: np.ndarray) -> None:
    _no_edge_within(instance, _mask(instance, vertices), "{} and {} are in conflict")


def check_cover(instance: Instance, vertices: np.ndarray) -> None:
    _no_edge_within(instance, ~_mask(instance, vertices), "neither {} nor {} is chosen, but their edge forces one")


def check_connected(instance: Instance, vertices: np.ndarray) -> None:
    chosen = _mask(instance, vertices)
    for vertex in instance.required[~chosen[instance.required]]:
        raise InvalidSolution(f"the required vertex {_name(instance, vertex)} is not chosen")
    ascending = np.flatnonzero(chosen).tolist()
    if ascending:
        edges = instance.edges[_within(instance, chosen)]
        reached = _distances(edges, np.zeros(len(edges), np.int64), ascending[0])
        for vertex in ascending:
            if vertex not in reached:
                first = _name(instance, ascending[0])
                raise InvalidSolution(f"{_name(instance, vertex)} is not connected to {first}")


def check_path(instance: Instance, vertices: np.ndarray) -> None:
    _path_length(instance, vertices)


def check_shortest_path(instance: Instance, vertices: np.ndarray) -> None:
    length = _path_length(instance, vertices)
    least = _distances(instance.edges, instance.edge_lengths(), int(vertices[0]))[int(vertices[-1])]
    if length != least:
        found, best = (to_text(x, instance.length_decimals) for x in (length, least))
        raise InvalidSolution(f"the path has length {found}, but the shortest has length {best}")


def _mask(instance: Instance, vertices: np.ndarray) -> np.ndarray:
    return np.bincount(vertices, minlength=instance.n) > 0


def _name(instance: Instance, vertex: int | np.integer) -> str:
    return brief(instance.labels[int(vertex)])


def _within(instance: Instance, inside: np.ndarray) -> np.ndarray:
    return inside[instance.edges[:, TAIL]] & inside[instance.edges[:, HEAD]]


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


def _path_length(instance: Instance, vertices: np.ndarray) -> int:
    assert instance.source is not None and instance.target is not None
    if not len(vertices) or (vertices[0], vertices[-1]) != (instance.source, instance.target):
        ends = f"{_name(instance, instance.source)} and end at {_name(instance, instance.target)}"
        raise InvalidSolution(f"the path must start at {ends}")
    inner, lengths = _within(instance, _mask(instance, vertices)), instance.edge_lengths()
    length_of = dict(zip(map(tuple, instance.edges[inner].tolist()), lengths[inner].tolist(), strict=True))
    total = 0
    for u, v in pairwise(vertices.tolist()):
        if (edge := (min(u, v), max(u, v))) not in length_of:
            raise InvalidSolution(f"no edge joins {_name(instance, u)} and {_name(instance, v)}")
        total += length_of[edge]
    return total
