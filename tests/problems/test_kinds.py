from dataclasses import replace

import pytest
from commands import ROOT

import graphsack
import graphsack.analysis.figures
import graphsack.generators.capacities
from graphsack.problems.kinds import PROBLEMS, TABLES, Problem
from graphsack.solvers.registry import load_all

load_all()


@pytest.mark.parametrize("table", TABLES, ids=lambda table: table.module)
def test_a_table_has_every_problem_and_is_in_the_guide(table):
    assert set(table) == set(PROBLEMS)
    file = table.module.removeprefix("graphsack.").replace(".", "/")
    assert f"`{file}.py`" in (ROOT / "docs" / "architecture.md").read_text()


def test_a_forgotten_entry_fails_by_name(monkeypatch):
    monkeypatch.setitem(PROBLEMS, "new", Problem("new", lambda setting, vertices: None))
    with pytest.raises(NotImplementedError, match=r"generators\.capacities has no entry for the problem 'new'"):
        graphsack.generate("tree", 5, problem="new")


def test_an_unknown_problem_is_not_taken_for_another():
    with pytest.raises(graphsack.InputError, match="unknown problem 'paths'"):
        graphsack.check(replace(graphsack.generate("tree", 5, problem="path"), problem="paths"), [])
