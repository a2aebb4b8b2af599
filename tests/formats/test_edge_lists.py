"""Lists of edges that alone name the vertices: nothing else in them may become one."""

import bz2
import gzip
import io
import lzma
import warnings
import zipfile

import pytest

import graphsack

EDGES = "a1 a2\na2 a3\na3 a4\na4 a1\n"
NUMBERS = "11 12\n12 13\n13 14\n14 11\n"
UNITS = {"profit": "", "weight": ""}


def read(tmp_path, content, name="graph.txt", **keywords):
    (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always")
        instance = graphsack.read(tmp_path / name, **{"columns": UNITS, "capacity": "none"} | keywords)
    return instance, " ".join(str(note.message) for note in notes)


@pytest.mark.parametrize(
    ("text", "note"),
    [
        ("# a comment, with a comma; and more\n" + EDGES, ""),
        ("#friends\n" + EDGES + "# the end\n", ""),
        ('# the "best ones\n' + EDGES, ""),
        ("// edges from u to v\n" + EDGES, ""),
        ("# source target\n" + EDGES, ""),
        ("#source target\n" + EDGES, ""),
        ("#Node Partner\n" + EDGES, ""),
        ("source target\n# a remark\n" + EDGES, ""),
        (EDGES.replace("a3\n", "a3 # a remark\n"), ""),
        ("# Directed graph\n" + NUMBERS, "directed"),
        ("% asym posweighted\n% 4 4 4\n" + NUMBERS.replace("\n", " 1\t99\n"), "directed"),
        ("4 4\n" + NUMBERS, "size"),
        ("4 4 4\n" + NUMBERS, "size"),
        ("4\n" + NUMBERS, "size"),
        ("4\n" + EDGES, "size"),
        ("4 4\n" + EDGES, "size"),
        ("follower followee\n" + NUMBERS, "header"),
        ("geneA geneB\n" + EDGES, "header"),
        ("score,FromNode,ToNode\n" + "".join(f"0.5,{row.replace(' ', ',')}\n" for row in EDGES.splitlines()), "header"),
        (EDGES.replace(" ", " pp "), "sif"),
        (EDGES.replace(" ", " -- "), "sif"),
        ("a1 pp a2 a4\na3 pd a2 a4\na1 pp a2\na2 pp a1\n", "sif"),
        ("a1: a2 a4\na3: a2 a4\n", "adjlist"),
        (
            NUMBERS.replace("12\n", "12 {'color': 'red'}\n").replace("3\n", "3 {}\n").replace("4\n", "4 {}\n")[:-1]
            + " {}",
            "third",
        ),
        (NUMBERS.replace("\n", ".0\n"), ""),
        ("".join(f"{u:.18e} {v:.18e}\n" for u, v in ((11, 12), (12, 13), (13, 14), (14, 11))), ""),
    ],
)
def test_a_cycle_of_four_is_read_as_one(tmp_path, text, note):
    instance, notes = read(tmp_path, text)
    assert (instance.n, instance.m) == (4, 4)
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    "text",
    [
        "person friend\n" + EDGES,
        "My graph of friends\n" + EDGES,
        "4 5\n" + NUMBERS,
        "weight from_gene partner\n" + NUMBERS.replace("\n", " 5\n"),
        EDGES + "#a5 a1\n",
    ],
)
def test_a_doubtful_row_is_named(tmp_path, text):
    with pytest.raises(graphsack.InputError, match=r"line \d: .*(unlike the rows|could be)"):
        read(tmp_path, text)


def test_a_first_edge_that_stands_alone_is_kept(tmp_path):
    instance, notes = read(tmp_path, "a8 a9\n" + EDGES)
    assert instance.n == 6 and "line 1, 'a8 a9', is read as an edge" in notes


def test_the_sides_of_a_bipartite_graph_count_apart(tmp_path):
    instance, _ = read(tmp_path, "% bip unweighted\n1 1\n1 2\n2 1\n")
    assert (instance.labels, instance.m) == (("L1", "R1", "R2", "L2"), 3)


def zipped(data, *others):
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name in ("graph.txt", *others):
            archive.writestr(name, data)
    return stream.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_packed_files_are_read_and_damage_is_named(tmp_path, pack):
    assert read(tmp_path, pack(EDGES.encode()), "graph.zip")[0].m == 4
    with pytest.raises(graphsack.InputError, match="truncated or damaged"):
        read(tmp_path, pack(EDGES.encode())[:-20], "graph.zip")


def test_a_zip_holds_one_file_beside_its_readme(tmp_path):
    assert "only 'graph.txt' is read" in read(tmp_path, zipped(EDGES, "readme.html"))[1]
    with pytest.raises(graphsack.InputError, match="holds 2 files"):
        read(tmp_path, zipped(EDGES, "other.txt"))


@pytest.mark.parametrize(("items", "edges"), [("1.0,2.0", "1,2"), ("1,2", "1.0,2.0"), ("1,2", "1,2.000e+00")])
def test_ids_saved_as_floats_meet_the_items(tmp_path, items, edges):
    (tmp_path / "edges.csv").write_text(f"source,target\n{edges}\n")
    table = "id,profit,weight\n" + "".join(f"{item},3,1\n" for item in items.split(","))
    instance, _ = read(tmp_path, table, edges=tmp_path / "edges.csv", columns=None, required=["2"])
    assert (instance.m, instance.required.tolist()) == (1, [1])


def test_one_triangle_of_a_general_matrix_gets_a_note(tmp_path):
    matrix = "%%MatrixMarket matrix coordinate unsigned-integer {}\n3 3 2\n2 1 1\n3 1 1\n"
    assert "2 entries are one-way" in read(tmp_path, matrix.format("general"))[1]
    assert not read(tmp_path, matrix.format("symmetric"))[1]


def test_metis_takes_no_constraints_for_one(tmp_path):
    instance, _ = read(tmp_path, "2 1 10 0\n5 2\n7 1\n", columns=None)
    assert instance.profits.tolist() == [5, 7]
