"""Keep the results table of a folder when a changed study is about to drop rows from it."""

import shlex
import shutil
from collections.abc import Iterator
from pathlib import Path

from ...runtime.atomic import replacing
from ..planning.keys import Record, file_digest
from ..planning.study import BUNDLED
from ..planning.yaml_file import YamlFile

_EARLIER = "earlier"


def keep_leaving_rows(plan: Record, folder: Path) -> Iterator[str]:
    """Yields a note if rows will leave the table. Their runs stay in the journals either way."""
    table = folder / "runs.parquet"
    if not table.exists():
        return
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        rows = pq.read_table(table, columns=["instance", "variant"])
    except pa.ArrowException:  # it is damaged, and is made again from the journals
        return
    planned = {
        (entry["name"], plan["solvers"][key]["variant"]) for entry in plan["instances"] for key in entry["solvers"]
    }
    leaving = sum(run not in planned for run in zip(*rows.to_pydict().values(), strict=True))
    if not leaving:
        return
    copy = folder / _EARLIER / file_digest(table)[:8] / table.name
    with replacing(copy) as scratch:
        shutil.copyfile(table, scratch)
    study = _bundled_name(table)
    again = f"graphsack run {study} --out {shlex.quote(str(folder))}" if study else "Running its config here again"
    yield (
        f"{leaving:,} of the {len(rows):,} rows of {table} are not in this study, and will leave it. The table as "
        f"it is now is kept as {copy}. {again} brings them back, and repeats no run."
    )


def _bundled_name(table: Path) -> str | None:
    """The bundled study that has the table's title, whatever its name was when it wrote the table."""
    from ...analysis.runs import read_about

    title = read_about(table)["title"]
    return next((path.stem for path in BUNDLED.glob("*.yaml") if YamlFile(path).data.get("title") == title), None)
