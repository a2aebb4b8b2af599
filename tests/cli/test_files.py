import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pulp
import pytest
from commands import CASES, ROOT, refusal, run, start
from matplotlib.figure import Figure

import graphsack
from graphsack.analysis.figures import draw_solution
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
    best = graphsack.solve(instance).value * (-1 if format == "mps" else 1)
    assert round(highs.getObjectiveValue()) == best
    if (cbc := shutil.which("cbc") or getattr(pulp.PULP_CBC_CMD, "pulp_cbc_path", None)) and format == "mps":
        said = subprocess.run([cbc, tmp_path / "model.mps", "solve"], capture_output=True, text=True).stdout
        assert float(re.search(r"Objective value: +(\S+)", said)[1]) == best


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
@pytest.mark.slow
def test_ctrl_c_prints_the_best_solution_so_far(tmp_path, solver, problem):
    instance = graphsack.generate(
        "random", 600 if problem == "conflict" else 300, "strong", problem=problem, density=0.1
    )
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


def test_the_corridor_example_runs_as_its_page_says(tmp_path):
    shutil.copy(ROOT / "examples" / "corridor" / "make_parcels.py", tmp_path)
    commands, printed = re.findall(r"```\w+\n(.*?)```", (ROOT / "examples/corridor/README.md").read_text(), re.DOTALL)
    path = os.pathsep.join((os.path.dirname(sys.executable), os.environ["PATH"]))
    done = subprocess.run(
        commands, shell=True, cwd=tmp_path, env=os.environ | {"PATH": path}, capture_output=True, text=True
    )
    assert done.stdout.startswith(printed), done.stderr
    assert (tmp_path / "corridor.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
def test_a_plot_of_any_size_uses_the_x_and_y_columns(tmp_path):
    rows = "".join(f"p{i};{1 + i % 7};2;{i % 100},5;{i // 100}\n" for i in range(6000))
    (tmp_path / "items.csv").write_text("id;profit;weight;East;y\n" + rows)
    (tmp_path / "edges.csv").write_text("".join(f"p{i},p{i + 1}\n" for i in range(5999)))
    arguments = ["solve", "items.csv", "--edges", "edges.csv", "--capacity", 10, "--plot", "map.pdf"]
    assert "without x and y columns" in run(*arguments, cwd=tmp_path, code=2).stderr
    run(*arguments, "--column", "x=East", cwd=tmp_path)
    assert (tmp_path / "map.pdf").stat().st_size > 1000
    instance = graphsack.read(tmp_path / "items.csv", edges=tmp_path / "edges.csv", capacity=9, columns={"x": "East"})
    graphsack.write(instance, tmp_path / "kept.json")
    ax = draw_solution(graphsack.read(tmp_path / "kept.json"), ["p3", "p205"], Figure().add_subplot())
    assert ax.collections[1].get_offsets().tolist() == [[3.5, 0], [5.5, 2]]


def test_x_and_y_that_are_no_positions_refuse_no_table(tmp_path):
    (tmp_path / "items.csv").write_text("id,profit,weight,x,y\na,1,1,3,4\nb,2,1,yes,4\n")
    done = run("solve", tmp_path / "items.csv", "--capacity", 1)
    assert "value      2" in done.stdout
    assert "'b' has no numbers for x and y" in done.stderr
