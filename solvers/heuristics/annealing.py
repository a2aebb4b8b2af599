"""Simulated annealing for connected sets, paths and induced subgraphs: its cooling, and the price of weight."""

from typing import NamedTuple

import numpy as np

from ...runtime.jit import Bits, Ints, Mask, Table, leaf, wide
from ...structure.graph import Graph
from ..task.columns import PROFIT, WEIGHT
from .priced_moves import next_random, squared_price_rise

# Temperatures at the start and the end of a run, as shares of a typical item's gain or loss.
_HOT, _COLD = 1.5, 0.07
_SAMPLE = 64
_STIFFNESS = 0.3  # at 1, an excess of one typical item costs about the temperature


class Run(NamedTuple):
    capacity: int
    record: int  # the profit to beat
    bound: int  # the profit at which to stop
    sweeps: int
    seed: int
    price: float  # a first guess
    heat: float  # 1 cools from hot, and less from part of the way


class Schedule(NamedTuple):
    temperature: float
    price: float
    stiffness: float  # the price rises by this much for each unit over the capacity


@leaf
def below(random: Bits, count: int) -> int:
    """A random number from 0 to ``count`` - 1, which is below 2**32."""
    random[0] = next_random(random[0])
    return wide((random[0] >> np.uint64(32)) * np.uint64(count) >> np.uint64(32))


@leaf
def flip(graph: Graph, chosen: Mask, touching: Ints, vertex: int) -> None:
    """Add or drop a vertex. ``touching`` counts each vertex's chosen neighbours."""
    offsets, neighbours = graph
    chosen[vertex] = not chosen[vertex]
    for slot in range(offsets[vertex], offsets[vertex + 1]):
        touching[neighbours[slot]] += 1 if chosen[vertex] else -1


@leaf
def tolerance(random: Bits, schedule: Schedule) -> float:
    """The most that the next move may lose: exponentially distributed, as in Metropolis's rule."""
    return -schedule.temperature * np.log((below(random, 2**20) + 0.5) / 2**20)


@leaf
def worth(schedule: Schedule, excess: int, weight: int, profit: int) -> float:
    """Of a move that adds this weight and profit to a solution with ``excess`` weight over the capacity."""
    return profit - squared_price_rise(schedule.price, schedule.stiffness, excess, weight) / (2 * schedule.stiffness)


@leaf
def next_schedule(items: Table, run: Run, schedule: Schedule, sweep: int, excess: int, random: Bits) -> Schedule:
    """For a sweep of a run. The price follows the excess, though by no more than a small step at a time."""
    gain = weight = profit = 0.0
    for _ in range(_SAMPLE):
        item = below(random, len(items))
        gain += abs(items[item, PROFIT] - schedule.price * items[item, WEIGHT]) / _SAMPLE
        weight = weight + items[item, WEIGHT] / _SAMPLE
        profit = profit + items[item, PROFIT] / _SAMPLE
    gain = max(gain, 1e-3 * profit, 1e-3)
    weight = max(weight, 1.0)
    temperature = gain * _COLD * (_HOT / _COLD) ** (run.heat * (1 - (sweep + 1) / run.sweeps))
    step = min(max(0.3 * schedule.stiffness * excess, -0.2 * gain / weight), 0.2 * gain / weight)
    return Schedule(temperature, max(schedule.price + step, 0.0), _STIFFNESS * temperature / (weight * weight))
