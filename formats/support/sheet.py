"""Tables as people save them: CSV with any usual separator, or xlsx."""

from __future__ import annotations

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterator, Sequence
from decimal import Decimal
from itertools import takewhile

from ...problems.headers import Column, matches, place_columns
from ...problems.limits import MAX_EDGES, MAX_FILE_BYTES
from ...problems.numbers import Number, exact
from ...problems.reading import Reading
from ...runtime.errors import InputError, brief
from .text import Source

Rows = list[tuple[int, list[str]]]  # line numbers and cells, without the empty rows
_HEADER_WITHIN = 50
_SEPARATORS = ("\t", ";", ",", "|", " ")
# For each decimal mark, the numbers that can be written with it.
_STYLES = {
    mark: re.compile(rf"[+-]?(\d*|[1-9]\d{{0,2}}([{other} '\u2019]\d{{3}})+)([{mark}]\d*)?([eE][+-]?\d+)?")
    for mark, other in (".,", ",.")
}


class MissingColumn(InputError):
    def __init__(self, header: list[str], message: str) -> None:
        super().__init__(message)
        self.header = header


class Sheet:
    """The rows under a table's header, as dicts by column name. Use it inside ``source.reading()``.

    With ``is_data``, which tells a row of data, a
    table without a header is accepted, and has the columns in their order.
    """

    def __init__(
        self,
        source: Source,
        columns: Sequence[Column],
        numeric: Sequence[str] = (),
        reading: Reading | None = None,
        is_data: Callable[[list[str]], bool] | None = None,
    ) -> None:
        self.source = source
        self.columns = columns
        self.is_data = is_data
        self.reading = reading = reading or Reading()
        self.titles = reading.titles
        self.header: list[str] = []
        self.places: dict[str, int] = {}
        self.rows: Rows = []
        self.typed: set[tuple[int, int]] = set()  # the cells of a workbook that are numbers, not text
        self.separator = ""
        if is_workbook(source):
            self._from_workbook()
        else:
            self._from_text()
        reading.heeded.add("decimal")
        self.decimal = reading.decimal or self._decimal_mark(
            [self.places[name] for name in numeric if name in self.places]
        )

    def __iter__(self) -> Iterator[dict[str, str]]:
        width = len(self.header) or len(self.places)
        places = list(self.places.items())
        for self.source.line, cells in self.rows:
            if len(cells) > width:
                quote = "; put a number with a comma in quotes" if self.separator == "," else ""
                raise InputError(f"the row has {len(cells)} cells, but the table has {width} columns{quote}")
            yield {name: cells[place] if place < len(cells) else "" for name, place in places}

    def number(self, row: dict[str, str], name: str) -> Number:
        text = row[name]
        if text.isdigit() or (self.source.line, self.places[name]) in self.typed:
            return exact(text, name)
        if not _STYLES[self.decimal].fullmatch(text):
            raise InputError(f"{name} {brief(text)} is not a finite number" + self._mark_hint(text))
        return exact(_plain(text, self.decimal), name)

    def coordinates(self, name: str) -> list[str] | None:
        """The cells of a column that is optional, with a point as their decimal mark. None unless it is there once."""
        places = self._matches(Column(name), self.header)
        if len(places) != 1:
            return None
        self.places[name] = places[0]
        self.reading.heeded.add(name)
        cells = self.cells(places[0])
        grouped = self.decimal == "." and all(_STYLES["."].fullmatch(cell) for cell in cells)
        return [_plain(cell, "." if grouped else ",") if "," in cell else cell for cell in cells]

    def cells(self, place: int) -> list[str]:
        return [cells[place] if place < len(cells) else "" for _, cells in self.rows]

    def unused(self) -> list[int]:
        """The places of the columns that have content and play no part."""
        places = (place for place in range(len(self.header)) if place not in self.places.values())
        filled = (
            {place for _, cells in self.rows for place, cell in enumerate(cells) if cell}
            if len(self.header) > len(self.places)
            else ()
        )
        return [place for place in places if place in filled]

    def account(self, names: Sequence[str]) -> None:
        """Say where these columns were read from, and which others were not read."""
        for name in names:
            if name in self.places:
                place = self.places[name]
                self.reading.took(
                    name, f"column {place + 1}" + (f", {brief(self.header[place])}" if self.header else "")
                )
        self.reading.note_unused("column", [self.header[place] or place + 1 for place in self.unused()])

    def _mark_hint(self, text: str) -> str:
        other = any(style.fullmatch(text) for style in _STYLES.values())
        return f" with the decimal mark {self.decimal!r}; --decimal sets the mark" if other else ""

    def _from_text(self) -> None:
        text = self.source.text
        declared = re.match(r'"?sep=(.)"?\n', text)
        text = text[declared.end() - 1 :] if declared else text
        separators = [declared[1]] if declared else [mark for mark in _SEPARATORS if mark in text[:65536]] or [","]
        head = "\n".join(text.split("\n", 20 * _HEADER_WITHIN)[: 20 * _HEADER_WITHIN])
        samples = {mark: self._split(head, mark, strict=False) for mark in separators}
        headed = next((mark for mark in separators if self._find_header(samples[mark])), None)
        # Without a header, the separator is the first that makes data of the last row seen.
        splits = [mark for mark in separators if samples[mark] and len(samples[mark][-1][1]) > 1]
        splits.sort(key=lambda mark: not (self.is_data and self.is_data(samples[mark][-1][1])))
        self.separator = headed or next(iter(splits), separators[0])
        self._take(self._split(text, self.separator, strict=True))

    def _split(self, text: str, separator: str, strict: bool) -> Rows:
        reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=separator != "\t")
        rows = []
        line = 1
        try:
            for cells in reader:
                if strict and any("\n" in cell for cell in cells[-1:]) and text.count('"') % 2:
                    raise csv.Error("a quote is never closed")
                if cells := _tidy(cells):
                    rows.append((line, cells))
                line = reader.line_num + 1
        except csv.Error as error:
            if strict:
                self.source.line = line
                raise InputError(f"not a valid table: {error}") from None
        return rows

    def _from_workbook(self) -> None:
        pages = _workbook_pages(self.source)
        headed = {name: page for name, page in pages.items() if self._find_header(page[0])}
        if len(headed or pages) > 1:
            raise InputError(f"the sheets {', '.join(map(repr, headed or pages))} compete; save the right one alone")
        rows, self.typed = next(iter((headed or pages).values()), ([], set()))
        if headed and not self.reading.shared_workbook:
            self.reading.note_unused("sheet", [name for name in pages if name not in headed])
        self._take(rows)

    def _matches(self, column: Column, cells: list[str]) -> list[int]:
        return matches(column, cells, self.titles)

    def _find_header(self, rows: Rows) -> int:
        """How many rows the header and all above it take, or 0 if there is no header."""
        needed = [column for column in self.columns if column.needed]
        for count, (line, cells) in enumerate(rows[:_HEADER_WITHIN], 1):
            header = all(self._matches(column, cells) for column in needed)
            data = self.is_data and self.is_data(cells)
            if header and data and not any(column.name in self.titles or column.name in cells for column in needed):
                self.source.line, names = line, ",".join(column.name for column in needed)
                settle = f"say --column {needed[0].name}={cells[0]} if it is the header, or put '{names}' above it"
                raise InputError(f"{brief(', '.join(cells))} could be a header or data; {settle}")
            if header or data:
                return count * header
        return 0

    def _take(self, rows: Rows) -> None:
        if skip := self._find_header(rows):
            (self.source.line, self.header), self.rows = rows[skip - 1], rows[skip:]
            self.places = place_columns(self.columns, self.header, self.reading)
            self._note_skipped(rows[: skip - 1])
        elif self.is_data and not any(self.titles.get(column.name) for column in self.columns):
            is_data = self.is_data
            self.rows = rows = [row for row in rows if not row[1][0].startswith(("#", "%")) or is_data(row[1])]
            titles = list(takewhile(lambda row: len(row[1]) == 1 and not is_data(row[1] * 2), rows[:-1]))
            self._note_skipped(titles)
            del rows[: len(titles)]
            width = max([sum(column.needed for column in self.columns), *(len(cells) for _, cells in rows)])
            self.places = {column.name: place for place, column in enumerate(self.columns[:width])}
        else:
            rated = [
                (sum(bool(self._matches(c, cells)) for c in self.columns), -line, cells)
                for line, cells in rows[:_HEADER_WITHIN]
            ]
            matched, line, cells = max(rated, default=(0, 0, []))
            doubt = "" if matched else "not in a known format, and as a table it has "
            self.source.line = -line
            name = next(column.name for column in self.columns if column.needed and not self._matches(column, cells))
            raise MissingColumn(
                cells, f"{doubt}no {name} column among {brief(', '.join(cells))}; name it with --column {name}=HEADER"
            )

    def _note_skipped(self, rows: Rows) -> None:
        if texts := [" ".join(cells) for _, cells in rows if not cells[0].startswith(("#", "%"))]:
            self.reading.note_unused("leading line", texts)

    def _decimal_mark(self, places: list[int]) -> str:
        """The mark that all numbers agree on. 1,234 alone proves nothing, and is then an error."""
        unclear = None
        for line, cells in self.rows:
            for place in places:
                text = cells[place] if place < len(cells) else ""
                if ("," in text or "." in text) and (line, place) not in self.typed:
                    marks = [mark for mark, style in _STYLES.items() if style.fullmatch(text)]
                    if len(marks) == 1:
                        return marks[0]
                    # Where commas separate cells, or nothing suggests another locale, a point is a point.
                    if marks and ("," in text or self.separator == ";"):
                        unclear = unclear or (line, text)
        if unclear:
            self.source.line, text = unclear
            readings = " or ".join(_plain(text, mark) for mark in _STYLES)
            raise InputError(f"{brief(text)} could be {readings}; give the decimal mark with --decimal")
        return "."


def _plain(text: str, mark: str) -> str:
    return re.sub(rf"[^\deE+\-{mark}]", "", text).replace(mark, ".")


def _tidy(cells: Sequence[str]) -> list[str]:
    tidy = [cell.strip() if cell.isascii() else _clean(cell) for cell in cells]
    while tidy and not tidy[-1]:
        tidy.pop()
    return tidy


def _clean(cell: str) -> str:
    spaced = re.sub("[\u00a0\u2009\u202f]", " ", re.sub("[\u200b\ufeff]", "", cell))
    return unicodedata.normalize("NFC", spaced).strip()


def is_workbook(source: Source) -> bool:
    return source.data.startswith(b"PK\x03\x04")


def _workbook_pages(source: Source) -> dict[str, tuple[Rows, set[tuple[int, int]]]]:
    import openpyxl

    pages = {}
    cell_count = 0
    try:
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            if sum(entry.file_size for entry in archive.infolist()) > MAX_FILE_BYTES:
                raise InputError(f"larger than {MAX_FILE_BYTES // 2**20:,} MiB unpacked, which is the limit")
        for page in openpyxl.load_workbook(io.BytesIO(source.data), read_only=True, data_only=True).worksheets:
            page.reset_dimensions()
            rows: Rows = []
            typed: set[tuple[int, int]] = set()
            for line, values in enumerate(page.iter_rows(values_only=True), 1):
                if (cell_count := cell_count + len(values) + 1) > MAX_EDGES:
                    raise InputError(f"more than {MAX_EDGES:,} cells, which is the limit")
                typed.update((line, place) for place, value in enumerate(values) if isinstance(value, float))
                if cells := _tidy([_cell_text(value) for value in values]):
                    rows.append((line, cells))
            if rows:
                pages[page.title] = rows, typed
    except InputError:
        raise
    except Exception as error:  # openpyxl passes on whatever its zip and XML readers raise
        raise InputError(f"not a readable xlsx workbook: {brief(error)}") from None
    return pages


def _cell_text(value: object) -> str:
    if isinstance(value, float):
        # Spreadsheets keep 15 digits, and show a computed 0.1 + 0.2 as 0.3.
        return format(Decimal(f"{value:.15g}"), "f")
    return "" if value is None else str(value)
