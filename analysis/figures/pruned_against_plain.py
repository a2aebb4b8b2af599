import pandas as pd
from matplotlib.axes import Axes

from ..runs import applicable
from .style import axes, legend, mark_timeouts, series


def pruned_against_plain(runs: pd.DataFrame, ax: Axes | None = None) -> Axes | None:
    """The engine's two modes on the same circuit. Below the diagonal, pruning is faster."""
    runs = applicable(runs[runs.exact])
    plain = runs.options.str.contains('"mode": "plain"', regex=False)
    pairs = runs[~plain].merge(runs[plain], on=["instance", "algorithm"], suffixes=("", "_plain"))
    if pairs.empty:
        return None
    ax = axes(ax)
    for label, group, look in series(pairs):
        ax.plot(group.time_plain, group.time, linestyle="", label=label, **look)
    late = pairs[pairs.timed_out | pairs.timed_out_plain]
    mark_timeouts(ax, late.time_plain, late.time)
    times = pd.concat([pairs.time, pairs.time_plain])
    ends = times.min() / 2, times.max() * 2
    ax.plot(ends, ends, "--", color="0.25", label="equal time")
    ax.set(xscale="log", yscale="log", xlabel="plain, seconds", ylabel="pruned, seconds")
    legend(ax)
    return ax
