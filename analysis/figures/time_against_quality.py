import pandas as pd
from matplotlib.axes import Axes

from .chart import chart, in_series
from .errors import ErrorAxis, instance_points
from .labels import log_seconds
from .style import series


@chart(lambda runs: in_series(instance_points(runs)), shares="xy")
def time_against_quality(data: pd.DataFrame, ax: Axes) -> None:
    """The mean error and the median time over each instance's seeds. Lower and further left is better."""
    errors = ErrorAxis(ax, data)
    seconds = data.time.clip(lower=1e-5)
    for label, group, look in series(data):
        errors.points(group, seconds[group.index], label, look)
    log_seconds(ax, seconds.min() / 1.5, seconds.max() * 1.5)
