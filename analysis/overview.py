"""The tables of the first screen, and each solver's worst instances."""

import numpy as np
import pandas as pd

from .equal_quality import is_lower_bound, speeds
from .instances import rated, with_ratio
from .looks import ROLES
from .markup import lower_bound_flag
from .runs import typical

_WORST_SHOWN = 3  # instances of each solver
_UNSEEN_GAP = 5e-6  # between a bound and the best value; it changes no printed digit
_OVER = ("optimum", "best known", "bound", "best found")  # from the safest to the least safe


def overview(runs: pd.DataFrame) -> pd.DataFrame:
    """For each class and algorithm, over all its sizes and item families: the weakest guarantee, and the mean and
    worst ratio measured. The searched ratio, if any, is the least that a search of small instances has found.
    Milliseconds are the median of the runs that finished; "cut" counts those that hit a limit
    or failed. Speed is the time in which the best baseline first reaches the same value, over the algorithm's whole
    time, as a geometric mean. A ≥ marks a speed if on some instance no baseline gets there, and a ratio if on some
    instance it is over a bound that could change a digit."""
    return _summary(runs, {"family": "class"})


def overview_by_items(runs: pd.DataFrame) -> pd.DataFrame:
    """The table overview, with the item families apart."""
    several = runs.item_family.nunique() > 1
    return _summary(
        runs.dropna(subset="item_family")[: None if several else 0], {"family": "class", "item_family": "items"}
    )


def _summary(runs: pd.DataFrame, keys: dict[str, str]) -> pd.DataFrame:
    searched = with_ratio(runs[runs.searched & ~runs.exact]).groupby(["family", "setting", "instance"]).ratio.mean()
    least_searched = searched.groupby(["family", "setting"]).min()
    runs = with_ratio(typical(runs))
    speeds_of = dict(iter(speeds(runs).groupby([*keys, "setting"])))
    rows = []
    for names, of_class in runs.groupby(list(keys), sort=False):
        in_order = of_class.sort_values("role", key=lambda roles: roles.map(ROLES.index), kind="stable")
        for setting, own in in_order.groupby("setting", sort=False):
            row = dict(zip(keys.values(), names, strict=True)) | {"algorithm": setting} | _measures(own)
            if len(least_searched):
                row["searched ratio"] = least_searched.get((own.family.iloc[0], setting), np.nan)
            if (own_speeds := speeds_of.get((*names, setting))) is not None:
                row["speed"] = np.exp(own_speeds.log_speed.mean())
                row[lower_bound_flag("speed")] = is_lower_bound(own_speeds)
            rows.append(row)
    table = pd.DataFrame(rows)
    if "searched ratio" in table:
        table.insert(table.columns.get_loc("worst ratio") + 1, "searched ratio", table.pop("searched ratio"))
    if len(table) and table.over.isin(("optimum", "bound")).all():
        table = table.drop(columns="over")
    return table


def _measures(runs: pd.DataFrame) -> dict:
    finished = runs[~runs.at_limit]
    ratios = runs.ratio.groupby(runs.instance).mean()
    over = max(runs.over.unique(), key=_OVER.index)
    return {
        "guarantee": finished.guarantee.min(skipna=False),
        "mean ratio": ratios.mean(),
        "worst ratio": ratios.min(),
        **dict.fromkeys(
            map(lower_bound_flag, ("mean ratio", "worst ratio")),
            over == "bound" and runs.reference_gap.max() > _UNSEEN_GAP,
        ),
        "over": over,
        "ms": 1000 * finished.time.groupby(finished.instance).median().median(),
        "cut": int(runs.at_limit.sum()),
    }


def worst_instances(runs: pd.DataFrame) -> pd.DataFrame:
    """Each solver's three worst instances: those with the least ratio in the mean of its seeds, and among equal
    ratios those with the longest time."""
    columns = {"setting": "solver", "instance": "instance", "ratio": "ratio", "over": "over", "time": "seconds"}
    rows = rated(runs)
    rows = rows.assign(place=pd.factorize(rows.setting)[0])
    rows = rows.sort_values(["place", "ratio", "time"], ascending=[True, True, False], kind="stable")
    return rows.groupby("setting").head(_WORST_SHOWN)[list(columns)].rename(columns=columns)
