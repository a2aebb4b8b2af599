"""The steps for an instance with constraints. The plans that they call never see those."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ...problems.checker import check_vertices
from ...problems.constraints import NO_CONSTRAINTS
from ...problems.instance import Instance
from ...runtime.budget import Stopped, unclocked
from ...runtime.errors import InvalidSolution
from ...runtime.jit import Mask
from ..heuristics.forbidden_sets import has_only_forbidden_sets, search_by_pairs
from ..relaxations.surrogate import Surrogate
from ..task.task import Answer, Task
from .fallback import with_cp_sat
from .progress import Progress, Step

Solve = Callable[[Task], Answer]


def _chosen(instance: Instance, answer: Answer) -> Mask:
    return np.bincount(np.asarray(answer.items, np.int64), minlength=instance.n) > 0


def _is_solution(instance: Instance, answer: Answer) -> bool:
    """For the answer to a relaxation, which keeps the graph's rules and the required and excluded items."""
    if answer.items is None:
        return False
    chosen = _chosen(instance, answer)
    return instance.weights[chosen].sum() <= instance.capacity and not instance.all_constraints.broken(chosen).any()


def _relaxed(progress: Progress, solve: Solve, instance: Instance, share: float, epsilon: float | None) -> Answer:
    """The answer to a relaxation, within a share of the time."""
    with progress.spending(share) as task:
        try:
            return solve(replace(task, instance=instance, epsilon=epsilon, report=lambda _: None, trace=None))
        except Stopped:
            return Answer()


def _offer(progress: Progress, found: Answer, bound: int | None) -> None:
    """The items of a relaxation's answer count only if they are a solution, and its guarantee never does."""
    instance = progress.instance
    if found.infeasible:
        progress.offer(Answer(infeasible=True, method=found.method))
        return
    proven = Answer(method=found.method) if bound is None else Answer.bounded(bound, found.method)
    progress.offer(replace(proven, items=found.items if _is_solution(instance, found) else None))


def _fewest_items(progress: Progress) -> Answer:
    """The required items alone are often a solution, which even a limit of 0 should leave."""
    try:
        check_vertices(progress.instance, progress.instance.required)
    except InvalidSolution:
        return Answer()
    return Answer(progress.instance.required, method="greedy")


def without_the_rows(solve: Solve) -> Step:
    """The optimum without the constraints is a bound, and the answer if it keeps them."""

    def run(progress: Progress) -> Answer:
        instance = progress.instance
        epsilon = progress.task.epsilon
        free = replace(instance, groups=None, constraints=NO_CONSTRAINTS)
        for share in (progress.thresholds.unconstrained_time, 1):
            found = _relaxed(progress, solve, free, share, epsilon)
            _offer(progress, found, found.bound)
            # An unfinished search gets the rest of the time only while the constraints look idle.
            if progress.is_done or not _is_solution(instance, found) or progress.task.budget.stopped:
                break
        progress.relaxed_solutions += [_chosen(instance, found)] if found.items is not None else []
        return Answer()

    return Step("without the constraints", run, always=True)


def surrogates(solve: Solve) -> Step:
    """Fold the further budgets into the capacity, and price the minimums into the profits. Each solve is a bound."""

    def run(progress: Progress) -> Answer:
        thresholds = progress.thresholds
        instance = progress.instance
        surrogate = Surrogate(instance, progress.answer.bound or 0)
        if not surrogate.has_rows or not progress.relaxed_solutions:
            return Answer()
        surrogate.adjust(progress.relaxed_solutions[0])
        end = progress.task.budget.remaining * (1 - thresholds.surrogate_time)
        solved = False
        for number in range(thresholds.surrogate_rounds):
            if progress.is_done or progress.task.budget.remaining < end or progress.task.budget.stopped:
                break
            # Without a solution so far, less capacity is the likeliest way to one, and then there is no bound.
            shortfall = thresholds.surrogate_shortfall * (number - 2) * (number > 2 and not solved)
            found = _relaxed(
                progress,
                solve,
                surrogate.relaxation(shortfall),
                thresholds.surrogate_round_time,
                thresholds.surrogate_epsilon,
            )
            if shortfall:
                _offer(progress, replace(found, infeasible=False), None)
            else:
                _offer(progress, found, None if found.bound is None else surrogate.bound(found.bound))
            if found.items is None:
                break
            solved |= _is_solution(instance, found)
            progress.relaxed_solutions.append(chosen := _chosen(instance, found))
            surrogate.adjust(chosen)
        if not solved and not progress.is_done:
            share = thresholds.surrogate_round_time
            found = _relaxed(progress, solve, surrogate.restriction(), share, thresholds.surrogate_epsilon)
            _offer(progress, replace(found, infeasible=False), None)
        return Answer()

    return Step("surrogate relaxations", run)


def _among_relaxed_solutions(progress: Progress) -> Answer:
    """CP-SAT on the items that some relaxation has chosen. That is a part of the instance, so it gives no bound."""
    instance = progress.instance
    used = np.any(progress.relaxed_solutions[-progress.thresholds.surrogates_joined :], axis=0)
    if progress.answer.items is not None:
        used |= _chosen(instance, progress.answer)
    part = replace(instance, excluded=np.flatnonzero(~used))
    with progress.spending(progress.thresholds.repair_time) as task:
        found = with_cp_sat(
            replace(task, instance=part, trace=None), Answer(progress.answer.items), _may_go(instance, used)
        )
    return Answer(found.items, method=found.method)


def _may_go(instance: Instance, used: Mask) -> Mask | None:
    """The vertices to keep, where deleting the others is the same as excluding them."""
    return used if instance.kind.required or (instance.kind.terminals and not instance.kind.lengths) else None


def _cores(progress: Progress) -> Answer:
    """CP-SAT on ever larger cores of the linear relaxation. Each that it finishes lowers the bound."""
    with unclocked():
        from ..baselines import cp_sat
        from ..baselines.models import formulate
        from ..baselines.priced_model import PricedModel
    thresholds = progress.thresholds
    instance = progress.instance
    if not instance.n:
        return Answer()
    model = formulate(progress.task)
    with progress.spending(thresholds.relaxation_time) as task:
        priced = PricedModel.of(model, task.budget.remaining, "highs")
    if priced is None:
        return Answer()
    progress.offer(Answer.bounded(priced.bound_outside(0), "linear relaxation"))
    costs = np.sort(np.abs(np.append(priced.reduced_costs[model.upper > 0], priced.prices)))
    costs = costs[costs > priced.margin]
    size = thresholds.first_core
    while not progress.is_done and not progress.task.budget.stopped:
        known = progress.answer.value(instance)
        enough = priced.bound - known - 1 + priced.margin  # the most that a better solution can lose
        loss = min(costs[size] if size < len(costs) else math.inf, enough)
        is_last = loss == enough
        core = priced.core(loss)
        with progress.spending(1 if is_last else thresholds.core_time) as task:
            found = cp_sat.solve_core(task, core, known + 1)
        items = None if found.values is None else model.decode(core.completed(found.values))
        bound = max(known, found.bound, -1 if is_last else priced.bound_outside(loss))
        progress.offer(replace(Answer.bounded(bound, "cp-sat"), items=items))
        if is_last:
            break
        size *= thresholds.core_growth
    return Answer()


def _by_pairs(progress: Progress) -> Answer:
    with progress.spending(progress.thresholds.pairs_time) as task:
        return search_by_pairs(task, progress.answer, round(progress.thresholds.pairs_patience * progress.instance.n))


PAIRS = Step("local search on pairs", _by_pairs, lambda p: has_only_forbidden_sets(p.instance))
FEWEST_ITEMS = Step("required items", _fewest_items, always=True)
REPAIR = Step("among the relaxations' items", _among_relaxed_solutions, lambda p: bool(p.relaxed_solutions))
CORES = Step("cores of the linear relaxation", _cores)
