"""The min-fill elimination order, for the platforms where goatd is not installed."""

import heapq

import numpy as np

from ..runtime.jit import Ints, helper, kernel, leaf, scramble, stopped
from .graph import Graph


@leaf
def _missing_edges(pool: Ints, starts: Ints, degrees: Ints, marks: Ints, vertex: int) -> int:
    """The pairs of a vertex's neighbours that are not adjacent. ``marks`` is all zero before and after."""
    around = pool[starts[vertex] : starts[vertex] + degrees[vertex]]
    twice = 0
    for other in around:
        marks[other] = 1
    for other in around:
        for slot in range(starts[other], starts[other] + degrees[other]):
            twice += marks[pool[slot]]
    for other in around:
        marks[other] = 0
    return (len(around) * (len(around) - 1) - twice) // 2


@helper
def _with_room(pool: Ints, needed: int) -> Ints:
    """The pool, or a longer copy of it."""
    while len(pool) < needed:
        pool = np.concatenate((pool, pool))
    return pool


@kernel
def least_fill_order(graph: Graph, seed: int, work: int, flag: Ints) -> Ints:
    """Always remove a vertex that adds the fewest edges; the seed breaks ties. Shorter if the work runs out.

    The neighbours of v are ``degrees[v]`` entries of ``pool`` from ``starts[v]``, and a list that outgrows its
    room moves to the pool's end. ``fill`` is kept exact from edge to edge, and the queue skips outdated entries.
    """
    offsets, neighbours = graph
    n = len(offsets) - 1
    used = len(neighbours)
    pool = np.empty(2 * used + 1, np.int64)
    starts = np.empty(n, np.int64)
    degrees = np.empty(n, np.int64)
    rooms = np.empty(n, np.int64)
    fill = np.empty(n, np.int64)
    order = np.empty(n, np.int64)
    marks = np.zeros(n, np.int64)
    bag = np.empty(n, np.int64)
    queued = np.empty(n, np.int64)
    touched = np.empty(n, np.int64)
    touched_at = np.full(n, -1)
    for slot in range(used):
        pool[slot] = neighbours[slot]
    for vertex in range(n):
        starts[vertex] = offsets[vertex]
        rooms[vertex] = degrees[vertex] = offsets[vertex + 1] - offsets[vertex]
    queue = [(n, n, n)][:0]
    for vertex in range(n):
        work -= degrees[vertex] * degrees[vertex] // 8
        if work < 0 or stopped(flag):
            return order[:0]
        queued[vertex] = fill[vertex] = _missing_edges(pool, starts, degrees, marks, vertex)
        heapq.heappush(queue, (fill[vertex], scramble((seed << 32) + vertex), vertex))
    for step in range(n):
        key, _, vertex = heapq.heappop(queue)
        while key != queued[vertex]:
            key, _, vertex = heapq.heappop(queue)
        order[step], queued[vertex], size, changed = vertex, -1, degrees[vertex], 0
        for i in range(size):
            bag[i] = touched[i] = pool[starts[vertex] + i]
            touched_at[bag[i]], changed = step, changed + 1
        for i in range(size):
            one = bag[i]
            for slot in range(starts[one], starts[one] + degrees[one]):
                marks[pool[slot]] = 1
            for two in bag[i + 1 : size]:
                if marks[two]:
                    continue
                # The new edge closes a pair at each common neighbour, and opens one with every other neighbour.
                common = 0
                for slot in range(starts[two], starts[two] + degrees[two]):
                    if marks[pool[slot]]:
                        common = common + 1
                        fill[pool[slot]] = fill[pool[slot]] - 1
                        if touched_at[pool[slot]] != step:
                            touched[changed], touched_at[pool[slot]], changed = pool[slot], step, changed + 1
                work -= degrees[two]
                for end, other in ((one, two), (two, one)):
                    if degrees[end] == rooms[end]:
                        pool = _with_room(pool, used + 2 * rooms[end])
                        for slot in range(degrees[end]):
                            pool[used + slot] = pool[starts[end] + slot]
                        starts[end], rooms[end], used = used, 2 * rooms[end], used + 2 * rooms[end]
                    fill[end] += degrees[end] - common
                    pool[starts[end] + degrees[end]] = other
                    degrees[end] += 1
                marks[two] = 1
            for slot in range(starts[one], starts[one] + degrees[one]):
                marks[pool[slot]] = 0
        for one in bag[:size]:
            fill[one] -= degrees[one] - size  # its neighbours outside the bag, which is now a clique
            degrees[one] -= 1
            for slot in range(starts[one], starts[one] + degrees[one]):
                if pool[slot] == vertex:
                    pool[slot] = pool[starts[one] + degrees[one]]
            work -= degrees[one]
        for other in touched[:changed]:
            if queued[other] >= 0 and queued[other] != fill[other]:
                queued[other] = fill[other]
                heapq.heappush(queue, (fill[other], scramble((seed << 32) + other), other))
        if work < 0 or stopped(flag):
            return order[:step]
    return order
