"""The report's findings: at most eight sentences.

No rule here can favour a solver. A sentence that names the best case names the worst, and a comparison puts every
subject in one of three lists, faster, level or slower, and says so even if nobody is faster or slower.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from . import tables, theorems, tuning
from .equal_quality import is_lower_bound, speeds
from .instances import by_instance, contest, main_problem, rated
from .looks import AUTO, EXACT, HEURISTIC, SCHEME
from .runs import applicable, typical
from .statistics import mean_interval

MOST_FINDINGS = 8
_MOST_NAMED = 4  # in one list
_CAVEATS = {
    "bound": "Some errors are against a bound, and may be too high.",
    "best found": "Some errors are against the best value found, and may be too low.",
}


class _Speed(NamedTuple):
    """The geometric mean of a subject's speed over its rival's, with its 95% bootstrap interval over instances."""

    subject: str
    mean: float
    low: float
    high: float
    at_least: bool


def findings(runs: pd.DataFrame) -> list[str]:
    """About the problem with the most instances, and in one sentence about the others."""
    if runs.empty:
        return []
    is_main = runs.problem == main_problem(runs)
    searched = runs[is_main & runs.searched]
    others = typical(runs[~is_main])
    main = typical(runs[is_main])
    equal_quality = speeds(main)
    sentences = [
        *_records(runs),
        *_errors(main, SCHEME, "scheme"),
        *_searches(searched),
        *_at_equal_quality(equal_quality, SCHEME, "the schemes"),
        *_proofs(main, EXACT),
        *_best_settings(main),
        *_errors(main, HEURISTIC, "heuristic"),
        *_proofs(main, AUTO),
        *_other_problems(others),
        *_against_own_exact(main),
        *_values(main),
        *_at_equal_quality(equal_quality, HEURISTIC, "the heuristics"),
    ]
    return sentences[:MOST_FINDINGS]


def digits(number: float) -> str:
    """Two significant digits, or three from 100 on, and never an exponent."""
    if number == 0:
        return "0"
    decimals = (2 if abs(number) >= 100 else 1) - math.floor(math.log10(abs(float(f"{number:.2g}"))))
    return f"{round(number, decimals):,.{max(decimals, 0)}f}"


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _percent(share: float) -> str:
    return "under 0.0001%" if 0 < share < 1e-6 else f"{digits(100 * max(share, 0))}%"


def _listed(names: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _speeds(rows: pd.DataFrame, subjects: pd.Series) -> list[_Speed]:
    """From the column ``log_speed``."""
    found = []
    for subject, own in rows.groupby(subjects, sort=False):
        mean, low, high = np.exp(mean_interval(own.log_speed.groupby(own.instance).mean()))
        found.append(_Speed(str(subject), mean, low, high, "unreached" in own and is_lower_bound(own)))
    return found


def _verdict(found: list[_Speed], rival: str) -> str:
    """Such as "a (12x) is faster than the rival; b (0.9x) is level with it; none is slower"."""
    in_order = sorted(found, key=lambda speed: -speed.mean)
    faster = [speed for speed in in_order if speed.low > 1]
    level = [speed for speed in in_order if speed.low <= 1 <= speed.high]
    slower = [speed for speed in in_order if speed.high < 1]
    clauses = [f"{_named(faster)} faster than {rival}", f"{_named(level)} level with it", f"{_named(slower)} slower"]
    return "; ".join(clauses if level else clauses[::2])


def _named(members: list[_Speed]) -> str:
    """With a verb. Of a long list, both ends."""
    names = [f"{speed.subject} ({'≥ ' * speed.at_least}{digits(speed.mean)}\u00d7)" for speed in members]
    if len(names) > _MOST_NAMED:
        return f"{len(names)} cases, from {names[0]} down to {names[-1]}, are"
    return f"{_listed(names or ['none'])} {'are' if len(names) > 1 else 'is'}"


def _records(runs: pd.DataFrame) -> Iterator[str]:
    if len(records := tables.records(runs)):
        known = runs[runs.best_known.notna() & runs.verified.ne(False)].groupby("instance")
        below = int((~(known.value.max() >= known.best_known.max())).sum())
        yield (
            f"New record on {counted(len(records), 'instance')}, such as {records.instance.iloc[0]}; on {below:,} of "
            f"{known.ngroups:,} no solver reaches the best known value."
        )


def _errors(runs: pd.DataFrame, role: str, noun: str) -> Iterator[str]:
    rows = rated(runs[runs.role == role])
    if rows.empty:
        return
    subjects = rows.setting + (" on " + rows.family if rows.family.nunique() > 1 else "")
    errors = (1 - rows.ratio).groupby(subjects, sort=False).mean()
    worst = rows[subjects == errors.idxmax()]
    allowed = 1 - worst.guarantee.min(skipna=False)
    details = f"{_percent(1 - worst.ratio.min())} at worst"
    details += f", where its guarantee allows {_percent(allowed)}" if allowed > 0 else ""
    if len(errors) == 1:
        sentence = f"The {noun} {errors.idxmax()} has a mean error of {_percent(errors.max())}, and {details}."
    else:
        sentence = (
            f"The mean error of the {noun}s ranges from {_percent(errors.min())} for {errors.idxmin()} to "
            f"{_percent(errors.max())} for {errors.idxmax()} ({details})."
        )
    named = rows[subjects.isin([errors.idxmin(), errors.idxmax()])]
    yield " ".join([sentence, *(caveat for over, caveat in _CAVEATS.items() if (named.over == over).any())])


def _searches(runs: pd.DataFrame) -> Iterator[str]:
    rows = theorems.guarantees(runs)
    if len(rows):
        rows["used"] = (1 - rows["searched ratio"]) / (1 - rows.guarantee)
        ends = rows.loc[list(dict.fromkeys([rows.used.idxmax(), rows.used.idxmin()]))].to_dict("records")
        cases = [
            f"{_percent(1 - row['searched ratio'])} for {row['solver']} on {row['class']} "
            f"({_percent(1 - row['guarantee'])} allowed)"
            for row in ends
        ]
        opening = "Searching small instances for the worst case finds an error of"
        yield f"{opening} {cases[0]}" + (
            f", the closest to a guarantee, and of {cases[1]}, the furthest." if cases[1:] else "."
        )


def _subjects(rows: pd.DataFrame) -> pd.Series:
    """The solvers, or the settings of a single one, or the classes of a single setting."""
    if rows.solver.nunique() > 1:
        return rows.solver + rows.terms
    if rows.setting.nunique() > 1 or rows.family.nunique() == 1:
        return rows.setting
    return rows.setting + " on " + rows.family


def _at_equal_quality(rows: pd.DataFrame, role: str, who: str) -> Iterator[str]:
    if len(rows := rows[rows.role == role]):
        yield f"Among {who}, at equal quality, {_verdict(_speeds(rows, _subjects(rows)), 'the best baseline')}."


def _against_fastest(runs: pd.DataFrame) -> pd.DataFrame:
    pairs = tables.proof_pairs(runs)
    pairs = pairs[pairs.setting_rival == tables.BEST_BASELINE]
    return pairs.assign(log_speed=np.log(pairs.speedup), unreached=~pairs.solved_rival, empty=~pairs.solved)


def _proofs(runs: pd.DataFrame, role: str) -> Iterator[str]:
    pairs = _against_fastest(runs)
    if len(pairs := pairs[pairs.role == role]):
        yield f"In proving the optimum, {_verdict(_speeds(pairs, _subjects(pairs)), 'the fastest baseline')}."


def _other_problems(runs: pd.DataFrame) -> Iterator[str]:
    if len(pairs := _against_fastest(runs)):
        found = _speeds(pairs, pairs.solver + pairs.terms + " for " + pairs.problem)
        yield f"In proofs for the other problems, {_verdict(found, 'the fastest baseline')}."


def _against_own_exact(runs: pd.DataFrame) -> Iterator[str]:
    rows = by_instance(applicable(runs))
    exact = rows[rows.role == EXACT].groupby("instance").time.min()
    schemes = rows[(rows.role == SCHEME) & rows.instance.isin(exact.index)]
    if len(schemes):
        ratios = schemes.instance.map(exact).clip(lower=1e-6) / schemes.time.clip(lower=1e-6)
        found = _speeds(schemes.assign(log_speed=np.log(ratios)), _subjects(schemes))
        yield f"Among the schemes, {_verdict(found, 'the exact algorithm of the class')}."


def _best_settings(runs: pd.DataFrame) -> Iterator[str]:
    for row in tuning.best_setting(runs[runs.role != SCHEME]).to_dict("records")[:2]:
        yield (
            f"The best of {row['settings']} settings, chosen on {counted(row['chosen on'], 'instance')}, is "
            f"{row['best setting']}. On the other {row['reported on']:,} it ends {_percent(row['gap %'] / 100)} below "
            f"the best value, and the other settings between {_percent(row['best other gap %'] / 100)} and "
            f"{_percent(row['worst other gap %'] / 100)}."
        )


def _values(runs: pd.DataFrame) -> Iterator[str]:
    rows = by_instance(contest(tuning.best_settings_only(runs)))
    gaps = (1 - rows.quality).groupby(rows.setting, sort=False).mean().round(12)
    instances = counted(rows.instance.nunique(), "instance")
    if len(gaps) > 1 and gaps.min() == gaps.max():
        yield f"On the {instances} that they share, {len(gaps)} solvers have the same mean value."
    elif len(gaps) > 1:
        best, worst = (_listed(gaps.index[gaps == gap].tolist()) for gap in (gaps.min(), gaps.max()))
        yield (
            f"On the {instances} that {len(gaps)} solvers share, the mean gap to the best value ranges from "
            f"{_percent(gaps.min())} for {best} to {_percent(gaps.max())} for {worst}."
        )
