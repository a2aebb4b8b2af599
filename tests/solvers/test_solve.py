import networkx as nx
import pytest

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.registry import Solver
from graphsack.solvers.solve import solve_with
from graphsack.solvers.task.task import Answer

TREE = graphsack.generate("tree", 10)


def test_items_come_back_under_the_users_labels_and_units():
    graph = nx.Graph([((0, 1), "b"), ("b", frozenset({3}))])
    nx.set_node_attributes(graph, dict(zip(graph, (0.1, 0.3, 0.2), strict=True)), "weight")
    nx.set_node_attributes(graph, dict(zip(graph, (1.1, 3.25, 2.2), strict=True)), "profit")
    result = graphsack.solve(graphsack.Instance.from_networkx(graph, capacity=0.3))
    assert (result.items, result.value, result.weight, result.bound) == (
        [(0, 1), frozenset({3})],
        3.3,
        0.3,
        3.3,
    )


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"solver": "tree-width"}, "did you mean 'treewidth'"),
        ({"epsilon": 1.5}, "between 0 and 1"),
        ({"solver": "mbf", "epsilon": 0.5}, "takes no epsilon"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"memory_limit": -1}, "memory limit"),
        ({"threads": 0}, "threads"),
        ({"solver": "mip", "backend": "cplex"}, "scip or highs or gurobi"),
        ({"solver": "treewidth", "mod": "plain"}, "did you mean 'mode'"),
    ],
)
def test_bad_arguments_are_named(keywords, message):
    with pytest.raises(graphsack.InputError, match=message):
        graphsack.solve(TREE, **keywords)


def test_no_result_escapes_the_checker():
    cheat = Solver("cheat", ("conflict",), lambda task: Answer(TREE.edges[0]))
    with pytest.raises(graphsack.InvalidSolution, match=r"cheat returned .* are in conflict"):
        solve_with(cheat, TREE, None, Budget(), 1, 0, {})


@pytest.mark.parametrize("solver", ["treewidth", "cp-sat", "mip"])
def test_a_limit_before_any_solution_is_unknown(solver):
    result = graphsack.solve(TREE, solver, time_limit=0)
    assert (result.status, result.value, result.items, result.bound) == ("unknown", None, [], None)
