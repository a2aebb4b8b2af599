"""A table as CSV, Markdown and LaTeX. Users' names stay text in each."""

import re
from collections.abc import Callable
from itertools import groupby
from numbers import Integral, Real

import pandas as pd

_ROWS_A_PAGE = 45
_LATEX = {character: "\\" + character for character in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    # After a line end or a rule, these would be read as its argument.
    "[": "{[}",
    "*": "{*}",
}


def cells(table: pd.DataFrame) -> list[list[str]]:
    """The header and the rows as they are printed. A column of a group has a pair for its name."""
    names = [column[-1] if isinstance(column, tuple) else column for column in table.columns]
    rows = table.itertuples(index=False)
    return [_header(table), *([_cell(*pair) for pair in zip(names, row, strict=True)] for row in rows)]


def _header(table: pd.DataFrame) -> list[str]:
    names = (": ".join(filter(None, column)) if isinstance(column, tuple) else column for column in table.columns)
    return [" ".join(name.split()) for name in names]


def marks(table: pd.DataFrame, bold: pd.DataFrame | None) -> list[list[bool]]:
    """For the same cells, whether each is bold."""
    plain = [False] * len(table)
    columns = [bold[name].tolist() if bold is not None and name in bold else plain for name in table.columns]
    return [[False] * len(columns), *map(list, zip(*columns, strict=True))]


def _styled(table: pd.DataFrame, bold: pd.DataFrame | None, escape: Callable[[str], str], form: str) -> list[list[str]]:
    return [
        [form % escape(cell) if marked else escape(cell) for cell, marked in zip(*row, strict=True)]
        for row in zip(cells(table), marks(table, bold), strict=True)
    ]


def numeric(table: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(table[column]) for column in table.columns]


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
    if "ratio" in column or column == "guarantee":
        return f"{number:.5f}"
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def to_csv(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""

    def guard(value: object) -> object:
        return f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+@-]", value) else value

    return table.set_axis(list(map(guard, _header(table))), axis=1).map(guard).to_csv(index=False, lineterminator="\n")


def to_markdown(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    header, *rows = _styled(table, bold, lambda cell: re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", cell), "**%s**")
    rule = ["---:" if right else "---" for right in numeric(table)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))


def to_latex(table: pd.DataFrame, bold: pd.DataFrame | None = None) -> str:
    """A table that is longer than a page is a longtable."""
    header, *rows = (" & ".join(row) + r" \\" for row in _styled(table, bold, _latex, r"\textbf{%s}"))
    head = [r"\toprule", *(_grouped_header(table) if table.columns.nlevels > 1 else [header]), r"\midrule"]
    columns, long = "".join("r" if right else "l" for right in numeric(table)), len(rows) > _ROWS_A_PAGE
    kind, packages = ("longtable", "booktabs,longtable") if long else ("tabular", "booktabs")
    lines = [rf"\begin{{{kind}}}{{{columns}}}", *head, *[r"\endhead"] * long, *rows, r"\bottomrule"]
    return "\n".join([rf"% Needs \usepackage{{{packages}}}", *lines, rf"\end{{{kind}}}", ""])


def _grouped_header(table: pd.DataFrame) -> list[str]:
    titles, rules, first = [], "", 1
    for title, members in groupby(group for group, _ in table.columns):
        width = len(list(members))
        titles.append(rf"\multicolumn{{{width}}}{{c}}{{{_latex(' '.join(title.split()))}}}")
        rules += rf"\cmidrule(lr){{{first}-{first + width - 1}}}" if title else ""
        first += width
    return [" & ".join(titles) + r" \\", rules, " & ".join(_latex(name) for _, name in table.columns) + r" \\"]


def _latex(text: str) -> str:
    """Characters that pdfLaTeX does not know by default are spelled as their code point."""
    known = re.compile("[ -~\u00c0-\u00cf\u00d1-\u00dd\u00df-\u00ef\u00f1-\u00fd]")
    return "".join(_LATEX.get(letter, letter) if known.match(letter) else f"(U+{ord(letter):04X})" for letter in text)


def to_text(table: pd.DataFrame) -> str:
    header, *rows = cells(table)
    return pd.DataFrame(rows, columns=header).to_string(index=False)
