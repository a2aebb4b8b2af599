"""Solve ``conflict`` or ``forcing`` exactly on the likeliest vertices, as many as keep the circuit small.

That gives a far better solution than local search does, which rules out more vertices, and often all the others.
"""

from typing import NamedTuple

import numpy as np

from ...structure.elimination import Elimination
from ...structure.graph import Graph
from ...structure.jit import Ints
from ...structure.orders import least_degree_order
from ..circuits import treewidth
from ..engine.knapsack import Knapsack
from ..engine.optimise import pruned
from ..signed import Signed
from ..task import Answer, Task

_HALVINGS = 4
_ENGINE_ROUNDS = 5


class Prices(NamedTuple):
    """A set that holds ``ranked[i]`` has a signed profit of at most ``(bound - losses[i]) / scale``.

    That limit, like ``bound / scale``, may be rounded down to the capacity plus a multiple of ``step``.
    """

    signed: Signed
    ranked: Ints  # the likeliest first
    losses: Ints
    bound: int
    scale: int
    step: int

    def proof(self, answer: Answer) -> Answer:
        ceiling = self.bound // self.scale
        ceiling -= (ceiling - self.signed.capacity) % self.step
        return Answer.bounded(max(ceiling, self.signed.known(answer)) + self.signed.offset, "linear relaxation")

    def candidates(self, answer: Answer) -> Ints:
        """The vertices that a set better than the answer's may hold."""
        target = self.signed.known(answer) + 1
        target += (self.signed.capacity - target) % self.step
        return self.ranked[self.losses <= self.bound - target * self.scale]


def solve_core(task: Task, answer: Answer, prices: Prices, states: int) -> Answer:
    """Improve the answer with a circuit of fewer than ``states`` states, and prove it if no candidate is left out."""
    ranked, signed = prices.candidates(answer), prices.signed
    found, low, high, size = None, 0, len(ranked), len(ranked)
    for _ in range(1 + _HALVINGS):
        vertices = np.sort(ranked[:size])
        graph = task.graph.induced(vertices)
        if decomposed := _decomposed(task, graph, states):
            found, low = (vertices, graph, *decomposed), size
        else:
            high = size
        if (size := (low + high) // 2) == low:
            break
    if found is None:
        return answer
    vertices, graph, elimination, needed = found
    circuit = treewidth.independent_sets(graph, elimination, needed, task.budget)
    knapsack = Knapsack.of(circuit, signed.weights[vertices], signed.profits[vertices], signed.capacity)
    outcome = pruned(knapsack, task.budget, signed.known(answer), _ENGINE_ROUNDS)
    if outcome.feasible:
        answer = answer.merged(Answer(signed.turn(vertices[outcome.leaves()]), method="treewidth"), task.instance)
    if outcome.open or not np.isin(prices.candidates(answer), vertices).all():
        return answer
    return answer.merged(Answer.bounded(signed.known(answer) + signed.offset, "treewidth"), task.instance)


def _decomposed(task: Task, graph: Graph, states: int) -> tuple[Elimination, int] | None:
    """By the cheapest method alone, since a vertex more or less in the core matters little."""
    order = least_degree_order(*graph, 10 * states, task.budget.flag)
    if len(order) < graph.n or (elimination := Elimination.of(graph, order, states)) is None:
        return None
    needed = treewidth.count_states(graph, elimination, states, task.budget)
    return (elimination, needed) if needed < states else None
