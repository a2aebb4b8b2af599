import json
import os
import resource
import signal
import subprocess
import time

import psutil
import pytest
from commands import CASES, refusal, run, start

import graphsack
from graphsack.solvers.baselines.export import export


def test_a_table_is_solved_in_the_users_units_and_checked(tmp_path):
    (tmp_path / "items.csv").write_text("Name;Value;Cost\n007;1,5;0,1\nNA;2;0,2\nbig one;3;0,3\n")
    (tmp_path / "edges.csv").write_text("007;big one\n")
    instance = ["items.csv", "--edges", "edges.csv", "--capacity", "0.3"]
    printed = run("solve", *instance, "--json", "--plot", "plot.pdf", cwd=tmp_path).stdout
    assert [json.loads(printed)[key] for key in ("items", "value", "weight")] == [["007", "NA"], 3.5, 0.3]
    assert (tmp_path / "plot.pdf").read_bytes().startswith(b"%PDF")
    for solution, code, verdict in [
        (printed, 0, "valid: value 3.5, weight 0.3"),
        (printed.replace("3.5", "4"), 1, "invalid: it states the value 4, but its items give 3.5"),
        ("id\nbig one\n007\n", 1, "invalid: '007' and 'big one' are in conflict"),
    ]:
        (tmp_path / "solution").write_text(solution)
        assert run("check", *instance, "solution", cwd=tmp_path, code=code).stdout.strip() == verdict


def test_a_bare_graph_takes_a_family_and_converts(tmp_path):
    (tmp_path / "ring.gr").write_text("c a ring\np tw 5 5\n1 2\n2 3\n3 4\n4 5\n5 1\n")
    run("convert", "ring.gr", "ring.json", "--items", "strong", "--seed", 2, cwd=tmp_path)
    instance = graphsack.read(tmp_path / "ring.json")
    assert (instance.profits - instance.weights).tolist() == [100] * 5
    assert "--force" in refusal("convert", "ring.gr", "ring.json", "--items", "unit", cwd=tmp_path)
    run("convert", "ring.json", "ring.td", cwd=tmp_path)
    assert graphsack.solve(instance, "treewidth", decomposition=tmp_path / "ring.td").stats["width"] == 2
    found = json.loads(run("inspect", "ring.json", "--json", cwd=tmp_path).stdout)
    assert {name for name, member in found["classes"].items() if member} == {"cycle", "planar", "P5-free", "claw-free"}
    assert {name for name, entry in found["solvers"].items() if not entry["applies"]} == {"tree", "interval", "chordal"}


def test_the_front_prints_as_a_table():
    assert run("solve", CASES / "conflict-profit-above-capacity.json", "--front").stdout.split() == [
        "weight,value",
        "0,0",
        "1,50",
        "2,70",
        "3,120",
    ]


@pytest.mark.parametrize("format", ["lp", "mps"])
@pytest.mark.parametrize("problem", ["conflict", "forcing", "connected", "path", "shortest-path"])
def test_another_solver_finds_our_optimum_in_an_exported_model(tmp_path, format, problem):
    from scipy.optimize._highspy import _core

    instance = graphsack.generate("planar", 10, problem=problem, max_weight=10**7)
    (tmp_path / f"model.{format}").write_text(export(instance, format))
    highs = _core._Highs()
    highs.setOptionValue("mip_rel_gap", 0.0)
    highs.readModel(str(tmp_path / f"model.{format}"))
    highs.run()
    assert round(highs.getObjectiveValue()) == graphsack.solve(instance).value


@pytest.mark.parametrize("header", ["p tw {} 0", "{} 0 5", "{}\n5", "p {} 0", "param n := {};"])
def test_a_huge_header_is_refused_under_a_memory_cap(tmp_path, header):
    (tmp_path / "huge").write_text(header.format(10**12) + "\n")
    line = refusal(
        "solve", tmp_path / "huge", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (2**29, 2**29))
    )
    assert "line 1" in line and "above the limit of 10,000,000" in line


@pytest.mark.parametrize(
    ("solver", "problem"),
    [*((solver, "conflict") for solver in ("auto", "branch-and-bound", "cp-sat", "mip")), ("auto", "connected")],
)
def test_ctrl_c_prints_the_best_solution_so_far(tmp_path, solver, problem):
    instance = graphsack.generate("random", 300, "strong", problem=problem, density=0.1)
    if problem == "connected":  # auto is then inside SCIP, which cannot be stopped
        instance = graphsack.generate("planar", 2000, problem=problem, capacity_share=0.1)
    graphsack.write(instance, tmp_path / "hard.json")
    solving = start("solve", "hard.json", "--json", "--solver", solver, cwd=tmp_path, stdout=subprocess.PIPE)
    while solving.poll() is None and psutil.Process(solving.pid).cpu_times().user < 4:
        time.sleep(0.05)
    os.kill(solving.pid, signal.SIGINT)
    printed = json.loads(solving.communicate(timeout=60)[0])
    assert (solving.returncode, printed["status"], printed["stats"]["limit"]) == (130, "feasible", "interrupt")
    assert graphsack.check(instance, printed["items"]).value == printed["value"]
