"""The loop that the greedy algorithms share."""

import numpy as np

from ...runtime.jit import Ints, kernel
from ...structure.graph import Graph
from ..task.task import Task


def first_fit(task: Task, order: Ints) -> Ints:
    """Take each item of ``order`` that fits and conflicts with none taken before it."""
    instance = task.instance
    return _first_fit(task.graph, instance.loops, instance.weights, instance.capacity, order)


@kernel
def _first_fit(graph: Graph, loops: Ints, weights: Ints, room: int, order: Ints) -> Ints:
    """The vertices taken, in their order."""
    offsets, neighbours = graph
    blocked = np.zeros(len(weights), np.bool_)
    taken = np.empty(len(weights), np.int64)
    size = 0
    for vertex in loops:
        blocked[vertex] = True
    for vertex in order:
        if not blocked[vertex] and weights[vertex] <= room:
            taken[size], size, room = vertex, size + 1, room - weights[vertex]
            for slot in range(offsets[vertex], offsets[vertex + 1]):
                blocked[neighbours[slot]] = True
    return taken[:size]
