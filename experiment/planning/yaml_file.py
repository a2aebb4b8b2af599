"""Read a YAML file, with errors that name the line."""

import re
from pathlib import Path
from typing import Any

import yaml

from ...formats.support.text import Source
from ...problems.limits import MAX_NESTING
from ...runtime.errors import InputError, brief

Place = tuple[str | int, ...]
_MAX_VALUES = 10**6
_MAX_BYTES = 2**22


class _Loader(yaml.SafeLoader):
    """YAML 1.2 scalars: ``007``, ``no`` and ``1:30`` stay text, and ``1e-3`` is a number."""

    yaml_implicit_resolvers: dict = {}  # noqa: RUF012


for _tag, _pattern in {
    "null": r"~|null|",
    "bool": r"true|false|True|False|TRUE|FALSE",
    "int": r"[-+]?(0|[1-9][0-9_]{0,30})",
    "float": r"[-+]?([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[-+]?[0-9]+[eE][-+]?[0-9]+",
    "merge": r"<<",
}.items():
    _Loader.add_implicit_resolver(f"tag:yaml.org,2002:{_tag}", re.compile(f"^(?:{_pattern})$"), None)


def parse_value(text: str) -> Any:
    """One value of a command line, read as in a file."""
    try:
        return yaml.load(text, _Loader)
    except (yaml.YAMLError, ValueError, RecursionError):
        raise InputError(f"{brief(text)} is not a YAML value") from None


class YamlFile:
    def __init__(self, path: Path) -> None:
        self.source = Source(path)
        with self.source.reading():
            if len(self.source.data) > _MAX_BYTES:
                raise InputError(f"larger than {_MAX_BYTES // 2**20} MiB, which is the limit for a config")
            try:
                self.root: Any = yaml.compose(self.source.text, _Loader)
                if self.root is None:
                    raise InputError("the config is empty")
                self._count(self.root, 0, {})
                self.data = _Loader("").construct_document(self.root)
            except yaml.MarkedYAMLError as error:
                self.source.line = error.problem_mark.line + 1 if error.problem_mark else 0
                tab = "; indent with spaces" if "\\t" in str(error.problem) else ""
                raise InputError(f"not valid YAML: {error.problem}{tab}") from None
            except RecursionError:
                raise InputError(f"nested more than {MAX_NESTING} deep, which is the limit") from None
            except InputError:
                raise
            except (yaml.YAMLError, ValueError, KeyError, AttributeError) as error:
                raise InputError(f"not valid YAML: {brief(error)}") from None

    def _count(self, node: yaml.Node, depth: int, known: dict[int, int]) -> int:
        """The number of values once aliases are expanded. Refuses repeated keys on the way."""
        if depth > MAX_NESTING:
            raise RecursionError
        if id(node) not in known:
            children = node.value if isinstance(node, yaml.SequenceNode) else []
            if isinstance(node, yaml.MappingNode):
                children = [part for pair in node.value for part in pair]
                seen = set()
                for key, _ in node.value:
                    if str(key.value) in seen:
                        self.source.line = key.start_mark.line + 1
                        raise InputError(f"the key {brief(key.value)} appears twice")
                    seen.add(str(key.value))
            known[id(node)] = 1 + sum(self._count(child, depth + 1, known) for child in children)
            if known[id(node)] > _MAX_VALUES:
                raise InputError(f"more than {_MAX_VALUES:,} values, which is the limit")
        return known[id(node)]

    def error(self, place: Place, cause: str) -> InputError:
        node = self.root
        line = self.root.start_mark.line
        path = ""
        for step in place:
            if isinstance(node, yaml.SequenceNode) and isinstance(step, int) and step < len(node.value):
                node = node.value[step]
                path = f"{path}[{step}]"
                line = node.start_mark.line
            elif isinstance(node, yaml.MappingNode):
                for key, value in node.value:
                    if key.value == step:
                        node = value
                        line = key.start_mark.line
                        path = f"{path}.{step}"
        return InputError(f"{self.source.path}, line {line + 1}: {path[1:] + ': ' if path else ''}{cause}")
