"""What was measured, beside what the theorems promise."""

import json
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

_KEYS = ["problem", "setting", "family"]
_LEAST_SPAN = 4  # of the bound, for a slope to mean anything


class GateBound(NamedTuple):
    """Up to a constant factor. ``value`` takes a run's n, m and stats, where w is the width."""

    text: str
    value: Callable[[Any], float]


_LINEAR, _EDGES = GateBound("n", lambda run: run.n), GateBound("n + m", lambda run: run.n + run.m)
_SUBSETS = GateBound("n 2^w", lambda run: run.n * 2.0**run.width)
_PARTITIONS = GateBound("n (w + 1)^(w + 1)", lambda run: run.n * (run.width + 1.0) ** (run.width + 1))
_CLIQUES = GateBound("n^3 cliques", lambda run: run.n**3.0 * run.cliques)
# By algorithm, or by algorithm and problem.
_GATE_BOUNDS: dict[Any, GateBound] = {
    **dict.fromkeys(("tree", "cycle", "interval"), _LINEAR),
    **dict.fromkeys(("chordal", "dijkstra"), _EDGES),
    **dict.fromkeys(("pmc", "p5-free"), _CLIQUES),
    "decomposition": GateBound("n^2, for small atoms", lambda run: run.n**2.0),
    "treewidth": _PARTITIONS,
    ("treewidth", "conflict"): _SUBSETS,
    ("treewidth", "forcing"): _SUBSETS,
    ("treewidth", "matching"): GateBound("n 3^w", lambda run: run.n * 3.0**run.width),
    ("baker", "conflict"): GateBound("k n 8^k", lambda run: run.k * run.n * 8.0**run.k),
    "color-coding": GateBound("(2e)^k m", lambda run: (2 * math.e) ** run.k * run.m),
}


def with_stats(runs: pd.DataFrame, *keys: str) -> pd.DataFrame:
    """With a column of numbers for each of these stats."""
    parsed: list[dict] = [json.loads(text) if isinstance(text, str) else {} for text in runs.stats]
    numbers = {key: [own[key] if type(own.get(key)) in (int, float) else np.nan for own in parsed] for key in keys}
    return runs.assign(**{key: np.array(column, float) for key, column in numbers.items()})


def against_guarantees(runs: pd.DataFrame) -> pd.DataFrame:
    """The inexact runs with a guarantee and a known optimum. For a factor on the profit left out, ``ratio`` is the
    least over the profit left out, and ``guarantee`` the inverse of that factor."""
    runs = with_stats(runs[runs.reference_proven.eq(True) & runs.value.notna()], "left_out", "left_out_guarantee")
    least, by_left_out = runs.left_out + runs.value - runs.reference, runs.left_out_guarantee.notna()
    runs = runs.assign(
        ratio=runs.ratio.mask(by_left_out, (least / runs.left_out).fillna(1.0)),
        guarantee=runs.guarantee.mask(by_left_out, 1 / runs.left_out_guarantee),
    )
    return runs[runs.guarantee < 1]


def against_gate_bounds(runs: pd.DataFrame) -> pd.DataFrame:
    """The finished runs without epsilon that have a bound on their gates, in ``gate_bound`` and ``formula``."""
    runs = with_stats(runs[runs.epsilon.isna() & ~runs.timed_out], "gates", "width", "cliques")
    runs = runs[runs.gates > 0].assign(k=lambda own: own.k.astype(float))
    rows = list(runs.itertuples())
    bounds = [_GATE_BOUNDS.get((run.algorithm, run.problem), _GATE_BOUNDS.get(run.algorithm)) for run in rows]
    values = np.array([bound.value(run) if bound else np.nan for bound, run in zip(bounds, rows, strict=True)], float)
    return runs.assign(gate_bound=values, formula=[bound and bound.text for bound in bounds])[values > 0]


def guarantees(runs: pd.DataFrame) -> pd.DataFrame:
    """The ratio of each approximation on instances with a proven optimum, beside its weakest guarantee there. With
    relative_to=left-out, both are of the least profit left out over the profit left out."""
    groups = against_guarantees(runs).groupby(_KEYS, sort=False)
    columns = {
        "instances": ("instance", "nunique"),
        "guarantee": ("guarantee", "min"),
        "worst ratio": ("ratio", "min"),
        "mean ratio": ("ratio", "mean"),
    }
    return groups.agg(**columns).reset_index().rename(columns={"setting": "solver", "family": "class"})


def growth(runs: pd.DataFrame) -> pd.DataFrame:
    """The gates of each algorithm against its bound without the constant, where w is the width found. The slope is
    that of their logarithms, so up to 1 the gates grow no faster than the bound. It needs three values of the bound
    that span a factor of four."""
    rows = []
    for keys, own in against_gate_bounds(runs).groupby(["problem", "algorithm", "family", "formula"], sort=False):
        spread = own.gate_bound.nunique() >= 3 and own.gate_bound.max() >= _LEAST_SPAN * own.gate_bound.min()
        slope = np.polyfit(np.log(own.gate_bound), np.log(own.gates), 1)[0] if spread else np.nan
        rows.append((*keys, own.instance.nunique(), slope, (own.gates / own.gate_bound).max()))
    return pd.DataFrame(
        rows, columns=["problem", "solver", "class", "bound", "instances", "slope", "most gates / bound"]
    )
