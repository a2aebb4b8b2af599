"""Sparse ``conflict`` and ``forcing`` instances: solve the graph less the edges that do not matter.

A circuit for any subgraph gives a valid bound. Start without edges, and add those that the relaxed solution
breaks. Many vertices are never chosen, so their edges never come in, and the width stays small. Each
circuit's Lagrangian bound also fixes vertices far better than the plain knapsack's.
"""

from dataclasses import replace

import numpy as np

from ...runtime.budget import Stopped
from ...runtime.errors import TooLarge
from ...runtime.jit import Mask
from ...structure.graph import Graph
from ..circuits import treewidth
from ..engine.bounds import relax
from ..engine.knapsack import LIGHTEST, Knapsack
from ..engine.optimise import pruned
from ..task.signed import Signed
from ..task.task import Answer, Task

_ENGINE_ROUNDS = 5
_FEW_EDGES = 3


def relax_edges(task: Task, answer: Answer, alive: Mask, states: int) -> tuple[Answer, Mask]:
    """Improve the answer and its bound, until it is proven or the circuits have had ``states`` states in all.

    Any independent set better than the answer's lies within ``alive``, and within the mask returned.
    """
    instance = task.instance
    signed = Signed.of(task.instance)
    alive = alive.copy()
    (one, two), active, seen = instance.edges.T, np.zeros(instance.m, np.bool_), np.zeros(instance.n, np.bool_)
    while not answer.settles(instance):
        vertices = np.flatnonzero(alive)
        known = signed.known(answer)
        graph = Graph.of(len(vertices), (np.cumsum(alive) - 1)[instance.edges[active & alive[one] & alive[two]]])
        try:
            elimination, needed = treewidth.decompose(graph, task.budget, max(states, 1))
            circuit = treewidth.independent_sets(graph, elimination, needed, task.budget)
        except (TooLarge, Stopped):
            break
        states -= needed
        knapsack = Knapsack.of(circuit, signed.weights[vertices], signed.profits[vertices], signed.capacity)
        lightest = knapsack.best(knapsack.scores(LIGHTEST))
        chosen = np.zeros(instance.n, np.bool_)
        bound = known
        if lightest.weight <= signed.capacity:
            relaxed = relax(knapsack, lightest, task.budget)
            gap = knapsack.gap(relaxed.rates, relaxed.inside, known + 1)
            bound = relaxed.bound
            alive[vertices] = knapsack.losses(relaxed.inside)[1 : len(vertices) + 1] <= gap
            chosen[vertices[relaxed.light.leaves - 1]] = chosen[vertices[relaxed.heavy.leaves - 1]] = True
        # The Lagrangian solutions are cheap, so the exact one waits until they break few edges.
        if bound > known and np.count_nonzero(chosen[one] & chosen[two] & ~active) <= _FEW_EDGES:
            outcome = pruned(knapsack, task.budget, known, _ENGINE_ROUNDS)
            best = np.zeros(instance.n, np.bool_)
            best[vertices[outcome.leaves() if outcome.feasible else []]] = True
            if outcome.feasible and not (best[one] & best[two]).any():
                answer = answer.merged(
                    Answer(signed.complement_if_negated(np.flatnonzero(best)), method="treewidth"), instance
                )
            bound = outcome.bound
            chosen = chosen | best
        answer = answer.merged(Answer.bounded(max(bound, known) + signed.offset, "treewidth"), instance)
        task.report(answer)
        seen |= chosen
        broken = (chosen[one] & seen[two] | seen[one] & chosen[two]) & ~active
        if not broken.any():
            break
        active |= broken
    return replace(answer, stats=answer.stats | {"edges_kept": int(active.sum())}), alive
