"""Solve ``conflict`` or ``forcing`` exactly on the likeliest vertices, as many as keep the circuit small.

That gives a far better solution than local search does, which rules out more vertices, and often all the others.
"""

import numpy as np

from ..circuits import treewidth
from ..engine.knapsack import Knapsack
from ..engine.optimise import pruned
from ..relaxations.prices import Prices
from ..task.task import Answer, Task

_HALVINGS = 4
_WORK_EACH = 1.5  # a sparse graph with more pairs in its bags for each state has too many states
_ENGINE_ROUNDS = 5


def solve_core(task: Task, answer: Answer, prices: Prices, states: int) -> Answer:
    """Improve the answer with a circuit of fewer than ``states`` states, and prove it if no candidate is left out."""
    ranked = prices.candidates(answer)
    signed = prices.signed
    found = None
    low = 0
    high = len(ranked)
    size = len(ranked)
    for _ in range(1 + _HALVINGS):
        vertices = np.sort(ranked[:size])
        graph = task.graph.induced(vertices)
        if decomposed := treewidth.decompose_quickly(graph, task.budget, states, _WORK_EACH):
            found = (vertices, graph, *decomposed)
            low = size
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
        answer = answer.merged(
            Answer(signed.complement_if_negated(vertices[outcome.leaves()]), method="treewidth"), task.instance
        )
    if outcome.open or not np.isin(prices.candidates(answer), vertices).all():
        return answer
    return answer.merged(Answer.bounded(signed.known(answer) + signed.offset, "treewidth"), task.instance)
