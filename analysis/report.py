"""Write the figures, the tables and the one-page report of a results table."""

import base64
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import jinja2
import pandas as pd

from ..runtime.atomic import write_text
from . import findings, markup, quality_tables, tables, theorems
from .figures.gallery import Drawn, draw_all
from .presentation import Presentation
from .runs import read_about, read_runs

_FAILURES_SHOWN, _ROWS_SHOWN = 200, 500
_SUMMARIES = (
    tables.records, tables.best_known, tables.solved, tables.paired, tables.speedup_by_class, tables.speedup_by_items,
    tables.ratios, quality_tables.pairwise, quality_tables.ranks, quality_tables.anytime, theorems.guarantees,
    theorems.growth,
)  # fmt: skip
_WRITERS = {"csv": markup.to_csv, "md": markup.to_markdown, "tex": markup.to_latex}


class Table(NamedTuple):
    name: str
    caption: str
    content: pd.DataFrame
    bold: pd.DataFrame | None = None


def all_tables(runs: pd.DataFrame) -> Iterator[Table]:
    """Each table that has rows."""
    for make in _SUMMARIES:
        if len(content := make(runs)):
            yield Table(make.__name__, _caption(make), content)
    for problem, own in runs.groupby("problem", sort=False):
        for number, part in enumerate(quality_tables.side_by_side(own), 1):
            name = f"side_by_side-{problem}" + (f"-{number}" if number > 1 else "")
            yield Table(name, _caption(quality_tables.side_by_side), *part)
    if len((marked := quality_tables.instances(runs)).content):
        yield Table("instances", _caption(quality_tables.instances), *marked)


def _caption(make: Callable) -> str:
    return " ".join(str(make.__doc__).split())


def write_report(parquet: Path, folder: Path, processes: int = 1) -> list[Drawn]:
    about, runs = read_about(parquet), read_runs(parquet, solutions=False)
    presentation = Presentation(**about["figures"])
    shown = presentation.apply(runs)
    for kind, suffixes in (("figures", ("pdf", "png")), ("tables", tuple(_WRITERS))):
        _remove_earlier(folder / kind, suffixes)
    figures = draw_all(presentation.for_figures(shown), folder / "figures", presentation, processes)
    summaries = list(all_tables(shown))
    for table in summaries:
        for suffix, writer in _WRITERS.items():
            write_text(folder / "tables" / f"{table.name}.{suffix}", writer(table.content, table.bold))
    listings: dict[str, Sequence[Drawn | Table]] = {"figures": figures, "tables": summaries}
    for kind, entries in listings.items():
        write_text(folder / kind / "captions.md", "".join(f"- `{entry.name}`: {entry.caption}\n" for entry in entries))
        write_text(folder / kind / ".written", " ".join(entry.name for entry in entries))
    contents = {table.name: table.content for table in summaries}
    troubled = runs[runs.fault.notna() | runs.failed | (runs.status == "timeout")].sort_values("fault")
    failures = troubled.assign(cause=troubled.fault.fillna(troubled.message))[
        ["instance", "variant", "status", "cause"]
    ]
    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(Path(__file__).parent), autoescape=True)
    environment.globals |= {
        "cells": markup.cells,
        "numeric": markup.numeric,
        "marks": markup.marks,
        "most": _ROWS_SHOWN,
    }
    page = environment.get_template("report.html.jinja").render(
        about=about,
        findings=[*findings.overview(runs), *about["notes"], *findings.comparisons(shown, contents)],
        figures=[
            (*entry, base64.b64encode((folder / "figures" / f"{entry.name}.png").read_bytes()).decode())
            for entry in figures
        ],
        tables=summaries,
        failures=failures.head(_FAILURES_SHOWN),
        failure_count=len(failures),
    )
    write_text(folder / "report.html", page)
    return figures


def _remove_earlier(folder: Path, suffixes: tuple[str, ...]) -> None:
    """Remove what the last report listed as its own, and nothing else."""
    listing = folder / ".written"
    for name in listing.read_text(encoding="utf-8").split() if listing.exists() else ():
        for suffix in suffixes:
            (folder / f"{Path(name).name}.{suffix}").unlink(missing_ok=True)
