"""The recursion over blocks and potential maximal cliques (PMCs) that ``pmc`` and ``p5-free`` share.

Every independent set has a minimal triangulation with no fill edge at its vertices. It meets each maximal clique of
that in one vertex at most, which is adjacent to all the others. So a block needs one state for each vertex of its
separator, and one for none. This is equivalent to equations (6) to (9) of Pferschy and Schauer (2017).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...runtime.budget import Budget
from ...runtime.jit import BitRows, Ints, Table, kernel, popcount, stopped
from ...structure.bitsets import bit, covers, holds, next_member, numbering, to_rows
from ...structure.blocks import Blocks
from ...structure.graph import Graph, breadth_first
from ..engine.circuit import EMPTY, NOTHING, Builder, Circuit, GateStore, both, either, is_full

# A choice: the clique that comes next in a block, and where its inner blocks end.
_BLOCK, _CLIQUE, _INNER_END = range(3)


def over_cliques(
    graph: Graph, budget: Budget, family: Callable[[Blocks], list[int]], work: float
) -> tuple[Circuit, int]:
    """The circuit over the PMCs that ``family`` lists for each component, and their number."""
    builder = Builder.within(graph.n, budget.memory)
    root = EMPTY
    count = 0
    for vertices in breadth_first(graph).components():
        component = Blocks(graph.induced(vertices), budget, work)
        cliques = family(component)
        root = builder.both(root, over_family(builder, component, cliques, vertices + 1))
        count += len(cliques)
    return builder.finish(root).trimmed(), count


class _Blocks(NamedTuple):
    """The distinct blocks of the PMCs, the smallest first, and last the whole graph."""

    components: BitRows
    separators: BitRows
    separator_of: Ints  # a number for each distinct separator


class _Incidence(NamedTuple):
    """The blocks of PMC i are ``blocks[starts[i]:starts[i + 1]]``, and the PMCs that hold a separator likewise."""

    starts: Ints
    blocks: Ints
    above_starts: Ints
    above: Ints


def over_family(builder: Builder, graph: Blocks, family: list[int], leaves: Ints) -> int:
    """The gate of a connected graph, from these PMCs and the gate of each vertex."""
    words = graph.rows.shape[1]
    cliques = to_rows(family, words)
    starts, components, borders = graph.as_rows(family)
    components = np.concatenate((components, to_rows([graph.within], words)))
    borders = np.concatenate((borders, to_rows([0], words)))
    by_size = np.argsort(np.bitwise_count(components).sum(axis=1), kind="stable")
    block_of = np.empty(len(components), np.int64)
    block_of[by_size] = numbering(components[by_size])
    firsts = np.unique(block_of, return_index=True)[1]
    blocks = _Blocks(components[firsts], borders[firsts], numbering(borders[firsts]))
    # Each PMC is above the separators of its blocks, and above the empty one.
    every = np.arange(len(family))
    separators = blocks.separator_of[np.append(block_of[:-1], np.full(len(family), block_of[-1]))]
    pairs = np.unique(separators * len(family) + np.append(np.repeat(every, np.diff(starts)), every))
    above_starts = np.searchsorted(pairs, np.arange(len(firsts) + 1) * len(family))
    incidence = _Incidence(starts, block_of, above_starts, pairs % len(family))
    graph.spend(10 * int(np.diff(above_starts)[blocks.separator_of].sum()))
    choices, below = _choices(graph.rows, cliques, blocks, incidence)
    graph.spend(10 * graph.within.bit_count() * (len(choices) + len(below)))
    root = _compile(graph.rows, blocks.separators, cliques, choices, below, leaves, builder.store, graph.budget.flag)
    graph.budget.check()
    builder.check()
    return root


@kernel
def _choices(rows: BitRows, cliques: BitRows, blocks: _Blocks, incidence: _Incidence) -> tuple[Table, Ints]:
    """For each block that is needed, the PMCs that can come next in it, and the blocks that each leaves inside.

    A vertex that is adjacent to all of a block's separator shares a clique with it in every triangulation. Then only
    the PMCs with that vertex need come next, which on chain-like graphs leaves a few of hundreds.
    """
    components, separators, separator_of = blocks
    starts, blocks_of, above_starts, above = incidence
    holders = np.zeros(len(rows), np.int64)
    for clique in cliques:
        vertex = next_member(clique, 0)
        while vertex >= 0:
            holders[vertex] += 1
            vertex = next_member(clique, vertex + 1)
    is_needed = np.zeros(len(components), np.bool_)
    is_needed[-1] = True
    found = [(0, 0, 0)][:0]  # from the largest block down: the block, the PMC and the number of inner blocks
    inner_blocks = [0][:0]
    for block in range(len(components) - 1, -1, -1):
        if not is_needed[block]:
            continue
        rarest = -1
        vertex = next_member(components[block], 0)
        while vertex >= 0:
            if (rarest < 0 or holders[vertex] < holders[rarest]) and covers(
                rows[vertex], separators[block], separators[block]
            ):
                rarest = vertex
            vertex = next_member(components[block], vertex + 1)
        for clique in above[above_starts[separator_of[block]] : above_starts[separator_of[block] + 1]]:
            is_inside = not covers(separators[block], cliques[clique], components[block])
            if holds(cliques[clique], rarest) if rarest >= 0 else is_inside:
                before = len(inner_blocks)
                for inner in blocks_of[starts[clique] : starts[clique + 1]]:
                    if not covers(separators[block], separators[inner], separators[inner]):
                        inner_blocks.append(inner)
                        is_needed[inner] = True
                found.append((block, clique, len(inner_blocks) - before))
    choices = np.empty((len(found), 3), np.int64)
    end = 0
    for row in range(len(found)):
        choices[row, _BLOCK], choices[row, _CLIQUE], count = found[len(found) - 1 - row]
        end += count
        choices[row, _INNER_END] = end
    inner_blocks.reverse()
    return choices, np.array(inner_blocks)


@kernel
def _compile(
    rows: BitRows, separators: BitRows, cliques: BitRows, choices: Table, below: Ints, leaves: Ints,
    store: GateStore, flag: Ints,
) -> int:  # fmt: skip
    """A block's table has its gate for no chosen vertex, then one for each vertex of its separator."""
    starts = np.zeros(len(separators) + 1, np.int64)
    for block in range(len(separators)):
        starts[block + 1] = starts[block] + 1
        for word in separators[block]:
            starts[block + 1] += popcount(word)
    tables = np.full(starts[-1], NOTHING)
    vertices = np.empty(len(leaves), np.int64)
    given = np.empty_like(leaves)
    for choice in range(len(choices)):
        if stopped(flag) or is_full(store):
            return NOTHING
        block = choices[choice, _BLOCK]
        clique = cliques[choices[choice, _CLIQUE]]
        size = 0
        none = EMPTY
        vertex = next_member(clique, 0)
        while vertex >= 0:
            vertices[size] = vertex
            strangers = 0
            for word in range(len(clique)):
                strangers += popcount(clique[word] & ~rows[vertex, word])
            given[size] = EMPTY if strangers == 1 else NOTHING  # the vertex itself is one
            size = size + 1
            vertex = next_member(clique, vertex + 1)
        for inner in below[choices[choice - 1, _INNER_END] if choice else 0 : choices[choice, _INNER_END]]:
            slot = starts[inner]
            for i in range(size):
                shared = (separators[inner, vertices[i] >> 6] & bit(vertices[i])) != 0
                slot += shared
                given[i] = both(store, given[i], tables[slot if shared else starts[inner]])
            none = both(store, none, tables[starts[inner]])
        slot = starts[block]
        for i in range(size):
            if separators[block, vertices[i] >> 6] & bit(vertices[i]):
                slot += 1
                tables[slot] = either(store, tables[slot], given[i])
            else:
                none = either(store, none, both(store, leaves[vertices[i]], given[i]))
        tables[starts[block]] = either(store, tables[starts[block]], none)
    return tables[starts[-2]]
