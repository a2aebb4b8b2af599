"""Baker's shifting for hereditary problems (Bandyapadhyay, section 4; Pferschy and Schauer 2017, section 4).

Delete every (k + 1)th breadth-first layer, solve the slices of k layers together, and take the best of the
k + 1 shifts. Each item is deleted once at most, so the ratio is k / (k + 1) on any graph. On a planar graph the
slices have width at most 3k + 1. A slice that is wider and does not fit is layered again, which costs the same factor
once more. With ``epsilon``, the textbook's k is the least that leaves some of it over, and the FPTAS spends the rest on
the slices. Far thinner ones usually do.
"""

from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import InputError, TooLarge
from ...runtime.jit import Ints
from ..circuits.compiled import Compiled, evaluate
from ..task.signed import has_independent_solutions
from ..task.task import Answer, Task
from .slices import compiler, layer, planar_width, quick_width

_DEFAULT_K = 4
_DEFAULT_K_WITH_MORE_STATES = 2
_SLACK = 0.01  # of epsilon; so close to its bound, a thin slice needs no long proof
_MOST_ROUNDS = 3


class _Slices(NamedTuple):
    """What one shift leaves."""

    task: Task
    items: Ints
    compile: Callable[[], Compiled] | TooLarge


def solve(task: Task) -> Answer:
    if task.epsilon is None:
        if "scheme" in task.options:
            raise InputError("baker takes a scheme only with epsilon")
        default = _DEFAULT_K if has_independent_solutions(task.instance) else _DEFAULT_K_WITH_MORE_STATES
        return _shifts(task, task.options.get("k", default), None)
    if "k" in task.options:
        raise InputError("baker takes k or epsilon, not both")
    return textbook(task) if task.options.get("scheme") == "textbook" else _thin_first(task)


def _layers(task: Task) -> int:
    return int(1 / Fraction(str(task.epsilon)))


def textbook(task: Task) -> Answer:
    assert task.epsilon is not None
    k = _layers(task)
    answer = _shifts(task, k, float(1 - (1 - Fraction(str(task.epsilon))) * (k + 1) / k))
    return (
        answer
        if answer.guarantee is None or "layerings" in answer.stats
        else replace(answer, guarantee=1 - task.epsilon)
    )


def _thin_first(task: Task) -> Answer:
    """Thicker and thicker slices, until the linear relaxation proves the ratio or the textbook's k is reached."""
    assert task.epsilon is not None
    slack = _SLACK * task.epsilon
    answer = _shifts(task, 1, None, slack=slack)
    k = 1
    if answer.infeasible:
        return answer
    answer = _with_bound(task, answer)
    while not task.is_met_by(answer):
        if task.budget.stopped or "limit" in answer.stats:
            return replace(answer, method=None, stats={"limit": "time"} | answer.stats)
        if k > 1 and k >= _layers(task):  # slices had to be layered again, and thicker ones would too
            return replace(answer, method=None, stats=answer.stats | {"limit": "memory"})
        k += 1 + k // 8
        try:
            answer = answer.merged(
                _shifts(task, k, None, slack=slack) if k < _layers(task) else textbook(task), task.instance
            )
        except TooLarge:
            return replace(answer, method=None, stats=answer.stats | {"limit": "memory"})
    stats = {key: value for key, value in answer.stats.items() if key in ("k", "width", "apices")}
    return Answer(answer.items, answer.bound, 1 - task.epsilon, stats=stats)


def _with_bound(task: Task, answer: Answer) -> Answer:
    with unclocked():
        from ..baselines.relaxation import linear_bound
        from ..relaxations.clique_bound import bound_by_cliques
    if has_independent_solutions(task.instance):
        return bound_by_cliques(task, answer)[0]
    return answer if answer.settles(task.instance) else answer.merged(linear_bound(task), task.instance)


def _shifts(task: Task, k: int, epsilon: float | None, rounds: int = 1, slack: float | None = None) -> Answer:
    """The best of all shifts, each solved to within ``epsilon``. ``rounds`` counts this layering and those above."""
    instance = task.instance
    layers = layer(task, k)
    whole = len(layers.shifts) == 1

    def cut(shift: int) -> _Slices:
        task.budget.check()
        keep = layers.kept(shift)
        part = replace(task, instance=instance.induced(keep), epsilon=epsilon, report=lambda _: None)
        try:
            return _Slices(part, np.flatnonzero(keep), compiler(part, layers, shift))
        except TooLarge as error:
            return _Slices(part, np.flatnonzero(keep), error)

    def solved(slices: _Slices) -> Answer:
        try:
            if isinstance(slices.compile, TooLarge):
                raise slices.compile
            return evaluate(slices.task, slices.compile(), slack=slack)
        except TooLarge:
            if whole or rounds == _MOST_ROUNDS or quick_width(slices.task) <= 2 * planar_width(task, k):
                raise
        return _shifts(replace(slices.task, threads=1), k, epsilon, rounds + 1, slack)

    def finish(slices: Future[_Slices]) -> Answer:
        try:
            answer = solved(slices.result())
        except Stopped:
            return Answer()
        if answer.items is not None:
            answer = replace(answer, items=slices.result().items[np.asarray(answer.items, np.int64)])
            task.report(Answer(answer.items))
        return answer

    answers = _in_two_stages(cut, finish, layers.shifts, task.threads)
    if any(answer.infeasible for answer in answers):  # the required items, which every slice has, are no solution
        return Answer(infeasible=True)
    best = max(answers, key=lambda answer: answer.value(instance))
    bounds = [answer.bound for answer in answers if answer.bound is not None]
    # Each item of an optimum survives k of the shifts.
    bound = sum(bounds) // (1 if whole else k) if len(bounds) == len(answers) else None
    stats = {"k": k, "width": max(answer.stats.get("width", 0) for answer in answers)}
    stats["gates"] = sum(answer.stats.get("gates", 0) for answer in answers)
    stats |= {"apices": layers.apices} if layers.apices else {}
    if (deepest := max(answer.stats.get("layerings", rounds) for answer in answers)) > 1:
        stats["layerings"] = deepest
    ratios = [answer.guarantee for answer in answers if answer.guarantee is not None]
    if len(ratios) < len(answers):
        return Answer(best.items, bound, stats=stats | {"limit": "time" if task.budget.stopped else "memory"})
    return Answer(best.items, bound, k / (k + 1) * min(ratios), stats=stats)


def _in_two_stages(
    cut: Callable[[int], _Slices], finish: Callable[[Future[_Slices]], Answer], shifts: Iterable[int], threads: int
) -> list[Answer]:
    """Half-shifts share out more evenly than whole ones. Cutting runs only a little ahead, to spare memory."""
    pool = ThreadPoolExecutor(threads)
    waiting = deque[Future[_Slices]]()
    answers = []
    try:
        for shift in shifts:
            waiting.append(pool.submit(cut, shift))
            if len(waiting) > 2 * (threads - 1):
                answers.append(pool.submit(finish, waiting.popleft()))
        answers += [pool.submit(finish, slices) for slices in waiting]
        return [answer.result() for answer in answers]
    finally:
        pool.shutdown(cancel_futures=True)
