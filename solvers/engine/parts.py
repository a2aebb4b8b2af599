"""Choose one pair from each independent part: a multiple-choice knapsack.

Parts whose alternatives trade profit for weight most like the Lagrangian price come first. The parts
still to come then bound what a state can gain, ever more tightly, as in an expanding-core algorithm.
"""

from typing import NamedTuple

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import HUGE, Floats, Ints, Table, helper, kernel, leaf, stopped
from ..task.columns import PROFIT, WEIGHT
from .knapsack import Rates
from .lists import COMPLETE, END, OUT_OF_MEMORY, OUT_OF_WORK, START, Goal, Lists, PairLists
from .pairs import FULL, lighter_than

# Slopes are floats, so each is loosened by far more than its rounding error.
_SAFE = 1e-12
CODE = 2  # the third column of a state: its choices so far, in mixed radix


class _Parts(NamedTuple):
    """In the order in which they are decided. Each starts at its *base*, the row of its best-scoring pair."""

    lists: PairLists  # with a span for each part
    bases: Ints
    gains: Floats  # the most profit that a unit more of weight brings, in this part or a later one
    costs: Floats  # the least that a unit less takes away


class _Space(NamedTuple):
    """Four tables of states."""

    states: Table
    merged: Table
    spare: Table
    saved: Table


class _Prospect(NamedTuple):
    """What the parts still to come allow a state."""

    capacity: int
    target: int
    room: int  # the capacity, and all the weight that they can shed
    gain: float
    cost: float


def combine(lists: Lists, parts: Ints, rates: Rates, ceiling: int, budget: Budget) -> tuple[int, int, Ints | None]:
    """Continue a pass over the parts. Return how it ended, its new target and a better solution, if any."""
    pairs = lists.lists.pairs
    spans = lists.lists.spans[parts]
    if (spans[:, START] == spans[:, END]).any():
        return COMPLETE, lists.target, None
    bases, gain, cost = _slopes(PairLists(pairs, spans), rates)
    price = rates.weight / rates.profit
    order = np.argsort(np.minimum(price - gain, cost - price), kind="stable")
    gains = np.append(np.maximum.accumulate(gain[order][::-1])[::-1], 0.0) * (1 + _SAFE)
    costs = np.append(np.minimum.accumulate(cost[order][::-1])[::-1], np.inf) * (1 - _SAFE)
    ordered = _Parts(PairLists(pairs, spans[order]), bases[order], gains, costs)
    rows = bases[order]
    goal = Goal(lists.knapsack.capacity, lists.target, ceiling)
    most_states = min(lists.work + 16, budget.memory // 200)
    space = _Space(*np.empty((4, most_states, 3), np.int64))
    ending, target = _combine(ordered, goal, lists.work, space, rows, budget.flag)
    if target == lists.target:
        return ending, target, None
    return ending, target, lists.trace(np.column_stack((pairs[rows], parts[order])))


@kernel
def _slopes(lists: PairLists, rates: Rates) -> tuple[Ints, Floats, Floats]:
    """Each part's best-scoring pair; from there, the most profit gained and the least lost per unit of weight."""
    pairs, spans = lists
    bases = np.empty(len(spans), np.int64)
    gain = np.zeros(len(spans))
    cost = np.full(len(spans), np.inf)
    for part in range(len(spans)):
        base = 0
        best = -HUGE
        for i in range(spans[part, START], spans[part, END]):
            score = rates.profit * pairs[i, PROFIT] - rates.weight * pairs[i, WEIGHT]
            if score > best:
                base = i
                best = score
        bases[part] = base
        for i in range(spans[part, START], spans[part, END]):
            if i != base:
                slope = (pairs[i, PROFIT] - pairs[base, PROFIT]) / (pairs[i, WEIGHT] - pairs[base, WEIGHT])
                gain[part] = max(gain[part], slope) if i > base else gain[part]
                cost[part] = min(cost[part], slope) if i < base else cost[part]
    return bases, gain, cost


@leaf
def _merge(one: Table, two: Table, shift: tuple[int, int, int], prospect: _Prospect, out: Table) -> int:
    """Write the states of ``one`` and of ``two`` shifted that can still reach the target. Return their number."""
    if len(one) + len(two) >= len(out):
        return FULL
    capacity, target, room, gain, cost = prospect
    i = j = size = 0
    best = -HUGE
    last = -HUGE
    while i < len(one) or j < len(two):
        if j == len(two) or (i < len(one) and one[i, WEIGHT] <= two[j, WEIGHT] + shift[WEIGHT]):
            w = one[i, WEIGHT]
            p = one[i, PROFIT]
            code = one[i, CODE]
            i += 1
        else:
            w = two[j, WEIGHT] + shift[WEIGHT]
            p = two[j, PROFIT] + shift[PROFIT]
            code = two[j, CODE] + shift[CODE]
            j += 1
        if w > room:
            break
        if p > best and (capacity - w) * (gain if w <= capacity else cost) >= target - p:
            size -= w == last
            out[size, WEIGHT] = w
            out[size, PROFIT] = p
            out[size, CODE] = code
            size += 1
            best = p
            last = w
    return size


@helper
def _options(pairs: Table, start: int, count: int, base: int, place: int) -> Table:
    """A part's pairs as changes from its base, each with its digit of the code."""
    options = np.empty((count, 3), np.int64)
    for i in range(count):
        options[i, WEIGHT] = pairs[start + i, WEIGHT] - pairs[base, WEIGHT]
        options[i, PROFIT] = pairs[start + i, PROFIT] - pairs[base, PROFIT]
        options[i, CODE] = i * place
    return options


@kernel
def _combine(parts: _Parts, goal: Goal, work: int, space: _Space, rows: Ints, flag: Ints) -> tuple[int, int]:
    """Decide the parts in turn. Return the ending and the raised target, and write the best solution's ``rows``.

    A state is a whole solution in which the later parts are at their bases. The states are saved only when
    their code is full, and a solution is then read from one saved state after another.
    """
    ((pairs, spans), bases, gains, costs) = parts
    (capacity, target, ceiling) = goal
    states, merged, spare, saved = space
    places = np.zeros(len(spans), np.int64)
    saves = np.zeros(len(spans) + 1, np.int64)
    weight = profit = sheddable = 0
    for part in range(len(spans)):
        weight = weight + pairs[bases[part], WEIGHT]
        profit = profit + pairs[bases[part], PROFIT]
        sheddable += pairs[bases[part], WEIGHT] - pairs[spans[part, START], WEIGHT]
    states[0, WEIGHT] = weight
    states[0, PROFIT] = profit
    states[0, CODE] = 0
    size = 1
    place = 1
    ending = COMPLETE
    stage = -1
    code = 0
    for part in range(len(spans)):
        start = spans[part, START]
        options = spans[part, END] - spans[part, START]
        base = bases[part]
        saves[part + 1] = saves[part]
        if place > HUGE // options:
            if saves[part] + size > len(saved):
                ending = OUT_OF_MEMORY
                break
            for i in range(size):
                for column in range(3):
                    saved[saves[part] + i, column] = states[i, column]
                states[i, CODE] = 0
            saves[part + 1] = saves[part] + size
            place = 1
        places[part] = place
        sheddable -= pairs[base, WEIGHT] - pairs[start, WEIGHT]
        prospect = _Prospect(capacity, target, capacity + sheddable, gains[part + 1], costs[part + 1])
        few = _options(pairs, start, options, base, place)
        many = states[:size]
        if len(few) > len(many):
            few, many = many, few
        count = 0
        for i in range(len(few)):
            work -= count + len(many)
            shift = (few[i, WEIGHT], few[i, PROFIT], few[i, CODE])
            count = _merge(merged[:count], many, shift, prospect, spare) if work >= 0 else FULL
            if count == FULL or stopped(flag):
                ending = OUT_OF_WORK if work < 0 else OUT_OF_MEMORY
                break
            merged, spare = spare, merged
        if ending != COMPLETE:
            break
        states, merged, size, place = merged, states, count, place * options
        fitting = lighter_than(states[:size], capacity + 1) - 1
        if fitting >= 0 and states[fitting, PROFIT] >= target:
            weight = states[fitting, WEIGHT]
            profit = states[fitting, PROFIT]
            code = states[fitting, CODE]
            stage = part
            target = profit + 1
        if size == 0 or target > ceiling:
            break
    for part in range(stage, -1, -1):
        rows[part] = spans[part, START] + code // places[part]
        code %= places[part]
        weight -= pairs[rows[part], WEIGHT] - pairs[bases[part], WEIGHT]
        if saves[part + 1] > saves[part]:
            earlier = saved[saves[part] : saves[part + 1]]
            code = earlier[lighter_than(earlier, weight), CODE]
    return ending, target
