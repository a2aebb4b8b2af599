"""The workflow under plain Snakemake."""

import subprocess
import sys
import zipfile

import pytest
from commands import ROOT

import graphsack

STUDY = "solvers: [mbf]\ninstances: [{graph_class: tree, sizes: 5}]\nfigures: {draw: [ratio_by_class]}\n"
HOST = """
module knapsack:
    snakefile: "%s"
    prefix: "inner"
    config: {"experiment": "study.yaml", "out": "k", "time_limit": 4}

use rule * from knapsack as knapsack_*

rule mine:
    default_target: True
    input: "inner/k/runs.parquet"
    output: "copy.parquet"
    shell: "cp {input} {output}"
"""


def snakemake(*arguments, cwd, code=0, snakefile=ROOT / "Snakefile"):
    command = [sys.executable, "-m", "snakemake", "--snakefile", snakefile, "--cores", "2", *arguments]
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
    assert done.returncode == code, done.stderr
    return done


@pytest.mark.slow
def test_overrides_a_directory_and_a_report(tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY)
    (tmp_path / "more.yaml").write_text("time_limit: 3\nsolvers: [ratio-greedy]\n")
    flags = ["--directory", "my work", "--configfile", "study.yaml", "more.yaml", "--config", "time_limit=2"]
    snakemake(*flags, cwd=tmp_path)
    runs = graphsack.read_runs(tmp_path / "my work" / "results" / "study" / "runs.parquet")
    assert (runs.solver.tolist(), runs.time_limit.tolist()) == (["ratio-greedy"], [2])
    assert "Nothing to be done" in snakemake(*flags, cwd=tmp_path).stderr
    snakemake(*flags, "--report", tmp_path / "report.zip", cwd=tmp_path)
    with zipfile.ZipFile(tmp_path / "report.zip") as archive:
        assert any(name.endswith("ratio_by_class-conflict.png") for name in archive.namelist())
        assert b"error of the approximate solvers" in archive.read("report/report.html")


def test_an_unknown_key_is_refused(tmp_path):
    assert "did you mean 'time_limit'" in snakemake("--config", "timelimit=2", cwd=tmp_path, code=2).stderr


@pytest.mark.slow
def test_it_serves_as_a_module(tmp_path):
    (tmp_path / "study.yaml").write_text(STUDY)
    (tmp_path / "Snakefile").write_text(HOST % (ROOT / "Snakefile"))
    snakemake(cwd=tmp_path, snakefile="Snakefile")
    assert graphsack.read_runs(tmp_path / "copy.parquet").time_limit.tolist() == [4]


def test_the_linter_finds_only_what_the_snakefile_explains(tmp_path):
    found = snakemake("--config", "experiment=smoke", "--lint", cwd=tmp_path, code=1).stderr
    titles = {line.strip(" *:") for line in found.splitlines() if line.startswith("    * ")}
    assert titles == {"Specify a conda environment or container for each rule."}
