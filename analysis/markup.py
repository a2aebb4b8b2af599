"""A table as CSV, Markdown and LaTeX. Users' names stay text in each."""

import re
from numbers import Integral, Real

import pandas as pd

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
    """The header and the rows as they are printed."""
    rows = table.itertuples(index=False)
    return [
        list(table.columns),
        *([_cell(*pair) for pair in zip(table.columns, row, strict=True)] for row in rows),
    ]


def numeric(table: pd.DataFrame) -> list[bool]:
    return [pd.api.types.is_numeric_dtype(table[column]) for column in table.columns]


def _cell(column: str, value: object) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, Integral) or not isinstance(value, Real):
        return " ".join(str(value).split())
    number = float(value)
    if "ratio" in column or column == "guarantee":
        return f"{number:.5f}"
    return f"{number:.0f}" if abs(number) >= 100 else f"{number:.3g}"


def to_csv(table: pd.DataFrame) -> str:
    """Text that a spreadsheet would run as a formula gets an apostrophe in front."""
    guarded = table.map(
        lambda value: f"'{value}" if isinstance(value, str) and re.match(r"\s*[=+@-]", value) else value
    )
    return guarded.to_csv(index=False, lineterminator="\n")


def to_markdown(table: pd.DataFrame) -> str:
    header, *rows = ([re.sub(r"([\\`*_\[\]<>|&~$])", r"\\\1", cell) for cell in row] for row in cells(table))
    rule = ["---:" if right else "---" for right in numeric(table)]
    return "".join(f"| {' | '.join(row)} |\n" for row in (header, rule, *rows))


def to_latex(table: pd.DataFrame) -> str:
    header, *rows = (" & ".join(map(_latex, row)) + r" \\" for row in cells(table))
    columns = "".join("r" if right else "l" for right in numeric(table))
    lines = [rf"\begin{{tabular}}{{{columns}}}", r"\toprule", header, r"\midrule", *rows, r"\bottomrule"]
    return "\n".join(["% Needs \\usepackage{booktabs}", *lines, r"\end{tabular}", ""])


def _latex(text: str) -> str:
    """Characters that pdfLaTeX does not know by default are spelled as their code point."""
    known = re.compile("[ -~\u00c0-\u00cf\u00d1-\u00dd\u00df-\u00ef\u00f1-\u00fd]")
    return "".join(_LATEX.get(letter, letter) if known.match(letter) else f"(U+{ord(letter):04X})" for letter in text)


def to_text(table: pd.DataFrame) -> str:
    header, *rows = cells(table)
    return pd.DataFrame(rows, columns=header).to_string(index=False)
