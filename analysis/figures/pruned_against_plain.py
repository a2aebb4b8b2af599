import pandas as pd
from matplotlib.axes import Axes

from ..instances import by_instance
from ..runs import applicable
from .chart import chart, in_series
from .labels import duration, log_seconds, powers_of_ten
from .style import as_points, mark_timeouts, series


def _pairs(runs: pd.DataFrame) -> pd.DataFrame:
    runs = by_instance(applicable(runs[runs.exact]), apart="timed_out")
    runs = runs[~runs.options.str.contains('"little_space": true', regex=False).astype(bool)]
    plain = runs.options.str.contains('"mode": "plain"', regex=False).astype(bool)
    return in_series(runs[~plain].merge(runs[plain], on=["instance", "algorithm"], suffixes=("", "_plain")))


@chart(_pairs)
def pruned_against_plain(pairs: pd.DataFrame, ax: Axes) -> None:
    """The engine's two modes on the same circuit. Below the diagonal, pruning is faster."""
    for label, group, look in series(pairs):
        ax.plot(group.time_plain, group.time, label=label, **as_points(look))
    late = pairs[pairs.timed_out | pairs.timed_out_plain]
    mark_timeouts(ax, late.time_plain, late.time)
    times = pd.concat([pairs.time, pairs.time_plain])
    ends = times.min() / 2, times.max() * 2
    ax.plot(ends, ends, "--", color="0.25", label="equal time")
    log_seconds(ax, *ends)
    ax.set(yscale="log", ylim=ax.get_xlim(), xlabel="time, plain", ylabel="time, pruned")
    powers_of_ten(ax.yaxis, duration)
