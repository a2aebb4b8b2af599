"""The data behind the page's explorer; explorer.js draws it."""

import base64
import gzip
import json
from functools import cache
from typing import Any

import pandas as pd

from .. import formulas, repeat
from ..figures.style import look_for
from ..instances import with_ratio
from ..tuning import numeric_options

# Matplotlib's markers, in the notation of plotly.js.
_SYMBOLS = {
    "s": "square", "o": "circle", "^": "triangle-up", "*": "star", "D": "diamond", "P": "cross", "p": "pentagon",
    "h": "hexagon", "v": "triangle-down", "<": "triangle-left", ">": "triangle-right", "d": "diamond-tall",
}  # fmt: skip


@cache
def plotly_source() -> str:
    from plotly.offline import get_plotlyjs

    return str(get_plotlyjs())


def packed(text: str) -> str:
    """Compressed and in base 64, in which no text can be taken for markup."""
    return base64.b64encode(gzip.compress(text.encode(), 6, mtime=0)).decode()


def explorer_data(runs: pd.DataFrame, origins: dict[str, Any]) -> str:
    """JSON with a record for each instance and variant, and columns for the runs, which name those by number."""
    ratios = with_ratio(runs)
    runs = runs[runs.status != "not-applicable"].assign(error=1 - ratios.ratio, over=ratios.over)
    columns = {
        "instance": pd.Series(pd.factorize(runs.instance)[0]),
        "variant": pd.Series(pd.factorize(runs.variant)[0]),
        "cut": runs.at_limit,
    } | {name: runs[name] for name in ("error", "over", "time", "value", "status")}
    return json.dumps(
        {
            "instances": [_instance(run, origins) for run in runs.drop_duplicates("instance").itertuples()],
            "variants": [_variant(run, origins) for _, run in runs.drop_duplicates("variant").iterrows()],
            "runs": {
                name: column.astype(object).where(column.notna(), None).tolist() for name, column in columns.items()
            },
        }
    )


def _instance(run: Any, origins: dict[str, Any]) -> dict[str, Any]:
    labels = {"problem": run.problem, "class": run.family, "items": "worst case" if run.searched else run.item_family}
    numbers = {
        "items n": run.n,
        "edges m": run.m,
        "mean degree": 2 * run.m / run.n if run.n else None,
        "density": 2 * run.m / (run.n * (run.n - 1)) if run.n > 1 else None,
        "coefficient range": run.max_weight,
        "capacity share": run.capacity_share,
        "instance seed": run.seed,
        "best value": run.target,
    }
    parameters = json.loads(run.parameters) if isinstance(run.parameters, str) else {}
    numeric = numeric_options(run.parameters)
    properties: dict[str, Any] = {
        name: "none" if pd.isna(label) else formulas.readable(label) for name, label in labels.items()
    }
    properties |= {name: number for name, number in numbers.items() if not pd.isna(number)}
    properties |= {f"parameter {name}": numeric.get(name, str(value)) for name, value in parameters.items()}
    return {"name": run.instance, "properties": properties, "command": repeat.instance_halves(run, origins)}


def _variant(run: pd.Series, origins: dict[str, Any]) -> dict[str, Any]:
    look = look_for(run)
    numbers = {"epsilon": run.epsilon, "threads": run.threads}
    numbers |= {f"option {name}": value for name, value in numeric_options(run.options).items()}
    return {
        "solver": formulas.readable(run.solver),
        "setting": formulas.readable(run.setting),
        "seed": run.solver_seed if pd.notna(run.solver_seed) else 0,
        "properties": {name: number for name, number in numbers.items() if not pd.isna(number)},
        "colour": look["color"],
        "symbol": _SYMBOLS[look["marker"]],
        "command": repeat.solver_halves(run, origins),
    }
