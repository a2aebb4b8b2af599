"""GML. A node goes by its ``label`` if every node has one, and otherwise by its ``id``."""

import html
import re
from typing import Any

from ..problems.draft import DIRECTED, Draft
from ..problems.instance import Instance
from ..problems.limits import MAX_NESTING
from ..runtime.errors import InputError, brief
from .attributes import Entry, of_instance, to_draft
from .text import Source
from .writing import spelled_labels

_TOKEN = re.compile(r'#.*|"[^"]*"?|[\[\]\n]|[^\s\[\]"]+')
_READ = ("id", "label", "source", "target", "profit", "weight", "length", "capacity", "problem", "directed")


def matches(head: str) -> bool:
    return re.match(r"((#|Creator|Version).*\s+)*+graph\s*\[", head) is not None


def _lists(source: Source) -> dict[str, list[Entry]]:
    """The graph, its nodes and its edges, each with its plain attributes."""
    found: dict[str, list[Entry]] = {"graph": [], "node": [], "edge": []}
    stack: list[dict[str, Any]] = [{}]
    key, source.line = None, 1
    for token in _TOKEN.findall(source.text):
        if token[0] in "#\n":
            pass
        elif key is None and token == "]" and len(stack) > 1:
            stack.pop()
        elif key is None:
            if not token.isidentifier():
                raise InputError(f"expected a key, not {brief(token)}")
            key = token.lower()
        elif token == "]" or (token[0] == '"' and token.count('"') == 1):
            raise InputError(f"{key} has no complete value")
        elif token == "[":
            if len(stack) > MAX_NESTING:
                raise InputError(f"nested more than {MAX_NESTING} deep, which is the limit")
            stack.append({})
            if key in found and len(stack) == (2 if key == "graph" else 3):
                found[key].append((source.line, None, stack[-1]))
            key = None
        elif key in stack[-1] and key in _READ:
            raise InputError(f"{key} is given twice")
        else:
            number = int(token) if key in ("id", "label") and re.fullmatch(r"-?\d{1,18}", token) else token
            stack[-1][key], key = html.unescape(token[1:-1]) if token[0] == '"' else number, None
            if stack[-1].get("directed", "0") != "0" and len(stack) == 2:
                raise InputError(DIRECTED)
        source.line += token.count("\n")
    if key is not None or len(stack) > 1:
        raise InputError("the file ends before its last ]")
    source.line = 0
    if len(found["graph"]) != 1:
        raise InputError("there must be exactly one graph")
    return found


def read(source: Source) -> Draft:
    found = _lists(source)
    naming = "label" if all("label" in node for _, _, node in found["node"]) else "id"
    labels: dict[str, Any] = {}
    for source.line, _, node in found["node"]:
        if "id" not in node or str(node["id"]) in labels:
            raise InputError(f"the id {brief(node['id'])} is repeated" if "id" in node else "the node has no id")
        labels[str(node["id"])] = node[naming]
    edges: list[Entry] = []
    for source.line, _, edge in found["edge"]:
        for end in ("source", "target"):
            if edge.get(end) not in labels:
                raise InputError(f"the edge's {end} {brief(edge.get(end))} is not a node's id")
        edges.append((source.line, (labels[edge["source"]], labels[edge["target"]]), edge))
    source.line = 0
    return to_draft(
        source, found["graph"][0][2], [(line, node[naming], node) for line, _, node in found["node"]], edges
    )


def write(instance: Instance) -> str:
    def quoted(text: str) -> str:
        return '"' + html.escape(text).encode("ascii", "xmlcharrefreplace").decode() + '"'

    def pairs(attributes: dict[str, str]) -> str:
        return "".join(f" {key} {value}" for key, value in attributes.items())

    settings, nodes, edges = of_instance(instance)
    ids = {label: vertex for vertex, label in enumerate(instance.labels)}
    lines = [
        "graph [",
        *(f"  {key} {value if key == 'capacity' else quoted(value)}" for key, value in settings.items()),
    ]
    for vertex, (label, node) in enumerate(zip(spelled_labels(instance), nodes, strict=True)):
        lines.append(f"  node [ id {vertex} label {quoted(label)}{pairs(node)} ]")
    lines += [f"  edge [ source {ids[u]} target {ids[v]}{pairs(more)} ]" for u, v, more in edges]
    return "\n".join([*lines, "]", ""])
