from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum, solutions
from strategies import problems

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.structure.perfect_hashing import PerfectFamily


@pytest.mark.parametrize(("n", "k"), [(2, 2), (5, 2), (9, 3), (200, 2), (60, 3), (24, 4), (14, 5), (7, 7)])
def test_the_family_is_perfect(n, k):
    family, subsets = PerfectFamily.of(n, k, Budget()), np.array(list(combinations(range(n), k)))
    for colouring in family.colourings(0, family.size):
        subsets = subsets[np.bitwise_or.reduce(1 << colouring[subsets], axis=1) != 2**k - 1]
    assert len(subsets) == 0


@given(problems("path"), st.integers(1, 8))
def test_without_chance_nothing_is_missed(graph, k):
    totals = [
        [sum(graph.nodes[v][key] for v in path) for key in ("profit", "weight")]
        for path in solutions(graph)
        if len(path) <= k
    ]
    best = max((profit for profit, weight in totals if weight <= graph.graph["capacity"]), default=None)
    instance = graphsack.Instance.from_networkx(graph)
    result = graphsack.solve(instance, "color-coding", k=k, failure=0)
    assert result.value == best
    assert result.items == graphsack.solve(instance, "color-coding", k=k, failure=0, seed=5).items
    assert result.status not in ("optimal", "infeasible") or best == optimum(graph)


def test_a_small_capacity_or_vertex_cover_proves_the_optimum():
    light, covered = nx.complete_graph(14), nx.complete_bipartite_graph(3, 20)
    for graph, capacity, k in ((light, 6, 6), (covered, 99, 7)):
        nx.set_node_attributes(graph, {vertex: {"profit": vertex, "weight": 1} for vertex in graph})
        instance = graphsack.Instance.from_networkx(graph, "path", capacity, source=3, target=4)
        result = graphsack.solve(instance, "color-coding", k=k, failure=0, threads=2)
        assert (result.status, result.value) == ("optimal", graphsack.solve(instance).value)
        assert graphsack.solve(instance, "color-coding", k=k - 1, failure=0).status == "feasible"
        assert graphsack.solve(instance, "color-coding", k=k).status == "feasible"
