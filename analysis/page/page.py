"""Put a report's figures, tables and sentences on one page, from the answer to the evidence."""

import base64
import hashlib
from pathlib import Path
from typing import Any, NamedTuple

import jinja2
import pandas as pd

from .. import formulas, markup, repeat
from ..catalogue import Table
from ..cautions import cautions, scope, unequal_footing
from ..figures.gallery import Drawn
from ..findings import findings
from ..instances import main_problem
from .explorer import explorer_data, packed, plotly_source
from .sections import QUESTIONS, Question

_HERE = Path(__file__).parent
_ROWS_SHOWN = 500
_SCRIPTS = ("tables.js", "explorer.js")


class Contents(NamedTuple):
    about: dict[str, Any]
    runs: pd.DataFrame  # all of them
    shown: pd.DataFrame  # those that the config shows, under its names
    figures: list[Drawn]
    tables: list[Table]


class _Section(NamedTuple):
    question: Question
    figures: list[Drawn]  # of the main problem, or of all if it has none
    more_figures: list[Drawn]
    tables: list[Table]


def render_page(contents: Contents, figure_folder: Path) -> str:
    """The page's policy lets it load nothing, and run no script but those that it comes with."""

    def image(figure: Drawn) -> str:
        return base64.b64encode((figure_folder / f"{figure.name}.png").read_bytes()).decode()

    environment = jinja2.Environment(loader=jinja2.FileSystemLoader(_HERE), autoescape=True)
    environment.globals |= {"printed": markup.printed, "image": image, "most": _ROWS_SHOWN}
    environment.filters["readable"] = formulas.readable
    about, runs, shown, figures, tables = contents
    main = main_problem(shown) if len(shown) else ""
    lead_figure = next((figure for figure in figures if (figure.chart, figure.problem) == ("overview", main)), None)
    by_name = {table.name: table for table in tables}
    lead_table = by_name.pop("overview", None)
    worst = by_name.pop("worst_instances", None)
    sections = _sections([figure for figure in figures if figure != lead_figure], list(by_name.values()), main)
    placed = {table.name for section in sections for table in section.tables}
    script = "".join((_HERE / name).read_text(encoding="utf-8") for name in _SCRIPTS)
    return environment.get_template("report.html.jinja").render(
        about=about,
        scope=scope(runs),
        main_problem=main,
        lead_figure=lead_figure,
        lead_table=lead_table,
        findings=findings(shown),
        cautions=[*cautions(runs), *about["notes"]],
        unequal_footing=list(unequal_footing(runs)),
        sections=sections,
        worst=worst and worst._replace(content=_with_commands(worst.content, shown, about["origins"])),
        full_tables=[table for name, table in by_name.items() if name not in placed],
        failures=_failures(runs),
        style=(_HERE / "report.css").read_text(encoding="utf-8"),
        script=script,
        script_hashes=[_hash(script), _hash(plotly_source())],
        plotly=packed(plotly_source()),
        data=packed(explorer_data(shown, about["origins"])),
    )


def _hash(script: str) -> str:
    return base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()


def _sections(figures: list[Drawn], tables: list[Table], main: str) -> list[_Section]:
    sections = []
    for question in QUESTIONS:
        own_figures = [figure for chart in question.figures for figure in figures if figure.chart == chart]
        own_tables = [table for kind in question.tables for table in tables if table.kind == kind]
        first = [figure for figure in own_figures if figure.problem == main] or own_figures
        if own_figures or own_tables:
            sections.append(
                _Section(question, first, [figure for figure in own_figures if figure not in first], own_tables)
            )
    return sections


def _with_commands(worst: pd.DataFrame, runs: pd.DataFrame, origins: dict[str, Any]) -> pd.DataFrame:
    """Each repeats the run of the worst seed."""
    keys = ["setting", "instance"]
    worst_seeds = runs.sort_values("ratio", kind="stable").drop_duplicates(keys).set_index(keys, drop=False)
    rows = worst_seeds.loc[list(zip(worst.solver, worst.instance, strict=True))]
    return worst.assign(command=[repeat.command(run, origins) for run in rows.itertuples()])


def _failures(runs: pd.DataFrame) -> pd.DataFrame:
    troubled = runs[runs.fault.notna() | runs.failed | (runs.status == "timeout")].sort_values("fault")
    return troubled.assign(cause=troubled.fault.fillna(troubled.message))[["instance", "variant", "status", "cause"]]
