"""Window search for connected sets, paths and induced subgraphs: free a few balls of the graph, and solve exactly.

Outside the balls, each piece of a connected set becomes one required vertex, a path keeps only its own edges, and an
induced subgraph can only lose vertices. Single vertices that can come or go anywhere let the balls trade weight with
the rest.
"""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...problems.edges import HEAD, TAIL
from ...runtime.budget import Stopped
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, Mask, kernel
from ...structure.graph import Graph
from ..circuits import connectivity, hereditary
from ..circuits.compiled import knapsack_of
from ..engine.optimise import pruned
from ..reductions.reach import terminals
from ..reductions.reduction import Reduction
from ..relaxations.knapsack import critical_item
from ..task.task import Answer, Task
from .linked_search import from_greedy, improve

_DEFAULT_ROUNDS = 50
_FIRST_SWEEPS = 100
_FIRST_BALL = 12
_GROWTH = 1.2
_SINGLES = 40
_GATES, _GATES_EACH = 200_000, 100  # a round's circuit: so many, and more for each of its vertices
_ENGINE_ROUNDS = 2


class _Window(NamedTuple):
    balls: Mask
    singles: Ints


def solve(task: Task) -> Answer:
    rounds = task.options.get("iterations", HUGE if math.isfinite(task.budget.seconds) else _DEFAULT_ROUNDS)

    def search(part: Task, answer: Answer) -> Answer:
        with part.budget.part(part.budget.remaining / 4) as first:
            answer = improve(part.under(first), answer, _FIRST_SWEEPS * part.instance.n)
        return search_windows(part, replace(answer, stats={}), rounds)

    answer = from_greedy(task, search)
    stats = {"iterations": answer.stats.get("windows", 0)} | task.limit_on_iterations()
    return replace(answer, method=None, stats=stats)


def search_windows(task: Task, answer: Answer, rounds: int, patience: int = HUGE) -> Answer:
    """Until a proof, the ratio that was asked for, a limit, or ``patience`` rounds in a row without a gain."""
    instance = task.instance
    random = np.random.default_rng(task.seed)
    (profit, weight) = critical_item(task.instance)
    doubt = np.abs(instance.profits - profit / weight * instance.weights)
    size = float(_FIRST_BALL)
    balls = 1.0
    idle = 0
    done = 0
    with ThreadPoolExecutor(task.threads) as pool:
        while done < rounds and idle < patience and answer.items is not None and len(answer.items):
            if task.budget.stopped or task.is_met_by(answer):
                break
            items = np.asarray(answer.items, np.int64)
            before = answer.value(instance)
            jobs = []
            for _ in range(task.threads):
                freed = _balls(task.graph, random.choice(items, math.ceil(balls)), round(size))
                singles = np.argpartition(doubt * random.random(instance.n), min(_SINGLES, instance.n - 1))[:_SINGLES]
                jobs.append(pool.submit(_solve, task, items, _Window(freed, singles)))
            results = [job.result() for job in jobs]
            for found in results:
                answer = answer if found is None else answer.merged(found, instance)
            gained = answer.value(instance) > before
            if all(found is not None for found in results):
                size = min(size * (1 if gained else _GROWTH), instance.n)
                balls = min(balls * _GROWTH, instance.n / size / 4 + 1)
            elif balls > 1 and done % 3 == 0:  # too wide: now and then fewer balls, and otherwise smaller ones
                balls = max(balls / 2, 1)
            else:
                size = max(size / _GROWTH**2, 2)
            idle = 0 if gained else idle + 1
            done = done + 1
            task.report(answer)
    return replace(answer, stats=answer.stats | {"windows": done})


def _solve(task: Task, items: Ints, window: _Window) -> Answer | None:
    """What a window gives, with a bound if it is the whole graph. None if its circuit is too large."""
    kind = task.instance.kind
    restrict = _around_path if kind.ordered else _around_subgraph if kind.hereditary else _around_set
    try:
        found = solve_narrow(restrict(task, items, window), Answer(items).value(task.instance))
    except Stopped:
        return Answer()
    return found if found is None or window.balls.all() else replace(found, bound=None)


def solve_narrow(reduced: Reduction, known: int) -> Answer | None:
    """More than ``known`` profit within a part of an instance, and a bound for that part. None if it is too wide."""
    part = reduced.task
    build = hereditary.build if part.instance.kind.hereditary else connectivity.build
    try:
        compiled = build(part, _GATES + _GATES_EACH * part.instance.n, quickly=True)
    except TooLarge:
        return None
    outcome = pruned(knapsack_of(part.instance, compiled.circuit)[0], part.budget, known, _ENGINE_ROUNDS)
    better = reduced.lift_items(compiled.arrange(outcome.leaves())) if outcome.feasible else None
    return Answer(better, outcome.bound, method="windows")


def along_edges(task: Task, keep: Mask) -> Reduction:
    """The path problem on these edges alone."""
    instance = task.instance
    used = np.bincount(np.append(instance.edges[keep], terminals(task)), minlength=instance.n) > 0
    thinned = replace(instance, edges=instance.edges[keep], lengths=None, labels=range(instance.n))
    return Reduction.of(replace(task, instance=thinned)).keeping(used)


def _around_set(task: Task, items: Ints, window: _Window) -> Reduction:
    free = window.balls.copy()
    chosen = np.bincount(items, minlength=task.instance.n) > 0
    free[window.singles] = True
    kept = Reduction.of(task).requiring(np.flatnonzero(chosen & ~free)).keeping(chosen | free)
    return kept.merging(~free[chosen | free])


def _around_subgraph(task: Task, items: Ints, window: _Window) -> Reduction:
    keep = window.balls.copy()
    keep[items] = keep[window.singles] = True
    return Reduction.of(task).keeping(keep)


def _around_path(task: Task, path: Ints, window: _Window) -> Reduction:
    """A single on the path may be skipped, and one beside it inserted."""
    instance = task.instance
    graph = task.graph
    place = np.full(instance.n, -3)
    place[path] = np.arange(len(path))
    tails = instance.edges[:, TAIL]
    heads = instance.edges[:, HEAD]
    apart = np.abs(place[tails] - place[heads])
    middle = path[np.maximum((place[tails] + place[heads]) // 2, 0)]
    keep = (apart == 1) | ((apart == 2) & np.isin(middle, window.singles)) | (window.balls[tails] & window.balls[heads])
    keys = tails * instance.n + heads
    for single in window.singles[place[window.singles] < 0].tolist():
        places = np.sort(place[graph.around(single)])
        for first in places[:-1][np.diff(places) == 1][:1]:
            ends = path[first : first + 2]
            keep[np.searchsorted(keys, np.minimum(ends, single) * instance.n + np.maximum(ends, single))] = True
    return along_edges(task, keep)


@kernel
def _balls(graph: Graph, centres: Ints, size: int) -> Mask:
    """Around each centre, the first ``size`` vertices of a breadth-first search that avoids the earlier balls."""
    offsets, neighbours = graph
    inside = np.zeros(len(offsets) - 1, np.bool_)
    queue = np.empty(size + 1, np.int64)
    for centre in centres:
        queue[0], head, tail, inside[centre] = centre, 0, 0 if inside[centre] else 1, True
        while head < tail:
            for other in neighbours[offsets[queue[head]] : offsets[queue[head] + 1]]:
                if tail < size and not inside[other]:
                    queue[tail], inside[other], tail = other, True, tail + 1
            head += 1
    return inside
