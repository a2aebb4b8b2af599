import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import optimum
from strategies import problems, task_of

import graphsack
from graphsack.problems.kinds import PROBLEMS
from graphsack.runtime.budget import Budget
from graphsack.solvers.auto import set_steps
from graphsack.solvers.auto.progress import Plan, Progress
from graphsack.solvers.auto.thresholds import Thresholds
from graphsack.solvers.heuristics.greedy import quick_answer
from graphsack.solvers.reductions.reach import reachable
from graphsack.solvers.task.task import Task


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize(
    "step",
    [set_steps.RELAX_EDGES, set_steps.CP_SAT, set_steps.BRANCH_AND_CUT, set_steps.DEAR_CIRCUIT],
    ids=lambda step: step.name,
)
@given(data=st.data(), sweeps=st.sampled_from([0, 1, 100]), core=st.sampled_from([0, 1, 40]))
def test_each_proving_step_is_exact_after_the_reductions(problem, step, data, sweeps, core):
    graph = data.draw(problems(problem, most=11, largest=data.draw(st.sampled_from([10**6, 10**12]))))
    task = task_of(graph)
    thresholds = Thresholds(first_sweeps=sweeps, core_states=core, relaxed_states=10**4, dear_states=10**4)
    plan = Plan("test", (set_steps.FIRST_LOCAL_SEARCH, set_steps.PRICE, set_steps.CORE, step))
    answer = Progress(task, thresholds).follow(plan)
    assert answer.settles(task.instance)
    assert (None if answer.infeasible else answer.value(task.instance)) == optimum(graph)
    if answer.items is not None:
        graphsack.check(task.instance, list(answer.items))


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


@pytest.mark.parametrize("problem", PROBLEMS)
@pytest.mark.parametrize("graph_class", ["tree", "planar"])
def test_even_no_time_at_all_leaves_a_solution_and_a_bound(problem, graph_class):
    instance = graphsack.generate(graph_class, 200, problem=problem)
    result, greedy = graphsack.solve(instance, time_limit=0), quick_answer(reachable(Task(instance, Budget())).task)
    assert 0 < result.value <= result.bound <= greedy.bound


@pytest.mark.parametrize("problem", ["conflict", "forcing"])
@pytest.mark.parametrize("graph_class", ["planar", "claw-free"])
def test_a_wide_graph_comes_within_a_thousandth_of_its_bound(problem, graph_class):
    result = graphsack.solve(graphsack.generate(graph_class, 8000, "strong", problem=problem), epsilon=0.001)
    assert result.value >= 0.999 * result.bound
