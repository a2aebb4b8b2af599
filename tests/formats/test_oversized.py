"""A file above the limits is refused by its first lines, or by counting, before it is split."""

import gzip

import pytest

import graphsack
from graphsack.formats import oversized
from graphsack.formats.support import sheet, text

HUGE = 10**12


@pytest.mark.parametrize(
    ("start", "row"),
    [
        (f"{HUGE}\n5\n", "1 1\n"),
        (f"{HUGE} 5\n", "1 1\n"),
        (f"{HUGE} 1 5\n", "1 "),
        (f"{HUGE}\n", "1 1 1\n"),
        (f"p edge {HUGE} 1\n", "e 1 2\n"),
        (f"p edge 5 {HUGE}\n", "e 1 2\n"),
        (f"%%MatrixMarket matrix coordinate pattern symmetric\n{HUGE} {HUGE} 1\n", "2 1\n"),
        (f"param n := {HUGE};\n", "1 1 1\n"),
        (f"p {HUGE} 1\n", "n 1 0 1 1 0\n"),
        (f"knapPI_1\nn {HUGE}\nc 5\n", "1,1,1,0\n"),
    ],
)
def test_a_stated_size_is_refused_from_the_prefix(tmp_path, monkeypatch, start, row):
    (tmp_path / "file.gz").write_bytes(gzip.compress((start + row * 10**6).encode(), 1))
    monkeypatch.setattr(text.Contents, "whole", lambda _: pytest.fail("the whole file was unpacked"))
    with pytest.raises(graphsack.InputError, match=r"line \d: .* above the limit of [15]0,000,000"):
        graphsack.read(tmp_path / "file.gz")


def test_rows_are_counted_before_they_are_split(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_ITEMS", 3)
    (tmp_path / "items.csv").write_text("profit,weight\n\n" + "1,1\n" * 3 + ",\n")
    with pytest.warns(UserWarning, match="no --edges"):
        assert graphsack.read(tmp_path / "items.csv", capacity=1).n == 3
    (tmp_path / "items.csv").write_text("profit,weight\n" + "1,1\n" * 4)
    with pytest.raises(graphsack.InputError, match="more than 3 rows of items, which is the limit"):
        graphsack.read(tmp_path / "items.csv", capacity=1)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("suffix", ["json", "graphml", "gml", "dat", "hifi", "cor"])
def test_a_long_file_is_read_whole_and_its_nodes_are_counted(tmp_path, monkeypatch, suffix):
    instance = graphsack.generate("tree", 2000, problem="connected" if suffix == "cor" else "conflict")
    monkeypatch.setattr(text, "_PREFIX_BYTES", 1000)
    (path,) = graphsack.write(instance, tmp_path / f"long.{suffix}")
    assert graphsack.read(path).digest() == instance.digest()
    if suffix in ("json", "graphml", "gml"):
        monkeypatch.setattr(oversized, "MAX_ITEMS", 1999)
        with pytest.raises(graphsack.InputError, match="more than 1,999 items"):
            graphsack.read(path)
