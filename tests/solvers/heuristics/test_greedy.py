from commands import CASES
from hypothesis import given
from reference import claw_number
from strategies import graphs, instance_of

import graphsack


def test_mbf_meets_its_factor_on_the_tight_star():
    result = graphsack.solve(graphsack.read(CASES / "conflict-mbf-tight.json"), "mbf")
    assert (result.value, result.guarantee) == (1, 1 / 3)


def test_mbf_takes_nothing_when_nothing_fits():
    assert graphsack.solve(graphsack.read(CASES / "conflict-nothing-fits.json"), "mbf").items == []


def test_mbf_promises_nothing_for_uneven_profits():
    assert graphsack.solve(graphsack.generate("claw-free", 30), "mbf").guarantee is None


@given(graphs(11))
def test_mbf_states_the_claw_number(graph):
    assert graphsack.solve(instance_of(graph), "mbf").guarantee == 1 / max(claw_number(graph), 1)
