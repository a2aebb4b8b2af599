"""Annealing on connected sets: add a neighbour, or drop a vertex that the others do not need."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Ints, Mask, Table, kernel, leaf, scramble, stopped
from ...structure.graph import Graph
from ..task.columns import PROFIT, WEIGHT
from .annealing import Run, Schedule, below, flip, next_schedule, tolerance, worth

# The arcs that a test of connectivity may follow: few as a rule, and now and then enough for a long cycle.
_NEAR, _FAR, _FAR_ONCE_IN = 150, 5000, 32


class _Set(NamedTuple):
    chosen: Mask
    touching: Ints  # each vertex's chosen neighbours
    seen: Ints  # the test that last met it
    queue: Ints


@leaf
def _is_spare(graph: Graph, state: _Set, vertex: int, stamp: int, work: int) -> bool:
    """Whether a search of ``work`` arcs joins the vertex's chosen neighbours without it. Uses two stamps."""
    (offsets, neighbours) = graph
    (chosen, touching, seen, queue) = state
    for other in neighbours[offsets[vertex] : offsets[vertex + 1]]:
        if chosen[other]:
            seen[other], queue[0] = stamp, other
    seen[vertex] = seen[queue[0]] = stamp + 1
    missing = touching[vertex] - 1
    head = 0
    size = 1
    while head < size and work > 0:
        for slot in range(offsets[queue[head]], offsets[queue[head] + 1]):
            other = neighbours[slot]
            work = work - 1
            if chosen[other] and seen[other] != stamp + 1:
                missing -= seen[other] == stamp
                seen[other], queue[size], size = stamp + 1, other, size + 1
        if missing == 0:
            return True
        head += 1
    return False


@kernel
def anneal_set(graph: Graph, items: Table, required: Mask, run: Run, best: Mask, flag: Ints) -> int:
    """Walk from the connected set in ``best``, and replace it by any that fits and beats the record. Return that."""
    n = len(items)
    record = run.record
    random = np.full(1, np.uint64(scramble(run.seed)))
    chosen = np.zeros(n, np.bool_)
    touching = np.zeros(n, np.int64)
    state = _Set(chosen, touching, np.zeros(n, np.int64), np.empty(n, np.int64))
    excess = -run.capacity
    profit = 0
    count = 0
    stamp = 0
    since_saved = 0
    for vertex in range(n):
        if best[vertex]:
            flip(graph, chosen, touching, vertex)
            excess = excess + items[vertex, WEIGHT]
            profit = profit + items[vertex, PROFIT]
            count = count + 1
    schedule = Schedule(0.0, run.price, 0.0)
    for sweep in range(run.sweeps):
        if stopped(flag) or record >= run.bound:
            break
        schedule = next_schedule(items, run, schedule, sweep, excess, random)
        for _ in range(max(n, 64)):
            vertex = below(random, n)
            since_saved = since_saved + 1
            sign = -1 if chosen[vertex] else 1
            if required[vertex] or (sign > 0 and count and not touching[vertex]):
                continue
            value = worth(schedule, excess, sign * items[vertex, WEIGHT], sign * items[vertex, PROFIT])
            if value < 0 and (value < -8 * schedule.temperature or -value > tolerance(random, schedule)):
                continue
            if sign < 0 and touching[vertex] > 1:
                stamp += 2
                if not _is_spare(graph, state, vertex, stamp, _NEAR if below(random, _FAR_ONCE_IN) else _FAR):
                    continue
            flip(graph, chosen, touching, vertex)
            excess = excess + sign * items[vertex, WEIGHT]
            profit = profit + sign * items[vertex, PROFIT]
            count += sign
            if excess <= 0 and profit > record and 256 * since_saved >= n:  # copying must not outweigh the moves
                record = profit
                since_saved = 0
                for other in range(n):
                    best[other] = chosen[other]
    return record
