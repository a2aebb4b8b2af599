"""What is to be verified: a table with its instances, from an archive, a results folder or the table alone."""

import json
import tempfile
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel, ConfigDict, ValidationError

from ...analysis.repeat import generator_arguments
from ...analysis.runs import read_about
from ...formats.files import read
from ...generators.generate import CLASSES, generate
from ...problems.instance import Instance
from ...runtime.errors import InputError
from ..storing.folder import PLAN
from .packing import index_of
from .unpacking import CHECKSUMS, INDEX, changed_files, inside, read_checksums, unlisted_files, unpack


class _Reading(BaseModel):
    model_config = ConfigDict(extra="forbid")
    problem: str | None = None
    capacity: str | None = None
    max_degree: int | None = None
    at_most: dict[str, int | float] | None = None
    at_least: dict[str, int | float] | None = None
    requires: list[Any] | None = None
    constraints: list[dict[str, Any]] | None = None


class InstanceEntry(BaseModel):
    path: str
    variants: list[str]
    read: _Reading = _Reading()
    best_known: tuple[int | float, bool] | None = None  # and whether it is proven


class _ProgramEntry(BaseModel):
    model_config = ConfigDict(extra="allow")
    command: list[str]
    folder: str


class Index(BaseModel):
    """The file index.json, with whole paths."""

    plugins: list[str] = []
    programs: dict[str, _ProgramEntry] = {}
    instances: dict[str, InstanceEntry] = {}


@dataclass(frozen=True)
class Evidence:
    table: Path
    index: Index = field(default_factory=Index)
    checksums: int = 0
    changed: list[str] = field(default_factory=list)  # a sentence for each file that is not as it was

    def instance(self, run: Any) -> Instance:
        """That of a row of the table, from its file. Without one, only graphsack's own classes are generated again."""
        entry = self.index.instances.get(run.instance)
        if entry is not None and Path(entry.path).is_file():
            with warnings.catch_warnings(action="ignore"):  # the study has reported them
                return read(entry.path, **entry.read.model_dump())
        if text := read_about(self.table)["origins"].get("searches", {}).get(run.instance, {}).get("instance"):
            with tempfile.TemporaryDirectory() as scratch:
                (path := Path(scratch, "instance.json")).write_text(text, encoding="utf-8")
                return read(path)
        arguments = generator_arguments(run)
        if arguments is None or arguments["graph_class"] not in CLASSES:
            raise InputError("its file is missing")
        return generate(**arguments)


@contextmanager
def opened(source: Path) -> Iterator[Evidence]:
    """A zip file is unpacked into a temporary folder, which lasts as long as the block."""
    if not source.exists():
        raise InputError(f"{source}: no such file or folder")
    if source.is_file() and not _is_parquet(source):
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            unpack(source, Path(scratch))
            yield _of_archive(Path(scratch).resolve(), source)
        return
    folder, table = (source, source / "runs.parquet") if source.is_dir() else (source.parent, source)
    if (folder / CHECKSUMS).exists() and (folder / INDEX).exists():
        yield _of_archive(folder.resolve(), source)
    elif (folder / PLAN).exists() and table.name == "runs.parquet":
        yield _of_results(folder.resolve())
    else:
        yield Evidence(table)


def _is_parquet(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(4) == b"PAR1" or path.suffix == ".parquet"


def _of_archive(folder: Path, shown: Path) -> Evidence:
    digests = read_checksums(folder, shown)
    changed = [*changed_files(folder, digests), *unlisted_files(folder, digests)]
    try:
        index = Index.model_validate_json((folder / INDEX).read_bytes())
    except (OSError, ValidationError) as error:
        cause = error.errors()[0]["msg"] if isinstance(error, ValidationError) else error.strerror
        raise InputError(f"{shown}: {INDEX} is damaged: {cause}") from None
    index.plugins = [str(inside(folder, plugin, shown)) for plugin in index.plugins]
    for entry in index.instances.values():
        entry.path = str(inside(folder, entry.path, shown))
    for program in index.programs.values():
        program.folder = str(inside(folder, program.folder, shown))
        program.command[:1] = [_start(word, folder, shown) for word in program.command[:1]]
    return Evidence(folder / "runs.parquet", index, len(digests), changed)


def _start(name: str, folder: Path, shown: Path) -> str:
    """A packed program, or one that is looked up on this machine by its name."""
    return str(inside(folder, name, shown)) if "/" in name else name


def _of_results(folder: Path) -> Evidence:
    try:
        plan = json.loads((folder / PLAN).read_text(encoding="utf-8"))
        index = Index.model_validate(index_of(plan))
    except (ValueError, KeyError, TypeError):
        raise InputError(f"{folder / PLAN}: it is damaged; running the study again mends it") from None
    for entry in index.instances.values():
        entry.path = str(folder / entry.path)
    inputs = plan.get("inputs", {})
    return Evidence(folder / "runs.parquet", index, len(inputs), list(changed_files(folder, inputs)))
