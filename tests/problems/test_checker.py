from itertools import permutations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from reference import items_of, solutions, subsets
from strategies import instance_of, problems

import graphsack
from graphsack.problems.kinds import PROBLEMS


@pytest.mark.parametrize("problem", PROBLEMS)
@settings(max_examples=25)
@given(data=st.data())
def test_the_checker_accepts_exactly_the_solutions(problem, data):
    graph = data.draw(problems(problem, most=4 if problem == "matching" else 5))
    instance, shape = graphsack.Instance.from_networkx(graph), tuple if "path" in problem else frozenset
    fitting = {shape(s) for s in solutions(graph) if sum(items_of(graph)[v]["weight"] for v in s) <= instance.capacity}
    accepted = set()
    for items in (order for subset in subsets(items_of(graph)) for order in permutations(subset)):
        try:
            graphsack.check(instance, items)
        except graphsack.InvalidSolution:
            continue
        accepted.add(shape(items))
    assert accepted == fitting


@pytest.mark.parametrize(
    ("problem", "items", "message"),
    [
        ("conflict", "ab", "'a' and 'b' are in conflict"),
        ("conflict", "aa", "'a' is chosen more than once"),
        ("conflict", "z", "'z' is not an item"),
        ("conflict", "ace", "the weight 3 exceeds the capacity 2"),
        ("forcing", "b", "neither 'c' nor 'd' is chosen"),
        ("connected", "ac", "'c' is not connected to 'a'"),
    ],
)
def test_the_checker_names_what_is_broken(problem, items, message):
    with pytest.raises(graphsack.InvalidSolution, match=message):
        graphsack.check(instance_of(nx.path_graph("abcde"), problem, 2), items)
