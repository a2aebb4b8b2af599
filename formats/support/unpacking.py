"""The bytes of a file, which may be packed with gzip, bzip2, xz, or zip if that holds one file."""

import bz2
import gzip
import io
import lzma
import re
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from ...problems.limits import MAX_FILE_BYTES
from ...runtime.errors import InputError, brief

ZIP_MARK = b"PK\x03\x04"
_CHUNK = 2**20
_UNMEASURED_BYTES = 2**26
_WORKBOOK_PART = "[Content_Types].xml"


class Packing(NamedTuple):
    name: str
    mark: bytes  # a pattern for the first bytes
    open: Callable[[io.BytesIO], Any]


_PACKINGS = (
    Packing("gzip", rb"\x1f\x8b", gzip.open),
    Packing("bzip2", rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open),
    Packing("xz", rb"\xfd7zXZ\0", lzma.open),
)
_PLAIN = Packing("plain", b"", lambda stream: stream)


class Contents:
    """A file's bytes, which are unpacked only as far as they are asked for."""

    def __init__(self, path: Path) -> None:
        self._stored = _stored_bytes(path)
        self._packing = next((each for each in _PACKINGS if re.match(each.mark, self._stored)), _PLAIN)
        if self._stored.startswith(ZIP_MARK) and (member := _only_member(path, self._stored)):
            self._packing = Packing("zip", ZIP_MARK, partial(_open_member, member))

    def first(self, count: int) -> bytes:
        with self._unpacking() as stream:
            return stream.read(count)

    def whole(self) -> bytes:
        """Much is measured before it is kept, so that a small file that unpacks to a huge one takes no memory."""
        if self._packing is _PLAIN:
            return self._stored
        with self._unpacking() as stream:
            data = stream.read(_UNMEASURED_BYTES)
            size = len(data)
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                if size > MAX_FILE_BYTES:
                    break
        if size > MAX_FILE_BYTES:
            raise too_large()
        return data if size == len(data) else self.first(size)

    @contextmanager
    def _unpacking(self) -> Iterator[Any]:
        try:
            with self._packing.open(io.BytesIO(self._stored)) as stream:
                yield stream
        except (EOFError, OSError, zlib.error, lzma.LZMAError, zipfile.BadZipFile):
            raise InputError(f"the {self._packing.name} data is truncated or damaged") from None
        except (RuntimeError, NotImplementedError):
            raise InputError("this zip file is encrypted or packed in an unknown way; unpack it first") from None


def _open_member(name: str, stream: io.BytesIO) -> Any:
    return zipfile.ZipFile(stream).open(name)


def too_large() -> InputError:
    return InputError(f"larger than {MAX_FILE_BYTES // 2**20:,} MiB unpacked, which is the limit")


def _stored_bytes(path: Path) -> bytes:
    """In chunks, since a pipe has no size."""
    try:
        with path.open("rb") as file:
            if path.stat().st_size > MAX_FILE_BYTES:
                raise too_large()
            data = bytearray()
            while chunk := file.read(_CHUNK):
                data += chunk
                if len(data) > MAX_FILE_BYTES:
                    raise too_large()
            return bytes(data)
    except OSError as error:
        raise InputError(f"cannot read: {error.strerror or error}") from None


def _only_member(path: Path, stored: bytes) -> str | None:
    """The name of the one file in a zip archive. None for a workbook, whose reader also reports any damage."""
    try:
        names = zipfile.ZipFile(io.BytesIO(stored)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        if path.suffix.lower() == ".zip":
            raise InputError("the zip data is truncated or damaged") from None
        return None
    if _WORKBOOK_PART in names:
        return None
    files = [name for name in names if not name.endswith(("/", ".DS_Store")) and not name.startswith("__MACOSX/")]
    data = [name for name in files if PurePosixPath(name).stem.lower() != "readme"]
    if len(data) != 1:
        listed = brief(", ".join(files))
        raise InputError(f"this zip file is no xlsx workbook, and holds {len(files):,} files ({listed}); unpack it")
    if len(files) > 1:
        warnings.warn(f"{path}: of the files in it, only {brief(data[0])} is read", stacklevel=2)
    return data[0]
