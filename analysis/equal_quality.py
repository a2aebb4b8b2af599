"""Speed at equal quality: the time in which the best baseline first reaches a run's value, over the run's time."""

from collections import defaultdict
from statistics import median
from typing import NamedTuple

import numpy as np
import pandas as pd

from .runs import applicable
from .traces import points_of

_SHORTEST = 1e-6  # seconds


class _BaselineRun(NamedTuple):
    improvements: list[tuple[float, float]]  # seconds and value
    time_limit: float

    def time_to(self, wanted: float) -> float:
        """Infinite if it never gets there."""
        return next((seconds for seconds, value in self.improvements if value >= wanted), np.inf)


def speeds(runs: pd.DataFrame) -> pd.DataFrame:
    """A row for each instance that a baseline has run on, and each other setting: ``speed`` and ``unreached``.

    A baseline's time is the median of its seeds, and a solver's speed the geometric mean of its own. Where no
    baseline reaches the value, their time limit stands in, and the speed is a lower bound. A run without a solution
    is held against the baselines' first solution, which flatters it, so it is marked ``empty``.
    """
    runs = applicable(runs[runs.target.notna() & runs.verified.ne(False)])
    baselines: dict[str, dict[str, list[_BaselineRun]]] = defaultdict(lambda: defaultdict(list))
    for run in runs[runs.baseline & ~runs.failed].itertuples():
        baselines[run.instance][run.setting].append(_BaselineRun(points_of(run), run.time_limit))
    own = runs[~runs.baseline & runs.instance.isin(baselines)]
    seconds = []
    unreached = []
    for instance, wanted in zip(own.instance, own.value.fillna(-np.inf), strict=True):
        rivals = baselines[instance].values()
        first = min(median(run.time_to(wanted) for run in seeds) for seeds in rivals)
        unreached.append(first == np.inf)
        seconds.append(min(run.time_limit for seeds in rivals for run in seeds) if first == np.inf else first)
    own = own.assign(
        log_speed=np.log(np.maximum(seconds, _SHORTEST) / own.time.clip(lower=_SHORTEST)),
        unreached=np.array(unreached, bool),
        empty=own.value.isna(),
    )
    keys = ["instance", "setting"]
    summary = own.groupby(keys).agg({"log_speed": "mean", "unreached": "any", "empty": "any", "timed_out": "any"})
    own = own.drop_duplicates(keys).drop(columns=summary.columns).join(summary, on=keys)
    return own.assign(speed=np.exp(own.log_speed))


def is_lower_bound(group: pd.DataFrame) -> bool:
    """Whether the mean of these rows of ``speeds`` can only be too low."""
    return bool(group.unreached.any() and not group["empty"].any())
