"""archive and verify, on a study with a plugin, its data, a program and a file."""

import hashlib
import os
import shutil
import zipfile

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from commands import ROOT, refusal, run

import graphsack
from graphsack.experiment.sharing.checking import mismatches
from graphsack.experiment.sharing.evidence import opened

pytestmark = pytest.mark.slow
PLUGIN = """
import os, pathlib, graphsack

pathlib.Path(os.environ.get("LOADED", os.devnull)).write_text("")

@graphsack.register_solver("first-of-a-set", sources="data/*.txt")
def first_of_a_set(instance):
    prefix = (pathlib.Path(__file__).parent / "data" / "prefix.txt").read_text()
    ids = {f"{prefix}:{v}" for v, w in zip(instance.labels, instance.weights) if w <= instance.capacity}
    return [] if "LAZY" in os.environ else [int(next(iter(ids)).partition(":")[2])]
"""
STUDY = """
plugins: [mine.py]
programs: {script: {command: [./solve.sh, '{file}'], items: 'items(.*)'}}
solvers: [tree, first-of-a-set, script]
instances: [{graph_class: tree, sizes: 200}, {files: ../files, best_known: best.csv}]
figures: {draw: [ratio_by_class]}
"""


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    root = tmp_path_factory.mktemp("study")
    files = {"mine.py": PLUGIN, "study.yaml": STUDY, "data/prefix.txt": "id", "solve.sh": "#!/bin/sh\necho items"}
    for name, text in (files | {"best.csv": "file,value\na.json,1"}).items():
        (root / "own" / name).parent.mkdir(parents=True, exist_ok=True)
        (root / "own" / name).write_text(text)
    (root / "own" / "solve.sh").chmod(0o755)
    graphsack.write(graphsack.generate("tree", 90, seed=1), root / "files" / "a.json")
    run("run", "own/study.yaml", "--out", "out", cwd=root)
    assert "It leaves out" in run("archive", "out", "study.zip", cwd=root).stdout
    return root


def repacked(study, folder, change):
    """A copy of the archive after ``change`` has edited its files, which are bytes by name."""
    with zipfile.ZipFile(study / "study.zip") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    change(files)
    with zipfile.ZipFile(folder / "changed.zip", "w") as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return folder / "changed.zip"


def with_new_checksums(files):
    lines = [f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in files.items() if name != "SHA256SUMS"]
    files["SHA256SUMS"] = "".join(lines).encode()


def test_verify_runs_no_code_and_the_archive_names_no_path(study, tmp_path):
    done = run("verify", study / "study.zip", env=os.environ | {"LOADED": str(tmp_path / "loaded")})
    assert "6 are valid" in done.stdout and not (tmp_path / "loaded").exists()
    with zipfile.ZipFile(study / "study.zip") as archive:
        assert {"study/own/data/prefix.txt", "study/own/solve.sh", "study/files/a.json"} < set(archive.namelist())
        assert f"pyarrow=={pa.__version__}" in archive.read("requirements.txt").decode()
        assert not any(str(study).encode() in archive.read(name) for name in archive.namelist())


def test_an_archive_repeats_without_its_originals_whatever_the_hash_seed(study, tmp_path):
    shutil.copy(study / "study.zip", tmp_path)
    away = study.rename(study.with_name("away"))
    try:
        done = run("verify", "study.zip", "--rerun", cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "5"})
        assert "no limit: 6 of 6 gave the same" in done.stdout
        done = run("verify", "study.zip", "--rerun", "--sample", 5, cwd=tmp_path, env=os.environ | {"LAZY": ""}, code=1)
        assert "mismatch: first-of-a-set on " in done.stdout and " of 5 gave" in done.stdout
    finally:
        away.rename(study)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"value": 10**6, "bound": 10**6}, "and the table says 1000000"),
        ({"solution": list(map(str, range(200)))}, "its solution is invalid"),
        ({"solution": None}, "has no solution"),
        ({"ratio": 0.5}, "its ratio is 1, and the table says 0.5"),
        ({"reference": 5}, "its reference is"),
        ({"bound": 10**9}, "it is called optimal"),
        ({"instance_hash": "other"}, "is not the instance"),
        ({"variant": "other"}, "the table does not"),
    ],
)
def test_an_edited_table_is_found_out_even_with_new_checksums(study, tmp_path, change, message):
    def edit(files):
        table = pq.read_table(pa.BufferReader(files["runs.parquet"]))
        first, *others = table.to_pylist()
        pq.write_table(pa.Table.from_pylist([first | change, *others], table.schema), tmp_path / "edited")
        files["runs.parquet"] = (tmp_path / "edited").read_bytes()
        with_new_checksums(files)

    with opened(repacked(study, tmp_path, edit)) as evidence:
        assert evidence.changed == []
        assert message in "\n".join(mismatches(evidence, graphsack.read_runs(evidence.table)))


def test_a_changed_missing_or_added_file_is_named_and_then_nothing_runs(study, tmp_path):
    def edit(files):
        files |= {"study/own/data/prefix.txt": b"other", "study/own/extra.py": b""}
        del files["study/files/a.json"]

    environment = os.environ | {"LOADED": str(tmp_path / "loaded")}
    lines = run("verify", repacked(study, tmp_path, edit), "--rerun", code=1, env=environment).stdout.splitlines()
    assert lines == [
        "mismatch: study/files/a.json is missing",
        "mismatch: study/own/data/prefix.txt does not have its checksum",
        "mismatch: study/own/extra.py has no checksum",
    ]
    assert not (tmp_path / "loaded").exists()


@pytest.mark.parametrize(
    "edit",
    [
        lambda files: files.update({"../outside": b""}),
        lambda files: files.update({"/outside": b""}),
        lambda files: files.update({"SHA256SUMS": b"0" * 64 + b"  ../outside\n"}),
        lambda files: files.update({"index.json": b'{"plugins": ["../outside.py"]}'}),
    ],
)
def test_a_path_that_leaves_the_archive_is_refused(study, tmp_path, edit):
    with pytest.raises(graphsack.InputError, match="leaves the archive"), opened(repacked(study, tmp_path, edit)):
        pass


def test_a_damaged_archive_is_refused(study, tmp_path):
    whole = (study / "study.zip").read_bytes()
    for data in (whole[: len(whole) // 2], whole[:200] + bytes(50) + whole[250:], b""):
        (tmp_path / "bad.zip").write_bytes(data)
        with pytest.raises(graphsack.InputError, match=r"bad\.zip: it is damaged"), opened(tmp_path / "bad.zip"):
            pass


def test_a_changed_source_blocks_the_archive_and_reruns_its_rows_and_lost_figures_return(study, tmp_path):
    copy = shutil.copytree(study, tmp_path / "copy")
    run("run", "own/study.yaml", "--out", "out", cwd=copy)
    before = graphsack.read_runs(copy / "out" / "runs.parquet")
    shutil.rmtree(copy / "out" / "tables")
    run("run", "own/study.yaml", "--out", "out", cwd=copy)
    (copy / "out" / "figures" / "ratio_by_class-conflict.pdf").unlink()
    run("run", "own/study.yaml", "--out", "out", cwd=copy)
    assert (copy / "out/tables/overview.tex").exists() and (copy / "out/figures/ratio_by_class-conflict.pdf").exists()
    (copy / "own" / "data" / "prefix.txt").write_text("other")
    assert "prefix.txt: it has changed since the runs" in refusal("archive", "out", "new.zip", cwd=copy)
    run("run", "own/study.yaml", "--out", "out", "--", "--until", "collect", cwd=copy)
    after = graphsack.read_runs(copy / "out" / "runs.parquet")
    assert set(after.solver[after.seconds != before.seconds]) == {"first-of-a-set"}


def test_the_reference_table_verifies_alone():
    with opened(ROOT / "results" / "reference") as evidence:
        runs = graphsack.read_runs(evidence.table)
        assert list(mismatches(evidence, runs[runs.seed == 0])) == []
