"""Write the figures, the tables and the one-page report of a results table."""

import base64
from pathlib import Path

import jinja2
import pandas as pd

from ..runtime.atomic import write_text
from . import markup, tables
from .figures.gallery import draw_all
from .runs import read_about, read_runs

_FAILURES_SHOWN = 200
_WRITERS = {"csv": markup.to_csv, "md": markup.to_markdown, "tex": markup.to_latex}


def write_report(parquet: Path, folder: Path, processes: int = 1) -> None:
    about, runs = read_about(parquet), read_runs(parquet, solutions=False)
    for kind, suffixes in (("figures", ("pdf", "png")), ("tables", tuple(_WRITERS))):
        _remove_earlier(folder / kind, suffixes)
    figures = draw_all(runs, folder / "figures", processes)
    summaries = list(tables.all_tables(runs))
    for name, _, table in summaries:
        for suffix, writer in _WRITERS.items():
            write_text(folder / "tables" / f"{name}.{suffix}", writer(table))
    for kind, entries in (("figures", figures), ("tables", summaries)):
        write_text(folder / kind / "captions.md", "".join(f"- `{entry[0]}`: {entry[1]}\n" for entry in entries))
        write_text(folder / kind / ".written", " ".join(entry[0] for entry in entries))
    troubled = runs[runs.fault.notna() | runs.failed | (runs.status == "timeout")].sort_values("fault")
    failures = troubled.assign(cause=troubled.fault.fillna(troubled.message))[
        ["instance", "variant", "status", "cause"]
    ]
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    environment.globals |= {"cells": markup.cells, "numeric": markup.numeric}
    page = environment.get_template("report.html.jinja").render(
        about=about,
        findings=findings(runs, {name: table for name, _, table in summaries}),
        figures=[
            (*entry, base64.b64encode((folder / "figures" / f"{entry[0]}.png").read_bytes()).decode())
            for entry in figures
        ],
        tables=summaries,
        failures=failures.head(_FAILURES_SHOWN),
        failure_count=len(failures),
    )
    write_text(folder / "report.html", page)


def _remove_earlier(folder: Path, suffixes: tuple[str, ...]) -> None:
    """Remove what the last report listed as its own, and nothing else."""
    listing = folder / ".written"
    for name in listing.read_text(encoding="utf-8").split() if listing.exists() else ():
        for suffix in suffixes:
            (folder / f"{Path(name).name}.{suffix}").unlink(missing_ok=True)


def findings(runs: pd.DataFrame, summaries: dict[str, pd.DataFrame]) -> list[str]:
    instances = runs.groupby("instance").solved.any()
    found = [
        f"{len(runs):,} runs on {len(instances):,} instances, of which {instances.sum():,} are solved to a proof.",
        f"{runs.timed_out.sum():,} runs hit a time limit, {runs.failed.sum():,} failed, and "
        f"{runs.fault.notna().sum():,} contradict another run or a guarantee.",
    ]
    for row in summaries.get("paired", pd.DataFrame()).to_dict("records"):
        if (
            row["rival"] == tables.BEST_BASELINE
            and row["pairs"] >= runs[runs.problem == row["problem"]].instance.nunique() / 4
        ):
            found.append(
                f"{row['problem']}: {row['solver']} runs at {row['speed-up']:.1f} times the speed of the fastest "
                f"baseline (95% interval {row['low']:.1f} to {row['high']:.1f}), "
                f"and is slower on {row['losses']} of {row['pairs']}."
            )
    rated = runs[~runs.exact & runs.reference_proven & runs.ratio.notna()]
    for epsilon, group in rated.groupby("epsilon"):
        found.append(f"epsilon {epsilon:g}: the worst ratio in {len(group):,} runs is {group.ratio.min():.5f}.")
    for solver, group in rated[rated.epsilon.isna()].groupby("solver"):
        found.append(
            f"{solver}: mean ratio {group.ratio.mean():.4f}, worst {group.ratio.min():.4f}, in {len(group):,} runs."
        )
    return found
