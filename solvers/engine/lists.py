"""Evaluate a circuit on lists of pairs, and trace a pair back to its leaves."""

import numpy as np

from ...problems.budget import Budget
from ...structure.jit import HUGE, Gates, Ints, Table, kernel, stopped, wide
from .circuit import AND, EMPTY
from .knapsack import Knapsack, Rates
from .pairs import FULL, best_sum, holds, merge, product, thin
from .passes import best_completions, best_set, completion_gates

# How a pass ended.
COMPLETE, OUT_OF_WORK, OUT_OF_MEMORY = 0, 1, 2
_BEAM_FACTOR = 8  # under a beam, an AND multiplies the longer list by this many pairs at most


class Lists:
    """One pass: the pairs at each gate that can be part of a feasible solution with ``target`` profit.

    Each pair with its gate's best completion is a solution, so the target rises during the pass, and the
    pass ends early once it is above ``ceiling``. With a ``beam``, lists are thinned and nothing is proven.
    """

    def __init__(
        self,
        knapsack: Knapsack,
        rates: Rates,
        budget: Budget,
        target: int,
        ceiling: int,
        *,
        work: int = HUGE,
        beam: int = 0,
        end: int | None = None,
    ) -> None:
        gates, first, root = knapsack.circuit
        self.knapsack = knapsack
        self.inside = knapsack.scores(rates)
        loss = knapsack.losses(self.inside)
        self.rest = best_completions(gates, knapsack.numbers, root, self.inside, loss)
        size = min(work + 2 * first + 16, budget.memory // 64)
        self.store = np.empty((size, 2), np.int64)
        self.spans = np.zeros((len(gates), 2), np.int64)
        self.found = np.full((2, 3), -1)
        self.ending, self.target, self.work, self.size, self.holder = _evaluate(
            gates[:end], knapsack.numbers, root, self.inside, loss, self.rest, knapsack.rooms(),
            rates.profit, rates.weight, knapsack.capacity, target, ceiling, beam, work,
            self.store, np.empty((size, 2), np.int64), self.spans, self.found, budget.flag,
        )  # fmt: skip

    def trace(self, picks: Table) -> Ints:
        """The leaf gates behind rows (gate, weight, profit), each a pair of its gate's list."""
        gates, first, _ = self.knapsack.circuit
        return _trace(gates, first, self.store, self.spans, picks)

    def solution(self) -> Ints | None:
        """The best solution met on the way, if any reached the target. Its profit is ``target - 1``."""
        if self.holder < 0:
            return None
        gates, _, root = self.knapsack.circuit
        siblings = completion_gates(gates, root, self.rest, self.holder)
        rest = best_set(gates, self.knapsack.numbers, self.inside, siblings)[0]
        return np.concatenate((self.trace(self.found), rest))


@kernel
def _evaluate(
    gates: Gates, numbers: Table, root: int, inside: Ints, loss: Ints, rest: Table, rooms: Ints,
    profit_rate: int, weight_rate: int, capacity: int, target: int, ceiling: int, beam: int, work: int,
    store: Table, spare: Table, spans: Table, found: Table, flag: Ints,
) -> tuple[int, int, int, int, int]:  # fmt: skip
    first, size, holder = len(numbers), 0, -1
    if first >= len(store):
        return OUT_OF_MEMORY, target, work, size, holder
    few = np.empty((_BEAM_FACTOR, 2), np.int64)
    for gate in range(len(gates)):
        gap = inside[root] + weight_rate * capacity - profit_rate * target
        if loss[gate] > gap and gate != EMPTY:
            continue
        sieve = (profit_rate, weight_rate, inside[gate] - (gap - loss[gate]), rooms[gate])
        left, right = wide(gate), wide(EMPTY)
        out = store[size:]
        if gate < first:
            out[0, 0], out[0, 1], count = numbers[gate, 0], numbers[gate, 1], 1
            one, two = out[:1], store[:1]
        else:
            left, right = gates[gate, 1], gates[gate, 2]
            if spans[left, 1] - spans[left, 0] > spans[right, 1] - spans[right, 0]:
                left, right = right, left
            one, two = store[spans[left, 0] : spans[left, 1]], store[spans[right, 0] : spans[right, 1]]
            count = 0
            if gates[gate, 0] != AND:
                work -= len(one) + len(two)
                count = merge(one, two, 0, 0, sieve, out) if work >= 0 and not stopped(flag) else FULL
                left, right, one, two = gate, EMPTY, out[: max(count, 0)], store[:1]
            elif len(one) and gate != root:
                small = few[: thin(one, len(few), sieve, few)] if beam and len(one) > len(few) else one
                count, work = product(small, two, sieve, out, spare, work, flag)
            if count == FULL:
                return OUT_OF_WORK if work < 0 else OUT_OF_MEMORY, target, work, size, holder
            if 0 < beam < count:
                count = thin(out[:count], beam, sieve, out)
                one = out[:count] if left == gate else one
        spans[gate, 0], spans[gate, 1] = size, size + count
        size += count
        if gate == root or (gate >= first and len(one)):
            profit, i, j = best_sum(one, two, capacity - rest[gate, 0])
            if profit + rest[gate, 1] >= target:
                target, holder = profit + rest[gate, 1] + 1, gate
                found[0, 0], found[0, 1], found[0, 2] = left, one[i, 0], one[i, 1]
                found[1, 0], found[1, 1], found[1, 2] = right, two[j, 0], two[j, 1]
                if target > ceiling:
                    break
    return COMPLETE, target, work, size, holder


@kernel
def _trace(gates: Gates, first: int, store: Table, spans: Table, picks: Table) -> Ints:
    """Lists hold no pointers: the inputs of a pair are found again by search."""
    stack, leaves = np.empty((len(gates) + len(picks), 3), np.int64), np.empty(first, np.int64)
    size, count = len(picks), 0
    for row in range(size):
        for column in range(3):
            stack[row, column] = picks[row, column]
    while size:
        size -= 1
        gate, weight, profit = stack[size, 0], stack[size, 1], stack[size, 2]
        if gate < first:
            leaves[count] = gate
            count += gate != EMPTY
            continue
        left, right = gates[gate, 1], gates[gate, 2]
        one, two = store[spans[left, 0] : spans[left, 1]], store[spans[right, 0] : spans[right, 1]]
        if len(one) > len(two):
            left, right, one, two = right, left, two, one
        if gates[gate, 0] != AND:
            stack[size, 0] = left if holds(one, weight, profit) else right
            size += 1
            continue
        for i in range(len(one)):
            if holds(two, weight - one[i, 0], profit - one[i, 1]):
                stack[size, 0], stack[size, 1], stack[size, 2] = left, one[i, 0], one[i, 1]
                stack[size + 1, 0] = right
                stack[size + 1, 1], stack[size + 1, 2] = weight - one[i, 0], profit - one[i, 1]
                size += 2
                break
    return leaves[:count]
