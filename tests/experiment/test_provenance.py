"""Which code makes a row, and with how many cores."""

import subprocess

import pytest
from commands import ROOT

from graphsack.experiment.running.launch import core_flags
from graphsack.experiment.storing import provenance


def test_the_commit_of_a_checkout_an_edited_one_and_an_install(tmp_path, monkeypatch):
    commit = provenance.commit.__wrapped__
    (tmp_path / "solvers").mkdir()
    (tmp_path / "solvers" / "a.py").write_text("")
    assert commit(tmp_path).startswith("source ")
    installed = type("Installed", (), {"read_text": lambda *_: '{"vcs_info": {"commit_id": "0123456789"}}'})
    monkeypatch.setattr(provenance, "distribution", lambda _: installed())
    assert commit(tmp_path) == "0123456"
    script = "git init -q && git add . && git -c user.name=x -c user.email=x commit -qm x && git rev-parse HEAD"
    head = subprocess.check_output(script, shell=True, cwd=tmp_path, text=True)[:7]
    versions = [commit(tmp_path)]
    for text in ("a = 1", "a = 2"):
        (tmp_path / "solvers" / "a.py").write_text(text)
        versions.append(commit(tmp_path))
    assert versions[0] == head and versions[1].startswith(f"{head} edited ") and versions[1] != versions[2]


def test_a_clusters_jobs_are_not_capped_at_this_machines_cores():
    pytest.importorskip("snakemake_executor_plugin_slurm")
    _, most_threads, *local = core_flags(2, ["--profile", str(ROOT / "config" / "slurm")])
    assert int(most_threads) >= 1024 and local == ["--local-cores", "2"]
    assert core_flags(2, ["--executor", "local"]) == core_flags(2, []) == ["--cores", "2"]
