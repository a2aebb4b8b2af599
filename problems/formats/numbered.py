"""What the writers share whose formats number the items instead of naming them."""

from ..instance import Instance
from ..numbers import to_text


def item_rows(instance: Instance) -> list[tuple[str, str]]:
    """The profit and weight of each item, as text."""
    rows = instance.node_attributes(to_text)
    return [(row["profit"], row["weight"]) for row in rows]


def numbered_edges(instance: Instance, start: int = 0) -> list[list[int]]:
    return (instance.edges + start).tolist() + [[vertex, vertex] for vertex in (instance.loops + start).tolist()]
