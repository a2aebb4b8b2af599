from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import problems, task_of

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.runtime.jit import _gathered_by_loop
from graphsack.solvers.branch_and_bound.solve import branch
from graphsack.solvers.heuristics.local_search import improve
from graphsack.solvers.task.task import Answer, Task


@given(problems("conflict", most=13))
def test_branching_from_nothing_is_exact_and_its_bound_holds_at_any_stop(graph):
    task, best = task_of(graph), optimum(graph)
    assert branch(task, Answer([])).value(task.instance) == best
    for work in (-1, 100, 300):
        answer = branch(task, Answer([]), work)
        assert answer.value(task.instance) <= best <= answer.bound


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
    instance = graphsack.generate("random", 260, "weak", density=0.3, capacity_share=0.8)
    one, two = (graphsack.solve(instance, "branch-and-bound", threads=threads) for threads in (1, 2))
    assert one.stats["nodes"] > 2000
    assert (two.status, two.value) == ("optimal", one.value)


@pytest.mark.parametrize("family", ["uncorrelated", "strong"])
@pytest.mark.parametrize(("n", "density", "share"), [(150, 0.3, 0.5), (330, 0.6, 0.9), (280, 0.45, 0.25)])
def test_frames_of_several_words_agree_with_a_clique_search(family, n, density, share):
    """A slack capacity leaves the heaviest clique of the complement. A tight one is held against other orders."""
    instance = graphsack.generate("random", n, family, density=density, capacity_share=share, max_weight=60)
    if n > 300:
        instance, graph = replace(instance, capacity=10**6), nx.complement(instance.to_networkx())
        nx.set_node_attributes(graph, dict(enumerate(instance.profits.tolist())), "profit")
        assert graphsack.solve(instance).value == nx.max_weight_clique(graph, "profit")[1]
    task, best = Task(instance, Budget()), graphsack.solve(instance, "branch-and-bound", threads=2).value
    assert graphsack.solve(instance, "local-search", iterations=200_000).value <= best
    answer, alive, work = Answer([]), np.ones(n, np.bool_), 10**4
    while not answer.settles(instance):
        answer, work = branch(task, answer, work, alive=alive), 2 * work
        assert answer.value(instance) <= best <= answer.bound
    assert answer.value(instance) == best


def test_the_bound_falls_as_the_search_goes_on():
    task = Task(graphsack.generate("random", 300, density=0.3, capacity_share=1), Budget())
    start = improve(task, Answer(), 10**5)
    early, late = (branch(task, start, work).bound for work in (2 * 10**6, 2 * 10**7))
    assert start.value(task.instance) < late < early


def test_a_hopeless_search_gives_up():
    task = Task(graphsack.generate("random", 600, density=0.1, capacity_share=1), Budget())
    answer = branch(task, improve(task, Answer(), 10**5), affordable_work=10**8)
    assert not answer.settles(task.instance) and answer.stats["nodes"] < 10**5


@given(st.integers(0, 2**64 - 1), st.integers(0, 2**64 - 1))
def test_bits_are_gathered_alike_without_the_instruction(word, mask):
    expected = sum((word >> bit & 1) << place for place, bit in enumerate(b for b in range(64) if mask >> b & 1))
    assert _gathered_by_loop(np.uint64(word), np.uint64(mask)) == expected
