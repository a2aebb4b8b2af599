"""The schema of runs.parquet, and how to read it. docs/results.md describes the columns."""

import json
import os
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ..runtime.errors import InputError, brief
from .looks import with_looks
from .names import families, seed_in, settings

VERSION = 2
METADATA_KEY = b"graphsack"
_TEXT, _WHOLE, _REAL, _FLAG = pa.string(), pa.int64(), pa.float64(), pa.bool_()
SCHEMA = pa.schema(
    {
        **dict.fromkeys(("instance", "instance_hash", "problem", "graph_class", "parameters"), _TEXT),
        **{
            "n": _WHOLE,
            "m": _WHOLE,
            "item_family": _TEXT,
            "max_weight": _WHOLE,
            "capacity_share": _REAL,
            "seed": _WHOLE,
        },
        **dict.fromkeys(("solver", "variant", "algorithm", "method", "options"), _TEXT),
        **{"epsilon": _REAL, "k": _WHOLE, "d": _WHOLE, "threads": _WHOLE, "exact": _FLAG, "baseline": _FLAG},
        **{"status": _TEXT, "value": _REAL, "weight": _REAL, "bound": _REAL, "verified": _FLAG},
        **{
            "reference": _REAL,
            "reference_proven": _FLAG,
            "ratio": _REAL,
            "guarantee": _REAL,
            "best_known": _REAL,
        },
        **{"seconds": _REAL, "time_limit": _REAL, "timed_out": _FLAG, "peak_memory_mb": _REAL},
        **{"solution": pa.list_(_TEXT), "stats": _TEXT, "message": _TEXT, "fault": _TEXT},
        **{"solver_seed": _WHOLE, "trace": pa.list_(pa.struct({"seconds": _REAL, "value": _REAL}))},
    }
)
FAILED = ("error", "invalid", "out-of-memory")
_SINCE_2 = ("solver_seed", "trace")


def read_about(path: str | os.PathLike[str]) -> dict[str, Any]:
    """The title, config and provenance stored with a table."""
    try:
        schema = pq.read_schema(path)
    except (OSError, pa.ArrowException) as error:
        cause = "no such file" if isinstance(error, FileNotFoundError) else brief(error)
        raise InputError(f"{path}: cannot read it as Parquet: {cause}") from None
    about = json.loads((schema.metadata or {}).get(METADATA_KEY, "{}"))
    if about.get("format_version", VERSION) > VERSION:
        raise InputError(f"{path}: format version {about['format_version']} needs a newer graphsack")
    optional = ("solution", *(_SINCE_2 if about.get("format_version", 1) == 1 else ()))
    for name in SCHEMA.names:
        if name not in schema.names and name not in optional:
            raise InputError(f"{path}: not a graphsack results table: it has no column {name!r}")
    empty = {"config": "", "provenance": {}, "figures": {}, "notes": [], "origins": {}}
    return {"title": "graphsack results"} | empty | about


def read_runs(path: str | os.PathLike[str], solutions: bool = True) -> pd.DataFrame:
    """A results table of any format version, in the present one, with more columns for the figures and tables.

    ``solved``: optimality or infeasibility was proven. ``failed``: the run crashed, was invalid or ran out of memory.
    ``at_limit``: the run hit its time limit, failed, or should have given a proof and gave none. ``time``: the
    seconds, or the time limit for such a run; missing where the solver does not apply.
    ``role``: exact, scheme, heuristic, auto or baseline. ``style``, ``shade`` and ``beside_exact``: the run's look.
    ``reference_gap``: how far the instance's best verified value is below its reference, as a share of that.
    ``setting``: the solver with all its settings but the seed. ``family``: the class with the parameters that vary.
    ``target``: the instance's best value, found or known. ``quality``: the value over that, and 0 without one.
    """
    read_about(path)
    try:
        names = [name for name in pq.read_schema(path).names if solutions or name != "solution"]
        runs = pd.read_parquet(path, columns=names)
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path}: cannot read it as Parquet: {brief(error)}") from None
    if "trace" not in runs:
        runs = _from_version_1(runs)
    runs["solved"], runs["failed"] = runs.status.isin(("optimal", "infeasible")), runs.status.isin(FAILED)
    runs["at_limit"] = runs.timed_out | runs.failed | (runs.exact & ~runs.solved)
    runs["time"] = runs.seconds.mask(runs.at_limit, runs.time_limit).mask(runs.status == "not-applicable")
    best = runs.ratio.where(runs.verified.ne(False)).groupby(runs.instance).transform("max")
    runs["reference_gap"] = (1 - best).mask(runs.reference_proven.eq(True), 0.0)
    runs["setting"], runs["family"] = settings(runs), families(runs)
    runs["target"] = _target(runs)
    runs["quality"] = share_of(runs, runs.target)
    return with_looks(runs)


def _from_version_1(runs: pd.DataFrame) -> pd.DataFrame:
    """It had the seed only in ``variant``, no trace, and no ratio for a run that failed or gave up."""
    seeds = [seed_in(variant, solver) for variant, solver in zip(runs.variant, runs.solver, strict=True)]
    empty = runs.status.isin(FAILED) | (runs.ratio.isna() & runs.reference.notna() & (runs.status == "unknown"))
    return runs.assign(ratio=runs.ratio.mask(empty, 0.0), solver_seed=np.array(seeds, np.int64), trace=None)


def _target(runs: pd.DataFrame) -> pd.Series:
    """A value without items is the target only if there is no other."""
    verified = np.fmax(runs.value.where(runs.verified.ne(False)), runs.best_known)
    return verified.groupby(runs.instance).transform("max").fillna(runs.value.groupby(runs.instance).transform("max"))


def share_of(runs: pd.DataFrame, whole: pd.Series) -> pd.Series:
    """Each value over another. Missing where that is, or where the solver does not apply."""
    shares = (runs.value / whole.where(whole > 0)).fillna(runs.value.notna().astype(float))
    return shares.where(whole.notna() & (runs.status != "not-applicable"))


def applicable(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.status != "not-applicable"]
