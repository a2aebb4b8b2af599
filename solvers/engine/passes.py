"""Passes over a circuit that keep a number or two for each gate.

A leaf's *score* is ``profit_rate * profit - weight_rate * weight - count_rate * count``, and
``inside[g]`` is the best score of a set that gate g spans. All of it is integer arithmetic.
"""

import numpy as np

from ...runtime.jit import HUGE, Ints, SmallTable, Table, kernel, leaf
from ..task.columns import PROFIT, WEIGHT
from .circuit import AND, KEEP_LEFT, KEEP_RIGHT, KIND, LEFT, RIGHT, Circuit

COUNT = 2  # the third column of the numbers of the leaves
PARENT = 2  # the third column of the completions


@kernel
def best_scores(
    gates: SmallTable, numbers: Table, profit_rate: int, weight_rate: int, count_rate: int, inside: Ints
) -> None:
    """Fill ``inside``. ``numbers`` has a row (weight, profit, count) for each gate before the first inner one."""
    for gate in range(len(numbers)):
        inside[gate] = (
            profit_rate * numbers[gate, PROFIT]
            - weight_rate * numbers[gate, WEIGHT]
            - count_rate * numbers[gate, COUNT]
        )
    for gate in range(len(numbers), len(gates)):
        left = inside[np.uint32(gates[gate, LEFT])]
        right = inside[np.uint32(gates[gate, RIGHT])]
        # Arithmetic, not a branch: the kinds follow no pattern that the processor could predict.
        inside[gate] = max(left, right) + (min(left, right) & (gates[gate, KIND] - 1))


@leaf
def better_input(gates: SmallTable, inside: Ints, gate: int) -> int:
    """The input with the higher score; the left one on a tie."""
    left = gates[gate, LEFT]
    right = gates[gate, RIGHT]
    return left if inside[left] >= inside[right] else right


@kernel
def best_set(gates: SmallTable, numbers: Table, inside: Ints, starts: Ints) -> tuple[Ints, int, int, int]:
    """The leaf gates of a best set of each start together, with their weight, profit and count."""
    first = len(numbers)
    used = np.zeros(len(gates), np.bool_)
    for gate in starts:
        used[gate] = True
    for gate in range(len(gates) - 1, first - 1, -1):
        left = np.uint32(gates[gate, LEFT])
        right = np.uint32(gates[gate, RIGHT])
        every = gates[gate, KIND] == AND
        take_left = inside[left] >= inside[right]
        wanted = used[np.uint32(gate)]
        used[left] |= wanted & (every | take_left)
        used[right] |= wanted & (every | (not take_left))
    leaves = np.empty(first, np.int64)
    size = weight = profit = count = 0
    for gate in range(1, first):
        leaves[np.uint32(size)] = gate
        size += used[gate]
        weight += used[gate] * numbers[gate, WEIGHT]
        profit += used[gate] * numbers[gate, PROFIT]
        count += used[gate] * numbers[gate, COUNT]
    return leaves[:size], weight, profit, count


@kernel
def first_fit(circuit: Circuit, inside: Ints, lightest: Ints, room: int) -> Ints:
    """The leaf gates of a set that takes the better input of each choice from the root down, as long as it can fit.

    ``lightest`` has the scores that are minus the least weights, and ``room`` is what the lightest set leaves.
    """
    gates, first, root = circuit
    used = np.zeros(len(gates), np.bool_)
    used[root] = True
    for gate in range(root, first - 1, -1):
        better = gates[gate, LEFT]
        worse = gates[gate, RIGHT]
        if used[gate] and gates[gate, KIND] == AND:
            used[better] = used[worse] = True
        elif used[gate]:
            if inside[better] < inside[worse]:
                better, worse = worse, better
            taken = better if lightest[gate] - lightest[better] <= room else worse
            room -= lightest[gate] - lightest[taken]
            used[taken] = True
    return np.flatnonzero(used[1:first]) + 1


@kernel
def least_losses(circuit: Circuit, inside: Ints) -> Ints:
    """How far the best solution through each gate scores below the best of all; HUGE if there is none."""
    gates, first, root = circuit
    loss = np.full(len(gates), HUGE)
    loss[root] = 0
    for gate in range(root, first - 1, -1):
        if loss[gate] < HUGE:
            for side in range(LEFT, RIGHT + 1):
                below = np.uint32(gates[gate, side])
                step = (inside[gate] - inside[below]) * gates[gate, KIND]
                loss[below] = min(loss[below], loss[gate] + step)
    return loss


@kernel
def mark_inputs(circuit: Circuit, inside: Ints, loss: Ints, gap: int, keep: Ints) -> int:
    """Mark the inputs of OR gates that some solution with a loss within ``gap`` uses. Count the others."""
    gates, first, _ = circuit
    unmarked = 0
    for gate in range(first, len(gates)):
        spare = gap - loss[gate] - inside[gate]
        keep[gate] |= KEEP_LEFT * (spare + inside[gates[gate, LEFT]] >= 0)
        keep[gate] |= KEEP_RIGHT * (spare + inside[gates[gate, RIGHT]] >= 0)
        unmarked += (gates[gate, KIND] != AND) & (keep[gate] != KEEP_LEFT | KEEP_RIGHT) & (loss[gate] < HUGE)
    return unmarked


@kernel
def best_completions(circuit: Circuit, numbers: Table, inside: Ints, loss: Ints) -> Table:
    """Rows (weight, profit, parent gate): the rest of a best solution through each gate."""
    gates, first, root = circuit
    own = np.empty((len(gates), 2), np.int64)
    for gate in range(len(gates)):
        for column in range(WEIGHT, PROFIT + 1):
            if gate < first:
                own[gate, column] = numbers[gate, column]
            elif gates[gate, KIND] == AND:
                own[gate, column] = own[gates[gate, LEFT], column] + own[gates[gate, RIGHT], column]
            else:
                own[gate, column] = own[better_input(gates, inside, gate), column]
    rest = np.zeros((len(gates), 3), np.int64)
    for gate in range(root, first - 1, -1):
        joined = gates[gate, KIND] == AND
        for side in range(LEFT, RIGHT + 1):
            below = gates[gate, side]
            if loss[below] == loss[gate] + (0 if joined else inside[gate] - inside[below]):
                for column in range(WEIGHT, PROFIT + 1):
                    rest[below, column] = rest[gate, column] + joined * own[gates[gate, LEFT + RIGHT - side], column]
                rest[below, PARENT] = gate
    return rest


@kernel
def completion_gates(circuit: Circuit, rest: Table, gate: int) -> Ints:
    """The gates whose best sets make up the completion of ``gate``."""
    gates, _, root = circuit
    siblings = np.empty(len(gates), np.int64)
    size = 0
    while gate != root:
        parent = rest[gate, PARENT]
        if gates[parent, KIND] == AND:
            siblings[size] = gates[parent, LEFT] + gates[parent, RIGHT] - gate
            size += 1
        gate = parent
    return siblings[:size]
