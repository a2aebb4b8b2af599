"""Where large items score alike, the engine takes long. What it has at a limit must still be good."""

import pytest
from commands import CASES

import graphsack
from graphsack.runtime.budget import Budget
from graphsack.solvers.circuits import compiled, tree
from graphsack.solvers.task.task import Task

INSTANCE = graphsack.read(CASES / "conflict-noisy-powers.json")


@pytest.mark.parametrize("mode", ["plain", "pruned"])
def test_a_circuit_without_time_still_fills_the_capacity(mode):
    circuit = tree.build(Task(INSTANCE, Budget()))
    budget = Budget(0)
    budget.watch()
    answer = compiled.evaluate(Task(INSTANCE, budget, options={"mode": mode}), circuit)
    assert answer.stats["limit"] == "time" and answer.value(INSTANCE) >= 0.99 * answer.bound


@pytest.mark.parametrize("solver", ["auto", "tree", "treewidth", "chordal", "baker"])
def test_a_solver_ends_once_its_bound_shows_the_ratio(solver):
    result = graphsack.solve(INSTANCE, solver, 0.1)
    assert result.guarantee == 0.9 and result.value >= 0.9 * result.bound
