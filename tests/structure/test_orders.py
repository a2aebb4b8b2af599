import goatd
import pytest
from hypothesis import given
from strategies import arrays_of, graphs

from graphsack.structure.elimination import Elimination
from graphsack.structure.orders import goatd_order, order_of_bags


@pytest.mark.parametrize(("method", "settings"), [("minfill", {"seed": 2}), ("flowcutter", {"steps": 100})])
@given(graph=graphs(most=12))
def test_an_order_from_bags_is_no_wider_than_they_are(method, settings, graph):
    arrays = arrays_of(graph)
    edges = [tuple(edge) for edge in arrays.edges().tolist()]
    found = goatd.decompose(goatd.Graph(arrays.n, edges), order=method, **settings)
    for order in (goatd_order(arrays, method, 2), order_of_bags(arrays.n, found.bags, found.edges)):
        assert sorted(order) == list(range(arrays.n))
        assert Elimination.of(arrays, order, 10**6).width <= found.treewidth
