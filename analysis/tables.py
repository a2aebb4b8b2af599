"""Summary tables. Each is a function from the runs to a DataFrame, which is empty if there is no data."""

from collections.abc import Callable, Iterator

import numpy as np
import pandas as pd

from .runs import applicable
from .statistics import mean_interval, shifted_geometric_mean

BEST_BASELINE = "fastest baseline"


def _summarise(runs: pd.DataFrame, keys: dict[str, str], describe: Callable[[pd.DataFrame], dict]) -> pd.DataFrame:
    groups = runs.groupby(list(keys), sort=False, dropna=False)
    rows = [dict(zip(keys.values(), key, strict=True)) | describe(group) for key, group in groups]
    return pd.DataFrame(rows).sort_values(list(keys.values())[:-1], kind="stable") if rows else pd.DataFrame()


def solved(runs: pd.DataFrame) -> pd.DataFrame:
    """Proofs by exact solvers. Seconds are a geometric mean shifted by 10 ms, in which a run without a
    proof counts as its time limit."""
    return _summarise(
        runs[runs.exact],
        {"problem": "problem", "graph_class": "class", "variant": "solver"},
        lambda group: {
            "runs": len(group),
            "solved": int(group.solved.sum()),
            "time-outs": int(group.timed_out.sum()),
            "failed": int(group.failed.sum()),
            "refused": int((group.status == "not-applicable").sum()),
            "seconds": shifted_geometric_mean(group.time),
            "peak MB": group.peak_memory_mb.max(),
        },
    )


def ratios(runs: pd.DataFrame) -> pd.DataFrame:
    """Ratios of approximate solvers, with the 95% bootstrap interval of the mean. Instances without a
    proven optimum stand apart: their ratio is over a bound, and so too low by at most the gap between
    that bound and the best value known."""

    def describe(group: pd.DataFrame) -> dict:
        mean, low, high = mean_interval(group.ratio)
        counts = {
            "runs": len(group),
            "time-outs": int(group.timed_out.sum()),
            "guarantee": group.guarantee.min(),
        }
        spread = {"worst ratio": group.ratio.min(), "mean ratio": mean, "ratio low": low, "ratio high": high}
        return (
            counts
            | spread
            | {"widest gap %": 100 * group.reference_gap.max(), "seconds": shifted_geometric_mean(group.time)}
        )

    rated = runs[~runs.exact & runs.ratio.notna()]
    rated = rated.assign(over=np.where(rated.reference_proven, "optimum", "bound"))
    return _summarise(rated, {"problem": "problem", "over": "over", "variant": "solver"}, describe)


def _pairs(runs: pd.DataFrame) -> pd.DataFrame:
    """Each exact run of ours beside each baseline's on its instance, and beside the fastest of them."""
    exact = applicable(runs[runs.exact])
    rivals = exact.loc[exact.baseline, ["instance", "variant", "time", "solved"]]
    fastest = rivals.sort_values(["solved", "time"], ascending=[False, True]).drop_duplicates("instance")
    rivals = pd.concat([fastest.assign(variant=BEST_BASELINE), rivals])
    pairs = exact[~exact.baseline].merge(rivals, on="instance", suffixes=("", "_rival"))
    return pairs.assign(speedup=pairs.time_rival.clip(lower=1e-6) / pairs.time.clip(lower=1e-6))


def _speedup(group: pd.DataFrame) -> dict:
    mean, low, high = np.exp(mean_interval(np.log(group.speedup)))
    return {
        "pairs": len(group),
        "speed-up": mean,
        "low": low,
        "high": high,
        "least": group.speedup.min(),
        "losses": int((group.speedup < 1).sum()),
        "unsolved": int((~group.solved).sum()),
        "rival unsolved": int((~group.solved_rival).sum()),
    }


def paired(runs: pd.DataFrame) -> pd.DataFrame:
    """Exact solvers against each baseline on the same instances: the geometric mean of the baseline's time
    over the solver's, with its 95% bootstrap interval. An unsolved run counts as its time limit."""
    return _summarise(_pairs(runs), {"problem": "problem", "variant": "solver", "variant_rival": "rival"}, _speedup)


def _against_fastest(runs: pd.DataFrame, keys: dict[str, str]) -> pd.DataFrame:
    pairs = _pairs(runs).dropna(subset=list(keys))
    pairs = pairs[pairs.variant_rival == BEST_BASELINE]
    return _summarise(pairs, {"problem": "problem"} | keys | {"variant": "solver"}, _speedup)


def speedup_by_class(runs: pd.DataFrame) -> pd.DataFrame:
    """The paired comparison with the fastest baseline on each instance, by graph class."""
    return _against_fastest(runs, {"graph_class": "class"})


def speedup_by_items(runs: pd.DataFrame) -> pd.DataFrame:
    """The paired comparison with the fastest baseline on each instance, by item family and range."""
    return _against_fastest(runs, {"item_family": "items", "max_weight": "range"})


def best_known(runs: pd.DataFrame) -> pd.DataFrame:
    """Files with a best known value, by folder. The gap is below that value, and 100% without a solution.
    Unverified values came with no items."""

    def describe(group: pd.DataFrame) -> dict:
        gaps = (100 * (1 - group.value.fillna(0) / group.best_known)).fillna(0)
        counts: dict = {
            "files": len(group),
            "solved": int(group.solved.sum()),
            "time-outs": int(group.timed_out.sum()),
        }
        counts |= {
            "unverified": int(group.verified.eq(False).sum()),
            "seconds": shifted_geometric_mean(group.time),
        }
        return counts | {"mean gap %": gaps.mean(), "worst gap %": gaps.max()}

    return _summarise(runs[runs.best_known.notna()], {"graph_class": "family", "variant": "solver"}, describe)


def all_tables(runs: pd.DataFrame) -> Iterator[tuple[str, str, pd.DataFrame]]:
    """The name, caption and content of each table that has rows."""
    for table in (best_known, solved, paired, speedup_by_class, speedup_by_items, ratios):
        if len(content := table(runs)):
            yield table.__name__, " ".join(str(table.__doc__).split()), content
