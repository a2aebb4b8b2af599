"""Threshold search for ``conflict`` on any graph. No guarantee; the same seed and iterations repeat a run.

A move drops an item, or adds one and swaps out those it conflicts with. It is made if it loses less than a
random threshold, which shrinks over a cycle; cycles double in length. The capacity is a price that adapts,
so the search crosses it freely and keeps the best feasible set that it passes.
"""

import math
from dataclasses import replace

import numpy as np

from ...structure.jit import HUGE, Floats, Ints, Mask, Table, kernel, leaf, scramble, stopped, wide
from ..signed import Signed
from ..task import Answer, Task
from .first_fit import first_fit
from .ratio_greedy import by_ratio
from .reduction import candidates, knapsack_bound

_DEFAULT_SWEEPS = 20_000
# Thresholds at the start and the end of a cycle, as shares of a chosen item's mean gain.
_HOT, _COLD = 0.25, 0.06


def solve(task: Task) -> Answer:
    default = HUGE if math.isfinite(task.budget.seconds) else min(_DEFAULT_SWEEPS * task.instance.n, 10**8)
    answer = improve(task, Answer(), task.options.get("iterations", default))
    cut_short = task.budget.stopped and "iterations" in task.options
    return Answer(answer.items, answer.bound, stats=answer.stats | ({"limit": "time"} if cut_short else {}))


def improve(task: Task, answer: Answer, iterations: int) -> Answer:
    """Try ``iterations`` moves from the answer, or fewer if a solution meets its bound. Takes ``forcing`` too."""
    instance, signed = task.instance, Signed.of(task.instance)
    greedy = Answer(None if signed.negated else first_fit(task, by_ratio(instance)), knapsack_bound(instance))
    answer = replace(answer.merged(greedy, instance), method="local-search", stats={})
    known, vertices = signed.known(answer), np.sort(candidates(instance, answer.value(instance)))
    if not len(vertices):
        everything_fits = signed.negated and signed.capacity >= 0
        return (
            Answer(signed.turn([]), signed.offset)
            if everything_fits
            else answer.merged(Answer.bounded(known + signed.offset), instance)
        )
    graph = task.graph if len(vertices) == instance.n else task.graph.induced(vertices)
    numbers = np.column_stack((signed.profits[vertices], signed.weights[vertices]))
    start, best = (
        np.isin(vertices, [] if answer.items is None else signed.turn(answer.items)),
        np.zeros(len(vertices), np.bool_),
    )
    assert answer.bound is not None
    value, moves = _search(
        *graph, numbers, signed.capacity, start, known, answer.bound - signed.offset, iterations, task.seed,
        _THRESHOLDS, best, task.budget.flag,
    )  # fmt: skip
    return replace(
        answer, items=signed.turn(vertices[best]) if value > known else answer.items, stats={"iterations": moves}
    )


# Quantiles of the exponential distribution.
_THRESHOLDS = -np.log((np.arange(4096) + 0.5) / 4096)


@leaf
def _toggle(offsets: Ints, neighbours: Ints, numbers: Table, chosen: Mask, change: Table, vertex: int) -> None:
    """``change[v]`` is the profit and weight that the move at v would add."""
    sign = 1 if chosen[vertex] else -1
    chosen[vertex] = not chosen[vertex]
    profit, weight = sign * numbers[vertex, 0], sign * numbers[vertex, 1]
    change[vertex, 0], change[vertex, 1] = profit, weight
    for slot in range(offsets[vertex], offsets[vertex + 1]):
        other = np.uint64(neighbours[np.uint64(slot)])
        change[other, 0] += profit
        change[other, 1] += weight


@kernel
def _search(
    offsets: Ints, neighbours: Ints, numbers: Table, capacity: int, start: Mask, record: int, bound: int,
    iterations: int, seed: int, thresholds: Floats, best: Mask, flag: Ints,
) -> tuple[int, int]:  # fmt: skip
    n = len(numbers)
    chosen, change = np.zeros(n, np.bool_), numbers.copy()
    profit = weight = count = 0
    for vertex in range(n):
        if start[vertex]:
            _toggle(offsets, neighbours, numbers, chosen, change, vertex)
            profit, weight, count = profit + numbers[vertex, 0], weight + numbers[vertex, 1], count + 1
    mean_profit, mean_weight = max(abs(numbers[:, 0].sum()) / n, 1e-3), max(abs(numbers[:, 1].sum()) / n, 1.0)
    price = mean_profit / mean_weight if capacity < 0 else 0.0  # with negative numbers, only a price draws items in
    gain, size = abs(profit) / count if count else mean_profit, abs(weight) / count if weight else mean_weight
    sweep = max(n, 64)
    cycle, into, moves, state = min(max(iterations // sweep, 1), 200), 0, 0, np.uint64(scramble(seed))
    unsaved, journal, logged = False, np.empty(2 * n + 2, np.int64), 0
    while moves < iterations and record < bound and not stopped(flag):
        if into == cycle:
            left = (iterations - moves) // sweep
            cycle, into = max(left, 1) if left < 6 * cycle else min(2 * cycle, 2**16), 0
        into += 1
        if count:
            gain += 0.1 * ((profit - price * weight) / count - gain)
            size += 0.1 * (max(abs(weight) / count, 1e-3 * mean_weight) - size)
        threshold = max(gain, 1e-3 * mean_profit) * _HOT * (_COLD / _HOT) ** (into / cycle)
        # An augmented Lagrangian: the price of weight rises by this much for each unit over the capacity.
        stiffness = threshold / (size * size)
        for _ in range(min(sweep, iterations - moves)):
            state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
            vertex = wide((state >> np.uint64(32)) * np.uint64(n) >> np.uint64(32))
            before = max(price + stiffness * (weight - capacity), 0.0)
            after = max(price + stiffness * (weight + change[vertex, 1] - capacity), 0.0)
            slack = threshold * thresholds[(state >> np.uint64(20)) & np.uint64(len(thresholds) - 1)]
            if 2 * stiffness * (change[vertex, 0] + slack) < (after - before) * (after + before):
                continue
            if unsaved and logged > n:
                _restore(chosen, journal[:logged], best)
                unsaved = False
            profit, weight, logged = profit + change[vertex, 0], weight + change[vertex, 1], logged * unsaved
            for slot in range(offsets[vertex], offsets[vertex] if chosen[vertex] else offsets[vertex + 1]):
                if chosen[neighbours[slot]]:
                    _toggle(offsets, neighbours, numbers, chosen, change, neighbours[slot])
                    journal[logged], logged, count = neighbours[slot], logged + 1, count - 1
            _toggle(offsets, neighbours, numbers, chosen, change, vertex)
            journal[logged], logged, count = vertex, logged + 1, count + 2 * chosen[vertex] - 1
            if weight <= capacity and profit > record:
                record, unsaved, logged = profit, True, 0
        moves += min(sweep, iterations - moves)
        price = max(price + 0.3 * stiffness * (weight - capacity), 0.0)
    if unsaved:
        _restore(chosen, journal[:logged], best)
    return record, moves


@leaf
def _restore(chosen: Mask, journal: Ints, best: Mask) -> None:
    """Copy the record, which is the present set with the moves since then undone."""
    for vertex in range(len(chosen)):
        best[vertex] = chosen[vertex]
    for vertex in journal:
        best[vertex] = not best[vertex]
