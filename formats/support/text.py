"""The one place where bytes become text, and text becomes words with line numbers."""

from __future__ import annotations

import codecs
import copy
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ...runtime.errors import InputError, brief
from .unpacking import Contents

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_PREFIX_BYTES = 2**18
_COMMENT = re.compile(r"^[ \t]*+[#%].*", re.MULTILINE)
_SPACED = re.compile(r"[^\s,][ \t]++[^\s,]")  # where spaces separate, a comma is part of a number
# Western text has its accented letters among plain ones. These are runs of other scripts, pieces of UTF-8,
# and bytes that cp1252 lacks.
_NOT_WESTERN = re.compile(rb"[\x80-\xff]{3}|[\xc2-\xc5][\x80-\xbf]|[\x81\x8d\x8f\x90\x9d\0]")


class Line(NamedTuple):
    number: int
    words: list[str]


class Placed(InputError):
    """An input error that already names its file."""


class AboveLimit(InputError):
    """A count or an index that is too large, whatever else the file holds."""


class Source:
    """A file being read. Inside ``reading()``, an ``InputError`` gains the file's name and ``line``."""

    def __init__(self, path: Path, encoding: str | None = None) -> None:
        self.path = path
        self.encoding = encoding
        self.line = 0
        self._text: str | None = None
        with self.reading():
            self._contents = Contents(path)
            self.start = self._contents.first(_PREFIX_BYTES + 1)
        self.is_long = len(self.start) > _PREFIX_BYTES

    @cached_property
    def data(self) -> bytes:
        with self.reading():
            return self._contents.whole() if self.is_long else self.start

    @cached_property
    def prefix(self) -> Source:
        """The first lines as a file of their own, which tells the format and the stated sizes in bounded time."""
        if not self.is_long:
            return self
        prefix = copy.copy(self)
        text = self.start.decode(self._encoding() or "utf-8", errors="replace")
        end = max(text.rfind("\n"), text.rfind("\r"))
        vars(prefix).update(data=b"", is_long=False, _text=_tidy(text[: end if end > 0 else text.rfind(" ")]))
        for cached in ("uncommented", "rows"):
            vars(prefix).pop(cached, None)
        return prefix

    @contextmanager
    def reading(self) -> Iterator[None]:
        try:
            yield
        except Placed:
            raise
        except InputError as error:
            raise Placed(f"{self.path}{f', line {self.line}' if self.line else ''}: {error}") from None
        finally:
            self.line = 0

    @property
    def text(self) -> str:
        if self._text is None:
            self._text = _tidy(self._decode())
        return self._text

    def lines(self) -> Iterator[list[str]]:
        """The words of each line that has any."""
        for self.line, line in enumerate(self.text.split("\n"), 1):
            if words := line.split():
                yield words

    @cached_property
    def uncommented(self) -> list[Line]:
        """For formats of bare numbers, which a spreadsheet may have saved with a separator. Empty lines are kept."""
        text = _COMMENT.sub("#", self.text).replace('"', "")
        text = text.replace(",", " ") if ";" not in text and not _SPACED.search(text) else text
        lines = text.replace(";", " ").replace("|", " ").split("\n")
        return [Line(number, line.split()) for number, line in enumerate(lines, 1) if line != "#"]

    @cached_property
    def rows(self) -> list[list[str]]:
        """The words of those lines that have any."""
        return [words for _, words in self.uncommented if words]

    def each_row(self) -> Iterator[list[str]]:
        for number, words in self.uncommented:
            if words:
                self.line = number
                yield words

    def words(self) -> Iterator[str]:
        for words in self.each_row():
            yield from words

    def _encoding(self) -> str | None:
        """That which the file declares or shows, or else the user's."""
        data = self.start
        encoding = next((name for mark, name in _MARKS if data.startswith(mark)), self.encoding)
        if encoding is None and data[:200].count(0) > len(data[:200]) // 4:
            encoding = "utf-16-le" if data[1:200:2].count(0) > data[:200:2].count(0) else "utf-16-be"
        declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"'](?!utf|UTF)([\w.-]+)", data[:200])
        encoding = encoding or (declared[1].decode() if declared else None)
        try:
            b"0000".decode(encoding or "utf-8", errors="replace")
        except (LookupError, ValueError):
            raise InputError(f"unknown encoding {brief(encoding)}") from None
        return encoding

    def _decode(self) -> str:
        data = self.data
        encoding = self._encoding()
        try:
            return data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            self.line = data.count(b"\n", 0, error.start) + 1
            if encoding is None and not _NOT_WESTERN.search(data):
                note = f"{self.path}, line {self.line}: not UTF-8, so read as cp1252; --encoding names another"
                warnings.warn(note, UnicodeWarning, stacklevel=2)
                self.line = 0
                return data.decode("cp1252")
            cause = f"the byte 0x{data[error.start]:02x} is not {encoding or 'UTF-8'} text"
            raise InputError(
                f"{cause}; save the file as UTF-8, or name an instance's code page with --encoding"
            ) from None


def _tidy(text: str) -> str:
    if "\0" in text:
        raise InputError("this is a binary file, not text")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def whole(word: str, what: str, limit: int = 10**18) -> int:
    """A count or an index."""
    if not (word.isascii() and word.isdigit()):
        raise InputError(f"{what} {brief(word)} is not a whole number")
    if len(word) > 30 or int(word) > limit:
        raise AboveLimit(f"{what} {brief(word)} is above the limit of {limit:,}")
    return int(word)


def take(words: Iterator[str], what: str) -> str:
    word = next(words, None)
    if word is None:
        raise InputError(f"the file ends where {what} should be")
    return word


def expect_end(words: Iterator[str], after: str) -> None:
    if (word := next(words, None)) is not None:
        raise InputError(f"{brief(word)} follows {after}")


def expect_count(found: int, stated: int, what: str) -> None:
    if found != stated:
        raise InputError(f"the header gives {stated:,} {what}, but the file has {found:,}")


def count_in(word: str) -> int:
    """The count that a word states, or -1."""
    return int(word) if word.isascii() and word.isdigit() and len(word) < 19 else -1


def are_numbered(rows: list[list[str]]) -> bool:
    """Whether the first words count up from 0 or 1."""
    first = count_in(rows[0][0]) if rows else 0
    return first in (0, 1) and all(count_in(row[0]) == number for number, row in enumerate(rows, first))
