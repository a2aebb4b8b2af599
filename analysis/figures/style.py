"""What all figures share: size, fonts, each solver's look, legends and saving."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...runtime.atomic import replacing

COLUMN, PAGE, HEIGHT = 3.4, 7.0, 2.3  # inches
SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8,
    "legend.fontsize": 7,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1,
    "lines.markersize": 3.5,
    "pdf.fonttype": 42,
    "savefig.dpi": 200,
}
# Okabe and Ito's palette without its yellow. The two lengths share no factor, so 77 solvers all differ.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_MARKERS = "os^Dv<>pPXh"


def axes(ax: Axes | None) -> Axes:
    if ax is not None:
        return ax
    from matplotlib import pyplot

    with matplotlib.rc_context(SETTINGS):
        return pyplot.figure(figsize=(COLUMN, HEIGHT)).add_subplot()


def text(label: object) -> str:
    """A user's label, which Matplotlib must neither read as mathematics nor hide from a legend."""
    plain = " ".join(str(label).split()).replace("$", r"\$")
    return f" {plain}" if plain.startswith("_") else plain


def series(runs: pd.DataFrame, column: str = "solver") -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    """Each label, its runs, and its solver's colour and marker."""
    for (style, label), group in runs.groupby(["style", column]):
        yield (
            text(label),
            group,
            {"color": COLOURS[style % len(COLOURS)], "marker": _MARKERS[style % len(_MARKERS)]},
        )


def mark_timeouts(ax: Axes, x: Any, y: Any) -> None:
    if len(x):
        ax.plot(x, y, "x", color="black", markersize=5, markeredgewidth=0.6, label="time-out", zorder=4)


def legend(ax: Axes, **changes: Any) -> None:
    """Below the axes, each label once."""
    handles, labels = ax.get_legend_handles_labels()
    entries = dict(
        sorted(zip(labels, handles, strict=True), key=lambda entry: entry[0].startswith(("time-out", "over a bound")))
    )
    characters = 15 * ax.get_position().width * ax.figure.bbox.width / ax.figure.dpi + 12
    columns = max(int(characters / (max(map(len, "\n".join(entries).split("\n"))) + 2)), 1)
    layout: Any = {"loc": "upper center", "bbox_to_anchor": (0.45, -0.2), "frameon": False, "ncols": columns}
    layout |= {"columnspacing": 0.8, "handlelength": 1.4, "handletextpad": 0.3} | changes
    ax.legend(list(entries.values()), list(entries), **layout)


def note(ax: Axes, label: str, **look: Any) -> None:
    """A legend entry with no data."""
    ax.add_line(Line2D([], [], label=label, **look))


def save(figure: Figure, *paths: Path) -> None:
    """Cropped, and without a date, so that the same runs give the same bytes."""
    with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.set_dpi(SETTINGS["savefig.dpi"])
        box = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer()).padded(0.03)
        for path in paths:
            kind = path.suffix[1:].lower()
            metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
            with replacing(path) as scratch:
                figure.savefig(scratch, format=kind, bbox_inches=box, metadata=metadata)
