"""Passes over a circuit that keep a number or two for each gate.

A leaf's *score* is ``profit_rate * profit - weight_rate * weight - count_rate * count``, and
``inside[g]`` is the best score of a set that gate g spans. All of it is integer arithmetic.
"""

import numpy as np

from ...structure.jit import HUGE, Gates, Ints, Table, kernel, leaf
from .circuit import AND, KEEP_LEFT, KEEP_RIGHT

WEIGHT, PROFIT, COUNT = 0, 1, 2


@kernel
def best_scores(
    gates: Gates, numbers: Table, profit_rate: int, weight_rate: int, count_rate: int, inside: Ints
) -> None:
    """Fill ``inside``. ``numbers`` has a row (weight, profit, count) for each gate before the first inner one."""
    for gate in range(len(numbers)):
        inside[gate] = (
            profit_rate * numbers[gate, PROFIT]
            - weight_rate * numbers[gate, WEIGHT]
            - count_rate * numbers[gate, COUNT]
        )
    for gate in range(len(numbers), len(gates)):
        left, right = inside[np.uint32(gates[gate, 1])], inside[np.uint32(gates[gate, 2])]
        # Arithmetic, not a branch: the kinds follow no pattern that the processor could predict.
        inside[gate] = max(left, right) + (min(left, right) & (gates[gate, 0] - 1))


@leaf
def better_input(gates: Gates, inside: Ints, gate: int) -> int:
    left, right = gates[gate, 1], gates[gate, 2]
    return left if inside[left] >= inside[right] else right


@kernel
def best_set(gates: Gates, numbers: Table, inside: Ints, starts: Ints) -> tuple[Ints, int, int, int]:
    """The leaf gates of a best set of each start together, with their weight, profit and count."""
    first = len(numbers)
    used = np.zeros(len(gates), np.bool_)
    for gate in starts:
        used[gate] = True
    for gate in range(len(gates) - 1, first - 1, -1):
        left, right = np.uint32(gates[gate, 1]), np.uint32(gates[gate, 2])
        every, take_left, wanted = gates[gate, 0] == AND, inside[left] >= inside[right], used[np.uint32(gate)]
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
def least_losses(gates: Gates, first: int, root: int, inside: Ints) -> Ints:
    """How far the best solution through each gate scores below the best of all; HUGE if there is none."""
    loss = np.full(len(gates), HUGE)
    loss[root] = 0
    for gate in range(root, first - 1, -1):
        if loss[gate] < HUGE:
            for side in range(1, 3):
                below = np.uint32(gates[gate, side])
                step = (inside[gate] - inside[below]) * gates[gate, 0]
                loss[below] = min(loss[below], loss[gate] + step)
    return loss


@kernel
def mark_inputs(gates: Gates, first: int, inside: Ints, loss: Ints, gap: int, keep: Ints) -> int:
    """Mark the inputs of OR gates that some solution with a loss within ``gap`` uses. Count the others."""
    unmarked = 0
    for gate in range(first, len(gates)):
        spare = gap - loss[gate] - inside[gate]
        keep[gate] |= KEEP_LEFT * (spare + inside[gates[gate, 1]] >= 0)
        keep[gate] |= KEEP_RIGHT * (spare + inside[gates[gate, 2]] >= 0)
        unmarked += (gates[gate, 0] != AND) & (keep[gate] != KEEP_LEFT | KEEP_RIGHT) & (loss[gate] < HUGE)
    return unmarked


@kernel
def best_completions(gates: Gates, numbers: Table, root: int, inside: Ints, loss: Ints) -> Table:
    """Rows (weight, profit, parent gate): the rest of a best solution through each gate."""
    first = len(numbers)
    own = np.empty((len(gates), 2), np.int64)
    for gate in range(len(gates)):
        for column in range(2):
            if gate < first:
                own[gate, column] = numbers[gate, column]
            elif gates[gate, 0] == AND:
                own[gate, column] = own[gates[gate, 1], column] + own[gates[gate, 2], column]
            else:
                own[gate, column] = own[better_input(gates, inside, gate), column]
    rest = np.zeros((len(gates), 3), np.int64)
    for gate in range(root, first - 1, -1):
        joined = gates[gate, 0] == AND
        for side in range(1, 3):
            below = gates[gate, side]
            if loss[below] == loss[gate] + (0 if joined else inside[gate] - inside[below]):
                for column in range(2):
                    rest[below, column] = rest[gate, column] + joined * own[gates[gate, 3 - side], column]
                rest[below, 2] = gate
    return rest


@kernel
def completion_gates(gates: Gates, root: int, rest: Table, gate: int) -> Ints:
    """The gates whose best sets make up the completion of ``gate``."""
    siblings = np.empty(len(gates), np.int64)
    size = 0
    while gate != root:
        parent = rest[gate, 2]
        if gates[parent, 0] == AND:
            siblings[size] = gates[parent, 1] + gates[parent, 2] - gate
            size += 1
        gate = parent
    return siblings[:size]
