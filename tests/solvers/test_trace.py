import sys

import networkx as nx
import pytest
from strategies import instance_of

import graphsack
from graphsack.experiment.running.salvage import Salvage
from graphsack.runtime.budget import Budget
from graphsack.solvers import custom, registry
from graphsack.solvers.solve import solve_with
from graphsack.solvers.task.task import Task
from graphsack.solvers.task.trace import Improvement, Trace


def traced(instance, solver, seconds=None, **options):
    trace = Trace(instance, Budget(seconds))
    result = solve_with(registry.find(solver, instance.problem), instance, None, trace.budget, 1, 0, options, trace)
    return result, trace.improvements


@pytest.fixture
def register(monkeypatch):
    monkeypatch.setattr(custom, "SOLVERS", solvers := list(registry.SOLVERS))
    monkeypatch.setattr(registry, "SOLVERS", solvers)
    return graphsack.register_solver("own")


@pytest.mark.parametrize(
    ("solver", "problem", "n", "options"),
    [
        ("auto", "conflict", 600, {}),
        ("auto", "forcing", 600, {}),
        ("auto", "connected", 80, {}),
        ("local-search", "conflict", 2000, {"iterations": 10**7}),
        ("local-search", "path", 200, {}),
        ("windows", "forcing", 600, {"iterations": 5}),
        ("branch-and-bound", "conflict", 80, {}),
        ("cp-sat", "conflict", 80, {}),
        ("mip", "conflict", 80, {}),
        ("mip", "conflict", 80, {"backend": "highs"}),
        ("mip", "conflict", 80, {"backend": "gurobi"}),
    ],
)
def test_an_anytime_solver_traces_its_way_to_its_value(solver, problem, n, options):
    if options.get("backend") == "gurobi":
        pytest.importorskip("gurobipy")
    result, points = traced(graphsack.generate("planar", n, "weak", 3, problem=problem), solver, **options)
    seconds, values = map(list, zip(*points, strict=True))
    assert len(values) > 1 and values == sorted(set(values)) and values[-1] == result.value
    assert seconds == sorted(seconds) and 0 <= seconds[0] < seconds[-1] <= result.seconds


def test_the_value_of_another_instance_is_no_improvement():
    one, other = (instance_of(nx.path_graph(3)) for _ in range(2))
    trace = Trace(one, Budget())
    Task(other, trace.budget, trace=trace).note(9)
    Task(one, trace.budget, trace=trace).note(2)
    assert [point.value for point in trace.improvements] == [2]


def test_a_plugin_reports_solutions_and_the_best_counts(register):
    register(lambda instance: [graphsack.report_solution(items) for items in ("b", "ac", "a")] and "b")
    result, points = traced(instance_of(nx.path_graph("abc")), "own")
    assert (result.items, [point.value for point in points]) == (["a", "c"], [1, 2])


@pytest.mark.parametrize(("reported", "returned"), [("ab", "a"), ("acd", "ab")])
def test_neither_a_report_nor_the_return_escapes_the_checker(register, reported, returned):
    graph = nx.path_graph("abc")
    graph.add_node("d")
    register(lambda instance: graphsack.report_solution(reported) or returned)
    with pytest.raises(graphsack.InvalidSolution, match="in conflict"):
        graphsack.solve(instance_of(graph), "own")


def test_the_last_solution_survives_for_the_worker():
    salvage = Salvage(3)
    assert salvage.recover() == (None, [])
    for number, items in enumerate(([1], [0, 2], [2])):
        salvage.keep(Improvement(number / 2, number), items)
    assert salvage.recover() == ([2], [(0, 0), (0.5, 1), (1, 2)])


def test_gurobi_does_not_apply_without_its_package(monkeypatch):
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    with pytest.raises(graphsack.NotApplicable, match="needs the package gurobipy"):
        graphsack.solve(instance_of(nx.path_graph(3)), "mip", backend="gurobi")


@pytest.mark.parametrize(
    ("code", "message", "reason"), [(10009, "expired", "no valid licence: expired"), (10010, "", "too large")]
)
def test_gurobi_does_not_apply_where_its_licence_ends(monkeypatch, code, message, reason):
    gurobipy = pytest.importorskip("gurobipy")

    def refuse(**_):
        raise gurobipy.GurobiError(code, message)

    monkeypatch.setattr(gurobipy, "Model", refuse)
    with pytest.raises(graphsack.NotApplicable, match=reason):
        graphsack.solve(instance_of(nx.path_graph(3)), "mip", backend="gurobi")
