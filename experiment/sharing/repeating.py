"""Repeat the runs of a results table. This does run the study's plugins and programs."""

import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ...runtime.budget import DEFAULT_MEMORY_MB
from ...runtime.errors import InputError
from ...runtime.plugins import load_file
from ...solvers import registry
from ..planning.keys import Record
from ..running.batch import run_isolated
from ..running.isolation import Reaper
from .checking import number
from .evidence import Evidence

_NEARLY_ALL = 0.8  # of a time limit


class Repeat(NamedTuple):
    same_value: bool
    hit_limit: bool  # then or now
    description: str


def sample_of(runs: pd.DataFrame, count: int | None, seed: int) -> pd.DataFrame:
    """In the order of the table."""
    if count is None or count >= len(runs):
        return runs
    return runs.iloc[np.sort(np.random.default_rng(seed).choice(len(runs), count, replace=False))]


def repeats(evidence: Evidence, runs: pd.DataFrame, memory_limit: float | None) -> Iterator[Repeat]:
    """On the same terms as in a study."""
    for plugin in evidence.index.plugins:
        load_file(Path(plugin))
    solvers = {
        run.variant: _solver(evidence, run, memory_limit) for run in runs.drop_duplicates("variant").itertuples()
    }
    with Reaper() as reaper:
        for _, own in runs.groupby("instance", sort=False):
            instance = evidence.instance(next(own.itertuples()))
            for run in own.itertuples():
                yield _compared(run, run_isolated(instance, solvers[run.variant], reaper))


def _solver(evidence: Evidence, run: Any, memory_limit: float | None) -> Record:
    program = None
    if (entry := evidence.index.programs.get(run.variant)) is not None:
        start, *arguments = entry.command
        if (found := shutil.which(start)) is None:
            raise InputError(f"{run.variant} cannot be repeated: the program {Path(start).name} is not installed")
        program = entry.model_dump() | {"command": [found, *arguments]}
    else:
        registry.variants(run.algorithm)  # refuses an unknown name
    return {
        "algorithm": run.algorithm,
        "epsilon": None if pd.isna(run.epsilon) else run.epsilon,
        "threads": int(run.threads),
        "seed": int(run.solver_seed),
        "options": json.loads(run.options),
        "time_limit": run.time_limit,
        "memory_limit": memory_limit or float(DEFAULT_MEMORY_MB),
        "program": program,
    }


def _compared(run: Any, again: Record) -> Repeat:
    value = again.get("value")
    same_value = pd.isna(run.value) and run.status == again["status"] if value is None else float(value) == run.value
    then = _hit_limit(run.status, json.loads(run.stats), run.seconds, run.time_limit)
    now = _hit_limit(again["status"], again.get("stats") or {}, again.get("seconds"), run.time_limit)
    outcome = ": ".join(filter(None, [again["status"], again.get("message")]))
    description = (
        f"{run.variant} on {run.instance}: {number(run.value)} ({run.status}) is now {number(value)} ({outcome})"
    )
    return Repeat(same_value, then or now, description)


def _hit_limit(status: str, stats: Record, seconds: float | None, time_limit: float) -> bool:
    """A heuristic that stops by the clock says nothing of a limit, so using nearly all the time counts too."""
    used_its_time = status != "optimal" and (seconds or 0) >= _NEARLY_ALL * time_limit
    return status in ("timeout", "out-of-memory") or stats.get("limit") in ("time", "memory") or used_its_time
