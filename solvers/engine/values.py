"""The plain mode when only values are asked for: the root's list, with few other lists alive at a time.

Gates go heavier input first, a gate goes as soon as both its inputs are there, and a list is freed at its
last use. On a tree-shaped circuit O(log n) lists are then alive (Pferschy and Schauer 2009, section 4).
"""

import numpy as np

from ...runtime.budget import Budget
from ...runtime.errors import TooLarge
from ...runtime.jit import HUGE, Ints, Table, kernel, wide
from ..common.columns import PROFIT, WEIGHT
from .circuit import AND, KIND, LEFT, NOTHING, RIGHT, Circuit
from .knapsack import Knapsack
from .pairs import FULL, Sieve, merge, product


def root_pairs(knapsack: Knapsack, budget: Budget) -> tuple[Table, int]:
    """The undominated (weight, profit) pairs within the capacity, and the most lists that were alive."""
    gates, first, root = knapsack.circuit
    if root == NOTHING:
        return np.empty((0, 2), np.int64), 0
    rooms, (order, uses) = knapsack.rooms(), _schedule(knapsack.circuit)
    out, spare = (np.empty((budget.memory // 128, 2), np.int64) for _ in range(2))
    lists: dict[int, Table] = {}
    most = held = 0

    def pairs(gate: int) -> Table:
        return lists[gate] if gate >= first else knapsack.numbers[gate : gate + 1, : PROFIT + 1].copy()

    for gate in order.tolist():
        kind, left, right = gates[gate].tolist()
        size = _apply(kind, pairs(left), pairs(right), int(rooms[gate]), out, spare, budget.flag)
        budget.check()
        if size == FULL or held + size > 4 * len(out):
            raise TooLarge("the lists of pairs do not fit the memory limit")
        lists[gate], held = out[:size].copy(), held + size
        most = max(most, len(lists))
        for below in (left, right):
            uses[below] -= 1
            if below >= first and not uses[below]:
                held -= len(lists.pop(below))
    return pairs(root)[pairs(root)[:, WEIGHT] <= knapsack.capacity], most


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
def _schedule(circuit: Circuit) -> tuple[Ints, Ints]:
    """The order of the inner gates under the root, and how often each gate is used."""
    gates, first, root = circuit
    sizes, uses = np.ones(len(gates), np.int64), np.zeros(len(gates), np.int64)
    for gate in range(first, root + 1):
        left, right = sizes[gates[gate, LEFT]], sizes[gates[gate, RIGHT]]
        sizes[gate] = left + right if gates[gate, KIND] == AND else max(left, right)
    # The users of a gate form a linked list of inputs, each numbered 2 * gate + side.
    user, next_user = np.full(len(gates), -1), np.empty(2 * len(gates), np.int64)
    for gate in range(root, first - 1, -1):
        for side in range(2 * (uses[gate] > 0 or gate == root)):
            below = gates[gate, LEFT + side]
            next_user[2 * gate + side], user[below] = user[below], 2 * gate + side
            uses[below] += 1
    order, stack = np.empty(len(gates), np.int64), np.empty(3 * len(gates) + 1, np.int64)
    done = np.arange(len(gates)) < first
    stack[0], depth, size = root, 1, 0
    while depth:
        gate = stack[depth - 1]
        left, right = gates[gate, LEFT], gates[gate, RIGHT]
        if done[gate]:
            depth -= 1
        elif not (done[left] and done[right]):
            stack[depth] = left if done[right] or (not done[left] and sizes[left] >= sizes[right]) else right
            depth += 1
        else:
            done[gate], order[size], size, link = True, gate, size + 1, user[gate]
            while link >= 0:
                if done[gates[link // 2, LEFT]] and done[gates[link // 2, RIGHT]]:
                    stack[depth], depth = link // 2, depth + 1
                link = next_user[link]
    return order[:size], uses
