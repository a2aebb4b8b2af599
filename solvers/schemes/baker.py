"""Baker's shifting for ``conflict`` (Bandyapadhyay, section 4; Pferschy and Schauer 2017, Theorem 13).

Delete every (k + 1)th breadth-first layer, solve the slices of k layers together, and take the best of the
k + 1 shifts. Each vertex is deleted once, so the ratio is k / (k + 1) on any graph. On a planar graph the
slices have width at most 3k + 1, and the circuits O(n 8^k) gates. With ``epsilon``, the textbook's k is the least
that leaves some of it over, and the FPTAS spends the rest on the slices. Far thinner ones usually do.
"""

from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from itertools import tee
from typing import NamedTuple

import numpy as np

from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import InputError, TooLarge
from ...runtime.jit import Ints
from ...structure.elimination import Elimination, eliminations
from ...structure.graph import Graph, breadth_first
from ..circuits import treewidth
from ..circuits.compiled import Compiled, evaluate
from ..common.task import Answer, Task
from ..engine.circuit import gate_limit

_DEFAULT_K = 4


class _Slices(NamedTuple):
    """What one shift leaves, decomposed."""

    task: Task
    vertices: Ints
    elimination: Elimination
    states: int


def solve(task: Task) -> Answer:
    if task.epsilon is None:
        if "scheme" in task.options:
            raise InputError("baker takes a scheme only with epsilon")
        return _shifts(task, task.options.get("k", _DEFAULT_K), None)
    if "k" in task.options:
        raise InputError("baker takes k or epsilon, not both")
    return textbook(task) if task.options.get("scheme") == "textbook" else _thin_first(task)


def _layers(task: Task) -> int:
    return int(1 / Fraction(str(task.epsilon)))


def textbook(task: Task) -> Answer:
    assert task.epsilon is not None
    k = _layers(task)
    answer = _shifts(task, k, float(1 - (1 - Fraction(str(task.epsilon))) * (k + 1) / k))
    return answer if answer.guarantee is None else replace(answer, guarantee=1 - task.epsilon)


def _thin_first(task: Task) -> Answer:
    """Thicker and thicker slices, until the linear relaxation proves the ratio or the textbook's k is reached."""
    with unclocked():
        from ..common.clique_bound import bound_by_cliques
    assert task.epsilon is not None
    answer, k = bound_by_cliques(task, _shifts(task, 1, None))[0], 1
    while not task.is_met_by(answer):
        if task.budget.stopped or "limit" in answer.stats:
            return replace(answer, method=None, stats={"limit": "time"} | answer.stats)
        k += 1 + k // 8
        try:
            answer = answer.merged(_shifts(task, k, None) if k < _layers(task) else textbook(task), task.instance)
        except TooLarge:
            return replace(answer, method=None, stats=answer.stats | {"limit": "memory"})
    stats = {key: answer.stats[key] for key in ("k", "width")}
    return Answer(answer.items, answer.bound, 1 - task.epsilon, stats=stats)


def _shifts(task: Task, k: int, epsilon: float | None) -> Answer:
    """The best of all shifts, each solved to within ``epsilon``."""
    instance = task.instance
    depth = breadth_first(task.graph).depth
    whole = depth.max(initial=0) < k  # then one shift deletes nothing

    def cut(deleted: int) -> _Slices:
        task.budget.check()
        keep = depth % (k + 1) != deleted
        part = replace(task, instance=instance.induced(keep), epsilon=epsilon, report=lambda _: None)
        tops = np.flatnonzero((depth[keep] % (k + 1) == (deleted + 1) % (k + 1)) | (depth[keep] == 0))
        return _Slices(part, np.flatnonzero(keep), *_decompose(part, tops, 3 * k + 1))

    def finish(slices: Future[_Slices]) -> Answer:
        try:
            part, vertices, elimination, states = slices.result()
            circuit = treewidth.independent_sets(part.graph, elimination, states, task.budget)
            answer = evaluate(part, Compiled(circuit, {"width": elimination.width}))
        except Stopped:
            return Answer()
        items = vertices[np.asarray(answer.items, np.int64)]
        task.report(Answer(items))
        return replace(answer, items=items)

    answers = _in_two_stages(cut, finish, [k] if whole else range(k + 1), task.threads)
    best = max(answers, key=lambda answer: answer.value(instance))
    bounds = [answer.bound for answer in answers if answer.bound is not None]
    # Each item of an optimum survives k of the shifts.
    bound = sum(bounds) // (1 if whole else k) if len(bounds) == len(answers) else None
    stats = {"k": k, "width": max(answer.stats.get("width", 0) for answer in answers)}
    if any(answer.guarantee is None for answer in answers):
        return Answer(best.items, bound, stats=stats | {"limit": "time" if task.budget.stopped else "memory"})
    return Answer(best.items, bound, k / (k + 1) * (1 - (epsilon or 0)), stats=stats)


def _in_two_stages(
    cut: Callable[[int], _Slices], finish: Callable[[Future[_Slices]], Answer], shifts: Iterable[int], threads: int
) -> list[Answer]:
    """Half-shifts share out more evenly than whole ones. Cutting runs only a little ahead, to spare memory."""
    pool, waiting, answers = ThreadPoolExecutor(threads), deque[Future[_Slices]](), []
    try:
        for deleted in shifts:
            waiting.append(pool.submit(cut, deleted))
            if len(waiting) > 2 * (threads - 1):
                answers.append(pool.submit(finish, waiting.popleft()))
        answers += [pool.submit(finish, slices) for slices in waiting]
        return [answer.result() for answer in answers]
    finally:
        pool.shutdown(cancel_futures=True)


def _decompose(task: Task, tops: Ints, width: int) -> tuple[Elimination, int]:
    """The usual decomposition if it is within the planar bound, which it nearly always is."""
    graph, budget = task.graph, task.budget
    candidates, again = tee(eliminations(graph, budget))
    usual = treewidth.decompose(graph, budget, candidates=candidates)
    if usual[0].width <= width or graph.m > 3 * graph.n:
        return usual
    others = (found for _, found in again if found is not None and found.width <= width)
    narrow = next(others, None) or _by_faces(graph, tops)
    if narrow is None:
        return usual
    limit = gate_limit(budget.memory)
    if (states := treewidth.count_states(graph, narrow, limit, budget)) > limit:
        budget.check()
        raise TooLarge(f"slices of width {narrow.width} have more than {limit:,} states; lower k")
    return narrow, states


def _by_faces(graph: Graph, tops: Ints) -> Elimination | None:
    with unclocked():
        from ...structure.planar import layered_order
    order = layered_order(graph, tops)
    return None if order is None else Elimination.of(graph, order, 2**62)
