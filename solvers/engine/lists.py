"""Evaluate a circuit on lists of pairs, and trace a pair back to its leaves."""

from typing import NamedTuple

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import HUGE, Ints, Table, kernel, leaf, stopped, wide
from ..task.columns import PROFIT, WEIGHT
from .circuit import AND, EMPTY, KIND, LEFT, RIGHT, Circuit
from .knapsack import Knapsack, Rates
from .pairs import FULL, Sieve, best_sum, holds, merge, product, thin, thin_by_weight
from .passes import best_completions, best_set, completion_gates

# How a pass ended.
COMPLETE, OUT_OF_WORK, OUT_OF_MEMORY = 0, 1, 2
START, END = 0, 1  # the columns of the spans
GATE = 2  # the third column of a *pick*, which is a pair of that gate's list
_BEAM_FACTOR = 8  # under a beam, an AND multiplies the longer list by this many pairs at most


class PairLists(NamedTuple):
    """The list of gate g is the rows of ``pairs`` from ``spans[g, START]`` to ``spans[g, END]``."""

    pairs: Table
    spans: Table


class Goal(NamedTuple):
    """Look for at least ``target`` profit within the capacity. No solution has more than ``ceiling``."""

    capacity: int
    target: int
    ceiling: int


class Effort(NamedTuple):
    work: int = HUGE  # the pairs that may be looked at
    beam: int = 0  # if not 0, lists are thinned to this length, and nothing is proven
    by_weight: bool = False  # thin them to clusters of weights, and not to equal runs
    end: int = HUGE  # the gates from here on are left to the caller


class _Guide(NamedTuple):
    """What the passes over single numbers know of each gate, at these rates."""

    rates: Rates
    inside: Ints
    loss: Ints
    rest: Table  # its best completion
    rooms: Ints


class Lists:
    """One pass: the pairs at each gate that can be part of a solution that meets the goal.

    Each pair with its gate's best completion is a solution, so the target rises during the pass, and the
    pass ends early once it is above the ceiling.
    """

    def __init__(self, knapsack: Knapsack, rates: Rates, budget: Budget, goal: Goal, effort: Effort) -> None:
        circuit = knapsack.circuit
        self.knapsack = knapsack
        self.inside = knapsack.scores(rates)
        loss = knapsack.losses(self.inside)
        self.rest = best_completions(circuit, knapsack.numbers, self.inside, loss)
        size = min(effort.work + 2 * circuit.first + 16, budget.memory // 64)
        self.lists = PairLists(np.empty((size, 2), np.int64), np.zeros((len(circuit.gates), 2), np.int64))
        self.picks = np.full((2, 3), -1)
        guide = _Guide(rates, self.inside, loss, self.rest, knapsack.rooms())
        self.ending, self.target, self.work, self.size, self.holder = _evaluate(
            circuit, knapsack.numbers, guide, goal, effort, self.lists, self.picks, budget.flag
        )

    def trace(self, picks: Table) -> Ints:
        """The leaf gates behind the picks."""
        return _trace(self.knapsack.circuit, self.lists, picks)

    def solution(self) -> Ints | None:
        """The best solution met on the way, if any reached the target. Its profit is ``target - 1``."""
        if self.holder < 0:
            return None
        circuit = self.knapsack.circuit
        siblings = completion_gates(circuit, self.rest, self.holder)
        rest = best_set(circuit.gates, self.knapsack.numbers, self.inside, siblings)[0]
        return np.concatenate((self.trace(self.picks), rest))


@leaf
def _shorter_first(spans: Table, left: int, right: int) -> tuple[int, int]:
    """Two gates, in the order of the lengths of their lists."""
    longer = spans[left, END] - spans[left, START] > spans[right, END] - spans[right, START]
    return (right, left) if longer else (left, right)


@leaf
def _pick(picks: Table, row: int, weight: int, profit: int, gate: int) -> None:
    """Write one row."""
    picks[row, WEIGHT] = weight
    picks[row, PROFIT] = profit
    picks[row, GATE] = gate


@leaf
def _pick_best(lists: PairLists, left: int, right: int, room: int, least: int, picks: Table) -> int:
    """The most profit of a pair of each gate within ``room``, if that is at least ``least``; otherwise -HUGE.

    Only in the first case do the two pairs replace the picks.
    """
    pairs, spans = lists
    one = pairs[spans[left, START] : spans[left, END]]
    two = pairs[spans[right, START] : spans[right, END]]
    profit, i, j = best_sum(one, two, room)
    if profit < least or profit == -HUGE:
        return -HUGE
    _pick(picks, 0, one[i, WEIGHT], one[i, PROFIT], left)
    _pick(picks, 1, two[j, WEIGHT], two[j, PROFIT], right)
    return profit


@kernel
def _evaluate(
    circuit: Circuit, numbers: Table, guide: _Guide, goal: Goal, effort: Effort,
    lists: PairLists, picks: Table, flag: Ints,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    """Fill each gate's list from its inputs'. A gate that loses more than the gap keeps an empty one.

    Returns the ending, the raised target, the work left, the pairs stored, and the gate at which the best
    solution was met, or -1. That solution is the two picks and the gate's best completion.
    """
    (gates, first, root) = circuit
    (rates, inside, loss, rest, rooms) = guide
    (pairs, spans) = lists
    (capacity, target, ceiling) = goal
    (work, beam, by_weight, end) = effort
    size = 0
    holder = -1
    if first >= len(pairs):
        return OUT_OF_MEMORY, target, work, size, holder
    spare = np.empty((len(pairs), 2), np.int64)
    few = np.empty((_BEAM_FACTOR, 2), np.int64)
    for gate in range(min(len(gates), end)):
        gap = inside[root] + rates.weight * capacity - rates.profit * target
        if loss[gate] > gap and gate != EMPTY:
            continue
        sieve = Sieve(rates.profit, rates.weight, inside[gate] - (gap - loss[gate]), rooms[gate])
        out = pairs[size:]
        count = 0
        # An AND looks for solutions among all sums of its inputs' pairs, any other gate in its own list.
        picked = wide(gate), wide(EMPTY)
        if gate < first:
            out[0, WEIGHT], out[0, PROFIT], count = numbers[gate, WEIGHT], numbers[gate, PROFIT], 1
        else:
            left, right = _shorter_first(spans, wide(gates[gate, LEFT]), wide(gates[gate, RIGHT]))
            one = pairs[spans[left, START] : spans[left, END]]
            two = pairs[spans[right, START] : spans[right, END]]
            if gates[gate, KIND] != AND:
                work -= len(one) + len(two)
                count = merge(one, two, 0, 0, sieve, out) if work >= 0 and not stopped(flag) else FULL
            else:
                picked = left, right
                if len(one) and gate != root:
                    small = few[: thin(one, len(few), sieve, few)] if beam and len(one) > len(few) else one
                    count, work = product(small, two, sieve, out, spare, work, flag)
            if count == FULL:
                return OUT_OF_WORK if work < 0 else OUT_OF_MEMORY, target, work, size, holder
            if 0 < beam < count:
                count = thin_by_weight(out[:count], beam, sieve) if by_weight else thin(out[:count], beam, sieve, out)
        spans[gate, START], spans[gate, END] = size, size + count
        size += count
        if gate >= first or gate == root:
            left, right = picked
            profit = _pick_best(lists, left, right, capacity - rest[gate, WEIGHT], target - rest[gate, PROFIT], picks)
            if profit > -HUGE:
                target = profit + rest[gate, PROFIT] + 1
                holder = gate
                if target > ceiling:
                    break
    return COMPLETE, target, work, size, holder


@kernel
def _trace(circuit: Circuit, lists: PairLists, picks: Table) -> Ints:
    """The leaf gates behind the picks. Lists hold no pointers: the inputs of a pair are found again by search."""
    (gates, first, _) = circuit
    (pairs, spans) = lists
    stack = np.empty((len(gates) + len(picks), 3), np.int64)
    leaves = np.empty(first, np.int64)
    size = len(picks)
    count = 0
    for row in range(size):
        _pick(stack, row, picks[row, WEIGHT], picks[row, PROFIT], picks[row, GATE])
    while size:
        size -= 1
        weight = stack[size, WEIGHT]
        profit = stack[size, PROFIT]
        gate = stack[size, GATE]
        if gate < first:
            leaves[count] = gate
            count += gate != EMPTY
            continue
        left, right = _shorter_first(spans, wide(gates[gate, LEFT]), wide(gates[gate, RIGHT]))
        one = pairs[spans[left, START] : spans[left, END]]
        two = pairs[spans[right, START] : spans[right, END]]
        if gates[gate, KIND] != AND:
            stack[size, GATE] = left if holds(one, weight, profit) else right
            size += 1
            continue
        for i in range(len(one)):
            if holds(two, weight - one[i, WEIGHT], profit - one[i, PROFIT]):
                _pick(stack, size, one[i, WEIGHT], one[i, PROFIT], left)
                _pick(stack, size + 1, weight - one[i, WEIGHT], profit - one[i, PROFIT], right)
                size += 2
                break
    return leaves[:count]
