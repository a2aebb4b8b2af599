"""Properties of every format."""

import random
from decimal import Decimal

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from strategies import problems

import graphsack
from graphsack.formats.files import FORMATS
from graphsack.problems.kinds import PROBLEMS

pytestmark = pytest.mark.filterwarnings("ignore:.*(no (--)?edges|not UTF-8|n lines)")
NAMED = ("json", "graphml", "gml", "csv", "tsv", "xlsx")
LABELS = [
    "007",
    "NA",
    "7",
    "a b",
    'q"uote',
    "x,y;z",
    "=1+1",
    "'-3",
    "<b>&amp;",
    "Zürich",
    "東京",
    "#1",
    "u",
    "v",
    "source",
]


def read_back(instance, path, format):
    """With the settings that the format does not hold given again."""
    files, keywords = graphsack.write(instance, path, format=format), {}
    if format not in ("json", "graphml", "gml"):
        keywords = {"problem": instance.problem}
    if len(files) == 2:
        keywords |= {"edges" if format in NAMED else "items": files[1]} | instance.to_networkx().graph
    return files, keywords


def decimal_graph(data, format):
    problem = data.draw(
        st.sampled_from(
            list(PROBLEMS) if format in NAMED else ["connected"] if format == "corridor" else ["conflict", "forcing"]
        )
    )
    graph, unit = data.draw(problems(problem)), data.draw(st.sampled_from([1, Decimal("0.001"), Decimal("0.25")]))
    for attributes in (*graph.nodes.values(), *graph.edges.values(), graph.graph):
        attributes.update(
            {key: attributes[key] * unit for key in ("profit", "weight", "length", "capacity") if key in attributes}
        )
    if format == "kplib":
        graph.clear_edges()
    return relabelled(graph, data.draw(st.permutations(LABELS))) if format in NAMED else graph


def relabelled(graph, labels):
    renamed = nx.relabel_nodes(graph, dict(zip(range(len(graph)), labels, strict=False)))
    renamed.graph.update({key: labels[graph.graph[key]] for key in ("source", "target") if key in graph.graph})
    renamed.graph["required"] = [labels[vertex] for vertex in graph.graph.get("required", ())]
    return renamed


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=40)
@given(data=st.data(), packed=st.sampled_from(["", ".gz"]))
def test_what_is_written_reads_back(tmp_path, format, data, packed):
    instance = graphsack.Instance.from_networkx(decimal_graph(data, format))
    files, keywords = read_back(instance, tmp_path / f"file{packed}", format)
    again = graphsack.read(files[0], **keywords)
    assert again.digest() == instance.digest()
    assert format not in NAMED or again.labels == instance.labels


@pytest.mark.parametrize("format", FORMATS)
def test_a_damaged_file_gives_an_instance_or_our_own_error(tmp_path, format):
    problem = "shortest-path" if format in NAMED else "connected" if format == "corridor" else "conflict"
    instance = graphsack.generate("random", 5, problem=problem, density=0 if format == "kplib" else 0.6)
    files, keywords = read_back(instance, tmp_path / "file", format)
    chance, outcomes = random.Random(format), set()
    splinters = [
        b"",
        b"-",
        b"\n",
        b" ",
        b'"',
        b"[",
        b"]",
        b"{",
        b"}",
        b",",
        b";",
        b"<",
        b"\0",
        b"\xff",
        b"1e999",
        b"nan",
        b"9" * 5000,
        b"null",
        b"[]",
        b"\xc2\xb2",
        b".5",
    ]
    for _ in range(100 if format == "xlsx" else 1200):
        path = chance.choice(files)
        data = original = path.read_bytes()
        for _ in range(chance.randint(1, 3)):
            start = chance.randrange(len(data) + 1)
            splinter = chance.choice([*splinters, data[chance.randrange(len(data) + 1) :][:20]])
            data = data[:start] + splinter + data[start + chance.choice([0, 1, 1, 3, 12, len(data)]) :]
        path.write_bytes(data)
        try:
            outcomes.add(type(graphsack.read(files[0], **keywords)))
        except graphsack.InputError as error:
            assert str(tmp_path) in str(error) and "\n" not in str(error)
            outcomes.add(graphsack.InputError)
        path.write_bytes(original)
    assert graphsack.InputError in outcomes


@pytest.mark.parametrize(
    ("start", "repeated"), [("1\n5\n1 ", "9"), ('{"a": "', '\\"'), ("", "("), ("1\n5", " "), ("# param ", "# ")]
)
def test_a_long_run_of_one_mark_is_refused_without_backtracking(tmp_path, start, repeated):
    (tmp_path / "file").write_text(start + repeated * (10**6 if repeated in '9\\"' else 10**5) + "x")
    with pytest.raises(graphsack.InputError, match="file"):
        graphsack.read(tmp_path / "file")


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=25)
@given(data=st.data(), profit=st.sampled_from([1, 7, Decimal("0.1")]), weight=st.sampled_from([10**6, Decimal("0.3")]))
def test_relabelling_and_scaling_leave_the_optimum_alone(problem, data, profit, weight):
    graph = data.draw(problems(problem))
    renamed = relabelled(graph, data.draw(st.permutations(LABELS)))
    changed = nx.Graph(**renamed.graph | {"capacity": graph.graph["capacity"] * weight})
    for label, node in sorted(renamed.nodes(data=True)):
        changed.add_node(label, profit=node["profit"] * profit, weight=node["weight"] * weight)
    changed.add_edges_from(renamed.edges(data=True))
    before, after = (graphsack.solve(graphsack.Instance.from_networkx(each)).value for each in (graph, changed))
    assert after == (None if before is None else float(before * profit))


@pytest.mark.parametrize(
    ("format", "ours", "theirs"), [("graphml", nx.read_graphml, nx.write_graphml), ("gml", nx.read_gml, nx.write_gml)]
)
def test_networkx_agrees_on_its_formats(tmp_path, format, ours, theirs):
    instance = graphsack.generate("planar", 12, problem="shortest-path")
    graphsack.write(instance, tmp_path / f"ours.{format}")
    theirs(instance.to_networkx(), tmp_path / "theirs")
    assert graphsack.Instance.from_networkx(ours(tmp_path / f"ours.{format}")).digest() == instance.digest()
    assert graphsack.read(tmp_path / "theirs").digest() == instance.digest()
