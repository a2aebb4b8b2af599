import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import pairs
from strategies import instance_of, problems

import graphsack
from graphsack.problems.kinds import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=30)
@given(data=st.data())
def test_the_front_is_the_undominated_pairs(problem, data):
    graph = data.draw(problems(problem, most=8, zero_lengths=False))
    front, found = graphsack.front(graphsack.Instance.from_networkx(graph)), set(pairs(graph))
    best = [(w, p) for w, p in found if not any(v <= w and q >= p for v, q in found - {(w, p)})]
    assert list(front) == sorted(best)
    for capacity in {0, graph.graph["capacity"] // 2, *(weight for weight, _ in best[:4])}:
        fitting = max((point for point in best if point[0] <= capacity), default=(None, None))
        result = front.solution(capacity)
        assert (result.weight, result.value) == fitting
        assert front.value(capacity) == fitting[1]


@pytest.mark.parametrize(
    "graph", [nx.star_graph(2000), nx.path_graph(2000), nx.balanced_tree(2, 10), nx.random_labeled_tree(2000, seed=1)]
)
def test_trees_keep_logarithmically_many_lists(graph):
    assert graphsack.front(instance_of(graph, capacity=20), "tree").stats["lists"] <= 3 * math.log2(len(graph))


def test_only_circuit_solvers_give_a_front():
    with pytest.raises(graphsack.NotApplicable, match="builds no circuit"):
        graphsack.front(instance_of(nx.path_graph(3)), "cp-sat")
