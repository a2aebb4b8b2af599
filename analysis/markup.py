"""A table's cells as they are printed, and the table as CSV, Markdown and plain text. Users' names stay text."""

import re
from numbers import Integral, Real
from typing import NamedTuple

import pandas as pd

from . import formulas


class Printed(NamedTuple):
    """A table as text."""

    columns: list  # a name, or for a column of a group the pair of the group's name and its own
    numeric: list[bool]  # for each column
    rows: list[list[str]]
    bold: list[list[bool]]  # for each cell

    @property
    def header(self) -> list[str]:
        return list(map(_title, self.columns))


def lower_bound_flag(column: str) -> str:
    """The name of a column that says where another holds a lower bound. CSV keeps it; elsewhere it becomes a sign."""
    return f"{column} is a lower bound"


def printed(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> Printed:
    flags = {column: flag for column in table.columns if (flag := lower_bound_flag(str(column))) in list(table.columns)}
    columns = [column for column in table.columns if column not in flags.values()]
    texts = []
    marks = []
    for column in columns:
        name = column[-1] if isinstance(column, tuple) else column
        lower = table[flags[column]].eq(True) if column in flags else [False] * len(table)
        texts.append(["≥ " * flag + _cell(name, value) for flag, value in zip(lower, table[column], strict=True)])
        marks.append(bold[column].tolist() if bold is not None and column in bold else [False] * len(table))
    numeric = [pd.api.types.is_numeric_dtype(table[column]) for column in columns]
    return Printed(columns, numeric, *([list(row) for row in zip(*part, strict=True)] for part in (texts, marks)))


def _title(column: str | tuple[str, str]) -> str:
    return " ".join((": ".join(filter(None, column)) if isinstance(column, tuple) else column).split())


def _cell(column: str, value: object) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, Integral) or not isinstance(value, Real):
        return " ".join(str(value).split())
    number = float(value)
    if column in ("best", "best known"):
        return f"{number:.15g}"
    if column == "mean":  # with one decimal at least, so that it shows beside the best
        return f"{number:.1f}" if abs(number) >= 1000 else f"{number:.5g}"
    if column == "guarantee":
        return f"{number:.5g}"
    if "ratio" in column:  # only the optimum is printed as 1
        return "1" if number == 1 else f"{min(number, 0.99999) if number < 1 else number:.5f}"
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def to_csv(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""

    def guard(value: object) -> object:
        return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+@-]", value) else value

    header = [guard(_title(column)) for column in table.columns]
    return table.set_axis(header, axis=1).map(guard).to_csv(index=False, lineterminator="\n")


def to_markdown(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    text = printed(table, bold)
    rule = ["---:" if right else "---" for right in text.numeric]
    rows = [
        [
            f"**{escaped_for_markdown(cell)}**" if marked else escaped_for_markdown(cell)
            for cell, marked in zip(*row, strict=True)
        ]
        for row in zip(text.rows, text.bold, strict=True)
    ]
    return "".join(f"| {' | '.join(row)} |\n" for row in (map(escaped_for_markdown, text.header), rule, *rows))


def escaped_for_markdown(cell: str) -> str:
    return formulas.render(
        cell,
        lambda plain: re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", plain),
        lambda formula: formula.replace("|", r"\vert ").replace("<", r"\lt "),
    )


def to_text(table: pd.DataFrame) -> str:
    text = printed(table)
    return pd.DataFrame(text.rows, columns=text.header).to_string(index=False)
