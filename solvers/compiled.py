"""From a compiler's circuit to an answer: the part that all circuit solvers share."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..problems.instance import Instance
from ..structure.jit import Ints
from .engine.circuit import Circuit
from .engine.fptas import scale_profits
from .engine.knapsack import Knapsack
from .engine.optimise import plain, pruned
from .task import Answer, Task, Vertices


@dataclass(frozen=True)
class Compiled:
    """Leaf v is vertex v, and any further leaves are free. ``arrange`` turns a set of leaves into items.

    For ``conflict`` and ``forcing`` the circuit spans the independent sets, self-loops aside.
    """

    circuit: Circuit
    stats: dict[str, Any] = field(default_factory=dict)
    arrange: Callable[[Ints], Vertices] = field(default=lambda leaves: leaves)


def knapsack_of(instance: Instance, circuit: Circuit, profits: Ints) -> tuple[Knapsack, int]:
    """The engine's problem, and what to add to its profits. ``forcing`` chooses the set to leave out."""
    if instance.problem in ("conflict", "forcing"):
        circuit = circuit.without(instance.loops)
    if instance.problem != "forcing":
        return Knapsack.of(circuit, instance.weights, profits, instance.capacity), 0
    capacity = instance.capacity - int(instance.weights.sum())
    return Knapsack.of(circuit, -instance.weights, -profits, capacity), int(profits.sum())


def evaluate(task: Task, compiled: Compiled) -> Answer:
    instance, forcing = task.instance, task.instance.problem == "forcing"
    knapsack, offset = knapsack_of(instance, compiled.circuit, instance.profits)
    stats = compiled.stats | {"gates": compiled.circuit.size}
    scaled = task.epsilon and scale_profits(knapsack, instance.profits, forcing, task.epsilon, task.budget)
    if scaled:
        knapsack, offset = knapsack_of(instance, compiled.circuit, scaled[0])
    outcome = (plain if task.options.get("mode") == "plain" else pruned)(knapsack, task.budget)
    if not outcome.feasible:
        return Answer(infeasible=True, stats=stats)
    bound = outcome.bound + offset
    if scaled:
        # Rounding took less than one unit from each item.
        bound = min(scaled[2], int((bound + instance.n) * scaled[1]))
        stats["profit_unit"] = float(scaled[1])
    items = compiled.arrange(outcome.leaves())
    guarantee = None if outcome.open else 1 - (task.epsilon or 0.0)
    return Answer(complement(instance, items) if forcing else items, bound, guarantee, stats=stats | outcome.stats)


def complement(instance: Instance, vertices: Vertices) -> Ints:
    rest = np.ones(instance.n, np.bool_)
    rest[np.asarray(vertices, np.int64)] = False
    return np.flatnonzero(rest)
