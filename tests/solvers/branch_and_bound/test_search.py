import pytest
from hypothesis import given
from reference import optimum
from strategies import problems, task_of

import graphsack
from graphsack.solvers.branch_and_bound.solve import branch
from graphsack.solvers.common.task import Answer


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
    instance = graphsack.generate("random", 200, "weak", density=0.4, capacity_share=0.8)
    one, two = (graphsack.solve(instance, "branch-and-bound", threads=threads) for threads in (1, 2))
    assert one.stats["nodes"] > 2000
    assert (two.status, two.value) == ("optimal", one.value)
