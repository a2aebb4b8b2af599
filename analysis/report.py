"""Write the figures, the tables and the one-page report of a results table."""

from collections.abc import Sequence
from pathlib import Path

from ..runtime.atomic import write_text
from . import REPORT_FILES, WRITTEN, formulas, latex, markup
from .catalogue import Table, all_tables
from .cautions import unequal_footing
from .figures.gallery import Drawn, draw_all
from .page.page import Contents, render_page
from .presentation import Presentation
from .runs import read_about, read_runs

_WRITERS = {"csv": markup.to_csv, "md": markup.to_markdown, "tex": latex.to_latex}


def write_report(parquet: Path, folder: Path, processes: int = 1) -> list[Drawn]:
    about = read_about(parquet)
    runs = read_runs(parquet, solutions=False)
    presentation = Presentation(**about["figures"])
    shown = presentation.apply(runs)
    for kind, suffixes in REPORT_FILES.items():
        _remove_earlier(folder / kind, suffixes)
    with formulas.typeset(presentation.names_with_math()):
        figures = draw_all(presentation.for_figures(shown), folder / "figures", presentation, processes)
        tables = list(all_tables(shown))
        for table in tables:
            for suffix, writer in _WRITERS.items():
                write_text(folder / "tables" / f"{table.name}.{suffix}", writer(table.content, table.bold))
        page = render_page(Contents(about, runs, shown, figures, tables), folder / "figures")
    listings: dict[str, Sequence[Drawn | Table]] = {"figures": figures, "tables": tables}
    for kind, entries in listings.items():
        captions = [f"- `{entry.name}`: {entry.caption}\n" for entry in entries]
        warnings = [f"\n{markup.escaped_for_markdown(sentence)}\n" for sentence in unequal_footing(runs)]
        write_text(folder / kind / "captions.md", "".join(captions + warnings))
        write_text(folder / kind / WRITTEN, " ".join(entry.name for entry in entries))
    write_text(folder / "report.html", page)
    return figures


def _remove_earlier(folder: Path, suffixes: tuple[str, ...]) -> None:
    """Remove what the last report listed as its own, and nothing else."""
    listing = folder / WRITTEN
    for name in listing.read_text(encoding="utf-8").split() if listing.exists() else ():
        for suffix in suffixes:
            (folder / f"{Path(name).name}.{suffix}").unlink(missing_ok=True)
