import networkx as nx
import pytest
from hypothesis import given, settings
from reference import claw_number, has_induced, is_interval, is_weakly_chordal
from strategies import arrays_of, graphs, members

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.structure.chordal import chordless_cycle
from graphsack.structure.classes import recognise
from graphsack.structure.forests import some_cycle
from graphsack.structure.graph import Graph, breadth_first
from graphsack.structure.intervals import interval_model, is_model


def assert_recognised(graph):
    classes, claw = recognise(arrays_of(graph), Budget(), 60)
    assert claw == (claw_number(graph),) * 2
    assert classes == {
        "forest": not nx.cycle_basis(graph),
        "cycle": len(graph) > 2 and nx.is_isomorphic(graph, nx.cycle_graph(len(graph))),
        "interval": is_interval(graph),
        "chordal": nx.is_chordal(graph),
        "weakly chordal": is_weakly_chordal(graph),
        "planar": nx.is_planar(graph),
        "P5-free": not has_induced(graph, nx.path_graph(5)),
        "claw-free": claw_number(graph) <= 2,
    }


@pytest.mark.slow
def test_every_graph_of_up_to_seven_vertices():
    for graph in nx.graph_atlas_g():
        assert_recognised(graph)


@given(graphs(11))
def test_random_graphs(graph):
    assert_recognised(graph)


@settings(max_examples=100)
@given(members("chordal", 13))
def test_interval_graphs_among_chordal_ones(graph):
    model = interval_model(arrays_of(graph))
    assert (model is not None) == is_interval(graph)
    assert model is None or is_model(arrays_of(graph), model)


@pytest.mark.parametrize("degree", [1, 3, 8, 30])
def test_large_interval_graphs_get_a_model(degree):
    for seed in range(20):
        instance = graphsack.generate("interval", 200, seed=seed, degree=degree)
        graph = Graph.of(instance.n, instance.edges)
        assert is_model(graph, interval_model(graph))


@given(graphs(12))
def test_witnesses_are_what_they_claim(graph):
    arrays = arrays_of(graph)
    if nx.cycle_basis(graph):
        cycle = some_cycle(arrays, breadth_first(arrays))
        assert len(set(cycle)) == len(cycle) > 2 and nx.is_path(graph, [*cycle, cycle[0]])
    if not nx.is_chordal(graph):
        cycle = chordless_cycle(arrays)
        assert len(cycle) > 3 and nx.is_isomorphic(graph.subgraph(cycle), nx.cycle_graph(len(cycle)))
