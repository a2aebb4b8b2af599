import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import instance_of, problems

import graphsack
from graphsack.solvers.schemes.baker import _by_faces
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
