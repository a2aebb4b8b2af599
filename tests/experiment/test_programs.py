import sys

import networkx as nx
import pytest
from strategies import instance_of

import graphsack
from graphsack.experiment.config import Program
from graphsack.experiment.programs import run_program

PATTERNS = {"value": r"value (\d+)", "items": r"items ([\d ]+)", "seconds": r"took ([\d.]+)", "optimal": "proven"}


def run(script, *arguments, limit=30, **settings):
    program = Program(command=[sys.executable, "-c", script, *arguments], **PATTERNS | settings).model_dump()
    return run_program(
        instance_of(nx.path_graph("abc")), {"program": program | {"folder": "."}, "time_limit": limit, "threads": 1}
    )


def test_items_are_checked_and_named():
    row = run(r"print('value 1\n\x1b[1;32mvalue 2 proven\nitems 1 3\ntook 0.25')", first_item=1)
    assert (row["status"], row["value"], row["solution"], row["verified"], row["seconds"]) == (
        "optimal",
        2,
        ["a", "c"],
        True,
        0.25,
    )


def test_a_value_without_items_is_unverified():
    row = run("print('value 7')")
    assert (row["status"], row["value"], row["verified"]) == ("feasible", 7, False)


@pytest.mark.parametrize(
    ("output", "message"),
    [("items 0 1", "in conflict"), ("value 3 items 0 2", "states the value 3"), ("items 3", "first_item")],
)
def test_wrong_items_are_invalid(output, message):
    with pytest.raises(graphsack.InvalidSolution, match=message):
        run(f"print({output!r})")


@pytest.mark.parametrize(("format", "first_word"), [("ampl", "param"), ("hifi", "3")])
def test_arguments_reach_the_program_as_typed(format, first_word):
    script = (
        f"import sys; assert open(sys.argv[1]).read().split()[0] == {first_word!r}; print('value', len(sys.argv[2]))"
    )
    assert run(script, "{file}", "$(a); {b} *", format=format)["value"] == len("$(a); {b} *")


def test_a_late_program_keeps_its_last_value_but_no_proof():
    row = run("import time; print('value 1 proven', flush=True); time.sleep(60)", limit=1)
    assert (row["status"], row["value"], row["stats"]["limit"]) == ("feasible", 1, "time")


def test_a_failing_program_is_an_error_row():
    assert run("raise SystemExit('no licence')")["message"] == "exited with code 1: 'no licence\\n'"
