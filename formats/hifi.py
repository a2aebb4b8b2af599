"""The files of Hifi and Michrafy: n, m, capacity, n profits, n weights, m pairs counted from 1."""

import re

from ..problems.draft import Draft
from ..problems.instance import Instance
from ..problems.limits import MAX_EDGES, MAX_ITEMS
from ..problems.numbers import exact, to_text
from .text import Source, expect_end, take, whole
from .writing import item_rows, numbered_edges


def matches(head: str) -> bool:
    return re.match(r"\d+\s+\d+\s+[-+.\deE]+(\s|$)", head) is not None


def read(source: Source) -> Draft:
    draft, words = Draft(), source.words()
    n = whole(take(words, "the number of items"), "the number of items", MAX_ITEMS)
    m = whole(take(words, "the number of edges"), "the number of edges", MAX_EDGES)
    draft.settle(capacity=exact(take(words, "the capacity"), "capacity"))
    profits = [exact(take(words, f"profit {i + 1} of {n}"), "profit") for i in range(n)]
    for i, profit in enumerate(profits, 1):
        draft.add_item(i, profit, take(words, f"weight {i} of {n}"))
    for i in range(m):
        what = f"edge {i + 1} of {m}"
        draft.add_edge(whole(take(words, what), "item"), whole(take(words, what), "item"))
    expect_end(words, f"the {m:,} edges that the header gives")
    return draft


def write(instance: Instance) -> str:
    items, edges = item_rows(instance), numbered_edges(instance, 1)
    lines = [f"{instance.n} {len(edges)} {to_text(instance.capacity, instance.weight_decimals)}"]
    lines += [" ".join(item[column] for item in items) for column in (0, 1)]
    return "\n".join([*lines, *(f"{u} {v}" for u, v in edges), ""])
