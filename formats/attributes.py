"""What GraphML and GML share: a graph of named attributes, which may be spelled in several ways."""

from collections.abc import Hashable
from typing import Any

from ..problems.draft import Draft
from ..problems.instance import Instance
from ..problems.numbers import to_text
from ..runtime.errors import InputError, brief
from .items_table import PROFIT, WEIGHT
from .text import Source

Entry = tuple[int, Any, dict[str, Any]]  # a line, an id or the two ends of an edge, and attributes


def to_draft(source: Source, settings: dict[str, Any], nodes: list[Entry], edges: list[Entry]) -> Draft:
    """Attribute names must be in lower case."""
    draft, present = Draft(), {name for _, _, attributes in nodes for name in attributes}
    names = []
    for column in (PROFIT, WEIGHT):
        found = [column.name] if column.name in present else sorted(present.intersection(column.aliases))
        if len(found) > 1:
            raise InputError(
                f"the attributes {found[0]!r} and {found[1]!r} could both be the {column.name}; rename one"
            )
        names += found or [""]
    required: list[Hashable] = []
    for source.line, label, attributes in nodes:
        if any(names):
            draft.add_item(label, *(attributes.get(name) for name in names))
        else:
            draft.add_vertex(label)
        draft.place(label, attributes.get("x"), attributes.get("y"))
        flag = str(attributes.get("required", 0)).strip().lower()
        if flag not in ("0", "1", "false", "true"):
            raise InputError(f"required must be true or false, not {brief(flag)}")
        required += [label] * (flag in ("1", "true"))
    for source.line, ends, attributes in edges:
        draft.add_edge(ends[0], ends[1], attributes.get("length"))
    draft.settle(**{key: settings.get(key) for key in ("problem", "capacity", "source", "target")}, required=required)
    return draft


def of_instance(instance: Instance) -> tuple[dict[str, str], list[dict[str, str]], list[tuple[Any, Any, dict]]]:
    """The settings, each node's attributes and the edges, with numbers as text."""
    settings = {key: str(value) for key, value in instance.settings(to_text).items() if key != "required"}
    nodes = [{key: node[key] for key in ("profit", "weight")} for node in instance.node_attributes(to_text)]
    for vertex in instance.required.tolist():
        nodes[vertex]["required"] = "1"
    return settings, nodes, instance.labelled_edges(to_text)
