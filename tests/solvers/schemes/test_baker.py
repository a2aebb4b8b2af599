import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import instance_of, problems

import graphsack
from graphsack.solvers.registry import HEREDITARY
from graphsack.solvers.schemes.slices import _by_faces
from graphsack.structure.graph import Graph, breadth_first


@given(
    problems("conflict", most=12),
    st.sampled_from(
        [
            {"k": 1},
            {"k": 2},
            {"k": 3},
            {"epsilon": 0.6},
            {"epsilon": 0.3},
            {"epsilon": 0.02},
            {"epsilon": 0.3, "scheme": "textbook"},
        ]
    ),
)
def test_the_ratio_holds_on_any_graph(graph, keywords):
    result, best = graphsack.solve(graphsack.Instance.from_networkx(graph), "baker", **keywords), optimum(graph)
    assert result.guarantee == (keywords["k"] / (keywords["k"] + 1) if "k" in keywords else 1 - keywords["epsilon"])
    assert result.guarantee * best - 1e-9 <= result.value <= best <= result.bound


def test_layers_really_are_deleted():
    assert (
        graphsack.solve(
            instance_of(nx.Graph([(0, 1), (0, 2), (1, 2), (2, 3), (1, 4), (4, 5), (4, 6)])), "baker", k=1
        ).value
        == 3
    )


@pytest.mark.parametrize("k", [1, 2, 4])
def test_planar_slices_are_narrow_and_threads_change_nothing(k):
    instance = graphsack.generate("planar", 1200, seed=k)
    one, two = (graphsack.solve(instance, "baker", k=k, threads=threads) for threads in (1, 2))
    assert one.stats["width"] <= 3 * k + 1
    assert one.items == two.items


@pytest.mark.parametrize("kind", ["delaunay", "thinned", "grid"])
def test_the_decomposition_by_faces_meets_the_planar_bound(kind):
    instance = graphsack.generate("planar", 500, kind=kind)
    depth = breadth_first(Graph.of(instance.n, instance.edges)).depth
    keep = depth % 4 != 2
    part, tops = instance.induced(keep), np.flatnonzero((depth[keep] % 4 == 3) | (depth[keep] == 0))
    assert _by_faces(Graph.of(part.n, part.edges), tops).width < 3 * 3


def test_thin_slices_prove_a_ratio_that_the_textbook_has_no_room_for():
    instance = graphsack.generate("planar", 3000)
    result = graphsack.solve(instance, "baker", 0.1, memory_limit=200)
    assert (result.guarantee, result.solver) == (0.9, "baker")
    assert result.stats["k"] < 5
    assert 0.9 * result.bound <= result.value <= graphsack.solve(instance).value <= result.bound
    with pytest.raises(graphsack.TooLarge):
        graphsack.solve(instance, "baker", 0.1, memory_limit=200, scheme="textbook")


def test_slices_that_outgrow_the_memory_leave_the_best_so_far_and_its_true_guarantee():
    result = graphsack.solve(graphsack.generate("planar", 3000), "baker", 0.001, memory_limit=50)
    assert result.stats["limit"] == "memory"
    assert 0.5 <= result.guarantee < 0.9 < result.value / result.bound


@pytest.mark.parametrize("problem", HEREDITARY)
@given(data=st.data(), keywords=st.sampled_from([{"k": 1}, {"k": 2}, {"epsilon": 0.3}]))
def test_the_ratio_holds_for_the_other_hereditary_problems(problem, data, keywords):
    graph = data.draw(problems(problem, data.draw(st.sampled_from(["any", "forests"]))))
    result, best = graphsack.solve(graphsack.Instance.from_networkx(graph), "baker", **keywords), optimum(graph)
    assert result.guarantee == (keywords["k"] / (keywords["k"] + 1) if "k" in keywords else 0.7)
    assert result.guarantee * best - 1e-9 <= result.value <= best <= result.bound


def test_apices_stay_in_every_slice():
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(35, 45))
    for apex in ("one", "two"):
        graph.add_edges_from([(apex, vertex) for vertex in graph])
    result = graphsack.solve(instance_of(graph, capacity=2000), "baker", k=4)
    assert (result.guarantee, result.stats["apices"]) == (0.8, 2)
    assert 0.8 * 788 <= result.value < 788 <= result.bound


def test_clique_sums_with_apices_of_their_own():
    result = graphsack.solve(graphsack.generate("minor-free", 3600, parts=4), "baker", k=3)
    assert (result.guarantee, result.stats["apices"]) == (0.75, 4)


def test_a_slice_that_is_too_wide_is_layered_again():
    """No vertex stands out by its degree, but a shallow tree over a grid's vertices puts them all in one layer."""
    graph = nx.balanced_tree(4, 5)
    leaves = np.arange(len(graph) - 1024, len(graph)).reshape(32, 32)
    graph.add_edges_from((leaves[one], leaves[two]) for one, two in nx.grid_2d_graph(32, 32).edges)
    instance = instance_of(graph, capacity=2000)
    result = graphsack.solve(instance, "baker", k=2, memory_limit=100)
    assert result.stats["layerings"] == 2 and result.guarantee == pytest.approx(4 / 9)
    assert result.guarantee * result.bound <= result.value <= 580 <= result.bound
