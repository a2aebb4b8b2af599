"""A tree decomposition that the user gives: a PACE .td file, or a NetworkX tree whose nodes are bags."""

import os
from pathlib import Path
from typing import Any

from ..problems.instance import Instance
from ..problems.limits import MAX_ITEMS
from ..runtime.errors import InputError, brief
from .support.text import Source, expect_count, whole

Decomposition = tuple[list[list[int]], list[tuple[int, int]]]  # bags of vertices, and links between bags


def load_decomposition(given: Any, instance: Instance) -> Decomposition:
    """Validated against the instance."""
    if isinstance(given, str | os.PathLike):
        source = Source(Path(given))
        with source.reading():
            found = _read(source, instance)
        with source.reading():
            return _validated(found, instance)
    vertex_of = {label: vertex for vertex, label in enumerate(instance.labels)}
    place_of = {bag: place for place, bag in enumerate(given.nodes)}
    try:
        bags = [[vertex_of[label] for label in bag] for bag in place_of]
    except (KeyError, TypeError) as error:
        raise InputError(f"the decomposition's nodes must be sets of items: {error}") from None
    return _validated((bags, [(place_of[u], place_of[v]) for u, v in given.edges]), instance)


def _numbering(instance: Instance) -> list[int]:
    """Number i means the item with the id i if the ids are 1 to n, and otherwise the ith item."""
    names = {str(label): vertex for vertex, label in enumerate(instance.labels)}
    numbers = range(1, instance.n + 1)
    by_id = all(str(number) in names for number in numbers)
    return [names[str(number)] if by_id else number - 1 for number in numbers]


def _read(source: Source, instance: Instance) -> Decomposition:
    vertices = _numbering(instance)
    header: list[int] = []
    bags: dict[int, list[int]] = {}
    links = []

    def numbered(word: str, what: str, most: int) -> int:
        if not 1 <= whole(word, what) <= most:
            raise InputError(f"{what} {word} is not between 1 and {most}")
        return int(word) - 1

    for words in source.lines():
        if words[0] == "c":
            continue
        if not header:
            if words[:2] != ["s", "td"] or len(words) != 5:
                raise InputError("expected the header 's td BAGS LARGEST VERTICES'")
            header = [whole(word, "the count", 2 * MAX_ITEMS) for word in words[2:]]
            if header[2] != instance.n:
                raise InputError(f"it is for {header[2]:,} vertices, but the instance has {instance.n:,}")
        elif words[0] == "b" and len(words) > 1:
            if (bag := numbered(words[1], "bag", header[0])) in bags:
                raise InputError(f"bag {words[1]} is repeated")
            bags[bag] = [vertices[numbered(word, "vertex", instance.n)] for word in words[2:]]
        elif len(words) == 2:
            links.append((numbered(words[0], "bag", header[0]), numbered(words[1], "bag", header[0])))
        else:
            raise InputError(f"expected a bag or a link, not {brief(' '.join(words))}")
    if not header:
        raise InputError("the header 's td' is missing")
    expect_count(len(bags), header[0], "bags")
    expect_count(max(map(len, bags.values()), default=0), header[1], "vertices in the largest bag")
    return [bags[bag] for bag in range(len(bags))], links


def _validated(decomposition: Decomposition, instance: Instance) -> Decomposition:
    import networkx as nx

    bags = [set(bag) for bag in decomposition[0]]
    links = decomposition[1]
    if links and not nx.is_forest(nx.MultiGraph(links)):
        raise InputError("the links between the bags form a cycle")
    holders: list[set[int]] = [set() for _ in range(instance.n)]
    for place, bag in enumerate(bags):
        for vertex in bag:
            holders[vertex].add(place)
    pieces = [len(places) for places in holders]
    for one, two in links:
        for vertex in bags[one] & bags[two]:
            pieces[vertex] -= 1
    for label, count in zip(instance.labels, pieces, strict=True):
        if count != 1:
            raise InputError(
                f"the bags of {brief(label)} are not connected" if count else f"no bag holds {brief(label)}"
            )
    for u, v in instance.edges.tolist():
        if holders[u].isdisjoint(holders[v]):
            raise InputError(f"no bag holds the edge {brief(instance.labels[u])} - {brief(instance.labels[v])}")
    return decomposition


def write(instance: Instance, decomposition: Decomposition) -> str:
    bags, links = decomposition
    numbers = {vertex: number for number, vertex in enumerate(_numbering(instance), 1)}
    lines = [f"s td {len(bags)} {max(map(len, bags), default=0)} {instance.n}"]
    lines += [
        " ".join(map(str, ("b", place, *(numbers[vertex] for vertex in bag)))) for place, bag in enumerate(bags, 1)
    ]
    return "\n".join([*lines, *(f"{one + 1} {two + 1}" for one, two in links), ""])
