import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from ..instances import rated
from .chart import chart, in_series
from .errors import ErrorAxis
from .labels import legend, number_ticks


@chart(lambda runs: in_series(rated(runs[runs.epsilon.notna()]), "epsilon"))
def ratio_by_epsilon(data: pd.DataFrame, ax: Axes) -> None:
    """The error against epsilon. A point is the mean of an instance's seeds. Only a failure or a time-out may put
    one above the guarantee."""
    values, errors = np.sort(data.epsilon.unique()), ErrorAxis(ax, data)
    errors.strips(data, data.epsilon, 0.75 * np.diff(np.log10(values)).min(initial=0.5), log=True)
    errors.guarantee(data, "epsilon")
    ax.set(xscale="log", xlim=(values[0] / 1.7, values[-1] * 1.7), xlabel="epsilon")
    number_ticks(ax, values.tolist(), "g")
    legend(ax)
