import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter, NullLocator

from ..runs import applicable
from ..statistics import fitted_exponent
from .style import axes, legend, mark_timeouts, series


def runtime_by_size(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The geometric mean time of the exact solvers against n, with the fitted exponent of n. Time-outs count
    as their limit, and a star marks an exponent that they affect."""
    runs = applicable(runs[runs.exact & (runs.n > 0)])
    if runs.empty:
        return None
    ax = axes(ax)
    for label, group, look in series(runs, "variant"):
        means = np.exp(np.log(group.time.clip(lower=1e-5)).groupby(group.n).mean())
        late = group.timed_out.groupby(group.n).any()
        if means.index.max() >= 2 * means.index.min():
            exponent = round(fitted_exponent(group.n, group.time), 1) + 0.0
            label += f" $n^{{{exponent}}}${'*' if late.any() else ''}"
        ax.plot(means.index, means, "--" if "(" in label else "-", label=label, **look)
        mark_timeouts(ax, means.index[late], means[late])
    ax.set(xscale="log", yscale="log", xlabel="items n", ylabel="seconds")
    sizes = np.sort(runs.n.unique())
    if len(sizes) <= 4:
        ax.set_xticks(sizes, [f"{size:,}" for size in sizes])
    ax.xaxis.set_minor_locator(NullLocator())
    low, high = ax.get_ylim()
    ax.set_ylim(min(low, high / 12), high)  # a whole decade, so that a power of ten is labelled
    ax.yaxis.set_minor_formatter(NullFormatter())
    legend(ax)
    return ax
