"""From a config to the list of instances and runs, each with a key that depends on nothing else."""

from __future__ import annotations

import hashlib
import json
import math
import re
import shutil
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

from .. import __version__
from ..generators.generate import OWN_CLASSES
from ..problems.kinds import DEFAULT_PROBLEM
from ..runtime.errors import InputError
from ..solvers import registry
from .config import Config, Group, SolverEntry, combinations, load, locate
from .public_files import best_known_values, instance_files

Record = dict[str, Any]
MAX_RUNS = 5 * 10**6


def digest(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:16]


def run_key(instance: Record, solver: Record) -> str:
    return instance["key"] + solver["key"]


def make_plan(name: str, files: str | None = None, best_known: str | None = None) -> Record:
    """``files`` and ``best_known`` replace those of the config's groups of files.

    The plan's ``instances`` each list the keys of their ``solvers``.
    """
    path, base = locate(name)
    config, file = load(path, base)
    if (files or best_known) and not any(group.files for group in config.instances):
        raise InputError(f"{path}: --files and --best-known need a config with a group of files")
    instances: dict[str, Record] = {}
    solvers: dict[str, Record] = {}
    for place, group in enumerate(config.instances):
        if group.files:
            group.files = [str(Path(files).resolve())] if files else group.files
            group.best_known = str(Path(best_known).resolve()) if best_known else group.best_known
        try:
            own = [solver for entry in config.solvers + group.solvers for solver in _solvers(config, entry, base)]
            for solver in own:
                solvers.setdefault(solver["key"], solver)
            for instance in _files(group, base) if group.files else _generated(group, len(own)):
                keys = instances.setdefault(instance["key"], instance | {"solvers": []})["solvers"]
                keys[:] = dict.fromkeys(keys + [solver["key"] for solver in own])
        except InputError as error:
            raise file.error(("instances", place), str(error)) from None
    _tell_apart(list(solvers.values()), "variant")
    _tell_apart(list(instances.values()), "name")
    return {
        "title": config.title,
        "config": file.source.text,
        "plugins": [str(base / plugin) for plugin in config.plugins],
        "batch_size": config.batch_size,
        "solvers": solvers,
        "instances": list(instances.values()),
    }


def _tell_apart(records: list[Record], field: str) -> None:
    """Number the later ones of records that would go by one name."""
    seen: dict[str, int] = {}
    for record in records:
        seen[record[field]] = count = seen.get(record[field], 0) + 1
        if count > 1:
            record[field] += f" #{count}"


def _file_digest(path: Path | None) -> str | None:
    if path is None:
        return None
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _solvers(config: Config, entry: SolverEntry, base: Path) -> Iterator[Record]:
    program, exact, baseline = None, False, True
    if entry.solver in config.programs:
        program = config.programs[entry.solver].model_dump()
        start = program["command"][0]
        found = shutil.which(base / start if "/" in start else start)
        if found is None:
            raise InputError(f"the program {start!r} is missing or not executable")
        program |= {"command": [found, *program["command"][1:]], "folder": str(base)}
        code, exact = _file_digest(Path(found)), program["optimal"] is not None
    else:
        solver = registry.variants(entry.solver)[0]
        code, exact, baseline = _file_digest(solver.origin), solver.exact, solver.baseline
    for epsilon, threads, seed, options in product(
        entry.epsilon, entry.threads, entry.seeds, combinations(entry.options)
    ):
        run = {
            "algorithm": entry.solver,
            "epsilon": epsilon,
            "threads": threads,
            "seed": seed,
            "options": options,
            "time_limit": float(entry.time_limit or config.time_limit),
            "memory_limit": float(config.memory_limit),
            "program": program,
        }
        words = [value for value in options.values() if isinstance(value, str)]
        label = entry.label or entry.solver + (f" ({', '.join(words)})" if words else "")
        numbers = {"epsilon": epsilon, "threads": threads if threads > 1 else None, "seed": seed or None} | options
        settings = [f"{key}={value}" for key, value in numbers.items() if value is not None and value not in words]
        yield run | {
            "key": digest(run, code, __version__),
            "label": label,
            "variant": " ".join([label, *settings]),
            "exact": exact and epsilon is None,
            "baseline": baseline,
        }


def _generated(group: Group, runs_each: int) -> Iterator[Record]:
    assert group.graph_class is not None
    code = _file_digest(OWN_CLASSES[group.graph_class][1]) if group.graph_class in OWN_CLASSES else None
    axes: dict[str, list] = {
        "problem": group.problems or [DEFAULT_PROBLEM],
        "n": group.sizes,
        "items": group.items,
        "max_weight": group.max_weight,
        "capacity_share": group.capacity_share,
        "seed": group.seeds,
    }
    choices = list(combinations(group.parameters))
    if math.prod(map(len, axes.values())) * len(choices) * runs_each > MAX_RUNS:
        raise InputError(f"more than {MAX_RUNS:,} runs, which is the limit for a group")
    for parameters, axis in product(choices, combinations(axes)):
        arguments = {"graph_class": group.graph_class, **axis}
        key = digest(arguments, parameters, code, __version__)
        words = [
            axis["problem"],
            group.graph_class,
            *(f"{name}={value}" for name, value in parameters.items()),
        ]
        words += [f"n={axis['n']}", axis["items"], f"seed={axis['seed']}"]
        words += [
            f"{name}={axis[name]}"
            for name in ("max_weight", "capacity_share")
            if [axis[name]] != Group.model_fields[name].default
        ]
        name = " ".join(words)
        yield {
            "key": key,
            "name": name,
            "family": group.label or group.graph_class,
            "generate": arguments,
            "parameters": parameters,
            "path": f"instances/{re.sub(r'[^A-Za-z0-9.-]+', '_', name)[:120]}_{key}.json",
        }


def _files(group: Group, base: Path) -> Iterator[Record]:
    table = base / group.best_known if group.best_known else None
    known = best_known_values(table) if table else {}
    for path, name in instance_files(group.files, base, table):
        # The table's paths may start from any folder above the file; the longest match counts.
        tails = ("/".join(path.parts[start:]) for start in range(len(path.parts)))
        best = next((known[tail] for tail in tails if tail in known), None)
        problems: list = group.problems or [None]
        for problem in problems:
            reading = {"problem": problem, "capacity": group.capacity}
            yield {
                "key": digest(name, _file_digest(path), reading),
                "name": f"{problem} {name}" if len(group.problems) > 1 else name,
                "family": group.label or path.parent.name,
                "read": reading,
                "path": str(path),
                "best_known": best,
            }
