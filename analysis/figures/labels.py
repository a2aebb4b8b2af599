"""Ticks and labels, which are measured so that nothing prints over anything else."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.text import Text
from matplotlib.ticker import Locator, NullLocator
from matplotlib.transforms import Bbox, BboxBase

from .style import font_scale, small_font, text

_CHARACTERS_AN_INCH = 17
# From a point to its label, the most wanted first.
_DIRECTIONS = np.array([(-1, 0), (1, 0), (-0.9, -0.8), (-0.9, 0.8), (0.9, 0.8), (0.9, -0.8), (0, -1), (0, 1)])


class PointLabel(NamedTuple):
    text: str
    place: tuple[float, float]
    colour: str


def wrapped(label: str, inches: float) -> str:
    """Lines that fit a width. A formula stays whole."""
    width = max(int(_CHARACTERS_AN_INCH / font_scale() * inches), 10)
    lines = []
    for paragraph in label.split("\n"):
        lines.append("")
        for word in re.findall(rf"(?:\\\$|\$[^$]*\$|\S){{1,{width}}}", paragraph):
            if lines[-1] and _printed_length(f"{lines[-1]} {word}") > width:
                lines.append("")
            lines[-1] += f" {word}" if lines[-1] else word
    return " " * label.startswith(" ") + "\n".join(lines)


def _printed_length(label: str) -> int:
    return len(re.sub(r"\\[A-Za-z]+", "x", label).translate(dict.fromkeys(b"${}^")))


def _overlapping(labels: Sequence[Text]) -> list[bool]:
    """For each label from left to right, whether it touches the last one that does not."""
    found = []
    reach = -np.inf
    for box in (label.get_window_extent().padded(1.5) for label in labels):
        found.append(box.x0 < reach)
        reach = reach if found[-1] else box.x1
    return found


def name_ticks(ax: Axes, names: Sequence[str]) -> None:
    """At 0, 1, 2 and so on: in lines if they fit, and otherwise upright."""
    ax.set_xlim(-0.5, len(names) - 0.5)
    in_lines = [
        re.sub(r"(\\\$|\$[^$]*\$)|(?<=\S) |(?<=\w{4}-)", lambda gap: gap[1] or "\n", text(name)) for name in names
    ]
    ax.set_xticks(range(len(names)), in_lines)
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
    ax.set(xscale="log", xlabel="time", xlim=(min(start, end / 12), end))
    powers_of_ten(ax.xaxis, duration)


def powers_of_ten(axis: Axis, label: Callable[[float], str]) -> None:
    """Ticks for a logarithmic axis, as many as its length has room for."""
    axis.set_major_locator(_RoomyPowers())
    axis.set_major_formatter(lambda value, _: label(value))
    axis.set_minor_locator(NullLocator())


class _RoomyPowers(Locator):
    """Every power of ten in view, or every second or third."""

    def __call__(self) -> list[float]:
        axis: Any = self.axis
        low, high = np.log10(axis.get_view_interval())
        points = (axis.axes.bbox.width if axis.axis_name == "x" else axis.axes.bbox.height) * 72 / axis.axes.figure.dpi
        room = (3.9 if axis.axis_name == "x" else 1.6) * axis.get_major_ticks(1)[0].label1.get_fontsize()
        stride = math.ceil(room * (high - low) / points)
        powers = range(math.floor(high + 1e-9), math.ceil(low - 1e-9) - 1, -max(stride, 1))
        return [10.0**power for power in reversed(powers)]


def duration(seconds: float) -> str:
    return f"{seconds * 1000:g} ms" if seconds < 1 else f"{seconds:g} s"


def percent(share: float) -> str:
    """For a power of ten."""
    power = round(math.log10(share)) + 2
    return f"{10.0**power:g}%" if power >= -3 else f"$10^{{{power}}}$%"


def label_points(ax: Axes, labels: Sequence[PointLabel]) -> None:
    """Put each label right beside its point, on the side where it covers the least: markers and labels above all."""
    pixels_a_point = ax.figure.dpi / 72
    reach = 2.2 * pixels_a_point
    marked = [line.get_xydata() for line in ax.lines if line.get_marker() != "None"]
    places = ax.transData.transform(np.concatenate([np.empty((0, 2)), *marked]))
    obstacles = [Bbox([place - reach, place + reach]) for place in places]
    lines = [line.get_path().transformed(ax.transData) for line in ax.lines if line.get_marker() == "None"]

    def cost(box: Bbox) -> float:
        outside = box.width * box.height - _shared_area(box, ax.bbox)
        covered = sum(_shared_area(box, other) for other in obstacles)
        return round(3 * outside + covered + reach * sum(line.intersects_bbox(box, filled=False) for line in lines))

    for label in labels:
        note = ax.annotate(label.text, label.place, (0, 0), textcoords="offset points", color=label.colour)
        note.set(size=0.8 * small_font(), ha="center", va="center", zorder=6)
        note.set_bbox({"facecolor": "white", "alpha": 0.7, "linewidth": 0, "pad": 0.2})
        centred = note.get_window_extent()
        offsets = (np.array(centred.size) / 2 / pixels_a_point + 3) * _DIRECTIONS
        offset = min(offsets, key=lambda offset: cost(centred.translated(*offset * pixels_a_point)))
        note.xyann = tuple(offset)
        obstacles.append(centred.translated(*offset * pixels_a_point))


def _shared_area(one: BboxBase, other: BboxBase) -> float:
    shared = Bbox.intersection(one, other)
    return 0.0 if shared is None else shared.width * shared.height
