"""What changed between two results tables."""

from typing import NamedTuple

import pandas as pd

from .statistics import shifted_geometric_mean


class Comparison(NamedTuple):
    shared: int
    only_first: int
    only_second: int
    changed: pd.DataFrame
    speed: pd.DataFrame
    same_runs: int  # whose time is the same to the last digit, so that one is a copy of the other


def compare(first: pd.DataFrame, second: pd.DataFrame) -> Comparison:
    """Runs match if they have the same solver settings and an instance of the same name and content."""
    both = first.merge(second, on=["instance", "instance_hash", "variant"], suffixes=(" A", " B"))
    same_value = (both["value A"] == both["value B"]) | (both["value A"].isna() & both["value B"].isna())
    changed = both[~same_value | (both["status A"] != both["status B"])]
    changed = changed.assign(
        **{f"value {side}": changed[f"value {side}"].map("{:.15g}".format, na_action="ignore") for side in "AB"},
        limit=(changed["timed_out A"] | changed["timed_out B"]).map({True: "hit", False: ""}),
    )
    speed = [
        {"solver": variant, "runs": len(group)}
        | {f"seconds {side}": shifted_geometric_mean(group[f"time {side}"]) for side in "AB"}
        | {f"time-outs {side}": int(group[f"timed_out {side}"].sum()) for side in "AB"}
        | {"B over A": shifted_geometric_mean(group["time B"].clip(lower=1e-6) / group["time A"].clip(lower=1e-6), 0)}
        for variant, group in both.groupby("variant")
    ]
    columns = ["instance", "variant", "status A", "status B", "value A", "value B", "limit"]
    same_runs = int(((both["seconds A"] == both["seconds B"]) & same_value).sum())
    counts = len(both), len(first) - len(both), len(second) - len(both)
    return Comparison(*counts, changed[columns], pd.DataFrame(speed), same_runs)
