import sys

import networkx as nx
import pytest
from strategies import instance_of

from graphsack.experiment.planning.config import Program
from graphsack.experiment.running.programs import run_program

PATTERNS = {"value": r"value (\d+)", "items": r"items ([\d ]+)", "seconds": r"took ([\d.]+)", "optimal": "proven"}


def run(script, *arguments, limit=30, **settings):
    program = Program(command=[sys.executable, "-c", script, *arguments], **PATTERNS | settings).model_dump()
    solver = {"program": program | {"folder": "."}, "time_limit": limit, "memory_limit": 99, "threads": 1}
    solver |= {"seed": 7, "epsilon": None, "options": {"k": 3, "fast": True}}
    return run_program(instance_of(nx.path_graph("abc")), solver)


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
    row = run(f"print({output!r})")
    assert (row["status"], message in row["message"], output in row["details"]) == ("invalid", True, True)


@pytest.mark.parametrize(("format", "first_word"), [("ampl", "param"), ("hifi", "3")])
def test_arguments_reach_the_program_as_typed(format, first_word):
    script = (
        f"import sys; assert open(sys.argv[1]).read().split()[0] == {first_word!r}; print('value', len(sys.argv[2]))"
    )
    assert run(script, "{file}", "$(a); {b} *", format=format)["value"] == len("$(a); {b} *")


def test_a_late_program_keeps_its_last_value_but_no_proof():
    row = run("import time; print('value 1 proven'); print('value 2', end='', flush=True); time.sleep(60)", limit=1)
    assert (row["status"], row["value"], row["stats"]["limit"]) == ("feasible", 1, "time")


def test_a_failing_program_is_an_error_row():
    assert run("raise SystemExit('no licence')")["message"] == "exited with code 1: 'no licence\\n'"


def test_placeholders_are_filled_once_and_other_braces_stay():
    row = run("import sys; sys.exit(' '.join(sys.argv[1:]))", "-s{seed}", "{k}/{fast}", "{{k}}", "${HOME}", "{1,2}")
    assert row["details"].endswith("\n-s7 3/true {k} ${HOME} {1,2}\n")


def test_a_program_has_the_grace_of_every_solver():
    assert run("import time; time.sleep(0.3); print('items 0')", limit=0.1)["value"] == 1


def test_a_kill_between_a_value_and_its_items_leaves_the_earlier_items():
    row = run("import time; print('value 1\\nitems 0\\nvalue 2'); time.sleep(60)", limit=0.5)
    assert (row["status"], row["value"], [value for _, value in row["trace"]]) == ("feasible", 1, [1])


def test_the_trace_has_the_time_at_which_each_line_came():
    row = run("import time; print('new 1\\nnew 0'); time.sleep(0.5); print('new 2\\nvalue 2')", trace=r"new (\d+)")
    (first, one), (second, two) = row["trace"]
    assert (one, two) == (1, 2) and first < second <= row["seconds"] and second >= 0.5


def test_the_trace_takes_the_times_that_a_program_states():
    pattern = r"at (?P<seconds>\S+): (?P<value>\S+)"
    row = run("print('at 0: -inf\\nat 0.5: 1\\nat 1.5: 2\\nvalue 2 took 4')", trace=pattern)
    assert row["trace"] == [(0.5, 1), (1.5, 2)]


def test_the_peak_memory_is_the_programs_own():
    ballast = b"x" * 300 * 2**20
    small, large = (run(f"x = b'x' * {mb} * 2**20; print('value 0')")["peak_memory_mb"] for mb in (0, 100))
    assert small < 40 < len(ballast) / 2**20 and large == pytest.approx(small + 100, abs=10)


def test_output_beyond_any_buffer_arrives_whole():
    assert run("print('filler\\n' * 200_000 + 'value 2')")["value"] == 2
