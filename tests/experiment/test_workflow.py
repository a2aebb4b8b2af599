"""Whole runs through Snakemake."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys
import time

import numpy as np
import pandas as pd
import psutil
import pytest
from commands import ROOT, refusal, run, start

import graphsack

REPEATABLE = ["instance", "instance_hash", "variant", "status", "value", "bound", "ratio"]
TABLE_ONLY = ["--", "--until", "collect"]
GATED = """
import os, pathlib, time
import graphsack

HERE = pathlib.Path(__file__).parent

@graphsack.register_solver("gated")
def gated(instance):
    if instance.n == 14 and (HERE / "closed").exists():
        (HERE / "waiting").write_text(str(os.getpid()))
        time.sleep(300)
    return []
"""
STUDY = """time_limit: 200
plugins: [gated.py]
solvers: [auto, gated]
instances: [{graph_class: tree, sizes: [10, 11, 12, 13, 14, 15, 16]}]
"""


def table(folder):
    return graphsack.read_runs(folder / "runs.parquet").set_index(["instance", "variant"], drop=False)


def processes_in(folder):
    living = psutil.process_iter(["cwd", "status"])
    return [p for p in living if (p.info["cwd"] or "").startswith(str(folder)) and p.info["status"] != "zombie"]


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_table_of_an_unbroken_one(tmp_path):
    (tmp_path / "gated.py").write_text(GATED)
    (tmp_path / "study.yaml").write_text(STUDY)
    (tmp_path / "closed").touch()
    for stop, code in ((signal.SIGKILL, -9), (signal.SIGINT, 130)):
        (tmp_path / "waiting").unlink(missing_ok=True)
        started = start("run", "study.yaml", "--out", "out", "--cores", "1", cwd=tmp_path)
        wait_until((tmp_path / "waiting").exists)
        assert "another run is using this folder" in refusal("run", "study.yaml", "--out", "out", cwd=tmp_path)
        os.kill(started.pid, stop)
        assert started.wait(60) == code
        wait_until(lambda: not processes_in(tmp_path))
    assert not (tmp_path / "out" / "runs.parquet").exists()
    journals = {path: path.read_text() for path in (tmp_path / "out" / "work" / "rows").iterdir()}
    assert sum(text.count("\n") for text in journals.values()) >= 5
    (tmp_path / "closed").unlink()
    run("run", "study.yaml", "--out", "out", "--cores", 1, *TABLE_ONLY, cwd=tmp_path)
    assert all(path.read_text().startswith(text) for path, text in journals.items())
    assert sum(path.read_text().count("\n") for path in (tmp_path / "out" / "work" / "rows").iterdir()) == 14

    snakemake = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "2"]
    subprocess.run(
        [*snakemake, "--config", "experiment=study.yaml", "out=unbroken", *TABLE_ONLY[1:]], cwd=tmp_path, check=True
    )
    pd.testing.assert_frame_equal(table(tmp_path / "out")[REPEATABLE], table(tmp_path / "unbroken")[REPEATABLE])
    assert "0 changed" in run("compare", tmp_path / "out", tmp_path / "unbroken").stdout


@pytest.mark.slow
def test_the_examples_run_and_only_what_changed_runs_again(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path, dirs_exist_ok=True)
    config, out = tmp_path / "study.yaml", tmp_path / "out"
    config.write_text(config.read_text().replace("[auto, ", "[auto, mbf, "))
    assert str(out / "report.html") in run("run", config, "--out", out).stdout
    first = table(out)
    assert first.groupby("solver").size().to_dict() == {"auto": 8, "mbf": 8, "richest-first": 8}
    assert first[first.solver == "richest-first"].ratio.between(0.3, 1).all()
    assert (out / "figures" / "ratio_by_class-conflict.pdf").exists()

    (tmp_path / "own_solver.py").write_text((tmp_path / "own_solver.py").read_text().replace("-node[1]", "node[1]"))
    config.write_text(config.read_text().replace("mbf", "ratio-greedy").replace("seeds: [0, 1]", "seeds: [0, 1, 2]"))
    run("run", config, "--out", out, *TABLE_ONLY)
    second = table(out)
    assert second.groupby("solver").size().to_dict() == {"auto": 12, "ratio-greedy": 12, "richest-first": 12}
    kept, edited = (first.index[first.solver == name] for name in ("auto", "richest-first"))
    assert second.seconds[kept].equals(first.seconds[kept])
    assert (second.value[edited] < first.value[edited]).all()


UNRULY = """
import os, time
import graphsack

graphsack.register_solver("hang")(lambda instance: time.sleep(300))
graphsack.register_solver("crash")(lambda instance: os.abort())
graphsack.register_solver("raise")(lambda instance: 1 / 0)
graphsack.register_solver("cheat")(lambda instance: instance.labels)
graphsack.register_solver("late")(lambda instance: (graphsack.report_solution(instance.labels[1:]), time.sleep(300)))
"""


@pytest.mark.slow
def test_an_unruly_solver_costs_one_row_and_a_wrong_answer_fails_by_name(tmp_path):
    (tmp_path / "files" / "small").mkdir(parents=True)
    (tmp_path / "files" / "small" / "one.kp").write_text("2\n3\n5 2\n4 2\n")
    (tmp_path / "files" / "README.md").write_text("notes")
    (tmp_path / "files" / "best.csv").write_text("file,value,proven\nsmall/one.kp,5,true\n")
    (tmp_path / "unruly.py").write_text(UNRULY)
    config = "time_limit: 0.5\nplugins: [unruly.py]\nsolvers: [hang, crash, raise, cheat, cycle, auto, late]\n"
    (tmp_path / "study.yaml").write_text(config + "instances: [{files: x}]\nfigures: {draw: []}\n")
    done = run("run", "study.yaml", "--files", "files", "--best-known", "files/best.csv", cwd=tmp_path, code=1)
    assert "cheat on files/small/one.kp: cheat returned an invalid solution" in done.stderr
    runs = table(tmp_path / "results" / "study")
    assert runs.status.tolist() == ["timeout", "error", "error", "invalid", "not-applicable", "optimal", "feasible"]
    assert runs.ratio.fillna(-1).tolist() == [0, 0, 0, 0, -1, 1, 0.8]
    assert (runs.timed_out.iloc[-1], [point["value"] for point in runs.trace.iloc[-1]]) == (True, [4])
    assert "raise failed in 1 of 1 runs (1 crashed); see results/study/logs/failures.log" in done.stdout
    log = (tmp_path / "results" / "study" / "logs" / "failures.log").read_text()
    assert all(f'unruly.py", line {line}' in log for line in (5, 6, 7))
    assert runs.message.iloc[2] == "unruly.py, line 7: ZeroDivisionError: division by zero"
    assert (
        "| small | auto | 1 | 1 | 0 | 0 |" in (tmp_path / "results" / "study" / "tables" / "best_known.md").read_text()
    )


def test_results_that_cannot_be_resumed_are_not_overwritten(tmp_path):
    (tmp_path / "runs.parquet").write_text("precious")
    assert "cannot be resumed" in refusal("run", "smoke", "--out", tmp_path)
    assert (tmp_path / "runs.parquet").read_text() == "precious"


@pytest.mark.parametrize("broken", ["raise ValueError('no')", "def ("])
def test_a_broken_plugin_is_named_by_line(tmp_path, broken):
    (tmp_path / "gated.py").write_text(f"\n{broken}\n")
    (tmp_path / "study.yaml").write_text(STUDY)
    assert "study.yaml, line 2: plugins[0]: gated.py, line 2: " in refusal("run", "study.yaml", cwd=tmp_path)


def test_an_entry_point_registers_a_solver(tmp_path):
    shutil.copy(ROOT / "examples" / "own_solver.py", tmp_path)
    (info := tmp_path / "mine-1.dist-info").mkdir()
    (info / "METADATA").write_text("Name: mine\nVersion: 1\n")
    (info / "entry_points.txt").write_text("[graphsack.plugins]\nmine = own_solver\n")
    case = ROOT / "tests" / "cases" / "conflict-shared-vertex.json"
    assert (
        "richest-first"
        in run("solve", case, "--solver", "richest-first", env=os.environ | {"PYTHONPATH": str(tmp_path)}).stdout
    )


SEEDED = """
import pathlib, random, time
import numpy as np
import graphsack
from seeded_helper import pick

@graphsack.register_solver("dice")
def dice(instance):
    if (pathlib.Path(__file__).parent / "broken").exists() and random.random() < 0.5:
        raise ValueError("bad luck")
    return {"items": pick(instance), "stats": {"draws": [random.random(), np.random.random()], "at": time.time()}}
"""


def same_runs(before, after):
    return ((before.seconds == after.seconds) & (before.stats.fillna("") == after.stats.fillna(""))).tolist()


@pytest.mark.slow
def test_seeds_are_replicates_and_runs_repeat_on_request(tmp_path):
    (tmp_path / "dice.py").write_text(SEEDED)
    (tmp_path / "seeded_helper.py").write_text("def pick(instance): return instance.labels[:1]")
    (tmp_path / "one.kp").write_text("2\n3\n5 2\n4 2\n")
    (tmp_path / "best.csv").write_text("file,value\none.kp,3\n")
    (tmp_path / "program.py").write_text("import sys; print('value', sys.argv[1])")
    (tmp_path / "study.yaml").write_text(
        "plugins: [dice.py]\n"
        f"programs: {{p: {{command: ['{sys.executable}', program.py, '{{seed}}'], value: 'e (.)'}}}}\n"
        "solvers: [{solver: dice, seeds: [0, 1, 2]}, {solver: p, seeds: [1, 2]}]\n"
        "instances: [{files: one.kp, best_known: best.csv}]\n"
    )
    (tmp_path / "broken").touch()
    command, out = ("run", "study.yaml", "--out", "out"), tmp_path / "out"
    passed = [*TABLE_ONLY, "--config", "time_limit=33"]
    *_, record, failure = run(*command, *passed, cwd=tmp_path).stdout.splitlines()
    assert record.endswith("one.kp: dice found 5, and the best known was 3.")
    assert failure.startswith("dice failed in 1 of 3 runs")
    first = table(out)
    assert (first.solver_seed.tolist(), first.value.tolist()[3:], set(first.time_limit)) == (
        [0, 1, 2, 1, 2],
        [1, 2],
        {33},
    )

    (tmp_path / "broken").unlink()
    assert "failed" not in run(*command, "--rerun-failed", *passed, cwd=tmp_path).stdout
    second = table(out)
    assert same_runs(first, second) == [True, False, True, True, True]
    run(*command, "--rerun", "dice", *passed, cwd=tmp_path)
    third = table(out)
    assert same_runs(second, third) == [False, False, False, True, True]
    draws = [json.loads(stats)["draws"] for stats in third.stats[:3]]
    assert draws == [[random.Random(seed).random(), np.random.RandomState(seed).random()] for seed in range(3)]
    assert "did you mean 'dice'" in refusal(*command, "--rerun", "dise", cwd=tmp_path)


@pytest.mark.slow
def test_a_study_passes_on_the_notes_of_its_files_and_their_max_degree(tmp_path):
    (tmp_path / "items.csv").write_text("id,profit,weight,colour\na,3,1,red\n")
    group = "{files: items.csv, capacity: 1, problems: [conflict, induced-degree], max_degree: 1}"
    (tmp_path / "study.yaml").write_text(f"solvers: [auto]\nfigures: {{draw: []}}\ninstances: [{group}]")
    done, folder = run("run", "study.yaml", cwd=tmp_path), tmp_path / "results" / "study"
    assert "is not used" in done.stdout + done.stderr and "colour" in (folder / "report.html").read_text()
    assert graphsack.read_runs(folder / "runs.parquet").value.tolist() == [3, 3]


@pytest.mark.slow
def test_a_deleted_table_or_report_is_made_again(tmp_path):
    (tmp_path / "study.yaml").write_text(
        "solvers: [mbf]\nfigures: {draw: []}\ninstances: [{graph_class: tree, sizes: 5}]"
    )
    run("run", "study.yaml", "--out", "out", cwd=tmp_path)
    before = table(tmp_path / "out")
    for name in ("runs.parquet", "report.html"):
        (tmp_path / "out" / name).unlink()
        run("run", "study.yaml", "--out", "out", cwd=tmp_path)
        assert (tmp_path / "out" / name).exists()
    assert table(tmp_path / "out").seconds.equals(before.seconds)
