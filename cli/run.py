from pathlib import Path
from typing import Annotated

import typer

from ..runtime.processes import require_fork, usable_cores
from .progress import progress


def run(
    arguments: Annotated[
        list[str] | None,
        typer.Argument(metavar="[CONFIG] [-- SNAKEMAKE ARGS]", help="A YAML file, or a bundled name such as smoke."),
    ] = None,
    out: Annotated[Path | None, typer.Option(metavar="DIR", help="results/CONFIG if not given.")] = None,
    cores: Annotated[int | None, typer.Option(min=1, metavar="N", help="All if not given.")] = None,
    files: Annotated[str | None, typer.Option(metavar="DIR", help="The instance files, for a config of files.")] = None,
    best_known: Annotated[str | None, typer.Option(metavar="CSV", help="Their best known values.")] = None,
) -> None:
    """Run an experiment, or carry on with one: instances, runs, figures, tables and a report."""
    require_fork("graphsack run")
    from ..experiment.folder import claim, default_folder, lay_out
    from ..experiment.launch import launch
    from ..experiment.plan import make_plan

    passed_on = list(arguments or ())
    name = passed_on.pop(0) if passed_on and not passed_on[0].startswith("-") else "default"
    plan, folder = make_plan(name, files, best_known), out or default_folder(name)
    claim(folder)
    jobs = lay_out(plan, folder)
    total = sum(job["runs"] for job in jobs.values())
    print(
        f"{total:,} runs on {len(plan['instances']):,} instances. A first run also compiles the solvers.",
        flush=True,
    )
    try:
        with progress("runs", total) as update:
            finished = launch(folder, jobs, cores or usable_cores(), passed_on, update)
    except KeyboardInterrupt:
        print("Stopped. The same command carries on from here.")
        raise typer.Exit(130) from None
    if finished:
        print(f"The results are in {folder}:")
        for entry in ("report.html", "runs.parquet", "figures", "tables"):
            print(f"  {folder / entry}")
