"""Induced forests, bounded degrees and matchings, beyond what the conformance tests cover."""

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import optimum
from strategies import instance_of, problems

import graphsack
from graphsack.solvers.baselines.relaxation import linear_bound
from graphsack.solvers.registry import HEREDITARY
from graphsack.solvers.solve import make_budget
from graphsack.solvers.task.task import Task


@pytest.mark.parametrize("problem", HEREDITARY)
@pytest.mark.parametrize(("graph_class", "n"), [("bounded-treewidth", 40), ("planar", 30)])
def test_circuits_and_models_agree_past_enumeration(problem, graph_class, n):
    instance = graphsack.generate(graph_class, n, "weak", 3, problem=problem, capacity_share=0.9)
    results = [graphsack.solve(instance, solver) for solver in ("treewidth", "cp-sat", "mip", "auto")]
    assert {(result.status, result.value) for result in results} == {("optimal", results[0].value)}


@given(problems("conflict"))
def test_degree_zero_is_conflict(graph):
    instance = graphsack.Instance.from_networkx(graph, "induced-degree", max_degree=0)
    assert graphsack.solve(instance, "treewidth").value == optimum(graph)


@pytest.mark.parametrize("problem", HEREDITARY)
@settings(max_examples=30)
@given(data=st.data())
def test_the_linear_bound_holds(problem, data):
    graph = data.draw(problems(problem))
    assert linear_bound(Task(graphsack.Instance.from_networkx(graph), make_budget(None, None))).bound >= optimum(graph)


def test_the_linear_bound_knows_the_graph():
    task = Task(instance_of(nx.complete_graph(9), "induced-forest"), make_budget(None, None))
    assert linear_bound(task).bound == 2


def test_auto_takes_a_wide_matching_to_the_line_graph():
    instance = graphsack.generate("random", 60, problem="matching", density=0.3, capacity_share=0.2)
    assert graphsack.solve(instance).bound == graphsack.solve(instance, "cp-sat").value


@pytest.mark.parametrize("solver", ["treewidth", "baker", "lagrangian", "auto", "mip"])
def test_parallel_edges_are_items_of_their_own(solver):
    graph = nx.MultiGraph(problem="matching", capacity=5)
    for u, v, profit, weight in [
        ("a", "b", 9, 6),
        ("a", "b", 4, 2),
        ("b", "a", 3, 1),
        ("c", "d", 5, 4),
        ("d", "d", 7, 0),
    ]:
        graph.add_edge(u, v, profit=profit, weight=weight)
    assert graphsack.solve(graphsack.Instance.from_networkx(graph), solver).items == [("a", "b", 2), ("c", "d")]


@pytest.mark.parametrize(
    ("problem", "items", "cause"),
    [
        ("induced-forest", [0, 1, 2], "lie on a cycle"),
        ("induced-forest", [3], "3 is ruled out by a self-loop"),
        ("induced-degree", [0, 1, 2], "0 has 2 chosen neighbours, and max_degree is 1"),
        ("matching", [(1, 0), (1, 2)], r"\(0, 1\) and \(1, 2\) share an end"),
        ("matching", [(0, 3)], "is not an item"),
        ("matching", [(3, 3)], "self-loop"),
    ],
)
def test_the_checker_names_what_is_broken(problem, items, cause):
    graph = nx.Graph([(0, 1), (0, 2), (1, 2), (3, 3)], max_degree=1)
    nx.set_edge_attributes(graph, {edge: {"profit": 1, "weight": 1} for edge in graph.edges})
    with pytest.raises(graphsack.InvalidSolution, match=cause):
        graphsack.check(instance_of(graph, problem), items)
