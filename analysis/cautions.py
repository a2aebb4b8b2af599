"""What a reader must know before trusting a report. These are about all runs, whichever the config shows."""

from collections.abc import Iterator

import pandas as pd

from .findings import counted


def scope(runs: pd.DataFrame) -> str:
    """The sentence under the title."""
    instances = runs.groupby("instance").solved.any()
    limits = sorted({f"{limit:g}" for limit in (runs.time_limit.min(), runs.time_limit.max())}, key=float)
    return (
        f"{counted(len(runs), 'run')} of {counted(runs.solver.nunique(), 'solver')} on "
        f"{counted(len(instances), 'instance')}, of which {instances.sum():,} are solved to a proof. "
        f"A run had {' to '.join(limits)} s, and {runs.timed_out.sum():,} hit their limit."
    )


def cautions(runs: pd.DataFrame) -> Iterator[str]:
    if faults := int(runs.fault.notna().sum()):
        yield f"{counted(faults, 'run')} contradict another run or a guarantee; see the failures."
    for solver, own in runs.groupby("solver", sort=False):
        if own.failed.any():
            yield f"{solver} failed in {own.failed.sum():,} of {len(own):,} runs, which count as no solution."
    if unproven := runs.instance[runs.reference_proven.ne(True) & runs.target.notna()].nunique():
        yield (
            f"No optimum is proven for {counted(unproven, 'instance')}. Ratios there are over a bound, or without one "
            "over the best value found, and figures draw them hollow."
        )
    if untraced := int((runs.value.notna() & runs.trace.isna()).sum()):
        yield f"{untraced:,} runs have no trace, and are taken to have found their value at their end."
