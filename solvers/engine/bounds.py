"""Lagrangian upper bounds. Any multipliers give a valid bound, so rounding them costs no exactness."""

import math
from fractions import Fraction
from typing import NamedTuple

from ...runtime.budget import Budget
from ...runtime.jit import Ints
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
    light = lightest
    heavy = knapsack.best(inside)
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
    if weight * knapsack.extent.profit + profit * knapsack.extent.weight <= SCORE_LIMIT:
        common = math.gcd(profit, weight)
        return Rates(weight // common, profit // common)
    price = min(Fraction(profit, weight), Fraction(SCORE_LIMIT // 4 // knapsack.extent.weight))
    price = price.limit_denominator(max(knapsack.largest_rate(2 * float(price)), 1))
    return Rates(price.denominator, price.numerator)


def _score(rates: Rates, choice: Choice) -> int:
    return rates.profit * choice.profit - rates.weight * choice.weight - rates.items * choice.items
