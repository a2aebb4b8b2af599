from itertools import combinations, pairwise

import networkx as nx
from hypothesis import given
from reference import subsets
from strategies import arrays_of, graphs, is_clique
from strategies import members as members_of

from graphsack.runtime.budget import Budget
from graphsack.structure.atoms import atoms
from graphsack.structure.bitsets import members
from graphsack.structure.blocks import Blocks
from graphsack.structure.cliques import covering_cliques, tight_cliques
from graphsack.structure.modules import strong_modules
from graphsack.structure.p5_family import cliques_within, separator_family
from graphsack.structure.separators import all_potential_maximal_cliques, minimal_separators


def largest_component(graph):
    return nx.convert_node_labels_to_integers(graph.subgraph(max(nx.connected_components(graph), key=len)))


connected = graphs(9, 1).map(largest_component)


def as_sets(numbers):
    return {frozenset(members(number)) for number in numbers}


def borders(graph, removed):
    return [
        nx.node_boundary(graph, part) for part in nx.connected_components(graph.subgraph(set(graph) - set(removed)))
    ]


@given(connected)
def test_separators_and_potential_maximal_cliques_match_their_definitions(graph):
    blocks = Blocks(arrays_of(graph), Budget())
    separators = minimal_separators(blocks, 10**6)
    around = {frozenset(subset): borders(graph, subset) for subset in subsets(graph)}
    assert as_sets(separators) == {subset for subset, found in around.items() if found.count(subset) >= 2}
    assert as_sets(all_potential_maximal_cliques(blocks, separators)) == {
        subset
        for subset, found in around.items()
        if subset not in found
        and all(
            graph.has_edge(*pair) or any(set(pair) <= border for border in found) for pair in combinations(subset, 2)
        )
    }


@given(members_of("P5-free", 12, 1).map(largest_component))
def test_the_restricted_listing_equals_a_filter_over_all_cliques(graph):
    blocks = Blocks(arrays_of(graph), Budget())
    family, every = separator_family(blocks), all_potential_maximal_cliques(blocks, minimal_separators(blocks, 10**6))
    expected = {clique for clique, found in blocks.of(every) if all(border in family for _, border in found)}
    assert expected == set(cliques_within(blocks, family))


@given(graphs(8))
def test_strong_modules_are_those_that_overlap_no_other(graph):
    modules = [set(s) for s in subsets(graph) if len({frozenset(graph[v]) - set(s) for v in s}) == 1]
    strong = {frozenset(m) for m in modules if len(m) > 1 and all(not m & o or m <= o or o <= m for o in modules)}
    assert as_sets(module.vertices for module in strong_modules(Blocks(arrays_of(graph), Budget()))) == strong


@given(graphs(8, 1).map(largest_component))
def test_atoms_are_the_maximal_subgraphs_without_a_clique_separator(graph):
    cliques = [[], *nx.enumerate_all_cliques(graph)]
    solid = [set(s) for s in subsets(graph) if all(len(borders(graph.subgraph(s), clique)) < 2 for clique in cliques)]
    found = atoms(arrays_of(graph), Budget())
    assert as_sets(own | separator for own, separator in found) == {
        frozenset(s) for s in solid if not any(s < o for o in solid)
    }


@given(graphs(12))
def test_covering_cliques_are_maximal_and_cover_every_edge(graph):
    starts, vertices = covering_cliques(arrays_of(graph))
    found = {frozenset(vertices[start:end].tolist()) for start, end in pairwise(starts)}
    assert all(is_clique(graph, clique) for clique in found)
    assert found <= set(map(frozenset, nx.find_cliques(graph)))
    assert all(any({u, v} <= clique for clique in found) for u, v in graph.edges)


@given(graphs(12))
def test_tight_cliques_are_all_the_maximal_ones_where_those_are_few(graph):
    starts, vertices = tight_cliques(arrays_of(graph))
    found = [sorted(vertices[start:end].tolist()) for start, end in pairwise(starts) if end - start > 1]
    every = [sorted(clique) for clique in nx.find_cliques(graph) if len(clique) > 1]
    assert all(clique in every for clique in found)
    assert all(any(u in clique and v in clique for clique in found) for u, v in graph.edges)
    if sum(map(len, every)) < 3 * len(graph.edges):
        assert sorted(found) == sorted(every)
