"""The plain mode when only values are asked for: the root's list, with few other lists alive at a time.

Gates go heavier input first. Of the gates that wait for a second input the smallest goes next, and a list is freed
at its last use. On a tree O(log n) lists are then alive (Pferschy and Schauer 2009, section 4).
"""

import heapq
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...runtime.budget import Budget
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, Table, kernel, wide
from ..task.columns import PROFIT, WEIGHT
from .circuit import AND, EMPTY, KIND, LEFT, NOTHING, RIGHT, Circuit
from .knapsack import Knapsack
from .pairs import FULL, Sieve, merge, product


class FewLists:
    """Evaluates circuits one after another in the same buffers, and counts the most that was alive at a time."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.most_lists = 0
        self.most_pairs = 0
        self._out, self._spare = (np.empty((budget.memory // 128, 2), np.int64) for _ in range(2))

    def inputs(self, knapsack: Knapsack, goals: Ints) -> Iterator[tuple[int, Table, Table]]:
        """Each goal with the lists of its inputs. Goals are inner gates, none of which lies below another."""
        (gates, first, _), budget = knapsack.circuit, self.budget
        rooms = knapsack.rooms()
        (order, uses) = _schedule(knapsack.circuit, goals)
        lists: dict[int, Table] = {}
        held = 0

        def pairs(gate: int) -> Table:
            return lists[gate] if gate >= first else knapsack.numbers[gate : gate + 1, : PROFIT + 1].copy()

        for gate in order.tolist():
            kind, left, right = gates[gate].tolist()
            if uses[gate]:
                size = _apply(kind, pairs(left), pairs(right), int(rooms[gate]), self._out, self._spare, budget.flag)
                budget.check()
                if size == FULL or held + size > 4 * len(self._out):
                    raise TooLarge("the lists of pairs do not fit the memory limit")
                lists[gate], held = self._out[:size].copy(), held + size
                self.most_lists, self.most_pairs = max(self.most_lists, len(lists)), max(self.most_pairs, held)
            else:
                yield gate, pairs(left), pairs(right)
            for below in (left, right):
                uses[below] -= 1
                if below >= first and not uses[below]:
                    held -= len(lists.pop(below))


def root_pairs(knapsack: Knapsack, budget: Budget) -> tuple[Table, int]:
    """The undominated (weight, profit) pairs within the capacity, and the most lists that were alive."""
    gates, first, root = knapsack.circuit
    if root == NOTHING:
        return np.empty((0, 2), np.int64), 0
    above = Circuit(np.concatenate((gates, np.array([[AND, root, EMPTY]], np.int32))), first, len(gates))
    few = FewLists(budget)
    ((_, pairs, _),) = few.inputs(replace(knapsack, circuit=above), np.array([above.root]))
    return pairs[pairs[:, WEIGHT] <= knapsack.capacity], few.most_lists


@kernel
def _apply(kind: int, one: Table, two: Table, room: int, out: Table, spare: Table, flag: Ints) -> int:
    """Write the list of a gate of this kind from those of its inputs. Return its size, or FULL."""
    sieve = Sieve(wide(0), wide(0), wide(-1), room)
    if len(one) > len(two):
        one, two = two, one
    if kind != AND:
        return merge(one, two, 0, 0, sieve, out)
    return product(one, two, sieve, out, spare, HUGE, flag)[0] if len(one) else 0


@kernel
def _schedule(circuit: Circuit, goals: Ints) -> tuple[Ints, Ints]:
    """The order of the goals and the inner gates under them, and how often each gate is used there."""
    gates, first, root = circuit
    sizes = np.ones(len(gates), np.int64)
    uses = np.zeros(len(gates), np.int64)
    for gate in range(first, root + 1):
        left = sizes[gates[gate, LEFT]]
        right = sizes[gates[gate, RIGHT]]
        sizes[gate] = left + right if gates[gate, KIND] == AND else max(left, right)
    # The users of a gate form a linked list of inputs, each numbered 2 * gate + side.
    user = np.full(len(gates), -1)
    next_user = np.empty(2 * len(gates), np.int64)
    is_goal = np.zeros(len(gates), np.bool_)
    for gate in goals:
        is_goal[gate] = True
    for gate in range(root, first - 1, -1):
        for side in range(2 * (uses[gate] > 0 or is_goal[gate])):
            below = gates[gate, LEFT + side]
            next_user[2 * gate + side], user[below] = user[below], 2 * gate + side
            uses[below] += 1
    order = np.empty(len(gates), np.int64)
    size = 0
    done = np.arange(len(gates)) < first
    wanted = [(wide(0), wide(0))][:0]  # a heap of gates by their size; those that can go at once have 0
    for goal in goals:
        heapq.heappush(wanted, (wide(0), goal))
        while wanted:
            gate = heapq.heappop(wanted)[1]
            if done[gate]:
                continue
            while not (done[gates[gate, LEFT]] and done[gates[gate, RIGHT]]):
                left = wide(gates[gate, LEFT])
                right = wide(gates[gate, RIGHT])
                gate = left if done[right] or (not done[left] and sizes[left] >= sizes[right]) else right
            done[gate], order[size], size, link = True, gate, size + 1, user[gate]
            while link >= 0:
                above = link // 2
                other = gates[link // 2, RIGHT - link % 2]
                key = 0 if done[other] else sizes[other] if is_goal[above] else sizes[above]
                heapq.heappush(wanted, (wide(key), above))
                link = next_user[link]
    return order[:size], uses
