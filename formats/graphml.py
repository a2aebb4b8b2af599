"""GraphML. It is read with expat, because a fault must be named by its line."""

from xml.parsers import expat
from xml.sax.saxutils import escape, quoteattr

from ..problems.draft import DIRECTED, Draft
from ..problems.instance import Instance
from ..problems.limits import MAX_NESTING
from ..runtime.errors import InputError, brief
from .attributes import Entry, of_instance, to_draft
from .text import Source
from .writing import spelled_labels


def matches(head: str) -> bool:
    return head.startswith("<")


class _Reader:
    def __init__(self, source: Source) -> None:
        self.source, self.parser = source, expat.ParserCreate(namespace_separator=" ")
        self.parser.StartElementHandler, self.parser.EndElementHandler = self.start, self.end
        self.parser.CharacterDataHandler = lambda text: self.text.append(text)
        self.parser.EntityDeclHandler = self.refuse_entity
        self.names: dict[str, str] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        self.entries: dict[str, list[Entry]] = {"graph": [], "node": [], "edge": []}
        self.open: list[tuple[str, dict[str, str]]] = []
        self.text: list[str] = []

    def refuse_entity(self, *_: object) -> None:
        raise InputError("XML entities are not allowed, since they can expand without limit")

    def start(self, qualified: str, attributes: dict[str, str]) -> None:
        self.source.line, tag = self.parser.CurrentLineNumber, qualified.rpartition(" ")[2]
        if len(self.open) >= MAX_NESTING:
            raise InputError(f"nested more than {MAX_NESTING} deep, which is the limit")
        if attributes.get("edgedefault") == "directed" or attributes.get("directed") in ("true", "1"):
            raise InputError(DIRECTED)
        if tag == "hyperedge" or (tag == "graph" and self.entries["graph"]):
            raise InputError("only one flat graph with plain edges can be read")
        needed = {"key": ["id"], "node": ["id"], "edge": ["source", "target"]}.get(tag, [])
        if missing := [name for name in needed if name not in attributes]:
            raise InputError(f"<{tag}> has no {missing[0]}")
        if tag == "key":
            self.names[attributes["id"]] = attributes.get("attr.name", attributes["id"]).strip().lower()
        elif tag in self.entries:
            ids = [attributes[name] for name in needed]
            self.entries[tag].append((self.source.line, ids[0] if tag == "node" else ids, dict(self.defaults[tag])))
        self.open.append((tag, attributes))
        self.text = []

    def end(self, _: str) -> None:
        (tag, attributes), text = self.open.pop(), "".join(self.text).strip()
        owner, about = self.open[-1] if self.open else ("", {})
        if tag == "data" and owner in self.entries:
            if attributes.get("key") not in self.names:
                raise InputError(f"the key {brief(attributes.get('key'))} is not declared")
            self.entries[owner][-1][2][self.names[attributes["key"]]] = text
        elif tag == "default" and owner == "key":
            for kind, defaults in self.defaults.items():
                if about.get("for", "all") in (kind, "all"):
                    defaults[self.names[about["id"]]] = text


def read(source: Source) -> Draft:
    reader, text = _Reader(source), source.text
    try:
        # Blank lines before the declaration are not XML, but editors leave them; they move behind it.
        blank, (first, mark, rest) = text[: len(text) - len(text.lstrip())], text.lstrip().partition(">")
        reader.parser.Parse(first + mark + blank + rest, True)
    except expat.ExpatError as error:
        source.line = error.lineno
        raise InputError(f"not valid XML: {expat.ErrorString(error.code)}") from None
    source.line = 0
    if not reader.entries["graph"]:
        raise InputError("this XML holds no GraphML <graph>")
    return to_draft(source, reader.entries["graph"][0][2], reader.entries["node"], reader.entries["edge"])


def write(instance: Instance) -> str:
    def data(attributes: dict[str, str]) -> str:
        return "".join(f'<data key="{key}">{escape(value)}</data>' for key, value in attributes.items())

    def number(decimals: int) -> str:
        return "double" if decimals else "long"

    settings, nodes, edges = of_instance(instance)
    keys = {
        "graph": {
            "problem": "string",
            "capacity": number(instance.weight_decimals),
            "source": "string",
            "target": "string",
        },
        "node": {
            "profit": number(instance.profit_decimals),
            "weight": number(instance.weight_decimals),
            "required": "boolean",
        },
        "edge": {"length": number(instance.length_decimals)},
    }
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">']
    for owner, types in keys.items():
        lines += [
            f'<key id="{key}" for="{owner}" attr.name="{key}" attr.type="{kind}"/>' for key, kind in types.items()
        ]
    lines.append(f'<graph edgedefault="undirected">{data(settings)}')
    labels = spelled_labels(instance)
    lines += [f"<node id={quoteattr(label)}>{data(node)}</node>" for label, node in zip(labels, nodes, strict=True)]
    lines += [
        f"<edge source={quoteattr(str(u))} target={quoteattr(str(v))}>{data(more)}</edge>" for u, v, more in edges
    ]
    return "\n".join([*lines, "</graph>", "</graphml>", ""])
