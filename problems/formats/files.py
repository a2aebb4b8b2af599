"""Read and write instance files. A format is a module with ``matches``, ``read`` and ``write``."""

import gzip
import os
from collections.abc import Hashable, Iterable
from pathlib import Path
from types import ModuleType

from ..atomic import replacing
from ..errors import InputError, unknown
from ..instance import Instance
from . import ampl, corridor, hifi, kplib, node_link
from .text import Source

# In the order in which they are tried.
FORMATS: dict[str, ModuleType] = {"json": node_link, "ampl": ampl, "corridor": corridor, "kplib": kplib, "hifi": hifi}
SUFFIXES = {".json": "json", ".dat": "ampl", ".kp": "kplib"}


def read(
    path: str | os.PathLike[str],
    *,
    problem: str | None = None,
    capacity: object = None,
    source: Hashable | None = None,
    target: Hashable | None = None,
    required: Iterable[Hashable] | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Instance:
    """Read an instance. The format is told by content; the keywords replace what the file says."""
    file = Source(Path(path), encoding)
    with file.reading():
        head = file.text[:65536].lstrip()
        if not head:
            raise InputError("the file is empty")
        format = format or next((name for name, module in FORMATS.items() if module.matches(head)), None)
        if format is None:
            raise InputError(f"not in a known format ({', '.join(FORMATS)})")
        draft = FORMATS[format].read(file)
    with file.reading():
        draft.settle(problem=problem, capacity=capacity, source=source, target=target, required=required)
        return draft.finish()


def write(instance: Instance, path: str | os.PathLike[str], *, format: str = "json") -> None:
    """Write an instance."""
    if format not in FORMATS:
        raise InputError(unknown("format", format, FORMATS))
    data = FORMATS[format].write(instance).encode()
    with replacing(Path(path)) as scratch:
        scratch.write_bytes(gzip.compress(data, mtime=0) if str(path).endswith(".gz") else data)
