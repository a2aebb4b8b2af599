"""The shell commands that repeat one run, from the folder of its config.

They come from the table's columns, and from ``origins`` in its metadata, which has what no column does: the plugins,
the memory limit, how each file was read, and each program's command.
"""

import json
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, NamedTuple

import pandas as pd

PROGRAM_INPUT = "instance.txt"
_GENERATED = "instance.json"
# The class and the vertices that were asked for. The columns may hold a label, and the number of items.
_GENERATED_NAME = re.compile(r"(.+?)(?: \S+=.*)? n=(\d+) \S+ seed=")


class Halves(NamedTuple):
    """Two pieces of a command line. A run's is instance.first, solver.first, instance.second and solver.second."""

    first: str
    second: str


def command(run: Any, origins: dict[str, Any]) -> str:
    """For a row of the results table."""
    pairs = zip(instance_halves(run, origins), solver_halves(run, origins), strict=True)
    return "".join(piece for pair in pairs for piece in pair)


def generator_arguments(run: Any) -> dict[str, Any] | None:
    """Those of ``generate`` for a row's instance, or None if that came from a file."""
    if pd.isna(run.item_family):
        return None
    named = _GENERATED_NAME.match(run.instance.removeprefix(f"{run.problem} "))
    graph_class, n = named.groups() if named else (run.graph_class, run.n)
    arguments = {"graph_class": graph_class, "n": int(n), "problem": run.problem, "items": run.item_family}
    arguments |= {"seed": _whole(run.seed), "max_weight": _whole(run.max_weight), "capacity_share": run.capacity_share}
    return arguments | _parsed(run.parameters)


def instance_halves(run: Any, origins: dict[str, Any]) -> Halves:
    """What makes the instance, if anything, and the arguments that read it."""
    if search := origins.get("searches", {}).get(run.instance):
        return Halves(f"{shlex.join(_search_words(search['arguments'], origins))}; ", _GENERATED)
    if (arguments := generator_arguments(run)) is None:
        known = origins.get("files", {}).get(run.instance, {"path": run.instance, "read": {"problem": run.problem}})
        path = f"./{known['path']}" if known["path"].startswith("-") else known["path"]
        return Halves("", shlex.join([path, *_reading_flags(known["read"])]))
    words = ["graphsack", "generate", arguments["graph_class"], str(arguments["n"])]
    words += _flags({name: arguments[name] for name in ("problem", "items", "seed", "max_weight", "capacity_share")})
    words += [*_pairs("--parameter", run.parameters), *_plugins(origins), "-o", _GENERATED]
    return Halves(f"{shlex.join(words)} && ", _GENERATED)


def _reading_flags(reading: dict[str, Any]) -> Iterator[str]:
    for key, value in reading.items():
        if key in ("at_most", "at_least", "requires"):
            for first, second in value.items() if isinstance(value, dict) else value:
                yield from _flags({key: f"{first}={second}"})
        elif key == "constraints":
            yield from (word for row in value for word in ("--constraint", json.dumps(row)))
        else:
            yield from _flags({key: value})


def _search_words(arguments: dict[str, Any], origins: dict[str, Any]) -> list[str]:
    words = ["graphsack", "worst-case", arguments["solver"], arguments["graph_class"], str(arguments["n"])]
    words += _flags({name: arguments[name] for name in ("problem", "epsilon", "items", "seed", "steps")})
    words += _pairs("--option", json.dumps(arguments["options"]))
    words += _pairs("--parameter", json.dumps(arguments["parameters"]))
    return [*words, *_plugins(origins), "-o", _GENERATED]


def solver_halves(run: Any, origins: dict[str, Any]) -> Halves:
    """What stands before the instance's arguments, and what after."""
    if program := origins.get("programs", {}).get(run.variant):
        converting = shlex.join([PROGRAM_INPUT, "--to", program["format"], "--force"])
        return Halves("graphsack convert ", f" {converting} && {shlex.join(program['command'])}")
    flags = {"solver": run.algorithm, "epsilon": run.epsilon, "seed": _whole(run.solver_seed) or None}
    flags |= {"threads": _whole(run.threads) if run.threads != 1 else None, "time_limit": run.time_limit}
    flags |= {"memory_limit": origins.get("memory_limit")}
    words = [*_flags(flags), *_pairs("--option", run.options), *_plugins(origins)]
    return Halves("graphsack solve ", f" {shlex.join(words)}")


def _whole(number: Any) -> int | None:
    """A column of whole numbers with gaps is read as floats."""
    return None if pd.isna(number) else int(number)


def _flags(values: dict[str, Any]) -> Iterator[str]:
    for name, value in values.items():
        if not pd.isna(value):
            yield from (f"--{name.replace('_', '-')}", str(value).removesuffix(".0" * isinstance(value, float)))


def _plugins(origins: dict[str, Any]) -> list[str]:
    return [word for path in origins.get("plugins", ()) for word in ("--plugin", path)]


def _pairs(flag: str, settings: object) -> Iterator[str]:
    for name, value in _parsed(settings).items():
        yield from (flag, f"{name}={_as_typed(value)}")


def _parsed(settings: object) -> dict[str, Any]:
    return json.loads(settings) if isinstance(settings, str) else {}


def _as_typed(value: object) -> str:
    """The command line reads a value as JSON if it can, so only such text needs quotes."""
    if not isinstance(value, str):
        return json.dumps(value)
    with suppress(ValueError):
        json.loads(value)
        return json.dumps(value)
    return value
