"""Fix items by the Lagrangian bound of the plain knapsack."""

import numpy as np

from ...problems.instance import Instance
from ...runtime.jit import Ints
from ..task.signed import is_negated


def by_ratio(instance: Instance) -> Ints:
    """Items without profit come last, so that they block nothing."""
    return np.argsort(-instance.profits / np.maximum(instance.weights, 1e-30), kind="stable")


def critical_item(instance: Instance) -> tuple[int, int]:
    """The profit and weight of the first item by ratio that no longer fits; (0, 1) if all do."""
    order = by_ratio(instance)
    order = order[instance.weights[order] <= instance.capacity]
    critical = order[np.cumsum(instance.weights[order]) > instance.capacity][:1]
    return (int(instance.profits[critical[0]]), int(instance.weights[critical[0]])) if len(critical) else (0, 1)


def priced_gains(instance: Instance) -> tuple[np.ndarray, int, int]:
    """Ignore the graph, and price weight at the ratio of the first item that no longer fits.

    Returns each item's profit less its priced weight, the bound, and the denominator of both.
    """
    profit, weight = critical_item(instance)
    fits_words = weight * int(instance.profits.sum()) + profit * int(instance.weights.sum()) < 2**61
    gains = instance.profits.astype(np.int64 if fits_words else object) * weight
    gains -= instance.weights.astype(gains.dtype) * profit
    return (
        gains,
        int(np.maximum(gains[instance.weights <= instance.capacity], 0).sum()) + profit * instance.capacity,
        weight,
    )


def knapsack_bound(instance: Instance) -> int:
    _, bound, denominator = priced_gains(instance)
    return bound // denominator


def candidates(instance: Instance, known: int) -> Ints:
    """The items that a solution with more than ``known`` profit may need, the best ratio first.

    For ``forcing``, those that it may need to leave out.
    """
    gains, bound, denominator = priced_gains(instance)
    if is_negated(instance):
        useful = (np.maximum(gains, 0) <= bound - (known + 1) * denominator).astype(bool)
        useful = (useful | (instance.weights > instance.capacity)) & (instance.weights > 0)
    else:
        useful = (np.minimum(gains, 0) >= (known + 1) * denominator - bound).astype(bool)
        useful &= (instance.profits > 0) & (instance.weights <= instance.capacity)
    useful[instance.loops] = False
    order = by_ratio(instance)
    return order[useful[order]]
