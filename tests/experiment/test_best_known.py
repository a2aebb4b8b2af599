from pathlib import Path

import pytest

import graphsack
from graphsack.experiment.planning.best_known import BestKnown
from graphsack.experiment.planning.plan import make_plan
from graphsack.experiment.planning.study import find_study

# In the layout of fontanf/knapsackwithconflictssolver, with rows of our own.
TABLE = """Path,Objective sense,Problem,Format,Dataset,Best known solution value,Best known bound,TSMA,Certificate path
first/I1 - I10/only,max,k,f,d,5,,,
second/C1/twice,max,k,f,d,6,6,4,x
second/R1/twice,max,k,f,d,7,9,4,x
second/R1/other,max,k,f,d,8,8,4,x
"""


def known(tmp_path, *files, table=TABLE):
    (tmp_path / "data.csv").write_text(table)
    found = BestKnown(tmp_path / "data.csv").match([Path("/data", file) for file in files])
    return [found.get(Path("/data", file)) for file in files]


def test_a_file_gets_the_only_row_that_ends_like_it(tmp_path):
    assert known(tmp_path, "mine/only", "x/C1/twice", "second/R1/twice") == [(5, False), (6, True), (7, False)]


@pytest.mark.parametrize("files", [["mine/twice"], ["C1/other"], ["a/only", "b/only"]])
def test_a_doubtful_match_is_none(tmp_path, files):
    assert known(tmp_path, *files) == [None] * len(files)


def test_rows_that_disagree_are_refused(tmp_path):
    with pytest.raises(graphsack.InputError, match=r"line 3: '\./a' has an earlier row"):
        known(tmp_path, table="file,value\na,1\n./a,2\n")


def test_unmatched_files_are_counted_and_no_match_is_an_error(tmp_path):
    (tmp_path / "files").mkdir()
    (tmp_path / "files" / "lost").write_text("1\n1\n1 1\n")
    (tmp_path / "data.csv").write_text(TABLE)
    (tmp_path / "study.yaml").write_text("solvers: [auto]\ninstances: [{files: files, best_known: data.csv}]")
    with pytest.raises(graphsack.InputError, match=r"data.csv: no row matches any of the 1 files, such as files/lost"):
        make_plan(find_study(str(tmp_path / "study.yaml")))
    (tmp_path / "files" / "only").write_text("1\n1\n1 1\n")
    (note,) = make_plan(find_study(str(tmp_path / "study.yaml")))["notes"]
    assert note == "1 of 2 files have no row in data.csv, such as files/lost."
