import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from reference import optimum
from strategies import problems, task_of

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.auto.core import solve_core
from graphsack.solvers.relaxations.clique_bound import price_cliques
from graphsack.solvers.relaxations.knapsack import candidates
from graphsack.solvers.task.signed import Signed
from graphsack.solvers.task.task import Answer, Task


@given(problems("conflict", most=12))
def test_reduction_keeps_every_better_solution(graph):
    task, best = task_of(graph), optimum(graph)
    kept = graph.subgraph(candidates(task.instance, best - 1).tolist())
    assert optimum(kept) == best


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize("family", ["uncorrelated", "strong", "inverse-strong", "multiple-strong", "subset-sum"])
def test_prices_and_a_partial_core_never_rule_out_a_better_solution(problem, family):
    for seed in range(12):
        instance = graphsack.generate("random", 11, family, seed, problem=problem, density=0.25, max_weight=50)
        task, signed = Task(instance, Budget()), Signed.of(instance)
        sets = (np.arange(2**instance.n)[:, None] >> np.arange(instance.n) & 1).astype(bool)
        sets = sets[~sets[:, instance.edges].all(axis=2).any(axis=1) & (sets @ signed.weights <= signed.capacity)]
        profits, prices = sets @ signed.profits, price_cliques(task, np.arange(instance.n))
        for row in np.argsort(-profits)[:6]:
            answer = Answer(signed.complement_if_negated(np.flatnonzero(sets[row])))
            assert set(np.nonzero(sets[profits > profits[row]])[1]) <= set(prices.candidates(answer))
            for states in (5, 12, 25):
                found = solve_core(task, answer.merged(prices.proof(answer), instance), prices, states)
                assert answer.value(instance) <= found.value(instance) <= profits.max() + signed.offset <= found.bound


def test_prices_count_the_bonuses_of_strongly_correlated_items():
    graph = nx.path_graph(4)
    graph.add_nodes_from(range(6), weight=10, profit=15)
    graph.graph.update(problem="conflict", capacity=29)
    assert price_cliques(task_of(graph), np.arange(6)).proof(Answer()).bound == 29 + 2 * 5  # unrounded, 43


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize("family", ["uncorrelated", "strong", "unit"])
def test_the_first_order_bound_holds_at_any_stop_and_ends_at_the_simplex_methods(monkeypatch, problem, family):
    instance = graphsack.generate("planar", 300, family, problem=problem)

    def bound():
        return price_cliques(Task(instance, Budget()), np.arange(instance.n)).proof(Answer()).bound

    exact = bound()
    monkeypatch.setattr("graphsack.solvers.relaxations.clique_bound._SIMPLEX_ENTRIES", 0)
    assert graphsack.solve(instance).value <= exact <= bound() <= exact * 1.0001
    for iterations in (0, 1, 100):
        monkeypatch.setattr("graphsack.solvers.relaxations.clique_bound._ITERATIONS", iterations)
        assert bound() >= exact
