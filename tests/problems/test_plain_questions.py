"""Questions without a capacity or weights, with money or losses, and why some have no answer."""

import re

import networkx as nx
import pandas as pd
import pytest

import graphsack
from graphsack import InputError, Instance

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PATH = nx.to_numpy_array(nx.path_graph(3))


def test_networkx_attributes_go_by_the_users_names():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 2, 1: 3, 2: 2}, "weight")
    instance = Instance.from_networkx(graph, capacity=1, columns={"profit": "weight", "weight": ""})
    assert graphsack.solve(instance).items == [1]
    plain = Instance.from_networkx(graph, "matching", "none", columns={"profit": "", "weight": ""})
    assert graphsack.solve(plain).value == 1
    with pytest.raises(InputError, match="unknown attribute 'wieght'"):
        Instance.from_networkx(graph, capacity=1, columns={"profit": "wieght"})
    with pytest.raises(InputError, match=r"takes a NetworkX graph, not a numpy\.ndarray"):
        Instance.from_networkx(PATH, capacity=1)


def test_without_a_capacity_all_fits_even_if_weights_are_rounded():
    instance = Instance.from_arrays([1, 1, 1], [0.1 + 0.2, 1 / 3, 2 / 3], capacity="none")
    assert graphsack.solve(instance).value == 3
    table = pd.DataFrame({"profit": [4, 6, 5]})
    assert graphsack.solve(Instance.from_pandas(table, columns={"weight": ""}, capacity=2)).value == 11


@pytest.mark.parametrize(
    ("cells", "profits"),
    [
        (("$4,800.50", "$ -"), [4800.5, 0]),
        (("$4,800", "($5)"), [4800, 0]),
        (("4.800,50 \u20ac", "-1 \u20ac"), [4800.5, 0]),
        (("EUR 1 200", "3"), [1200, 3]),
        (("$5", "\u20ac5"), "is in \u20ac, but an earlier one is in"),
        (("\u20ac4.800", "\u20ac5"), "could be 4.800 or 4800"),
    ],
)
def test_money(tmp_path, cells, profits):
    (tmp_path / "a.csv").write_text("profit,weight\n" + "".join(f'"{cell}",1\n' for cell in cells), encoding="utf-8")
    if isinstance(profits, str):
        with pytest.raises(InputError, match=profits):
            graphsack.read(tmp_path / "a.csv", capacity=1)
    else:
        instance = graphsack.read(tmp_path / "a.csv", capacity=1)
        assert (instance.profits / 10**instance.profit_decimals).tolist() == profits


def test_a_loss_is_left_out_only_where_no_solution_needs_it():
    with pytest.warns(UserWarning, match="negative profit are left out"):
        instance = Instance.from_arrays([5, -1, 4], [1, 0, 1], capacity=5, at_most={"count": 2}, requires=[(1, 0)])
    assert graphsack.solve(instance).items == [0, 2]
    for settings in ({"problem": "forcing"}, {"required": [1]}, {"requires": [(0, 1)]}, {"at_least": {"count": 1}}):
        with pytest.raises(InputError, match="the model has no negative profits"):
            Instance.from_arrays([5, -1, 4], [1, 0, 1], capacity=5, **settings)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"required": [0, 2], "capacity": 1}, "required items alone weigh 2.0, which exceeds the capacity 1.0"),
        ({"required": [0, 1]}, "with the required items alone, .*0.*1"),
        ({"problem": "forcing", "excluded": [0, 1]}, "with all items that are not excluded, .*0.*1"),
        ({"at_least": {"count": 4}}, "'count at least 4' cannot hold, since its total is at most 3"),
        ({"problem": "connected", "required": [0, 2], "excluded": [1]}, "no path joins 0 and 2 without"),
        ({"problem": "path", "source": 0, "target": 2, "capacity": 2}, "lightest path between 0 and 2 weighs 2.5"),
    ],
)
@pytest.mark.parametrize("solver", ["auto", "cp-sat"])
def test_infeasible_says_why(settings, cause, solver):
    result = graphsack.solve(Instance.from_arrays([1, 1, 1], [1, 0.5, 1], PATH, **{"capacity": 9} | settings), solver)
    assert result.status == "infeasible"
    assert re.search(cause, result.stats["cause"])


@pytest.mark.parametrize("solver", ["auto", "branch-and-cut", "treewidth", "mip"])
def test_a_huge_memory_limit_is_that_of_the_machine(solver):
    instance = graphsack.generate("planar", 15, problem="connected")
    assert graphsack.solve(instance, solver, memory_limit=1e300).value == graphsack.solve(instance).value
