"""The schema of runs.parquet, and how to read it. docs/results.md describes the columns."""

import json
import os
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ..runtime.errors import InputError, brief

VERSION = 1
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
    }
)
_FAILED = ("error", "invalid", "out-of-memory")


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
    for name in SCHEMA.names:
        if name not in schema.names and name != "solution":
            raise InputError(f"{path}: not a graphsack results table: it has no column {name!r}")
    return {"title": "graphsack results", "config": "", "provenance": {}} | about


def read_runs(path: str | os.PathLike[str], solutions: bool = True) -> pd.DataFrame:
    """A results table, with five more columns that the figures and tables use.

    ``solved``: optimality or infeasibility was proven. ``failed``: the run crashed or was invalid.
    ``time``: the seconds, or the time limit for a run that hit it or that should have given a proof and
    gave none; missing where the solver does not apply. ``style``: the solver's colour and marker.
    ``reference_gap``: how far the instance's best verified value is below its reference, as a share of that.
    """
    read_about(path)
    try:
        runs = pd.read_parquet(
            path, columns=None if solutions else [name for name in SCHEMA.names if name != "solution"]
        )
    except (OSError, pa.ArrowException) as error:
        raise InputError(f"{path}: cannot read it as Parquet: {brief(error)}") from None
    runs["solved"], runs["failed"] = runs.status.isin(("optimal", "infeasible")), runs.status.isin(_FAILED)
    at_limit = runs.timed_out | runs.failed | (runs.exact & ~runs.solved)
    runs["time"] = runs.seconds.mask(at_limit, runs.time_limit).mask(runs.status == "not-applicable")
    best = runs.ratio.where(runs.verified.ne(False)).groupby(runs.instance).transform("max")
    runs["reference_gap"] = (1 - best).mask(runs.reference_proven.eq(True), 0.0)
    # The solvers that appear most get the most distinct colours.
    counts = runs.groupby("solver").instance.nunique().sort_values(ascending=False, kind="stable")
    runs["style"] = runs.solver.map({solver: place for place, solver in enumerate(counts.index)})
    return runs


def applicable(runs: pd.DataFrame) -> pd.DataFrame:
    return runs[runs.status != "not-applicable"]
