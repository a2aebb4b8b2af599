"""The arguments that say how to read an instance, for every subcommand that takes one."""

import inspect
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

if TYPE_CHECKING:
    from ..problems.instance import Instance


def _option(help: str, metavar: str) -> Any:
    return typer.Option(help=help, metavar=metavar, show_default=False)


def read_instance(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="An instance; its format is told by content.")],
    problem: Annotated[str | None, _option("conflict, forcing, connected, path or shortest-path.", "NAME")] = None,
    capacity: Annotated[str | None, _option("Supplies or replaces the file's capacity.", "NUMBER")] = None,
    source: Annotated[str | None, _option("Where a path starts.", "ID")] = None,
    target: Annotated[str | None, _option("Where a path ends.", "ID")] = None,
    required: Annotated[list[str] | None, _option("A vertex that a connected set must hold; repeatable.", "ID")] = None,
    format: Annotated[str | None, _option("The file's format, if its content leaves doubt.", "NAME")] = None,
    encoding: Annotated[str | None, _option("The code page of text that is not Unicode.", "NAME")] = None,
) -> "Instance":
    from ..problems.formats.files import read

    return read(
        file,
        problem=problem,
        capacity=capacity,
        source=source,
        target=target,
        required=required or None,
        format=format,
        encoding=encoding,
    )


def takes_instance(command: Callable[..., None]) -> Callable[..., None]:
    """Replace a command's first parameter, an instance, by the arguments of ``read_instance``."""
    file, *shared = inspect.signature(read_instance).parameters.values()
    own = list(inspect.signature(command).parameters.values())[1:]

    @wraps(command)
    def wrapper(**arguments: Any) -> None:
        reading = {parameter.name: arguments.pop(parameter.name) for parameter in (file, *shared)}
        command(read_instance(**reading), **arguments)

    wrapper.__signature__ = inspect.Signature([file, *own, *shared])  # type: ignore[attr-defined]
    wrapper.__annotations__ = {parameter.name: parameter.annotation for parameter in (file, *own, *shared)}
    return wrapper
