"""Capacities at which both the graph and the knapsack bind, and the settings that go with each problem."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from ..problems.instance import Instance
from ..structure.graph import Graph, greedy_independent_set


def with_capacity(instance: Instance, share: float, random: Generator) -> Instance:
    """Place the capacity at ``share`` of the way from a light solution's weight to a heavy one's.

    The heaviest independent set is estimated greedily, by weight over degree + 1. For ``forcing`` the light
    solution is that set's complement, so the instance is feasible.
    """
    graph, weights = Graph.of(instance.n, instance.edges), instance.weights
    order = np.argsort(-weights / (graph.degrees() + 1), kind="stable")
    order = order[~np.isin(order, instance.loops)]
    heavy = int(weights[greedy_independent_set(graph, order)].sum())
    light = int(weights.sum()) - heavy if instance.problem == "forcing" else 0
    return replace(instance, capacity=light + int(share * heavy))
