"""Load users' Python files and entry points, which register their own solvers and graph classes."""

import inspect
import runpy
import traceback
from collections.abc import Callable
from functools import cache
from pathlib import Path

from .errors import InputError

ENTRY_POINT_GROUP = "graphsack.plugins"


def load_file(path: Path) -> None:
    if not path.is_file():
        raise InputError(f"{path}: no such plugin file")
    try:
        runpy.run_path(str(path), run_name="graphsack_plugin")
    except (Exception, SystemExit) as error:
        raise InputError(describe_failure(error, path)) from None


@cache
def load_entry_points() -> None:
    from importlib.metadata import entry_points

    for entry in entry_points(group=ENTRY_POINT_GROUP):
        try:
            entry.load()
        except Exception as error:
            raise InputError(f"the plugin {entry.name} cannot load: {describe_failure(error)}") from None


def file_of(function: Callable) -> Path | None:
    name = inspect.getfile(inspect.unwrap(function)) if inspect.isfunction(function) else ""
    return Path(name).resolve() if Path(name).is_file() else None


def describe_failure(error: BaseException, path: Path | None = None) -> str:
    """One line for an exception, with the last line of ``path`` that it passed."""
    lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
    if isinstance(error, SyntaxError):
        lines.append(error.lineno)
    place = "" if path is None else f"{path.name}, line {lines[-1]}: " if lines else f"{path.name}: "
    return f"{place}{type(error).__name__}: {' '.join(str(error).split())}"
