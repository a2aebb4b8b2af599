import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import optimum
from strategies import problems, task_of

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.reductions.linked import reduced_paths, reduced_sets
from graphsack.solvers.reductions.reach import SteinerTrees
from graphsack.solvers.task.task import Task


@pytest.mark.parametrize(("problem", "reduce"), [("connected", reduced_sets), ("path", reduced_paths)])
@settings(max_examples=200)
@given(data=st.data(), margin=st.sampled_from([1, 5, 10**9]))
def test_a_reduction_keeps_an_optimum_that_expands_to_a_solution(problem, reduce, data, margin):
    graph = data.draw(problems(problem))
    for node in graph.nodes.values():
        node["profit"] *= data.draw(st.booleans())
    task, best = task_of(graph), optimum(graph)
    if best:
        reduced = reduce(task, max(best - margin, 0))
        inner = reduced.task.instance
        items = [list(inner.labels).index(label) for label in graphsack.solve(inner, "treewidth").items]
        assert graphsack.check(task.instance, reduced.lift_items(items).tolist()).value == best


def test_of_two_profitless_ways_only_the_lighter_is_kept_and_a_dead_end_goes():
    graph = nx.Graph(["sa", "at", "sb", "bt", "tc"], problem="connected", capacity=20, required=["s", "t"])
    graph.add_nodes_from("stac", profit=0, weight=1)
    graph.add_nodes_from([("b", {"profit": 0, "weight": 2}), ("s", {"profit": 1})])
    reduced = reduced_sets(task_of(graph), 0)
    assert {label for label, image in zip(graph, reduced.images, strict=True) if image >= 0} == set("sat")


def test_many_required_vertices_cost_few_searches_and_still_give_a_solution():
    instance = graphsack.generate("planar", 2000, problem="connected", required=300, capacity_share=0.01)
    assert len(SteinerTrees(Task(instance, Budget())).terminals) == 5
    assert graphsack.solve(instance, time_limit=0).status == "feasible"
