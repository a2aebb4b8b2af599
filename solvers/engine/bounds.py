"""Lagrangian upper bounds. Any multipliers give a valid bound, so rounding them costs no exactness."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from ...problems.budget import Budget
from ...structure.jit import Ints
from .knapsack import SCORE_LIMIT, Choice, Knapsack, Rates

_MAX_STEPS = 100


class Relaxation(NamedTuple):
    """The bound with the capacity priced out; ``light`` fits, and ``heavy`` does not unless both are optimal."""

    rates: Rates
    inside: Ints
    bound: int
    light: Choice
    heavy: Choice


def relax(knapsack: Knapsack, lightest: Choice, budget: Budget) -> Relaxation:
    """Find the best price of weight by intersecting the lines of a light and a heavy solution."""
    rates = Rates(1, 0)
    inside = knapsack.scores(rates)
    light, heavy = lightest, knapsack.best(inside)
    if heavy.weight <= knapsack.capacity:
        return Relaxation(rates, inside, heavy.profit, heavy, heavy)
    for _ in range(_MAX_STEPS):
        rates = _rates(knapsack, max(heavy.profit - light.profit, 0), heavy.weight - light.weight)
        found = knapsack.best(knapsack.scores(rates, inside))
        if _score(rates, found) <= max(_score(rates, light), _score(rates, heavy)) or budget.stopped:
            break
        light, heavy = (found, heavy) if found.weight <= knapsack.capacity else (light, found)
    return Relaxation(rates, inside, knapsack.gap(rates, inside, 0) // rates.profit, light, heavy)


def _rates(knapsack: Knapsack, profit: int, weight: int) -> Rates:
    """The price ``profit / weight``, or the nearest that keeps all scores within the limit."""
    if weight * knapsack.extent[1] + profit * knapsack.extent[0] <= SCORE_LIMIT:
        common = math.gcd(profit, weight)
        return Rates(weight // common, profit // common)
    price = min(Fraction(profit, weight), Fraction(SCORE_LIMIT // 4 // knapsack.extent[0]))
    price = price.limit_denominator(max(knapsack.largest_rate(2 * float(price)), 1))
    return Rates(price.denominator, price.numerator)


def _score(rates: Rates, choice: Choice) -> int:
    return rates.profit * choice.profit - rates.weight * choice.weight - rates.items * choice.items


class Branch(NamedTuple):
    """A bound for the solutions on one side of a count, and the view that rules out choices for them."""

    bound: int
    inside: Ints
    gap: int


def split_on_count(knapsack: Knapsack, relaxed: Relaxation, target: int, budget: Budget) -> list[Branch] | None:
    """Bound the solutions with fewer items than the relaxation's fractional count, and those with more.

    This closes the gap when profits are nearly weights plus a constant. Returns the sides that may still
    reach ``target``, or None if the count is whole.
    """
    light, heavy = relaxed.light, relaxed.heavy
    if light.weight == heavy.weight:
        return None
    extra = (heavy.items - light.items) * (knapsack.capacity - light.weight)
    whole, fraction = divmod(extra, heavy.weight - light.weight)
    if not fraction:
        return None
    sides = ((1, light.items + whole), (-1, light.items + whole + 1))
    branches = [_bound_side(knapsack, relaxed, sign, count, target, budget) for sign, count in sides]
    return [branch for branch in branches if branch.bound >= target]


def _bound_side(knapsack: Knapsack, relaxed: Relaxation, sign: int, count: int, target: int, budget: Budget) -> Branch:
    """Column generation for ``sign * (items - count) <= 0`` beside the capacity."""

    def column(choice: Choice) -> tuple[int, ...]:
        return choice.weight - knapsack.capacity, sign * (choice.items - count), 1, choice.profit

    start = column(relaxed.light)
    slacks = [(1, 0, 0, 0), (0, 1, 0, 0)]
    # Breaking the count is allowed at a price above all profit, which keeps every basis feasible.
    excess = (0, -1, 0, -min(2 * knapsack.extent[1], SCORE_LIMIT // 8 // knapsack.extent[2]))
    simplex = _Simplex([slacks[0], slacks[1] if start[1] <= 0 else excess, start])
    columns = [*slacks, excess, start, column(relaxed.heavy)]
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
    """Exact simplex on columns (excess weight, excess count, share, profit) with right side (0, 0, 1)."""

    def __init__(self, basis: list[tuple[int, ...]]) -> None:
        self.basis = basis

    def optimise(self, columns: Sequence[tuple[int, ...]]) -> tuple[int, int, int, int]:
        """Return a positive denominator and, over it, the duals of the three rows."""
        for _ in range(_MAX_STEPS):
            one, two, three = self.basis
            inverse = [_cross(two, three), _cross(three, one), _cross(one, two)]
            scale = _dot(inverse[0], one)
            if scale < 0:
                scale, inverse = -scale, [(-x, -y, -z) for x, y, z in inverse]
            costs = (one[3], two[3], three[3])
            x, y, z = (_dot(costs, entries) for entries in zip(*inverse, strict=True))
            gains = [profit * scale - x * weight - y * count - z * share for weight, count, share, profit in columns]
            if max(gains) <= 0:
                break
            entering = columns[gains.index(max(gains))]
            leaving, level, speed = -1, 1, 0
            for place, row in enumerate(inverse):
                if (pace := _dot(row, entering)) > 0 and row[2] * speed < level * pace:
                    leaving, level, speed = place, row[2], pace
            self.basis[leaving] = entering
        return scale, x, y, z


def _dot(a: Sequence[int], b: Sequence[int]) -> int:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


def _cross(a: Sequence[int], b: Sequence[int]) -> tuple[int, int, int]:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
