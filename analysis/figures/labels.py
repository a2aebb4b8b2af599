"""Ticks and legends, which are measured so that nothing prints over anything else."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.text import Text
from matplotlib.ticker import NullFormatter
from matplotlib.transforms import ScaledTranslation

from .style import text

_CHARACTERS_AN_INCH = 17
_LEGEND_OVERHANG = 0.45  # inches; it also takes the room of the labels at the left
_EXPLAINING = ("time-out", "over a bound", "over the best")


def wrapped(label: str, inches: float) -> str:
    """Lines that fit a width. Mathematics at the end stays whole."""
    words, formula = re.fullmatch(r"(.*?)( \$n\^\S*\$)?", label, re.DOTALL).groups("")  # type: ignore[union-attr]
    width = max(int(_CHARACTERS_AN_INCH * inches), 10)
    lines = (textwrap.fill(line, width, break_on_hyphens=False) for line in words.split("\n"))
    return re.sub(r"\\\n\$", "\n\\\\$", "\n".join(lines)) + formula


def _overlapping(labels: Sequence[Text]) -> list[bool]:
    """For each label from left to right, whether it touches the last one that does not."""
    found, reach = [], -np.inf
    for box in (label.get_window_extent().padded(1.5) for label in labels):
        found.append(box.x0 < reach)
        reach = reach if found[-1] else box.x1
    return found


def name_ticks(ax: Axes, names: Sequence[str]) -> None:
    """At 0, 1, 2 and so on: in lines if they fit, and otherwise upright."""
    ax.set_xlim(-0.5, len(names) - 0.5)
    ax.set_xticks(range(len(names)), [re.sub(r"(?<=\S) |(?<=\w{4}-)", "\n", text(name)) for name in names])
    if any(_overlapping(ax.get_xticklabels())):
        ax.set_xticks(range(len(names)), [text(name) for name in names], rotation=90)


def number_ticks(ax: Axes, values: Sequence[float], form: str) -> None:
    """A tick at each value, and a label where there is room."""
    ax.set_xticks(values, labels := [format(value, form) for value in values])
    crowded = _overlapping(ax.get_xticklabels())
    ax.set_xticks(values, ["" if hidden else label for label, hidden in zip(labels, crowded, strict=True)])
    ax.set_xticks([], minor=True)


def log_seconds(ax: Axes, start: float, end: float) -> None:
    """At least a decade, so that a power of ten is labelled."""
    ax.set(xscale="log", xlabel="seconds", xlim=(min(start, end / 12), end))
    ax.xaxis.set_minor_formatter(NullFormatter())


def legend(ax: Axes) -> None:
    """Below the axes and their labels, each entry once, in as many columns as fit."""
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(sorted(zip(labels, handles, strict=True), key=lambda entry: entry[0].startswith(_EXPLAINING)))
    dpi, below = ax.figure.dpi, ax.xaxis.get_tightbbox()
    inches = ax.bbox.width / dpi + _LEGEND_OVERHANG
    depth = (ax.bbox.y0 - below.y0) / dpi if below else 0
    drop = ScaledTranslation(-_LEGEND_OVERHANG / 2, -depth, ax.figure.dpi_scale_trans)
    labels = [wrapped(label, inches - 0.3) for label in entries]
    layout: Any = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": ax.transAxes + drop}
    layout |= {"frameon": False, "borderpad": 0, "columnspacing": 0.8, "handlelength": 1.8, "handletextpad": 0.3}
    mean_length = np.mean([max(map(len, label.split("\n"))) + 5 for label in labels])
    for columns in range(max(min(int(1.1 * _CHARACTERS_AN_INCH * inches / mean_length), len(labels)), 1), 0, -1):
        if ax.legend(list(entries.values()), labels, ncols=columns, **layout).get_window_extent().width <= inches * dpi:
            break
