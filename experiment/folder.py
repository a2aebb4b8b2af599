"""The output folder of a run: its lock, its plan and its batches.

A batch is named by a hash of its runs, so Snakemake sees exactly the changed batches as new. Finished runs
live in journals, which outlast any change of batches.
"""

from __future__ import annotations

import fcntl
import json
import math
import os
from pathlib import Path
from typing import IO

from ..runtime.atomic import write_text
from ..runtime.errors import InputError
from .plan import Record, digest, make_plan

PLAN, JOBS, BATCHES, ROWS, DONE = (Path("work", name) for name in ("plan.json", "jobs.json", "batches", "rows", "done"))
_MAX_BATCHES = 1000
_STARTUP_MINUTES = 5
_WORKER_MB = 1024
_held: list[IO[str]] = []


def default_folder(name: str) -> Path:
    return Path("results", Path(name).stem)


def claim(folder: Path) -> None:
    """Lock the folder until this process ends. The kernel drops the lock, so none is ever left behind."""
    if (folder / "runs.parquet").exists() and not (folder / "work").is_dir():
        raise InputError(f"{folder}: it holds results that cannot be resumed; choose another folder with --out")
    try:
        (folder / "work").mkdir(parents=True, exist_ok=True)
        _held.append((folder / "work" / "lock").open("w"))
        fcntl.flock(_held[-1], fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError(f"{folder}: another run is using this folder") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot write: {error.strerror}") from None


def lay_out(plan: Record, folder: Path) -> dict[str, Record]:
    """Write the plan and its batches. Return each batch's number of runs and its needs as a job."""
    runs = sum(len(instance["solvers"]) for instance in plan["instances"])
    count = min(max(math.ceil(runs / plan["batch_size"]), 2), _MAX_BATCHES, len(plan["instances"]))
    jobs = {}
    for start in range(count):
        instances = plan["instances"][start::count]  # dealt like cards, so that all get small and large ones
        solvers = [plan["solvers"][key] for instance in instances for key in instance["solvers"]]
        batch = {
            "plugins": plan["plugins"],
            "instances": instances,
            "solvers": {s["key"]: s for s in solvers},
        }
        name = digest(batch)
        _update(folder / BATCHES / f"{name}.json", batch)
        if not all((folder / ROWS / f"{instance['key']}.jsonl").exists() for instance in instances):
            (folder / DONE / f"{name}.solved").unlink(missing_ok=True)
        jobs[name] = {
            "runs": len(solvers),
            "threads": max(solver["threads"] for solver in solvers),
            "mem_mb": _WORKER_MB + math.ceil(max(solver["memory_limit"] for solver in solvers)),
            "minutes": _STARTUP_MINUTES + math.ceil(sum(kill_time(s["time_limit"]) for s in solvers) / 60),
        }
    _update(folder / PLAN, plan)
    _update(folder / JOBS, jobs)
    return jobs


def kill_time(time_limit: float) -> float:
    """A solver gets a little past its limit to hand in its incumbent."""
    return time_limit * 1.1 + 1


def _update(path: Path, record: Record) -> None:
    """Leave an unchanged file alone, since Snakemake goes by modification times."""
    text = json.dumps(record, default=str)
    if not path.exists() or path.read_text(encoding="utf-8") != text:
        write_text(path, text)


def open_for_snakemake(config: dict, config_files: list, leading: bool) -> tuple[Path, dict[str, Record]]:
    """The folder and the jobs. Plain ``snakemake`` plans here; ``graphsack run`` and cluster jobs only read."""
    if os.environ.pop("GRAPHSACK_PLANNED", None) or not leading:
        return Path.cwd(), json.loads(JOBS.read_text(encoding="utf-8"))
    name = str(config_files[0] if config_files else config.get("experiment", "default"))
    folder = Path(str(config.get("out", default_folder(name)))).resolve()
    try:
        plan = make_plan(name, config.get("files"), config.get("best_known"))
        claim(folder)
        return folder, lay_out(plan, folder)
    except InputError as error:
        raise SystemExit(f"graphsack: {error}") from None
