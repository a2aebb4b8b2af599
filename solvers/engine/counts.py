"""Tighter bounds from the fact that a solution holds a whole number of items."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import Ints
from ..task.columns import WEIGHT
from .bounds import Relaxation
from .knapsack import MOST_COUNT, SCORE_LIMIT, Choice, Knapsack, Rates
from .passes import COUNT

_MAX_STEPS = 100
_DOUBTFUL = 32


class Branch(NamedTuple):
    """A bound for the solutions on one side of a count, and the view that rules out choices for them."""

    bound: int
    inside: Ints
    gap: int


class _Column(NamedTuple):
    """A solution or a slack in the linear program that mixes solutions. The first three are its rows."""

    excess_weight: int
    excess_count: int
    share: int
    profit: int


def split_on_count(knapsack: Knapsack, relaxed: Relaxation, target: int, budget: Budget) -> list[Branch] | None:
    """Bound the solutions with fewer items than the relaxation's fractional count, and those with more.

    This closes the gap when profits are nearly weights plus a constant. Returns the sides that may still
    reach ``target``, or None if the count is whole.
    """
    light = relaxed.light
    heavy = relaxed.heavy
    if light.weight == heavy.weight:
        return None
    extra = (heavy.items - light.items) * (knapsack.capacity - light.weight)
    whole, fraction = divmod(extra, heavy.weight - light.weight)
    if not fraction:
        return None
    sides = ((1, light.items + whole), (-1, light.items + whole + 1))
    branches = [_bound_side(knapsack, relaxed, sign, count, target, budget) for sign, count in sides]
    return [branch for branch in branches if branch.bound >= target]


def counted_by_weight(knapsack: Knapsack, relaxed: Relaxation) -> tuple[Knapsack, Relaxation]:
    """With each leaf counted in units of a typical weight among the leaves that are most in doubt.

    Any whole counts give a valid split. These give a tight one if those leaves weigh nearly the same.
    """
    numbers = knapsack.numbers.copy()
    doubtful = np.argsort(knapsack.losses(relaxed.inside)[: len(numbers)], kind="stable")[:_DOUBTFUL]
    weights = np.sort(np.abs(numbers[doubtful, WEIGHT]))
    totals = np.cumsum(weights, dtype=float)
    unit = max(int(weights[np.searchsorted(totals, totals[-1] / 2)]), 1)
    numbers[:, COUNT] = np.clip((numbers[:, WEIGHT] + unit // 2) // unit, -MOST_COUNT, MOST_COUNT)
    light, heavy = (one._replace(items=int(numbers[one.leaves, COUNT].sum())) for one in (relaxed.light, relaxed.heavy))
    counted = replace(knapsack, numbers=numbers, extent=knapsack.extent._replace(items=MOST_COUNT * len(numbers)))
    return counted, relaxed._replace(light=light, heavy=heavy)


def _bound_side(knapsack: Knapsack, relaxed: Relaxation, sign: int, count: int, target: int, budget: Budget) -> Branch:
    """Column generation for ``sign * (items - count) <= 0`` beside the capacity."""

    def column(choice: Choice) -> _Column:
        return _Column(choice.weight - knapsack.capacity, sign * (choice.items - count), 1, choice.profit)

    start = column(relaxed.light)
    spare_weight = _Column(1, 0, 0, 0)
    spare_count = _Column(0, 1, 0, 0)
    # Breaking the count is allowed at a price above all profit, which keeps every basis feasible.
    excess = _Column(0, -1, 0, -min(2 * knapsack.extent.profit, SCORE_LIMIT // 8 // knapsack.extent.items))
    simplex = _Simplex([spare_weight, spare_count if start.excess_count <= 0 else excess, start])
    columns = [spare_weight, spare_count, excess, start, column(relaxed.heavy)]
    best = Branch(relaxed.bound, relaxed.inside, knapsack.gap(relaxed.rates, relaxed.inside, target))
    for _ in range(_MAX_STEPS):
        scale, weight_price, count_price, value = simplex.optimise(columns)
        rate = min(scale, knapsack.largest_rate(weight_price / scale, count_price / scale))
        if value // scale >= best.bound or rate < 1 or min(weight_price, count_price) < 0 or budget.stopped:
            break
        rates = Rates(rate, weight_price * rate // scale, sign * (count_price * rate // scale))
        inside = knapsack.scores(rates)
        gap = knapsack.gap(rates, inside, target) + rates.items * count
        if target + gap // rate <= best.bound:
            best = Branch(target + gap // rate, inside, min(gap, 2 * SCORE_LIMIT))
        if best.bound < target or (found := column(knapsack.best(inside))) in columns:
            break
        columns.append(found)
    return best


class _Simplex:
    """Exact simplex with the right side (0, 0, 1)."""

    def __init__(self, basis: list[_Column]) -> None:
        self.basis = basis

    def optimise(self, columns: Sequence[_Column]) -> tuple[int, int, int, int]:
        """Return a positive denominator and, over it, the duals of the three rows."""
        for _ in range(_MAX_STEPS):
            one, two, three = self.basis
            inverse = [_cross(two, three), _cross(three, one), _cross(one, two)]
            scale = _dot(inverse[0], one)
            if scale < 0:
                scale = -scale
                inverse = [(-x, -y, -z) for x, y, z in inverse]
            costs = (one.profit, two.profit, three.profit)
            x, y, z = (_dot(costs, entries) for entries in zip(*inverse, strict=True))
            gains = [profit * scale - x * weight - y * count - z * share for weight, count, share, profit in columns]
            if max(gains) <= 0:
                break
            entering = columns[gains.index(max(gains))]
            leaving = -1
            level = 1
            speed = 0
            for place, row in enumerate(inverse):
                *_, present = row  # its product with the right side
                if (pace := _dot(row, entering)) > 0 and present * speed < level * pace:
                    leaving = place
                    level = present
                    speed = pace
            self.basis[leaving] = entering
        return scale, x, y, z


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Sequence[int], b: Sequence[int]) -> tuple[int, int, int]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
