"""What a reader must know before trusting a report. These are about all runs, whichever the config shows."""

from collections.abc import Iterator

import pandas as pd

from .findings import counted
from .runs import PRESUMED, typical


def scope(runs: pd.DataFrame) -> str:
    """The sentence under the title."""
    instances = (runs.solved & ~runs.claimed).groupby(runs.instance_hash.fillna(runs.instance)).any()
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
    yield from unequal_footing(runs)
    yield from _unchecked(runs)
    yield from _copies(runs)
    if unproven := runs.instance[runs.reference_proven.ne(True) & runs.target.notna()].nunique():
        yield (
            f"No optimum is proven for {counted(unproven, 'instance')}. Ratios there are over a bound, or without one "
            "over the best value found, and figures draw them hollow."
        )
    if untraced := int((runs.value.notna() & runs.trace.isna()).sum()):
        yield f"{untraced:,} runs have no trace, and are taken to have found their value at their end."


def unequal_footing(runs: pd.DataFrame) -> Iterator[str]:
    """What makes a comparison unfair. These sentences also stand beside the findings and the captions."""
    if len(unusual := runs[runs.terms != ""]):
        names = ", ".join((unusual.solver + unusual.terms).unique())
        yield f"The solvers did not all have the same time limit and threads. These differ from their rivals: {names}."
    if (versions := runs.code_version.value_counts(sort=False)).size > 1:
        yield f"The runs were made by {len(versions)} versions of graphsack: {_shares(versions)}."
    processors = runs.processor.dropna().astype(str).str.removesuffix(PRESUMED).value_counts(sort=False)
    if len(processors) > 1:
        yield f"Times from {len(processors)} processors are pooled: {_shares(processors)}."
    if cramped := int((runs.threads > runs.cores).sum()):
        yield f"In {counted(cramped, 'run')} the solver had more threads than there were cores."


def _shares(counts: pd.Series) -> str:
    return "; ".join(f"{name} ({counted(count, 'run')})" for name, count in counts.items())


def _unchecked(runs: pd.DataFrame) -> Iterator[str]:
    for solver, own in runs[runs.verified.eq(False)].groupby("solver", sort=False):
        yield (
            f"{solver} gave a value without items in {counted(len(own), 'run')}. No checker saw those, so they are in "
            "no ratio, rank or comparison of values; see the table claims."
        )
    for solver, own in runs[runs.claim.notna()].groupby("solver", sort=False):
        yield (
            f"{solver} claims an optimum without a proof in {counted(len(own), 'run')}. The {own.claimed.sum():,} "
            "whose value is the best checked one count as proofs where speeds are compared."
        )


def _copies(runs: pd.DataFrame) -> Iterator[str]:
    instances = typical(runs).drop_duplicates("instance").dropna(subset="instance_hash")
    if len(copies := instances[instances.instance_hash.duplicated()]):
        original = instances.instance[instances.instance_hash == copies.instance_hash.iloc[0]].iloc[0]
        yield (
            f"Copies of another instance count once, with it: {len(copies):,} of {len(instances):,}, such as "
            f"{copies.instance.iloc[0]}, which is {original}."
        )
