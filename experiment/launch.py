"""Run the Snakefile on a planned folder."""

import os
import signal
import subprocess
import sys
from collections.abc import Callable
from contextlib import nullcontext, suppress
from pathlib import Path

from ..runtime.errors import GraphsackError, InputError
from .config import BUNDLED
from .folder import DONE
from .isolation import Reaper
from .plan import Record

_CANCEL_SECONDS = 10
# Snakemake's own output is the point of these.
_INFORMING = {
    "-n",
    "--dry-run",
    "--dryrun",
    "--dag",
    "--rulegraph",
    "--summary",
    "--lint",
    "-h",
    "--help",
    "--verbose",
}


def launch(
    folder: Path,
    jobs: dict[str, Record],
    cores: int,
    arguments: list[str],
    on_progress: Callable[[int], None],
) -> bool:
    """Return whether the results are there; they are not after a dry run."""
    log, failure = folder / "logs" / "snakemake.log", folder / "work" / "failure.txt"
    log.parent.mkdir(exist_ok=True)
    failure.unlink(missing_ok=True)
    command = [
        sys.executable,
        "-m",
        "snakemake",
        "--snakefile",
        str(BUNDLED.parent / "Snakefile"),
        "--cores",
        str(cores),
    ]
    command += [_resolved(argument, before) for before, argument in zip(["", *arguments], arguments, strict=False)]
    informing = bool(_INFORMING.intersection(arguments))
    with Reaper() as reaper, nullcontext() if informing else log.open("w") as output:
        process = subprocess.Popen(
            command,
            cwd=folder,
            env=os.environ | {"GRAPHSACK_PLANNED": "1"},
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=output,
            start_new_session=True,
        )
        reaper.guard(process.pid)
        try:
            while process.poll() is None:
                on_progress(_runs_done(folder, jobs))
                with suppress(subprocess.TimeoutExpired):
                    process.wait(0.5)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGINT)  # lets Snakemake cancel its cluster jobs
            with suppress(subprocess.TimeoutExpired):
                process.wait(_CANCEL_SECONDS)
            raise
    if process.returncode == 0:
        return not informing
    if failure.exists():
        code, _, cause = failure.read_text(encoding="utf-8").partition(" ")
        raise (InputError if code == "2" else GraphsackError)(cause)
    raise GraphsackError(f"the workflow failed; see {log}")


def _resolved(argument: str, before: str) -> str:
    """Snakemake starts in the output folder, so a profile is found here: a folder, or a bundled name."""
    if before == "--profile":
        for profile in (Path(argument), BUNDLED / argument):
            if profile.is_dir():
                return str(profile.resolve())
    return argument


def _runs_done(folder: Path, jobs: dict[str, Record]) -> int:
    done = 0
    for name in jobs:
        with suppress(OSError):
            done += (folder / DONE / f"{name}.progress").stat().st_size
    return done
