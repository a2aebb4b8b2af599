"""A graph that compiled code can add vertices and edges to, and delete vertices from."""

from typing import NamedTuple

import numpy as np

from ..runtime.jit import Ints, Mask, helper, leaf, wide
from .graph import Graph

VERTICES, SLOTS = range(2)  # the places of ``used``


class ChangingGraph(NamedTuple):
    """The neighbours of v ascend in ``slots[starts[v]:ends[v]]``, where deleted ones stay until ``tidy`` comes."""

    slots: Ints
    starts: Ints
    ends: Ints
    limits: Ints  # up to which each list can grow where it is
    alive: Mask
    used: Ints


@helper
def changing(graph: Graph, most_vertices: int, most_slots: int) -> ChangingGraph:
    """A copy of the graph, with room to grow."""
    offsets, neighbours = graph
    n = len(offsets) - 1
    slots = np.empty(most_slots, np.int64)
    starts = np.empty(most_vertices, np.int64)
    ends = np.empty(most_vertices, np.int64)
    limits = np.empty(most_vertices, np.int64)
    alive = np.zeros(most_vertices, np.bool_)
    for slot in range(len(neighbours)):
        slots[slot] = neighbours[slot]
    for vertex in range(n):
        starts[vertex] = offsets[vertex]
        ends[vertex] = limits[vertex] = offsets[vertex + 1]
        alive[vertex] = True
    used = np.empty(2, np.int64)
    used[VERTICES] = n
    used[SLOTS] = len(neighbours)
    return ChangingGraph(slots, starts, ends, limits, alive, used)


@leaf
def tidy(graph: ChangingGraph, vertex: int) -> int:
    """Drop the deleted vertices from a list, and return the degree."""
    slots = graph.slots
    end = graph.starts[vertex]
    for slot in range(end, graph.ends[vertex]):
        slots[end] = slots[slot]
        end += graph.alive[slots[slot]]
    graph.ends[vertex] = end
    return end - graph.starts[vertex]


@leaf
def are_adjacent(graph: ChangingGraph, one: int, other: int) -> bool:
    """By binary search in the first one's list."""
    low = graph.starts[one]
    high = graph.ends[one]
    while low < high:
        middle = (low + high) >> 1
        if graph.slots[middle] < other:
            low = middle + 1
        else:
            high = middle
    return low < graph.ends[one] and graph.slots[low] == other


@leaf
def add_vertex(graph: ChangingGraph, room: int) -> int:
    """With room for so many neighbours. Returns its number, which is the highest."""
    vertex = graph.used[VERTICES]
    graph.used[VERTICES] += 1
    graph.starts[vertex] = graph.ends[vertex] = graph.used[SLOTS]
    graph.used[SLOTS] += room
    graph.limits[vertex] = graph.used[SLOTS]
    graph.alive[vertex] = True
    return vertex


@leaf
def add_arc(graph: ChangingGraph, tail: int, head: int) -> None:
    """It must be new. A list that is full moves to the free slots, with twice its length and two more."""
    slots, starts, ends, limits, _, used = graph
    if ends[tail] == limits[tail]:
        degree = tidy(graph, tail)
        if 4 * (limits[tail] - ends[tail]) <= degree:
            for place in range(degree):
                slots[used[SLOTS] + place] = slots[starts[tail] + place]
            starts[tail] = used[SLOTS]
            ends[tail] = used[SLOTS] + degree
            used[SLOTS] += 2 * degree + 2
            limits[tail] = used[SLOTS]
    slot = ends[tail]
    ends[tail] += 1
    while slot > starts[tail] and slots[slot - 1] > head:
        slots[slot] = slots[slot - 1]
        slot -= 1
    slots[slot] = head


@helper
def frozen(graph: ChangingGraph) -> tuple[Graph, Ints]:
    """The graph of the vertices that are alive, and those vertices."""
    slots, starts, ends, _, alive, used = graph
    vertices = np.flatnonzero(alive[: used[VERTICES]])
    places = np.empty(used[VERTICES], np.int64)
    offsets = np.zeros(len(vertices) + 1, np.int64)
    for place, vertex in enumerate(vertices):
        places[vertex] = place
        offsets[place + 1] = offsets[place] + tidy(graph, wide(vertex))
    neighbours = np.empty(offsets[-1], np.int64)
    for place, vertex in enumerate(vertices):
        for slot in range(starts[vertex], ends[vertex]):
            neighbours[offsets[place] + slot - starts[vertex]] = places[slots[slot]]
    return Graph(offsets, neighbours), vertices
