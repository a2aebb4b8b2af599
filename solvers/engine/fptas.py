"""Profit scaling, for any circuit."""

from bisect import bisect_left
from dataclasses import replace
from fractions import Fraction

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import Ints
from .circuit import Circuit
from .knapsack import LIGHTEST, Knapsack
from .optimise import pruned


def scale_profits(
    knapsack: Knapsack, profits: Ints, complement: bool, epsilon: float, budget: Budget
) -> tuple[Ints, Fraction, int] | None:
    """Return profits divided by ``epsilon * B / n`` and rounded down, that unit, and a bound on the optimum.

    B is a lower bound on the optimum that no usable item's profit exceeds; unusable items get profit 0.
    With ``complement``, a solution is the items that the circuit's set leaves out. Returns None when the
    instance is infeasible or the unit is at most 1, so that rounding would gain nothing.
    """
    relaxed = pruned(knapsack, budget, rounds=0)
    if not relaxed.feasible:
        return None
    total = int(profits.sum()) if complement else 0
    lower = relaxed.profit + total
    if complement:
        lower = max(lower, _best_omitted(knapsack, profits, lower, budget))
    else:
        inside = knapsack.scores(LIGHTEST)
        usable = knapsack.losses(inside)[1 : len(profits) + 1] <= knapsack.gap(LIGHTEST, inside, 0)
        lower = max(lower, int(profits[usable].max(initial=0)))
    unit = Fraction(str(epsilon)) * lower / max(len(profits), 1)
    if unit <= 1:
        return None
    scaled = np.where(profits > lower, 0, profits).astype(object) * unit.denominator // unit.numerator
    return scaled.astype(np.int64), unit, relaxed.bound + total


def _best_omitted(knapsack: Knapsack, profits: Ints, known: int, budget: Budget) -> int:
    """The largest profit above ``known`` of an item that some feasible set leaves out, or 0."""
    candidates = np.flatnonzero(profits > known)
    for item in candidates[np.argsort(-profits[candidates], kind="stable")]:
        budget.check()
        if _has_feasible_set(knapsack, knapsack.circuit.without(np.array([item]))):
            return int(profits[item])
    return 0


def scale_left_out(
    knapsack: Knapsack, profits: Ints, epsilon: float, budget: Budget
) -> tuple[Circuit, Ints, Fraction, int] | None:
    """For the least profit of a set (Pferschy and Schauer 2017, Theorem 17). None if no set is feasible.

    Some feasible set has no profit above t, and t is the least such, so t <= minimum <= n t. Returns the circuit
    without the items above n t, the profits divided by ``epsilon * t / n`` and rounded up, that unit, and t.
    """

    def up_to(most: int) -> Circuit:
        return knapsack.circuit.without(np.flatnonzero(profits > most))

    def suffices(most: int) -> bool:
        budget.check()
        return _has_feasible_set(knapsack, up_to(most))

    levels = np.unique(np.append(profits, 0)).tolist()
    if (place := bisect_left(levels, True, key=suffices)) == len(levels):
        return None
    least = levels[place]
    n = max(len(profits), 1)
    most = min(n * least, levels[-1])
    unit = max(Fraction(str(epsilon)) * least / n, Fraction(1))
    scaled = -(-np.where(profits > most, 0, profits).astype(object) * unit.denominator // unit.numerator)
    return up_to(most), scaled.astype(np.int64), unit, least


def _has_feasible_set(knapsack: Knapsack, circuit: Circuit) -> bool:
    rest = replace(knapsack, circuit=circuit)
    return circuit.root >= 0 and rest.gap(LIGHTEST, rest.scores(LIGHTEST), 0) >= 0
