"""Instances from Python's own objects, and from computed floats."""

from fractions import Fraction

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import subsets
from strategies import constrained, problems

import graphsack
from graphsack import Instance


@given(graph=constrained(problems("shortest-path", zero_lengths=False)))
def test_tables_and_arrays_give_what_the_graph_does(graph):
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    items = pd.DataFrame.from_dict(dict(graph.nodes), orient="index").rename(columns={"exclusive_group": "kind"})
    columns = {"group": "kind"} if "kind" in items else {}
    tables = Instance.from_pandas(items, nx.to_pandas_edgelist(graph), columns=columns, **graph.graph)
    assert tables.digest() == Instance.from_networkx(graph).digest()
    matrix = nx.to_scipy_sparse_array(graph, weight="length")
    arrays = Instance.from_arrays(items.profit, items.weight.to_numpy(), matrix, **graph.graph)
    assert columns or arrays.digest() == tables.digest()


def test_faults_are_named_by_row():
    items = pd.DataFrame({"profit": [1, None], "weight": [1, 1]}, index=["a", "b"])
    with pytest.raises(graphsack.InputError, match="items, row 'b': profit is missing"):
        Instance.from_pandas(items, capacity=1)
    with pytest.raises(graphsack.InputError, match="edges, row 0: the edge names 'c'"):
        Instance.from_pandas(items.fillna(1), pd.DataFrame([("a", "c")]), capacity=1)
    with pytest.raises(graphsack.InputError, match=r"adjacency\[0, 1\]: the graph is directed"):
        Instance.from_arrays([1] * 3, [1] * 3, [[0, 1, 0], [0, 0, 0], [0, 1, 0]], capacity=1)
    with pytest.raises(graphsack.InputError, match="did you mean 'capacity'"):
        Instance.from_arrays([1], [1], capcity=1)


def test_an_edges_weight_is_its_length_in_networkx():
    graph = nx.Graph([(0, 1, {"weight": 1}), (1, 2, {"weight": 1}), (0, 2, {"weight": 5})])
    nx.set_node_attributes(graph, {v: {"profit": 1, "weight": 1} for v in graph})
    assert graphsack.solve(Instance.from_networkx(graph, "shortest-path", 9, source=0, target=2)).items == [0, 1, 2]


def test_short_floats_count_as_they_print():
    numbers = np.array([0.1, 0.2], np.float32)
    assert graphsack.solve(Instance.from_arrays(numbers, numbers, capacity=0.3)).value == 0.3


@pytest.mark.filterwarnings("ignore:the numbers have too many digits")
@given(
    tenths=st.lists(st.integers(0, 40), min_size=1, max_size=7),
    factor=st.sampled_from([0.1, 1.1, 1 / 3, 1e-30 / 7, 1e9 / 7]),
    taken=st.integers(0, 7),
)
def test_rounded_floats_fit_in_the_users_numbers_and_lose_no_more_than_is_said(tenths, factor, taken):
    weights, profits = [count * factor for count in tenths], [(count % 7) / 3 + 5 for count in tenths]
    result = graphsack.solve(Instance.from_arrays(profits, weights, capacity=(capacity := sum(weights[:taken]))))

    def total(numbers, items):
        return sum(Fraction(str(numbers[item])) for item in items)

    room = Fraction(str(capacity))
    assert result.status == "optimal" and total(weights, result.items) <= room
    roomy = [
        items for items in subsets(range(len(weights))) if total(weights, items) <= room * (1 - Fraction(1, 10**10))
    ]
    assert result.value >= max(total(profits, items) for items in roomy) - 1e-9


def test_the_precision_is_stated():
    with pytest.warns(UserWarning, match="weights are rounded up and the capacity down to 1e-11"):
        instance = Instance.from_arrays([1, 1], [0.1 + 0.2, 2.7], capacity=3)
    result = graphsack.solve(instance)
    assert (result.value, result.stats["precision"]) == (1, instance.precision)
