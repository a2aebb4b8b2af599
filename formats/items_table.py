"""A table of items, and an edge list beside it."""

import csv
import io
import math
import re
import warnings
from collections.abc import Hashable, Iterable, Mapping, Sequence
from decimal import Decimal

from ..problems.draft import Draft
from ..problems.instance import Instance
from ..problems.numbers import Number, to_text
from ..runtime.errors import InputError, brief
from .sheet import Column, Sheet
from .text import Source
from .writing import item_rows

ID = Column(
    "id", ("item", "name", "label", "node", "vertex", "itemid", "nodeid", "itemname", "key", "index"), needed=False
)
PROFIT = Column("profit", ("profits", "value", "values", "utility", "benefit", "gain", "revenue", "p"))
WEIGHT = Column("weight", ("weights", "cost", "costs", "size", "w"))
_ENDS = (
    Column("source", ("from", "u", "src", "item1", "itema", "node1", "id1", "vertex1", "first")),
    Column("target", ("to", "v", "dst", "item2", "itemb", "node2", "id2", "vertex2", "second")),
)
_LENGTH = Column("length", ("distance", "weight", "cost"), needed=False)
COLUMNS = (*(column.name for column in (ID, PROFIT, WEIGHT, *_ENDS, _LENGTH)), "x", "y")
# A spreadsheet would run these as formulas, so they are written behind one more apostrophe.
_FORMULA = re.compile(r"'*[=+@-]")


def _label(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def read_items(
    source: Source, titles: Mapping[str, str], decimal: str | None, draft: Draft | None, named: bool
) -> Draft:
    """A new draft of the items, or their numbers for the vertices of ``draft``. With ``named``, ids are needed."""
    sheet = Sheet(source, (ID, PROFIT, WEIGHT), ("profit", "weight"), titles, decimal)
    if "id" not in sheet.places and not sheet.header[0]:  # as pandas and R write their index
        sheet.places["id"] = 0
    if "id" not in sheet.places and named:
        raise InputError(f"no id column among {brief(', '.join(sheet.header))}; name it with --column id=HEADER")
    items, vertices = Draft(), None if draft is None else _by_spelling(draft)
    for number, row in enumerate(sheet, 1):
        label: Hashable = _label(row["id"]) if "id" in row else number
        if label == "":
            raise InputError("the id is missing")
        if vertices is not None and "id" in row and label not in vertices:
            raise InputError(f"{brief(label)} is not a vertex of the graph")
        items.add_item(label, sheet.number(row, "profit"), sheet.number(row, "weight"))
        if number == len(sheet.rows) and _is_total(str(label) if "id" in row else " ".join(sheet.rows[-1][1]), items):
            raise InputError("this row looks like the total of the others; remove it, or rename the item")
    source.line = 0
    if (xs := sheet.coordinates("x")) and (ys := sheet.coordinates("y")):
        for label, x, y in zip(items.index, xs, ys, strict=True):
            items.place(label, x, y)
    if draft is None or vertices is None:
        return items
    if len(items.index) != len(vertices):
        missing = [label for label in vertices if label not in items.index] if "id" in sheet.places else []
        raise InputError(
            f"no row for the vertex {brief(missing[0])}"
            if missing
            else f"{len(items.index):,} rows for {len(vertices):,} vertices"
        )
    order = [items.index[label] for label in vertices] if "id" in sheet.places else range(len(vertices))
    draft.profits, draft.weights = [items.profits[i] for i in order], [items.weights[i] for i in order]
    draft.positions |= {vertex: items.positions[i] for vertex, i in enumerate(order) if i in items.positions}
    return draft


def _is_total(label: str, items: Draft) -> bool:
    def adds_up(numbers: list[Number]) -> bool:
        return math.isclose(float(numbers[-1]), sum(map(float, numbers[:-1])))

    named = re.search(r"total|sum|gesamt|somme", label, re.IGNORECASE) is not None
    return named and len(items.index) > 2 and (adds_up(items.profits) or adds_up(items.weights))


def _by_spelling(draft: Draft) -> dict[str, Hashable]:
    spelled = {str(label): label for label in draft.index}
    if len(spelled) < len(draft.index):
        raise InputError("two ids of the graph are spelled alike, so a table cannot tell them apart")
    return spelled


def read_edges(source: Source, titles: Mapping[str, str], decimal: str | None, draft: Draft, lengths: bool) -> None:
    """The header is optional. With ``lengths``, a third column without a header, or one like it, is the length."""
    labels = _by_spelling(draft)
    columns = (*_ENDS, _LENGTH if lengths else Column("length", needed=False))

    def is_edge(cells: list[str]) -> bool:
        return len(cells) > 1 and _label(cells[0]) in labels and _label(cells[1]) in labels

    sheet = Sheet(source, columns, ("length",), titles, decimal, is_edge)
    if not sheet.rows:
        warnings.warn(f"{source.path}: it lists no edges", stacklevel=2)
    for number, row in enumerate(sheet):
        ends = _label(row["source"]), _label(row["target"])
        for end in ends:
            if end not in labels:
                header = "; if this row is the header, name its columns with --column source=HEADER and target=HEADER"
                cause = f"the edge names {brief(end)}, which is not an item" if end else "the edge needs two ends"
                raise InputError(cause + header * (number == 0 and not sheet.header))
        measured = "length" in row and (lengths or sheet.header) and (lengths or row["length"])
        draft.add_edge(labels[ends[0]], labels[ends[1]], sheet.number(row, "length") if measured else None)


def item_cells(instance: Instance, labels: Sequence[str]) -> list[list[str]]:
    return [
        ["id", "profit", "weight"],
        *([label, *item] for label, item in zip(labels, item_rows(instance), strict=True)),
    ]


def edge_cells(instance: Instance) -> list[list[str]]:
    rows = instance.labelled_edges(to_text)
    if instance.lengths is None:
        return [["source", "target"], *([str(u), str(v)] for u, v, _ in rows)]
    return [["source", "target", "length"], *([str(u), str(v), more.get("length", "0")] for u, v, more in rows)]


def _guarded(rows: Iterable[list[str]]) -> Iterable[list[str]]:
    return ([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in rows)


def to_text_table(rows: list[list[str]], separator: str) -> str:
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(_guarded(rows))
    return text.getvalue()


def to_workbook(rows: list[list[str]]) -> bytes:
    """Ids stay text, and so do numbers with more digits than a spreadsheet keeps."""
    import openpyxl

    book, data = openpyxl.Workbook(write_only=True), io.BytesIO()
    page, numeric = book.create_sheet(), [title in ("profit", "weight", "length") for title in rows[0]]
    page.append(rows[0])
    for row in _guarded(rows[1:]):
        page.append(
            [Decimal(cell) if number and len(cell) <= 15 else cell for cell, number in zip(row, numeric, strict=True)]
        )
    book.save(data)
    return data.getvalue()
