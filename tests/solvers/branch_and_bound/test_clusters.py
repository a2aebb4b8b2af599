import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.branch_and_bound import weight_layers
from graphsack.solvers.branch_and_bound.clusters import ClusterSearch, clusters_of
from graphsack.solvers.task.task import Answer, Task


def clustered(random, bases, each, spread, capacity, ratio=1):
    weights = np.repeat([*bases, 0], each) + random.integers(0, spread + 1, each * (len(bases) + 1))
    profits = np.repeat([*bases, 0], each) * ratio + random.integers(0, spread + 1, len(weights))
    return graphsack.Instance.from_arrays(profits, weights, capacity=capacity)


def by_enumeration(instance):
    weights = profits = np.zeros(1, np.int64)
    for weight, profit in zip(instance.weights, instance.profits, strict=True):
        weights, profits = np.append(weights, weights + weight), np.append(profits, profits + profit)
    return profits[weights <= instance.capacity].max()


@given(st.integers(0, 10**6), st.sampled_from([0, 3, 40]), st.sampled_from([0, 1, 7]), st.sampled_from([32, 2**12]))
def test_any_clusters_and_any_grain_give_the_optimum(seed, spread, ratio, most_nodes):
    random = np.random.default_rng(seed)
    bases = np.sort(random.integers(1, 6, 3) * 1000 + random.integers(0, 2, 3) * 30)[::-1]
    instance = clustered(random, bases, 4, spread, int(random.integers(5100, 4 * bases.sum() + 5101)), ratio)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(weight_layers, "_MOST_NODES", most_nodes)
        search = ClusterSearch(Task(instance, Budget()), Answer([]), list(np.arange(12).reshape(3, 4)))
        try:
            answer = search.run()
        except graphsack.TooLarge:
            assert most_nodes == 32
            return
    assert graphsack.check(instance, answer.items).value == answer.bound == by_enumeration(instance)


def test_auto_proves_a_knapsack_of_halving_weights():
    capacity = 10**9
    instance = clustered(np.random.default_rng(1), capacity // 2 ** np.arange(1, 10) + 10**5, 40, 200, capacity)
    assert [len(run) for run in clusters_of(instance)] == [40] * 9
    result = graphsack.solve(instance)
    assert result.status == "optimal" and "weight clusters" in (result.solver, result.stats.get("proof"))


def test_evenly_spread_weights_have_no_clusters():
    assert clusters_of(graphsack.generate("random", 300, density=0.0, max_weight=10**6)) == []
