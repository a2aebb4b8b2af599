import sys
from itertools import combinations

import numpy as np
import pytest
from hypothesis import given, settings
from strategies import arrays_of, graphs

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.structure.elimination import Elimination, eliminations
from graphsack.structure.graph import Graph
from graphsack.structure.min_fill import least_fill_order
from graphsack.structure.orders import goatd_order, has_goatd, order_of_bags


@pytest.mark.parametrize(("method", "options"), [("minfill", {"seed": 2}), ("flowcutter", {"steps": 100})])
@settings(max_examples=20)  # FlowCutter takes a tenth of a second even on the smallest graph
@given(graph=graphs(most=12))
@pytest.mark.slow
def test_an_order_from_bags_is_no_wider_than_they_are(method, options, graph):
    goatd, arrays = pytest.importorskip("goatd"), arrays_of(graph)
    edges = [tuple(edge) for edge in arrays.edges().tolist()]
    found = goatd.decompose(goatd.Graph(arrays.n, edges), order=method, **options)
    for order in (goatd_order(arrays, method, 2), order_of_bags(arrays.n, found.bags, found.edges)):
        assert sorted(order) == list(range(arrays.n))
        assert Elimination.of(arrays, order, 10**6).width <= found.treewidth


@given(graphs(most=14))
def test_min_fill_always_removes_a_vertex_that_adds_the_fewest_edges(graph):
    def missing(vertex):
        return [pair for pair in combinations(graph[vertex], 2) if not graph.has_edge(*pair)]

    for vertex in least_fill_order(arrays_of(graph), 1, 10**9, np.zeros(1, np.int64)).tolist():
        assert len(missing(vertex)) == min(len(missing(other)) for other in graph)
        graph.add_edges_from(missing(vertex))
        graph.remove_node(vertex)
    assert len(graph) == 0


def test_without_goatd_our_own_min_fill_beats_least_degree(monkeypatch):
    instance = graphsack.generate("planar", 300, seed=1)
    expected = graphsack.solve(instance).value
    monkeypatch.setitem(sys.modules, "goatd", None)  # as if not installed
    has_goatd.cache_clear()
    try:
        widths = [found.width for _, found in eliminations(Graph.of(instance.n, instance.edges), Budget()) if found]
        assert min(widths[-8:]) < widths[0]
        assert graphsack.solve(instance, "treewidth").value == expected
    finally:
        has_goatd.cache_clear()
