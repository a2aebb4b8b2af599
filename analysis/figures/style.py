"""What all figures share: size, fonts, each solver's look, labels and saving."""

import warnings
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import chain, cycle
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.transforms import Bbox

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
# Okabe and Ito's palette without its yellow, two of Tol's, and grey.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000", "#882255", "#999933", "#777777")
_MARKERS = "os^Dv<>pPXh"
_DASHES = ("-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)))
MOST_SERIES = len(COLOURS)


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


def series(data: pd.DataFrame) -> Iterator[tuple[str, pd.DataFrame, dict[str, Any]]]:
    """Each label of the column ``series``, its rows, and its look.

    A solver has its own colour and marker, unless a more used one in this figure has taken them.
    """
    groups = dict(iter(data.groupby("series", sort=False)))
    styles = {label: int(group["style"].iloc[0]) for label, group in groups.items()}
    given = {label: group.colour.iloc[0] for label, group in groups.items() if "colour" in group}
    given = {label: to_hex(colour).upper() for label, colour in given.items() if colour}
    colours = _dealt(styles, COLOURS, given)
    markers, seen = _dealt(styles, _MARKERS, {}), Counter[Any]()
    for label, group in groups.items():
        dashes = _DASHES[max(seen[colours[label]], seen[styles[label]]) % len(_DASHES)]
        seen.update((colours[label], styles[label]))
        yield text(label), group, {"color": colours[label], "marker": markers[label], "linestyle": dashes}


def _dealt(styles: dict[Any, int], stock: Sequence[str], given: dict[Any, str]) -> dict[Any, str]:
    dealt = dict(given)
    for label in sorted(styles, key=styles.__getitem__):
        if label not in dealt and (own := stock[styles[label] % len(stock)]) not in dealt.values():
            dealt[label] = own
    spare = [entry for entry in stock if entry not in dealt.values()]
    others = [label for label in styles if label not in dealt]
    return dealt | dict(zip(others, chain(spare, cycle(stock)), strict=False))


def as_points(look: dict[str, Any]) -> dict[str, Any]:
    return look | {"linestyle": ""}


def band(ax: Axes, x: Any, ends: np.ndarray, look: dict[str, Any], **more: Any) -> None:
    ax.fill_between(x, *ends, color=look["color"], alpha=0.15, linewidth=0, **more)


def count_instances(data: pd.DataFrame) -> str:
    return f"{(count := data.instance.nunique()):,} instance{'s' * (count != 1)}"


def mark_timeouts(ax: Axes, x: Any, y: Any) -> None:
    if len(x):
        ax.plot(x, y, "x", color="black", markersize=5, markeredgewidth=0.6, label="time-out", zorder=4)


def note(ax: Axes, label: str, **look: Any) -> None:
    """A legend entry with no data."""
    ax.add_line(Line2D([], [], label=label, **look))


def save(figure: Figure, *paths: Path) -> None:
    """Cropped above and below, and without a date, so that the same runs give the same bytes."""
    with matplotlib.rc_context(SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure.set_dpi(SETTINGS["savefig.dpi"])
        box = figure.get_tightbbox(FigureCanvasAgg(figure).get_renderer()).padded(0.03)
        box = Bbox.from_extents(min(box.x0, 0), box.y0, max(box.x1, figure.get_figwidth()), box.y1)
        for path in paths:
            kind = path.suffix[1:].lower()
            metadata = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
            with replacing(path) as scratch:
                figure.savefig(scratch, format=kind, bbox_inches=box, metadata=metadata)
