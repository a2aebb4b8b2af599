"""Sparse ``conflict`` instances with a small capacity: solve the graph less the edges that do not matter.

A circuit for any subgraph gives a valid bound. Start without edges, and add those that the relaxed solution
breaks. Most items are never chosen, so most edges never come in, and the width stays small. Each circuit's
Lagrangian bound also fixes items far better than the plain knapsack's.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...problems.budget import Stopped
from ...problems.errors import TooLarge
from ...structure.graph import Graph
from ...structure.jit import Mask
from ..circuits import treewidth
from ..engine.bounds import relax
from ..engine.knapsack import LIGHTEST, Knapsack
from ..engine.optimise import pruned
from ..task import Answer, Task
from .first_fit import first_fit
from .ratio_greedy import by_ratio
from .reduction import candidates

_ENGINE_ROUNDS = 5
_FEW = 3


class Relaxed(NamedTuple):
    """Any solution better than the answer's lies within ``alive``."""

    answer: Answer
    alive: Mask


def relax_edges(task: Task, answer: Answer, states: int) -> Relaxed:
    """Improve the answer and its bound, until it is proven or the circuits have had ``states`` states in all."""
    instance = task.instance
    alive, active = np.zeros(instance.n, np.bool_), np.zeros(instance.m, np.bool_)
    alive[candidates(instance, answer.value(instance))] = True
    (one, two), seen = instance.edges.T, np.zeros(instance.n, np.bool_)
    while not answer.settles(instance):
        vertices, known = np.flatnonzero(alive), answer.value(instance)
        graph = Graph.of(len(vertices), (np.cumsum(alive) - 1)[instance.edges[active & alive[one] & alive[two]]])
        try:
            elimination, needed = treewidth.decompose(graph, task.budget, max(states, 1))
            circuit = treewidth.independent_sets(graph, elimination, needed, task.budget)
        except (TooLarge, Stopped):
            break
        states -= needed
        knapsack = Knapsack.of(circuit, instance.weights[vertices], instance.profits[vertices], instance.capacity)
        relaxed = relax(knapsack, knapsack.best(knapsack.scores(LIGHTEST)), task.budget)
        gap = knapsack.gap(relaxed.rates, relaxed.inside, known + 1)
        alive[vertices] = knapsack.losses(relaxed.inside)[1 : len(vertices) + 1] <= gap
        chosen, bound = np.zeros(instance.n, np.bool_), relaxed.bound
        chosen[vertices[relaxed.light.leaves - 1]] = chosen[vertices[relaxed.heavy.leaves - 1]] = True
        # The Lagrangian solutions are cheap, so the exact one waits until they break few edges.
        if np.count_nonzero(chosen[one] & chosen[two] & ~active) <= _FEW:
            outcome = pruned(knapsack, task.budget, known, _ENGINE_ROUNDS)
            bound, leaves = outcome.bound, vertices[outcome.leaves() if outcome.feasible else []]
            order = by_ratio(instance)
            repaired = first_fit(task, np.concatenate((order[np.isin(order, leaves)], order[~np.isin(order, leaves)])))
            answer = answer.merged(Answer(repaired, method="treewidth"), instance)
            chosen[leaves] = True
        answer = answer.merged(
            Answer(None, max(bound, answer.value(instance)), method="treewidth", stats={"width": elimination.width}),
            instance,
        )
        task.report(answer)
        seen |= chosen
        broken = (chosen[one] & seen[two] | seen[one] & chosen[two]) & ~active
        if not broken.any():
            break
        active |= broken
    return Relaxed(replace(answer, stats=answer.stats | {"edges_kept": int(active.sum())}), alive)
