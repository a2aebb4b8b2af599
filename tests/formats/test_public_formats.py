import pytest

import graphsack

AMPL = "param n := 3;\nparam c := 9\nparam : V : p w :=\n 0\t5\t4\n 1\t6\t5\n 2\t7\t6\n;\n\nset E :=\n 0\t1\n;\n"
HIFI = " 3 1 9 \n\n5 6\n7 4 5\n6 1\n2\n"
KPLIB = "\n3\n9\n\n5 4\n6 5\n7 6\n"


def read(tmp_path, text):
    (tmp_path / "file.txt_0.2").write_text(text)
    return graphsack.read(tmp_path / "file.txt_0.2")


@pytest.mark.parametrize(
    ("text", "labels", "edges"),
    [(AMPL, (0, 1, 2), [[0, 1]]), (HIFI, (1, 2, 3), [[0, 1]]), (KPLIB, (0, 1, 2), [])],
)
def test_formats_are_told_by_content(tmp_path, text, labels, edges):
    instance = read(tmp_path, text)
    assert (instance.profits.tolist(), instance.weights.tolist(), instance.capacity) == (
        [5, 6, 7],
        [4, 5, 6],
        9,
    )
    assert (instance.labels, instance.edges.tolist()) == (labels, edges)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (AMPL.replace("6\t5", "6\t-5"), "line 5: weight '-5' is negative"),
        (AMPL.replace("0\t1\n", "0\t3\n"), "line 10: the edge names 3, which is not an item"),
        (AMPL.replace(" 2\t7", " 1\t7"), "line 6: the id 1 is repeated"),
        (AMPL.replace("n := 3", "n := 4"), "line 7: the header gives 4 items, but the file has 3"),
        (AMPL[:-3], "line 10: the file ends before the ';' that closes its edges"),
        (AMPL.replace("n := 3", f"n := {10**12}"), "line 1: .* above the limit of 10,000,000"),
        (HIFI[:-3], "line 5: the file ends where edge 1 of 1 should be"),
        (HIFI + "2 3\n", "line 7: '2' follows the 1 edges"),
        (KPLIB.replace("6 5", "nan 5"), "line 6: profit 'nan' is not a finite number"),
        (KPLIB[:-4], "the header gives 3 items, but the file has 2"),
        (
            '{"nodes": [\n{"id": 1, "profit": 1, "weight": 1},\n{"id": 2, "profit": 1}], "edges": []}',
            r"line 3: nodes\[1\]: weight is missing",
        ),
        (
            '{"nodes": [{"id": 1}, {"id": 2}], "directed": true, "edges": [\n{"source": 1, "target": 2}]}',
            "line 2: .*the arc from 1 to 2 has no reverse",
        ),
        ('{"nodes": [], "edges": []}', "no capacity is given"),
        ('{"nodes": [], "nodes": [], "edges": []}', "the key 'nodes' appears twice"),
        ('{"nodes": [\n{"id": 1,', "line 2: not valid JSON .* ends too early"),
        ("[" * 10**5, "nested more than 50 deep"),
        ("", "the file is empty"),
    ],
    ids=lambda value: value[:20],
)
def test_malformed_files_are_refused_by_file_and_line(tmp_path, text, message):
    with pytest.raises(graphsack.InputError, match=f"file.txt_0.2.*{message}"):
        read(tmp_path, text)
