"""Restate a knapsack as the deviations from one reference solution.

Near the Lagrangian optimum most OR gates have one affordable input. In the restated circuit a leaf means
"take the other input of this gate" and carries the change in weight and profit, so everything fixed
vanishes. A gate that every remaining solution passes through becomes an independent *part*.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...runtime.jit import HUGE, Floats, Ints, Mask, SmallTable, Table, kernel, leaf, scramble, wide
from ..task.columns import PROFIT, WEIGHT
from .bounds import Relaxation
from .circuit import AND, EMPTY, KIND, LEFT, OR, RIGHT, Circuit
from .knapsack import Knapsack


class Restated(NamedTuple):
    """The root joins ``parts``, with the gates from ``joins`` on; its two inputs hold half of them each."""

    knapsack: Knapsack
    parts: Ints
    joins: int


class Reference:
    """A solution with the best score that comes close to the capacity, and the choices around it."""

    def __init__(self, knapsack: Knapsack, relaxed: Relaxation) -> None:
        self.knapsack = knapsack
        self.rates = relaxed.rates
        self.inside = relaxed.inside
        circuit = knapsack.circuit
        self.chosen = _balanced_set(circuit, knapsack.numbers, self.inside, knapsack.capacity)
        gates, self.totals, self.agreement = _orient(circuit.gates, knapsack.numbers, self.inside, self.chosen)
        self.loss = knapsack.losses(self.inside)
        self.weight, self.profit = int(self.totals[circuit.root, WEIGHT]), int(self.totals[circuit.root, PROFIT])
        self._oriented = Circuit(gates, circuit.first, circuit.root)

    def leaves(self) -> Ints:
        return np.flatnonzero(self.chosen)

    def gap(self, target: int) -> int:
        return self.knapsack.gap(self.rates, self.inside, target)

    def complete(self, target: int) -> Restated:
        """All the deviations that a solution with ``target`` profit could make."""
        return self._restate(_affordable(self._oriented, self.inside, self.loss, self.gap(target)))

    def core(self, target: int, size: int, seed: int) -> Restated:
        """About ``size`` of them: most of the cheapest, and a thinning sample of the dearer ones."""
        costs = _sampled_costs(self._oriented, self.inside, self.loss, self.agreement, self.gap(target), seed)
        finite = costs[costs < np.inf]
        limit = np.partition(finite, size)[size] if len(finite) > size else np.inf
        return self._restate(costs < limit)

    def _restate(self, opened: Mask) -> Restated:
        gates, root, numbers, turns, parts, joins = _restate(self._oriented, self.totals, opened)
        oriented = self._oriented
        outer = self.knapsack
        lift = outer.lift  # the closure must not keep the whole reference alive
        knapsack = Knapsack(
            Circuit(gates, len(numbers), root),
            numbers,
            outer.capacity - self.weight,
            outer.extent,
            outer.offset + self.profit,
            lambda leaves: lift(_follow(oriented, turns[leaves])),
        )
        return Restated(knapsack, parts, joins)


@kernel
def _balanced_set(circuit: Circuit, numbers: Table, inside: Ints, capacity: int) -> Mask:
    """Among the best-scoring sets, steer towards the capacity: each gate takes its share of what is left."""
    gates, first, root = circuit
    low = np.empty(len(gates), np.int64)
    high = np.empty(len(gates), np.int64)
    for gate in range(first):
        low[gate] = high[gate] = numbers[gate, WEIGHT]
    for gate in range(first, len(gates)):
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        if gates[gate, KIND] == AND:
            low[gate], high[gate] = low[left] + low[right], high[left] + high[right]
        else:
            one = left if inside[left] >= inside[right] else right
            two = right if inside[right] >= inside[left] else left
            low[gate], high[gate] = min(low[one], low[two]), max(high[one], high[two])
    chosen = np.zeros(first, np.bool_)
    stack = np.empty(len(gates) + 1, np.int32)
    stack[0] = root
    size = 1
    unfilled = capacity - low[root]
    play = high[root] - low[root]
    while size:
        size -= 1
        gate = stack[size]
        if gate < first:
            chosen[gate] = gate != EMPTY
            continue
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        if gates[gate, KIND] == AND:
            # The stiffer input goes first, so that the other can make up for what it misses.
            stiff = high[left] - low[left] <= high[right] - low[right]
            stack[size], stack[size + 1] = (right, left) if stiff else (left, right)
            size += 2
            continue
        take = left if inside[left] >= inside[right] else right
        if inside[left] == inside[right]:
            wanted = low[gate] + unfilled * ((high[gate] - low[gate]) / max(play, 1))
            nearest = np.inf
            for below in (left, right):
                miss = max(low[below] - wanted, wanted - high[below], 0.0)
                miss += 1e-3 * abs((low[below] + high[below]) / 2 - wanted)
                if miss < nearest and low[below] - low[gate] <= max(unfilled, 0):
                    nearest = miss
                    take = below
        unfilled -= low[take] - low[gate]
        play += (high[take] - low[take]) - (high[gate] - low[gate])
        stack[size] = take
        size += 1
    return chosen


@kernel
def _orient(gates: SmallTable, numbers: Table, inside: Ints, chosen: Mask) -> tuple[SmallTable, Table, Ints]:
    """Put each OR's better input left, on a tie the one more like ``chosen``. Total each gate's best set."""
    oriented = gates.copy()
    totals = np.empty((len(gates), 3), np.int64)
    agreement = np.empty(len(gates), np.int64)
    for gate in range(len(numbers)):
        agreement[gate] = (2 * chosen[gate] - 1) * (gate != EMPTY)
        for column in range(3):
            totals[gate, column] = numbers[gate, column]
    for gate in range(len(numbers), len(gates)):
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        joined = gates[gate, KIND] == AND
        swap = (inside[right] > inside[left]) | ((inside[right] == inside[left]) & (agreement[right] > agreement[left]))
        left, right = (right, left) if swap else (left, right)
        oriented[gate, LEFT] = left
        oriented[gate, RIGHT] = right
        agreement[gate] = agreement[left] + joined * agreement[right]
        for column in range(3):
            totals[gate, column] = totals[left, column] + joined * totals[right, column]
    return oriented, totals, agreement


@kernel
def _affordable(circuit: Circuit, inside: Ints, loss: Ints, gap: int) -> Mask:
    """The OR gates whose right input is part of a solution that loses at most ``gap``."""
    gates, first, root = circuit
    opened = np.zeros(len(gates), np.bool_)
    for gate in range(first, root + 1):
        opened[gate] = (gates[gate, KIND] == OR) & (inside[gate] - inside[gates[gate, RIGHT]] <= gap - loss[gate])
    return opened


@kernel
def _sampled_costs(circuit: Circuit, inside: Ints, loss: Ints, agreement: Ints, gap: int, seed: int) -> Floats:
    """A random cost for each affordable deviation, which includes the deviations needed to reach it."""
    gates, first, root = circuit
    reach = np.full(len(gates), np.inf)
    costs = np.full(len(gates), np.inf)
    reach[root] = 0
    for gate in range(root, first - 1, -1):
        if reach[gate] == np.inf:
            continue
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        reach[left], step = min(reach[left], reach[gate]), inside[gate] - inside[right]
        if gates[gate, KIND] == AND:
            reach[right] = min(reach[right], reach[gate])
        elif step <= gap - loss[gate]:
            # Ties cost a little too, and more when they change many items, or they would fill the core.
            floor = (gap + 1) / 256 * min(abs(agreement[left] - agreement[right]), 8)
            costs[gate] = reach[gate] + (step + floor) * (scramble(gate + (seed << 32)) / HUGE)
            reach[right] = min(reach[right], costs[gate])
    return costs


@leaf
def _spread_mass(circuit: Circuit, opened: Mask, mass: Ints) -> tuple[int, int]:
    """Send a mass down from the root and split it at open gates. Return how many open gates, and gates, it reaches.

    It arrives whole only at gates that every solution passes. A mass too small to split is dropped, which can
    miss such a gate but not invent one. An unreached gate keeps a negative mass.
    """
    gates, first, root = circuit
    mass[root] = HUGE
    leaves = inner = 0
    for gate in range(root, first - 1, -1):
        if mass[gate] < 0:
            continue
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        share = mass[gate]
        inner += 1
        if opened[gate]:
            leaves += 1
            mass[right] = max(mass[right], 0) + (share // 2) * (right >= first)
            share = share - share // 2 if share > 1 else 0
        elif gates[gate, KIND] == AND:
            mass[right] = max(mass[right], 0) + share * (right >= first)
        mass[left] = max(mass[left], 0) + share * (left >= first)
    return leaves, inner


@leaf
def _write(out: SmallTable, size: int, kind: int, left: int, right: int) -> tuple[int, int]:
    """Append a gate. Return its number and the new size."""
    out[size, KIND] = kind
    out[size, LEFT] = left
    out[size, RIGHT] = right
    return size, size + 1


@kernel
def _restate(circuit: Circuit, totals: Table, opened: Mask) -> tuple[SmallTable, int, Table, Ints, Ints, int]:
    """The circuit of the deviations at ``opened``: its gates, root and numbers, each leaf's OR gate, the parts,
    and the first gate that joins them."""
    gates, first, root = circuit
    mass = np.full(len(gates), -1)
    leaves, inner = _spread_mass(circuit, opened, mass)
    out = np.empty((3 * leaves + inner + 2, 3), np.int32)
    numbers = np.zeros((leaves + 1, 3), np.int64)
    turns = np.zeros(leaves + 1, np.int64)
    parts = np.empty(leaves, np.int64)
    image = np.zeros(len(gates), np.int32)
    size = leaves + 1
    turn = 0
    count = 0
    for gate in range(first, root + 1):
        if mass[gate] < 0:
            continue
        left = gates[gate, LEFT]
        right = gates[gate, RIGHT]
        made = wide(image[left])
        other = wide(image[right])
        if opened[gate]:
            turn += 1
            turns[turn] = gate
            for column in range(3):
                numbers[turn, column] = totals[right, column] - totals[gate, column]
            other, size = (turn, size) if other == EMPTY else _write(out, size, AND, turn, other)
            made, size = _write(out, size, OR, made, other)
        elif gates[gate, KIND] == AND and other != EMPTY:
            made, size = (other, size) if made == EMPTY else _write(out, size, AND, made, other)
        if mass[gate] == HUGE and made != EMPTY:
            parts[count] = made
            made = EMPTY
            count += 1
        image[gate] = made

    joins = size
    halves = np.zeros(2, np.int64)
    for index in range(count):
        half = index % 2
        part = parts[index]
        halves[half], size = (part, size) if index < 2 else _write(out, size, AND, halves[half], part)
    top, size = (halves[0], size) if count < 2 else _write(out, size, AND, halves[0], halves[1])
    return out[:size], top, numbers, turns, parts[:count], joins


@kernel
def _follow(circuit: Circuit, turns: Ints) -> Ints:
    """The leaf gates of the solution that goes right at ``turns`` and left at every other OR."""
    gates, first, root = circuit
    turned = np.zeros(len(gates), np.bool_)
    used = np.zeros(len(gates), np.bool_)
    for gate in turns:
        turned[gate] = True
    used[root] = True
    for gate in range(root, first - 1, -1):
        if used[gate]:
            used[gates[gate, LEFT]] |= not turned[gate]
            used[gates[gate, RIGHT]] |= turned[gate] | (gates[gate, KIND] == AND)
    used[EMPTY] = False
    return np.nonzero(used[:first])[0]
