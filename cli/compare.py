from pathlib import Path
from typing import Annotated

import typer

from .options import results_table


def compare(
    first: Annotated[Path, typer.Argument(metavar="A", help="A runs.parquet, or its folder.")],
    second: Annotated[Path, typer.Argument(metavar="B", help="Another.")],
) -> None:
    """Show the changed values and the speed between two sets of results."""
    from ..analysis import compare as comparing
    from ..analysis.markup import to_text
    from ..analysis.runs import read_runs

    found = comparing.compare(*(read_runs(results_table(path), solutions=False) for path in (first, second)))
    print(f"{found.shared:,} runs are in both, {found.only_first:,} only in A and {found.only_second:,} only in B.")
    print(f"{len(found.changed):,} changed their status or value.")
    for table in (found.changed, found.speed):
        if len(table):
            print(f"\n{to_text(table)}")
