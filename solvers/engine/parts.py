"""Choose one pair from each independent part: a multiple-choice knapsack.

Parts whose alternatives trade profit for weight most like the Lagrangian price come first. The parts
still to come then bound what a state can gain, ever more tightly, as in an expanding-core algorithm.
"""

import numpy as np

from ...problems.budget import Budget
from ...structure.jit import HUGE, Floats, Ints, Table, helper, kernel, leaf, stopped
from .knapsack import Rates
from .lists import COMPLETE, OUT_OF_MEMORY, OUT_OF_WORK, Lists
from .pairs import FULL, lighter_than

# Slopes are floats, so each is loosened by far more than its rounding error.
_SAFE = 1e-12


def combine(lists: Lists, parts: Ints, rates: Rates, ceiling: int, budget: Budget) -> tuple[int, int, Ints | None]:
    """Continue a pass over the parts. Return how it ended, its new target and a better solution, if any."""
    spans = lists.spans[parts]
    if (spans[:, 0] == spans[:, 1]).any():
        return COMPLETE, lists.target, None
    bases, gain, cost = _slopes(lists.store, spans, rates.profit, rates.weight)
    price = rates.weight / rates.profit
    order = np.argsort(np.minimum(price - gain, cost - price), kind="stable")
    spans, bases = spans[order], bases[order]
    gains = np.append(np.maximum.accumulate(gain[order][::-1])[::-1], 0.0) * (1 + _SAFE)
    costs = np.append(np.minimum.accumulate(cost[order][::-1])[::-1], np.inf) * (1 - _SAFE)
    size = min(lists.work + 16, budget.memory // 200)
    picks = bases.copy()
    ending, target = _combine(
        lists.store, spans, bases, gains, costs, lists.knapsack.capacity, lists.target, ceiling, lists.work,
        np.empty((size, 3), np.int64), np.empty((size, 3), np.int64), np.empty((size, 3), np.int64),
        np.empty((size, 3), np.int64), picks, budget.flag,
    )  # fmt: skip
    if target == lists.target:
        return ending, target, None
    return ending, target, lists.trace(np.column_stack((parts[order], lists.store[picks])))


@kernel
def _slopes(store: Table, spans: Table, profit_rate: int, weight_rate: int) -> tuple[Ints, Floats, Floats]:
    """Each part's best-scoring pair; from there, the most profit gained and the least lost per unit of weight."""
    bases, gain, cost = np.empty(len(spans), np.int64), np.zeros(len(spans)), np.full(len(spans), np.inf)
    for part in range(len(spans)):
        base, best = 0, -HUGE
        for i in range(spans[part, 0], spans[part, 1]):
            score = profit_rate * store[i, 1] - weight_rate * store[i, 0]
            if score > best:
                base, best = i, score
        bases[part] = base
        for i in range(spans[part, 0], spans[part, 1]):
            if i != base:
                slope = (store[i, 1] - store[base, 1]) / (store[i, 0] - store[base, 0])
                gain[part] = max(gain[part], slope) if i > base else gain[part]
                cost[part] = min(cost[part], slope) if i < base else cost[part]
    return bases, gain, cost


@leaf
def _merge(
    one: Table,
    two: Table,
    shift: tuple[int, int, int],
    goal: tuple[int, int, int],
    slopes: tuple[float, float],
    out: Table,
) -> int:
    """The union of states (weight, profit, code) that can still reach the goal; ``two`` is shifted."""
    if len(one) + len(two) >= len(out):
        return FULL
    capacity, target, room = goal
    i = j = size = 0
    best, last = -HUGE, -HUGE
    while i < len(one) or j < len(two):
        if j == len(two) or (i < len(one) and one[i, 0] <= two[j, 0] + shift[0]):
            w, p, code = one[i, 0], one[i, 1], one[i, 2]
            i += 1
        else:
            w, p, code = two[j, 0] + shift[0], two[j, 1] + shift[1], two[j, 2] + shift[2]
            j += 1
        if w > room:
            break
        if p > best and (capacity - w) * (slopes[0] if w <= capacity else slopes[1]) >= target - p:
            size -= w == last
            out[size, 0], out[size, 1], out[size, 2] = w, p, code
            size += 1
            best, last = p, w
    return size


@helper
def _options(store: Table, start: int, count: int, base: int, place: int) -> Table:
    """A part's pairs as changes from its base, each with its digit of the code."""
    options = np.empty((count, 3), np.int64)
    for i in range(count):
        options[i, 0], options[i, 1] = (
            store[start + i, 0] - store[base, 0],
            store[start + i, 1] - store[base, 1],
        )
        options[i, 2] = i * place
    return options


@kernel
def _combine(
    store: Table, spans: Table, bases: Ints, gains: Floats, costs: Floats,
    capacity: int, target: int, ceiling: int, work: int,
    states: Table, merged: Table, spare: Table, saved: Table, picks: Ints, flag: Ints,
) -> tuple[int, int]:  # fmt: skip
    """A state's code holds its choices in mixed radix. The states are saved only when the code is full."""
    parts = len(spans)
    places, saves = np.zeros(parts, np.int64), np.zeros(parts + 1, np.int64)
    weight = profit = sheddable = 0
    for part in range(parts):
        weight, profit = weight + store[bases[part], 0], profit + store[bases[part], 1]
        sheddable += store[bases[part], 0] - store[spans[part, 0], 0]
    states[0, 0], states[0, 1], states[0, 2] = weight, profit, 0
    size, place, ending, stage, code = 1, 1, COMPLETE, -1, 0
    for part in range(parts):
        start, options, base = spans[part, 0], spans[part, 1] - spans[part, 0], bases[part]
        saves[part + 1] = saves[part]
        if place > HUGE // options:
            if saves[part] + size > len(saved):
                ending = OUT_OF_MEMORY
                break
            for i in range(size):
                for column in range(3):
                    saved[saves[part] + i, column] = states[i, column]
                states[i, 2] = 0
            saves[part + 1], place = saves[part] + size, 1
        places[part] = place
        sheddable -= store[base, 0] - store[start, 0]
        goal, slopes = (capacity, target, capacity + sheddable), (gains[part + 1], costs[part + 1])
        few, many = _options(store, start, options, base, place), states[:size]
        if len(few) > len(many):
            few, many = many, few
        count = 0
        for i in range(len(few)):
            work -= count + len(many)
            shift = (few[i, 0], few[i, 1], few[i, 2])
            count = _merge(merged[:count], many, shift, goal, slopes, spare) if work >= 0 else FULL
            if count == FULL or stopped(flag):
                ending = OUT_OF_WORK if work < 0 else OUT_OF_MEMORY
                break
            merged, spare = spare, merged
        if ending != COMPLETE:
            break
        states, merged, size, place = merged, states, count, place * options
        fitting = lighter_than(states[:size], capacity + 1) - 1
        if fitting >= 0 and states[fitting, 1] >= target:
            weight, profit, code = states[fitting, 0], states[fitting, 1], states[fitting, 2]
            stage, target = part, profit + 1
        if size == 0 or target > ceiling:
            break
    for part in range(stage, -1, -1):
        picks[part] = spans[part, 0] + code // places[part]
        code %= places[part]
        weight -= store[picks[part], 0] - store[bases[part], 0]
        if saves[part + 1] > saves[part]:
            earlier = saved[saves[part] : saves[part + 1]]
            code = earlier[lighter_than(earlier, weight), 2]
    return ending, target
