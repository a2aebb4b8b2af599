"""The engine's own problem: the most profitable set of a circuit within a capacity."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from ...runtime.jit import Ints, SmallTable, Table, kernel
from ..task.columns import PROFIT, WEIGHT
from .circuit import KIND, LEFT, RIGHT, Circuit
from .passes import COUNT, best_scores, best_set, least_losses, mark_inputs

# No score exceeds this, so sums of a few scores fit 64 bits.
SCORE_LIMIT = 2**60
MOST_COUNT = 8  # that one leaf adds to a count


class Rates(NamedTuple):
    """Lagrangian multipliers as whole numbers: weight / profit and count / profit."""

    profit: int
    weight: int
    items: int = 0


LIGHTEST = Rates(0, 1)


class Extent(NamedTuple):
    """At least the absolute totals of any partial solution."""

    weight: int
    profit: int
    items: int


class Choice(NamedTuple):
    """A set that the circuit spans, as leaf gates."""

    leaves: Ints
    weight: int
    profit: int
    items: int


@dataclass(frozen=True)
class Knapsack:
    """Numbers may be negative. A knapsack derived from another adds ``offset`` to its profits to get the
    original's, and ``lift`` turns its leaves into the original's."""

    circuit: Circuit
    numbers: Table  # (weight, profit, count) for gate 0 and each leaf
    capacity: int
    extent: Extent
    offset: int = 0
    lift: Callable[[Ints], Ints] = field(default=lambda leaves: leaves)

    @classmethod
    def of(cls, circuit: Circuit, weights: Ints, profits: Ints, capacity: int) -> Knapsack:
        """Leaves past the end of ``weights`` are free: no weight and no profit."""
        numbers = np.zeros((circuit.first, 3), np.int64)
        items = numbers[1 : len(weights) + 1]
        items[:, WEIGHT], items[:, PROFIT], items[:, COUNT] = weights, profits, _counts(weights, profits)
        weight = int(np.abs(weights).sum())
        profit = int(np.abs(profits).sum())
        capacity = max(min(capacity, weight), -weight - 1)
        return cls(circuit, numbers, capacity, Extent(weight + 1, profit + 1, MOST_COUNT * circuit.first))

    def in_order_of_use(self) -> Knapsack:
        """With its leaves renumbered, so that each pass reads them in sequence instead of missing the cache."""
        gates, numbers, origins = _renumbered(self.circuit, self.numbers)
        lift = self.lift
        circuit = self.circuit._replace(gates=gates)
        return replace(self, circuit=circuit, numbers=numbers, lift=lambda leaves: lift(origins[leaves]))

    def scores(self, rates: Rates, inside: Ints | None = None) -> Ints:
        inside = np.empty(len(self.circuit.gates), np.int64) if inside is None else inside
        best_scores(self.circuit.gates, self.numbers, *rates, inside)
        return inside

    def best(self, inside: Ints) -> Choice:
        return Choice(*best_set(self.circuit.gates, self.numbers, inside, np.array([self.circuit.root])))

    def losses(self, inside: Ints) -> Ints:
        return least_losses(self.circuit, inside)

    def gap(self, rates: Rates, inside: Ints, target: int) -> int:
        """The most score that a feasible solution with ``target`` profit can lose against the best."""
        return int(inside[self.circuit.root]) + rates.weight * self.capacity - rates.profit * target

    def keeping(self, views: list[tuple[Ints, int]]) -> Knapsack:
        """Without the choices that lose more than the gap in every view (inside, gap)."""
        keep = np.zeros(len(self.circuit.gates), np.int64)
        dropped = [mark_inputs(self.circuit, inside, self.losses(inside), gap, keep) for inside, gap in views]
        return replace(self, circuit=self.circuit.cut(keep)) if dropped[-1] else self

    def rooms(self) -> Ints:
        """The most weight at each gate that its lightest completion leaves room for."""
        inside = self.scores(LIGHTEST)
        return self.gap(LIGHTEST, inside, 0) - self.losses(inside) - inside

    def steps(self) -> tuple[int, int]:
        """The numbers that divide the weight, and the profit, of every solution."""
        weight, profit = _common_factors(self.numbers)
        return weight or 1, profit or 1

    def largest_rate(self, weight_price: float, count_price: float = 0) -> int:
        """The largest profit rate at which these prices keep all scores within the limit."""
        weight, profit, count = self.extent
        return int(SCORE_LIMIT / (profit + weight_price * weight + abs(count_price) * count))


@kernel
def _counts(weights: Ints, profits: Ints) -> Ints:
    """What each item counts as: 1, or its number of bonuses if all profits are weights plus a few equal ones."""
    bonus = most = 0
    for item in range(len(weights)):
        bonus = math.gcd(bonus, profits[item] - weights[item])
        most = max(most, abs(profits[item] - weights[item]))
        if most > MOST_COUNT * bonus:
            break
    counts = np.empty(len(weights), np.int64)
    for item in range(len(weights)):
        few = 0 < most <= MOST_COUNT * bonus
        counts[item] = (profits[item] - weights[item]) // bonus if few else (weights[item] | profits[item]) != 0
    return counts


@kernel
def _renumbered(circuit: Circuit, numbers: Table) -> tuple[SmallTable, Table, Ints]:
    """The gates and numbers with the leaves in order of first use, and each leaf's former number."""
    gates, first, _ = circuit
    images = np.zeros(first, np.int32)
    origins = np.zeros(first, np.int64)
    size = 1
    moved = np.empty_like(gates)
    taken = np.zeros_like(numbers)
    for gate in range(first, len(gates)):
        moved[gate, KIND] = gates[gate, KIND]
        for side in range(LEFT, RIGHT + 1):
            below = gates[gate, side]
            if 0 < below < first and not images[below]:
                images[below], origins[size], size = size, below, size + 1
            moved[gate, side] = images[below] if below < first else below
    for leaf in range(size):
        for column in range(3):
            taken[leaf, column] = numbers[origins[leaf], column]
    return moved, taken, origins


@kernel
def _common_factors(numbers: Table) -> tuple[int, int]:
    """The greatest common divisors of the weights and of the profits."""
    weight = profit = 0
    for gate in range(len(numbers)):
        weight = math.gcd(weight, numbers[gate, WEIGHT])
        profit = math.gcd(profit, numbers[gate, PROFIT])
        if weight == profit == 1:
            break
    return weight, profit
