"""The commands that a report gives for its runs, and the rows that a changed study drops."""

import os
import subprocess
from pathlib import Path

import pytest
from commands import GRAPHSACK, ROOT, run

import graphsack
from graphsack.analysis import repeat
from graphsack.analysis.runs import read_about
from graphsack.experiment.storing.earlier import keep_leaving_rows

PLUGIN = """
import random, graphsack

@graphsack.register_solver("it's mine", problems=["conflict", "matching"])
def mine(instance, word="", skip=0):
    assert word == "1"
    return [random.choice([v for v, w in zip(instance.labels, instance.weights) if w <= instance.capacity][skip:])]
"""
STUDY = """
plugins: [my plugin.py]
programs: {echo: {command: [sh, -c, 'test -s {file} && echo value {seed}'], value: 'value (\\d+)'}}
solvers: [{solver: "it's mine", label: other, seeds: 7, options: {word: '1', skip: 2}}]
instances:
  - {graph_class: bounded-treewidth, label: "a; b", parameters: {k: 2}, sizes: 30, items: weak, seeds: 3,
     max_weight: 500, capacity_share: 0.25, problems: matching}
  - {files: a $file.json, capacity: 900, solvers: [{solver: tree, epsilon: 0.5}, {solver: echo, seeds: 4}]}
"""


@pytest.mark.slow
def test_the_command_of_each_run_gives_its_value_again(tmp_path):
    (tmp_path / "my plugin.py").write_text(PLUGIN)
    (tmp_path / "study.yaml").write_text(STUDY)
    graphsack.write(graphsack.generate("tree", 40), tmp_path / "a $file.json")
    run("run", tmp_path / "study.yaml", "--out", tmp_path / "out", "--", "--until", "collect")
    origins = read_about(tmp_path / "out" / "runs.parquet")["origins"]
    runs = graphsack.read_runs(tmp_path / "out" / "runs.parquet")
    assert len(runs) == 4 and str(tmp_path) not in str(origins)
    environment = os.environ | {"PATH": f"{Path(GRAPHSACK).parent}:{os.environ['PATH']}"}
    for row in runs.itertuples():
        printed = subprocess.check_output(repeat.command(row, origins), shell=True, cwd=tmp_path, env=environment)
        assert ["value", f"{row.value:.0f}"] in [line.split() for line in printed.decode().splitlines()]


def test_a_table_is_kept_before_rows_leave_it_and_the_note_says_how_to_get_them_back(tmp_path):
    released = (ROOT / "tests" / "released" / "v2" / "resumed" / "runs.parquet").read_bytes()
    (tmp_path / "runs.parquet").write_bytes(released)
    runs = graphsack.read_runs(tmp_path / "runs.parquet")
    plan = {
        "solvers": {variant: {"variant": variant} for variant in runs.variant},
        "instances": [{"name": name, "solvers": list(own)} for name, own in runs.groupby("instance").variant],
    }
    assert list(keep_leaving_rows(plan, tmp_path)) == []
    plan["instances"][0]["solvers"].pop()
    (note,) = keep_leaving_rows(plan, tmp_path)
    (copy,) = tmp_path.glob("earlier/*/runs.parquet")
    assert note.startswith(f"1 of the {len(runs)} rows") and str(copy) in note and copy.read_bytes() == released
