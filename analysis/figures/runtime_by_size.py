import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..instances import by_instance
from ..runs import applicable
from ..statistics import mean_interval, supported_exponent
from .chart import chart, of_proofs
from .labels import PointLabel, duration, label_points, number_ticks, powers_of_ten
from .style import as_points, band, mark_timeouts, series

_LEAST_FOR_A_BAND = 3  # instances of each size


def _timed(runs: pd.DataFrame) -> pd.DataFrame:
    """Of the classes that come in several sizes, if any does."""
    rows = of_proofs(by_instance(applicable(runs[runs.exact & (runs.n > 0)]), apart="at_limit"))
    in_several_sizes = rows.groupby("family").n.transform("nunique") > 1
    return rows[in_several_sizes] if in_several_sizes.any() else rows


@chart(_timed, panels=("family",), shares="y")
def runtime_by_size(data: pd.DataFrame, ax: Axes) -> None:
    """The geometric mean time of the exact solvers' proofs against n, with a 95% bootstrap band where each size has
    three. Runs without a proof are crossed at their time limit, and are in no mean; the line stops before the first
    size that has one, since later means are of the easier instances alone. An exponent is fitted only within one class,
    over three sizes or more that span a decade, take 10 ms or more, take ever longer and have no time-out."""
    exponents = []
    for label, group, look in series(data):
        proven = group[~group.at_limit]
        cut_short = group[group.at_limit].drop_duplicates(["n", "time"])
        logs = np.log(proven.time.clip(lower=1e-5)).groupby(proven.n)
        means = np.exp(logs.mean())
        whole = means[~(means.index >= cut_short.n.min())]
        ax.plot(whole.index, whole, label=label, **look)
        ax.plot(means.index[len(whole) :], means.iloc[len(whole) :], **as_points(look))
        if len(whole) > 1 and logs.size()[whole.index].min() >= _LEAST_FOR_A_BAND:
            band(ax, whole.index, np.exp([mean_interval(logs.get_group(n))[1:] for n in whole.index]).T, look)
        ax.plot(cut_short.n, cut_short.time, **as_points(look))
        mark_timeouts(ax, cut_short.n, cut_short.time)
        exponent = supported_exponent(whole.index, whole, np.zeros(len(whole)))
        if exponent is not None and group.family.nunique() == 1:
            exponents.append(PointLabel(f"$n^{{{exponent:.1f}}}$", (whole.index[-1], whole.iloc[-1]), look["color"]))
    ax.set(xscale="log", yscale="log", xlabel="items n", ylabel="time")
    number_ticks(ax, np.sort(data.n.unique()).tolist(), ",.0f")
    low, high = ax.get_ylim()
    ax.set_ylim(min(low, high / 12), high)  # a whole decade, so that a power of ten is labelled
    powers_of_ten(ax.yaxis, duration)
    label_points(ax, exponents)
