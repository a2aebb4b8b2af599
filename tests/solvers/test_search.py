from functools import partial

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import problems

import graphsack
from graphsack.problems.budget import Budget
from graphsack.solvers.portfolio import Portfolio
from graphsack.solvers.search.branch_and_bound import branch
from graphsack.solvers.search.core import solve_core
from graphsack.solvers.search.linear_bound import price_cliques
from graphsack.solvers.search.reduction import candidates
from graphsack.solvers.signed import Signed
from graphsack.solvers.task import Answer, Task


def task_of(graph):
    return Task(graphsack.Instance.from_networkx(graph), Budget())


@given(problems("conflict", most=13))
def test_branching_from_nothing_is_exact_and_its_bound_holds_at_any_stop(graph):
    task, best = task_of(graph), optimum(graph)
    assert branch(task, Answer([])).value(task.instance) == best
    for work in (-1, 100, 300):
        answer = branch(task, Answer([]), work)
        assert answer.value(task.instance) <= best <= answer.bound


@given(problems("conflict", most=12))
def test_reduction_keeps_every_better_solution(graph):
    task, best = task_of(graph), optimum(graph)
    kept = graph.subgraph(candidates(task.instance, best - 1).tolist())
    assert optimum(kept) == best


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize("step", ["_relax", "_baseline", "_reduced"])
@given(data=st.data(), sweeps=st.sampled_from([0, 1, 100]), core=st.sampled_from([0, 1, 40]))
def test_each_proving_step_is_exact_after_the_reductions(problem, step, data, sweeps, core):
    graph = data.draw(problems(problem, most=11, largest=data.draw(st.sampled_from([10**6, 10**12]))))
    portfolio = Portfolio(task_of(graph), Answer())
    last = partial(portfolio._circuit, 10**4) if step == "_reduced" else getattr(portfolio, step)
    with pytest.MonkeyPatch.context() as patch:
        steps = [partial(portfolio._improve, sweeps), portfolio._price, portfolio._core, last]
        patch.setattr(portfolio, "_steps", lambda: steps)
        patch.setattr("graphsack.solvers.portfolio._CORE_STATES", core)
        patch.setattr("graphsack.solvers.portfolio._RELAXED_STATES", 10**4)
        answer = portfolio.run()
    assert answer.settles(portfolio.task.instance)
    assert (None if answer.infeasible else answer.value(portfolio.task.instance)) == optimum(graph)
    if answer.items is not None:
        graphsack.check(portfolio.task.instance, list(answer.items))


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
            answer = Answer(signed.turn(np.flatnonzero(sets[row])))
            assert set(np.nonzero(sets[profits > profits[row]])[1]) <= set(prices.candidates(answer))
            for states in (5, 12, 25):
                found = solve_core(task, answer.merged(prices.proof(answer), instance), prices, states)
                assert answer.value(instance) <= found.value(instance) <= profits.max() + signed.offset <= found.bound


def test_prices_count_the_bonuses_of_strongly_correlated_items():
    graph = nx.path_graph(4)
    graph.add_nodes_from(range(6), weight=10, profit=15)
    graph.graph.update(problem="conflict", capacity=29)
    assert price_cliques(task_of(graph), np.arange(6)).proof(Answer()).bound == 29 + 2 * 5  # unrounded, 43


@pytest.mark.parametrize("family", ["uncorrelated", "strong", "weak", "subset-sum", "unit"])
@pytest.mark.parametrize(("density", "share"), [(0.1, 0.15), (0.2, 0.4), (0.3, 0.8), (0.6, 0.5), (0.8, 1)])
def test_branch_and_bound_agrees_with_a_circuit(family, density, share):
    for seed, top in enumerate((50, 1000, 10**7)):
        instance = graphsack.generate("random", 36, family, seed, density=density, capacity_share=share, max_weight=top)
        expected = graphsack.solve(instance, "treewidth").value
        for keywords in ({"solver": "branch-and-bound"}, {"solver": "branch-and-bound", "threads": 2}, {}):
            result = graphsack.solve(instance, **keywords)
            assert (result.status, result.value) == ("optimal", expected)


def test_threads_share_a_long_search_and_keep_its_value():
    instance = graphsack.generate("random", 200, "weak", density=0.4, capacity_share=0.8)
    one, two = (graphsack.solve(instance, "branch-and-bound", threads=threads) for threads in (1, 2))
    assert one.stats["nodes"] > 2000
    assert (two.status, two.value) == ("optimal", one.value)


def test_local_search_repeats_exactly_and_beats_greedy():
    instance = graphsack.generate("random", 300, "strong", density=0.1)
    one, again, other = (graphsack.solve(instance, "local-search", seed=seed, iterations=50_000) for seed in (1, 1, 2))
    assert one.items == again.items != other.items
    assert one.stats["iterations"] == 50_000
    assert one.value > graphsack.solve(instance, "ratio-greedy").value


@pytest.mark.parametrize(
    ("solver", "problem", "density"),
    [
        ("branch-and-bound", "conflict", 0.1),
        ("auto", "conflict", 0.1),
        ("auto", "conflict", 0.03),
        ("auto", "forcing", 0.1),
    ],
)
def test_a_hard_instance_ends_with_a_solution_and_a_bound(solver, problem, density):
    instance = graphsack.generate(
        "random", 500, "weak", problem=problem, density=density, capacity_share=1 - 0.9 * (problem == "forcing")
    )
    result = graphsack.solve(instance, solver, time_limit=0.5)
    assert (result.status, result.stats["limit"]) == ("feasible", "time")
    assert result.value < result.bound


@pytest.mark.parametrize(
    ("graph_class", "method"),
    [
        ("forest", "tree"),
        ("cycle", "cycle"),
        ("interval", "interval"),
        ("chordal", "chordal"),
        ("series-parallel", "treewidth"),
    ],
)
def test_auto_says_what_it_picked(graph_class, method):
    assert graphsack.solve(graphsack.generate(graph_class, 300)).solver == method
