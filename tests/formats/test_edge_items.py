"""Files of the problems with a max_degree, or with edges as items."""

import json

import networkx as nx
import pandas as pd
import pytest
from commands import run
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import constrained, problems

import graphsack

TABLE = "source,target,profit,cost\na,b,5,1\nb,c,7,1\nc,d,4,1\n"


@pytest.mark.parametrize(
    ("problem", "suffix"), [("matching", "json"), *(("induced-degree", s) for s in ("json", "graphml", "gml"))]
)
@settings(max_examples=30)
@given(data=st.data())
def test_round_trip(tmp_path_factory, problem, suffix, data):
    instance = graphsack.Instance.from_networkx(data.draw(constrained(problems(problem))))
    graphsack.write(instance, file := tmp_path_factory.mktemp("files") / f"instance.{suffix}")
    assert graphsack.read(file).digest() == instance.digest()
    assert graphsack.Instance.from_networkx(instance.to_networkx()).digest() == instance.digest()


def test_a_table_of_edges_is_solved_drawn_and_checked(tmp_path):
    (file := tmp_path / "pairs.csv").write_text(TABLE)
    flags = [file, "--problem", "matching", "--capacity", 2]
    solved = run("solve", *flags, "--json", "--plot", tmp_path / "plot.png").stdout
    assert json.loads(solved)["items"] == [["a", "b"], ["c", "d"]]
    assert json.loads(run("solve", *flags, "--json", "--required", "c,b").stdout)["items"] == [["b", "c"]]
    for text in (solved, "b a\nc,d\n"):
        (solution := tmp_path / "solution.txt").write_text(text)
        assert "valid: value 9" in run("check", file, solution, *flags[1:]).stdout


def test_graph_files_and_data_frames_take_the_edges_numbers(tmp_path):
    (file := tmp_path / "pairs.csv").write_text(TABLE)
    frame, settings = pd.read_csv(file), {"problem": "matching", "capacity": 2}
    graph = nx.from_pandas_edgelist(frame, edge_attr=True)
    nx.set_node_attributes(graph, 1, "profit")
    nx.write_graphml(graph, tmp_path / "pairs.graphml")
    with pytest.warns(UserWarning, match="node attribute 'profit' is not used"):
        read = graphsack.read(tmp_path / "pairs.graphml", **settings)
    assert read.digest() == graphsack.Instance.from_pandas(frame, **settings).digest()
    assert read.digest() == graphsack.read(file, **settings).digest()


def test_a_bare_graph_gets_a_family_for_its_edges(tmp_path):
    (file := tmp_path / "graph.gr").write_text("p tw 4 3\n1 2\n2 3\n3 4\n")
    solved = run("solve", file, "--problem", "matching", "--items", "unit", "--capacity", 5000, "--json")
    assert json.loads(solved.stdout)["items"] == [[1, 2], [3, 4]]


@pytest.mark.parametrize(
    ("text", "keywords", "cause"),
    [
        ("source,target\na,b\n", {"problem": "matching"}, "each row is an edge with a profit"),
        ("id,profit,weight\na,1,1\n", {"problem": "matching"}, "each row is an edge"),
        ("p edge 2 1\ne 1 2\n", {"problem": "matching"}, "the edges, which have no profits"),
        (TABLE.replace("7", "x"), {"problem": "matching"}, "3: profit 'x'"),
        ("id,profit,weight\na,1,1\n", {"problem": "induced-degree"}, "needs a max_degree"),
        ("id,profit,weight\na,1,1\n", {"problem": "induced-degree", "max_degree": 1.5}, "whole number"),
        ("id,profit,weight\na,1,1\n", {"problem": "induced-degree", "max_degree": -1}, "negative"),
        ("id,profit,weight\na,1,1\n", {"max_degree": 1}, "the conflict problem has none"),
    ],
)
def test_what_is_missing_is_named(tmp_path, text, keywords, cause):
    (file := tmp_path / "input.txt").write_text(text)
    with pytest.raises(graphsack.InputError, match=cause):
        graphsack.read(file, capacity=1, **keywords)


def test_other_formats_refuse_edges_as_items(tmp_path):
    with pytest.raises(graphsack.InputError, match="only json"):
        graphsack.write(graphsack.generate("tree", 5, problem="matching"), tmp_path / "instance.dat")
