"""The FPTAS for the profit left out, and the plain mode in little space."""

import math

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import constrained, problems

import graphsack


@given(
    st.one_of(problems("forcing", largest=10**12), constrained(problems("forcing"), groups=False)),
    st.sampled_from([0.9, 0.3, 0.01]),
    st.sampled_from(["treewidth", "decomposition", "auto"]),
)
def test_the_profit_left_out_is_within_its_factor(graph, epsilon, solver):
    instance, best = graphsack.Instance.from_networkx(graph), optimum(graph)
    result, total = graphsack.solve(instance, solver, epsilon, relative_to="left-out"), instance.profits.sum()
    if best is None:
        assert result.status == "infeasible"
    else:
        assert (result.stats["left_out"], result.stats["left_out_guarantee"]) == (total - result.value, 1 + epsilon)
        assert total - result.value <= (1 + epsilon) * (total - best) and result.bound >= best


def test_the_usual_fptas_has_no_such_factor():
    graph = nx.Graph([("poor", "fair")], problem="forcing", capacity=1)
    graph.add_node("rich", profit=10**6, weight=0)
    worst = 0
    for poor, fair in ((1, 1000), (1000, 1)):
        graph.add_nodes_from([("poor", {"profit": poor}), ("fair", {"profit": fair})], weight=1)
        instance = graphsack.Instance.from_networkx(graph)
        assert graphsack.solve(instance, "tree", 0.5, relative_to="left-out").stats["left_out"] == 1
        worst = max(worst, instance.profits.sum() - graphsack.solve(instance, "tree", 0.5).value)
    assert worst == 1000


def test_options_that_do_not_go_together():
    instance = graphsack.generate("tree", 5)
    with pytest.raises(graphsack.InputError, match="is for forcing"):
        graphsack.solve(instance, "tree", 0.5, relative_to="left-out")
    with pytest.raises(graphsack.InputError, match="plain mode"):
        graphsack.solve(instance, "tree", mode="pruned", little_space=True)


@pytest.mark.parametrize(
    ("graph_class", "solver", "problem", "width"),
    [
        ("tree", "tree", "conflict", 1),
        ("tree", "tree", "forcing", 1),
        ("cycle", "cycle", "conflict", 2),
        ("series-parallel", "treewidth", "conflict", 2),
    ],
)
def test_little_space_keeps_logarithmically_many_lists(graph_class, solver, problem, width):
    instance = graphsack.generate(graph_class, 600, problem=problem, max_weight=20)
    little, full = (graphsack.solve(instance, solver, mode="plain", little_space=flag) for flag in (True, False))
    assert (little.status, little.value) == ("optimal", full.value)
    assert little.stats["lists"] <= 2 ** (width + 1) * math.log2(instance.n)
    assert 4 * little.stats["pairs"] < full.stats["pairs"]
