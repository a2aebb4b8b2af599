"""Files that a release wrote must open in every later one. Never edit those under released/: add a version."""

import shutil

import pandas as pd
import pytest
from commands import ROOT, run

import graphsack
from graphsack.analysis.runs import read_about
from graphsack.experiment.plan import make_plan

V1 = ROOT / "tests" / "released" / "v1"


def test_version_1_instances():
    path, corridor = (graphsack.read(V1 / name) for name in ("shortest-path.json", "connected.json"))
    assert path.to_networkx().graph == {"problem": "shortest-path", "capacity": 0.3, "source": "007", "target": (1, 2)}
    assert (path.labels, path.lengths.tolist(), path.loops.tolist()) == (("007", 7, (1, 2)), [1, 3, 2], [1])
    assert (graphsack.solve(path).value, corridor.required.tolist(), corridor.intervals.shape) == (4.5, [0], (3, 2))


def test_version_1_config():
    plan = make_plan(str(V1 / "study.yaml"))
    assert (len(plan["instances"]), len(plan["solvers"])) == (5, 6)


def test_version_1_results():
    runs = graphsack.read_runs(V1 / "runs.parquet")
    assert (len(runs), read_about(V1 / "runs.parquet")["title"]) == (26, "Every key of version 1")
    mine = runs[(runs.problem == "shortest-path") & (runs.variant == "auto")].iloc[0]
    assert (mine.value, mine.ratio, list(mine.solution)) == (4.5, 1, ["007", "7", "(1, 2)"])


@pytest.mark.parametrize("study", ["resumed", "own"])
def test_a_version_1_folder_resumes_with_no_run_repeated(tmp_path, study):
    """``own`` has a plugin and a file, so its plan held paths, and only its journals are kept."""
    copy = shutil.copytree(V1 / "folders", tmp_path / "folders")
    folder = copy / study
    journals = {path: path.read_bytes() for path in (folder / "work" / "rows").iterdir()}
    before = graphsack.read_runs(folder / "runs.parquet")
    (folder / "runs.parquet").unlink()
    run("run", f"{study}.yaml", "--out", folder, "--", "--until", "collect", cwd=copy)
    assert {path: path.read_bytes() for path in (folder / "work" / "rows").iterdir()} == journals
    pd.testing.assert_frame_equal(graphsack.read_runs(folder / "runs.parquet")[before.columns], before)
