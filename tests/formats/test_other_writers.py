"""The formats that are only read, as other programs write them."""

from functools import partial

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from strategies import graphs, problems

import graphsack

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def as_text(rows):
    return lambda graph, path: path.write_text(lines(rows(graph)))


def market(graph, path, dense=False, **keywords):
    with path.open("wb") as file:
        scipy.io.mmwrite(file, (nx.to_numpy_array if dense else nx.to_scipy_sparse_array)(graph), **keywords)


def gal(graph):
    return [[0, len(graph), "map.shp", "ID"], *(row for v in graph for row in ([v, len(graph[v])], graph[v]))]


GRAPH_WRITERS = {
    "metis": as_text(lambda graph: [["% made up"], [len(graph), graph.size()], *(graph[v] for v in graph)]),
    "dimacs": as_text(lambda g: [["c---"], ["p edge", len(g), g.size()], ["x a 1"], *(("e", *e) for e in g.edges)]),
    "arcs": as_text(lambda g: [["p sp", len(g), 2 * g.size()], *(("a", *e, 5) for e in g.to_directed().edges)]),
    "gal": as_text(gal),
    "general.mtx": partial(market, symmetry="general"),
    "pattern.mtx": partial(market, symmetry="symmetric", field="pattern"),
    "array.mtx": partial(market, dense=True),
    "graph.adjlist": nx.write_adjlist,
    "networkx": nx.write_edgelist,
    "pairs": partial(nx.write_edgelist, data=False, delimiter=";"),
    "numpy": lambda graph, path: np.savetxt(path, nx.to_numpy_array(graph)),
    "triangle": lambda graph, path: np.savetxt(path, np.triu(nx.to_numpy_array(graph)), "%d", ","),
    "pandas": lambda graph, path: nx.to_pandas_adjacency(graph, list(graph)[::-1], dtype=int).to_csv(path),
    "flags": lambda graph, path: nx.to_pandas_adjacency(graph, dtype=bool).to_csv(path, index=False, sep="\t"),
    "graphml": lambda graph, path: nx.write_graphml(graph.to_directed(), path),
    "gml": lambda graph, path: nx.write_gml(graph.to_directed(), path),
}


@pytest.mark.parametrize("name", GRAPH_WRITERS)
@settings(max_examples=30)
@given(graph=graphs(least=4), first=st.booleans())
def test_a_graph_beside_a_table(tmp_path, name, graph, first):
    graph, items, path = nx.convert_node_labels_to_integers(graph, 1), tmp_path / "items.csv", tmp_path / name
    assume(graph.size() or not first)
    GRAPH_WRITERS[name](graph, path)
    pd.DataFrame({"id": list(graph), "profit": list(graph), "weight": 1}).to_csv(items, index=False)
    found = graphsack.read(path, items=items, capacity=1) if first else graphsack.read(items, edges=path, capacity=1)
    assert found.n == len(graph)
    assert sorted(np.sort(found.profits[found.edges]).tolist()) == sorted(map(sorted, graph.edges))
    assert len(found.loops) == 0


def numbered(graph, start):
    return [(v + start, node["profit"], node["weight"]) for v, node in graph.nodes.items()]


def pisinger(graph, capacity):
    rows = [[",".join(map(str, (*row, 0)))] for row in numbered(graph, 1)]
    return [["knapPI_1"], ["n", len(graph)], ["c", capacity], ["z 0"], ["time 0.00"], *rows, ["-----"]]


KNAPSACK_WRITERS = {
    "pisinger": pisinger,
    "jooken": lambda graph, capacity: [[len(graph)], *numbered(graph, 0), [capacity]],
    "numbered": lambda graph, capacity: [[len(graph)], [capacity], *numbered(graph, 1)],
    "solved": lambda graph, capacity: [
        [len(graph), capacity],
        *(row[1:] for row in numbered(graph, 0)),
        [0] * len(graph),
    ],
}


@pytest.mark.parametrize("name", KNAPSACK_WRITERS)
@given(graph=problems("conflict").filter(len))
def test_plain_knapsacks(tmp_path, name, graph):
    graph.clear_edges()
    (tmp_path / "file").write_text(lines(KNAPSACK_WRITERS[name](graph, graph.graph["capacity"])))
    assert graphsack.read(tmp_path / "file").digest() == graphsack.Instance.from_networkx(graph).digest()


@given(graph=problems("conflict").filter(lambda graph: len(graph) > 2))
def test_bin_packing(tmp_path, graph):
    for node in graph.nodes.values():
        node["profit"] = node["weight"] = node["weight"] + 20
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    rows = [(v + 1, graph.nodes[v]["weight"], *(u + 1 for u in graph[v] if u > v)) for v in graph]
    (tmp_path / "file").write_text(lines([[len(graph), graph.graph["capacity"]], *rows]))
    assert graphsack.read(tmp_path / "file").digest() == graphsack.Instance.from_networkx(graph).digest()
