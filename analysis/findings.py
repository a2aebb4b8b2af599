"""The report's opening sentences."""

from collections.abc import Iterator

import pandas as pd

from .instances import rated
from .tables import BEST_BASELINE

_LEAST_SHARE = 0.25  # of a problem's instances, on which a solver must have run for its speed to be named
_OVER = {"bound": "over a bound, so maybe too low", "best found": "over the best value found, so maybe too high"}


def overview(runs: pd.DataFrame) -> Iterator[str]:
    """Of all runs, whichever of them the config shows."""
    instances = runs.groupby("instance").solved.any()
    yield f"{len(runs):,} runs on {len(instances):,} instances, of which {instances.sum():,} are solved to a proof."
    yield (
        f"{runs.timed_out.sum():,} runs hit a time limit, {runs.failed.sum():,} failed, and "
        f"{runs.fault.notna().sum():,} contradict another run or a guarantee."
    )
    for solver, own in runs.groupby("solver", sort=False):
        if own.failed.any():
            yield f"{solver} failed in {own.failed.sum():,} of {len(own):,} runs, which count as no solution."
    if untraced := int((runs.value.notna() & runs.trace.isna()).sum()):
        yield f"{untraced:,} runs have no trace, and are taken to have found their value at their end."


def comparisons(runs: pd.DataFrame, tables: dict[str, pd.DataFrame]) -> Iterator[str]:
    def rows(name: str) -> list[dict]:
        return tables.get(name, pd.DataFrame()).to_dict("records")

    for row in rows("records"):
        yield "New record on {instance}: {solver} found {best:.15g}, against {best known:.15g}.".format(**row)
    counts = runs.groupby("problem").instance.nunique()
    for row in rows("paired"):
        if row["rival"] == BEST_BASELINE and row["pairs"] >= _LEAST_SHARE * counts[row["problem"]]:
            yield (
                f"{row['problem']}: {row['solver']} runs at {row['speed-up']:.1f} times the speed of the fastest "
                f"baseline (95% interval {row['low']:.1f} to {row['high']:.1f}). Wins, ties and losses: {row['wins']}, "
                f"{row['ties']}, {row['losses']}; p = {row['p (Holm)']:.2g} (Wilcoxon, Holm)."
            )
    for (problem, family), own in rated(runs[~runs.exact]).groupby(["problem", "family"], sort=False):
        parts = (_ratios(str(setting), group) for setting, group in own.groupby("setting", sort=False))
        yield f"{problem}, {family}: {'; '.join(parts)}."


def _ratios(setting: str, group: pd.DataFrame) -> str:
    unproven = [f"{count} {_OVER[str(over)]}" for over, count in group.over.value_counts().items() if over in _OVER]
    return (
        f"{setting} has mean ratio {group.ratio.mean():.5f} and worst {group.ratio.min():.5f} on {len(group):,} "
        f"instance{'s' * (len(group) > 1)}" + (f" ({'; '.join(unproven)})" if unproven else "")
    )
