"""Names under which nothing different is pooled."""

import json
import re
from typing import Any

import pandas as pd

_SEED = re.compile(r" seed=(\d+)(?= |$)")


def seed_in(variant: str, solver: str) -> int:
    found = _SEED.search(variant.removeprefix(solver))
    return int(found[1]) if found else 0


def settings(runs: pd.DataFrame) -> pd.Series:
    """The variant without its seed. Where two would then be alike, they get what they differ in."""
    columns = ["variant", "solver", "algorithm", "options", "time_limit"]
    found: dict[str, dict[str, dict[str, Any]]] = {}
    for variant, solver, algorithm, options, limit in runs[columns].drop_duplicates().itertuples(index=False):
        rest = re.sub(r" #\d+$", "", _SEED.sub("", variant.removeprefix(solver), count=1))
        name = solver + rest if variant.startswith(solver) else variant
        facts = {"solver": str(algorithm)} | _parsed(options) | {"time_limit": f"{limit:g}"}
        found.setdefault(name, {})[variant] = facts
    return runs.variant.map({key: told for name, own in found.items() for key, told in _told_apart(name, own).items()})


def families(runs: pd.DataFrame) -> pd.Series:
    """The graph class, with each of its parameters that has several values under the instance's problem."""
    keys = list(zip(runs.problem, runs.graph_class, runs.parameters.fillna("{}"), strict=True))
    found: dict[tuple[str, str], dict[Any, dict[str, Any]]] = {}
    for problem, name, parameters in dict.fromkeys(keys):
        found.setdefault((problem, name), {})[problem, name, parameters] = _parsed(parameters)
    names = {key: told for (_, name), own in found.items() for key, told in _told_apart(name, own).items()}
    return pd.Series([names[key] for key in keys], runs.index, dtype=runs.graph_class.dtype)


def _parsed(text: object) -> dict[str, Any]:
    return json.loads(text) if isinstance(text, str) else {}


def _told_apart(name: str, facts: dict[Any, dict[str, Any]]) -> dict[Any, str]:
    first = next(iter(facts.values()))
    differing = {key for own in facts.values() for key in own | first if own.get(key) != first.get(key)}
    return {
        member: " ".join([name, *(f"{key}={value}" for key, value in own.items() if key in differing)])
        for member, own in facts.items()
    }
