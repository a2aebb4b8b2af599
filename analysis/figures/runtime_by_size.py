import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from ..instances import by_instance
from ..runs import applicable
from ..statistics import mean_interval, supported_exponent
from .chart import chart, in_series
from .labels import legend, number_ticks
from .style import band, mark_timeouts, series

_LEAST_FOR_A_BAND = 3  # instances of each size


@chart(lambda runs: in_series(by_instance(applicable(runs[runs.exact & (runs.n > 0)]))))
def runtime_by_size(data: pd.DataFrame, ax: Axes) -> None:
    """The geometric mean time of the exact solvers against n, with time-outs at their limit, and a 95% bootstrap band
    where each size has three instances. An exponent is fitted only within one class, over three sizes or more that
    span a decade, take 10 ms or more, take ever longer and have no time-out."""
    for label, group, look in series(data):
        logs = np.log(group.time.clip(lower=1e-5)).groupby(group.n)
        means, late = np.exp(logs.mean()), group.timed_out.groupby(group.n).any()
        exponent = supported_exponent(means.index, means, (group.timed_out | ~group.solved).groupby(group.n).any())
        if exponent is not None and group.family.nunique() == 1:
            label += f" $n^{{{exponent:.1f}}}$"
        ax.plot(means.index, means, label=label, **look)
        if logs.size().min() >= _LEAST_FOR_A_BAND:
            band(ax, means.index, np.exp([mean_interval(own)[1:] for _, own in logs]).T, look)
        mark_timeouts(ax, means.index[late], means[late])
    ax.set(xscale="log", yscale="log", xlabel="items n", ylabel="seconds")
    number_ticks(ax, np.sort(data.n.unique()).tolist(), ",.0f")
    low, high = ax.get_ylim()
    ax.set_ylim(min(low, high / 12), high)  # a whole decade, so that a power of ten is labelled
    ax.yaxis.set_minor_formatter(NullFormatter())
    legend(ax)
