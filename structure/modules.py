"""Modular decomposition. A module is a set of vertices that all have the same neighbours outside it."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from .bitsets import components, members
from .blocks import Blocks


class Module(NamedTuple):
    """``parts`` are pairwise non-adjacent (parallel), pairwise adjacent (series), or form a prime graph."""

    vertices: int
    kind: Literal["parallel", "series", "prime"]
    parts: list[int]


def strong_modules(graph: Blocks) -> list[Module]:
    """The inner nodes of the decomposition tree, children before parents."""
    around = graph.around
    apart = [graph.within & ~neighbours for neighbours in around]
    found = []
    stack = [graph.within]
    while stack:
        vertices = stack.pop()
        if vertices.bit_count() < 2:
            continue
        graph.budget.check()
        if len(parts := [part for part, _ in components(around, vertices)]) > 1:
            found.append(Module(vertices, "parallel", parts))
        elif len(parts := [part for part, _ in components(apart, vertices)]) > 1:
            found.append(Module(vertices, "series", parts))
        else:
            found.append(Module(vertices, "prime", parts := _maximal_modules(graph, vertices)))
        stack += parts
    return found[::-1]


def _maximal_modules(graph: Blocks, vertices: int) -> list[int]:
    around = graph.around
    pivot = next(members(vertices))
    # Refine until every part is a module: these are the maximal modules without the pivot.
    parts = {}
    stack = [vertices ^ 1 << pivot]
    while stack:
        graph.budget.check()
        part = stack.pop()
        outside = vertices & ~part
        groups = dict[int, int]()
        for vertex in members(part):
            key = around[vertex] & outside
            groups[key] = groups.get(key, 0) | 1 << vertex
        if len(groups) == 1:
            parts[next(members(part))] = part
        else:
            stack += groups.values()
    # A module with the pivot and part x must hold each part that tells them apart. The parts that
    # force all others in this way lie outside the pivot's module, and the rest inside.
    unseen = everything = sum(1 << vertex for vertex in parts)
    while unseen:
        source = unseen & -unseen
        unseen &= ~_closure(source, unseen, lambda x: around[x] ^ around[pivot])
    apart = _closure(source, everything, lambda y: ~around[y] if around[pivot] >> y & 1 else around[y])
    found = [parts[vertex] for vertex in members(apart)]
    return [vertices - sum(found), *found]


def _closure(start: int, within: int, successors: Callable[[int], int]) -> int:
    reached = frontier = start
    while frontier:
        vertex = frontier.bit_length() - 1
        new = successors(vertex) & within & ~reached
        reached = reached | new
        frontier = (frontier ^ 1 << vertex) | new
    return reached
