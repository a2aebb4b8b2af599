"""Read and write instance files. docs/formats.md describes them."""

import gzip
import os
import warnings
from collections.abc import Callable, Hashable, Iterable, Mapping
from pathlib import Path
from types import ModuleType
from typing import Any

from ..problems.draft import Draft
from ..problems.instance import Instance, instance_of
from ..runtime.atomic import replacing
from ..runtime.errors import InputError, brief, unknown
from . import ampl, corridor, dimacs, gml, graphml, hifi, items_table, kplib, node_link
from .sheet import is_workbook
from .text import Source
from .writing import spelled_labels

AnyPath = str | os.PathLike[str]
# Each has ``matches``, ``read`` and ``write``. They are tried in this order, and anything else is a table.
_MODULES: dict[str, ModuleType] = {
    "json": node_link,
    "graphml": graphml,
    "gml": gml,
    "ampl": ampl,
    "corridor": corridor,
    "dimacs": dimacs,
    "kplib": kplib,
    "hifi": hifi,
}
_TABLES = ("csv", "tsv", "xlsx")
FORMATS = (*_MODULES, "gr", *_TABLES)
_SUFFIXES = {"dat": "ampl", "cor": "corridor", "col": "dimacs", "clq": "dimacs", "kp": "kplib"}


def read(  # noqa: PLR0913 (public keywords)
    path: AnyPath,
    *,
    problem: str | None = None,
    capacity: object = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    required: Iterable[Hashable] | None = None,
    edges: AnyPath | None = None,
    items: AnyPath | Callable[[int], tuple[Iterable, Iterable]] | None = None,
    columns: Mapping[str, str] | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    format: str | None = None,
) -> Instance:
    """Read an instance, whose format is told by content. Raises ``InputError`` with the file, line and cause.

    The first five keywords replace what the file says. ``edges`` is an edge list to add. ``items`` gives the
    vertices their profits and weights: a table, or a function from n to both lists. The rest settle doubts:
    ``columns`` maps a column such as ``"profit"`` to its header, and ``decimal`` is ``"."`` or ``","``.
    """
    titles = columns or {}
    for name, value, known in [
        ("format", format, FORMATS),
        ("decimal mark", decimal, (".", ",")),
        *(("column", key, items_table.COLUMNS) for key in titles),
    ]:
        if value is not None and value not in known:
            raise InputError(unknown(name, value, known))
    file = Source(Path(path), encoding)
    with file.reading():
        module = _MODULES.get("dimacs" if format == "gr" else format or _detect(file))
        draft = module.read(file) if module else items_table.read_items(file, titles, decimal, None, edges is not None)
    if module is None and edges is None:
        warnings.warn(f"{path}: no --edges is given, so no two items are adjacent", stacklevel=2)
    draft.settle(problem=problem, capacity=capacity, source=source, target=target, required=required)
    if callable(items):
        draft.profits, draft.weights = _drawn(items, len(draft.index))
    elif items is not None:
        with (table := Source(Path(items), encoding)).reading():
            items_table.read_items(table, titles, decimal, draft, False)
    if edges is not None:
        with (table := Source(Path(edges), encoding)).reading():
            items_table.read_edges(table, titles, decimal, draft, draft.has_lengths())
    with file.reading():
        return instance_of(draft)


def _detect(file: Source) -> str:
    if is_workbook(file):
        return "xlsx"
    head = file.text[:65536].lstrip()
    if not head:
        raise InputError("the file is empty")
    return next((name for name, module in _MODULES.items() if module.matches(head)), "csv")


def _drawn(draw: Callable[[int], tuple[Iterable, Iterable]], n: int) -> tuple[list[Any], list[Any]]:
    items = Draft()
    for vertex, item in enumerate(zip(*draw(n), strict=True)):
        items.add_item(vertex, *item)
    return items.profits, items.weights


def format_of(path: AnyPath) -> str:
    """The format that a file name suggests, which may be none that is known."""
    suffix = Path(str(path).lower().removesuffix(".gz")).suffix[1:]
    return _SUFFIXES.get(suffix, suffix)


def write(instance: Instance, path: AnyPath, *, format: str | None = None) -> list[Path]:
    """Write an instance in the format of the file's suffix, gzipped if that is ``.gz``. Return the files.

    A table gets its edges in ``NAME.edges.SUFFIX``, and a bare graph its items in ``NAME.items.csv``. Only
    JSON holds everything; see docs/formats.md. Raises ``InputError``.
    """
    files = contents(instance, Path(path), format)
    for name, content in files.items():
        save(name, content)
    return list(files)


def contents(instance: Instance, path: Path, format: str | None) -> dict[Path, str | bytes]:
    format = format or format_of(path) or "json"
    if format not in FORMATS:
        raise InputError(f"{path}: {brief(format)} is not a format; give --to with one of: {', '.join(FORMATS)}")
    packed = ".gz" * path.name.endswith(".gz")
    stem = path.name.removesuffix(packed).removesuffix(Path(path.name.removesuffix(packed)).suffix)

    def table(rows: list[list[str]]) -> str | bytes:
        return (
            items_table.to_workbook(rows)
            if format == "xlsx"
            else items_table.to_text_table(rows, ",\t"[format == "tsv"])
        )

    try:
        if format in _TABLES:
            beside = path.with_name(f"{stem}.edges.{format}{packed}")
            return {
                path: table(items_table.item_cells(instance, spelled_labels(instance))),
                beside: table(items_table.edge_cells(instance)),
            }
        if format in ("dimacs", "gr"):
            rows = items_table.item_cells(instance, [str(vertex + 1) for vertex in range(instance.n)])
            return {
                path: dimacs.write(instance, format == "gr"),
                path.with_name(f"{stem}.items.csv{packed}"): table(rows),
            }
        return {path: _MODULES[format].write(instance)}
    except InputError as error:
        raise InputError(f"{path}: {error}") from None


def save(path: Path, content: str | bytes) -> None:
    data = content.encode() if isinstance(content, str) else content
    with replacing(path) as scratch:
        scratch.write_bytes(gzip.compress(data, mtime=0) if path.name.endswith(".gz") else data)
