"""The commands behind the Snakefile's rules. The first argument of each is the output folder."""

import json
import os
import shutil
import sys
from pathlib import Path

from ...runtime.errors import GraphsackError, InputError
from ..storing.folder import FAILURE
from .isolation import exit_with_parent


def run_step(folder: Path, step: str, argument: str = "") -> None:
    if step == "compile":
        from ...solvers.registry import compile_all

        compile_all(int(argument), quietly=False)
    elif step in ("generate", "solve"):
        from .batch import generate_batch, solve_batch

        (generate_batch if step == "generate" else solve_batch)(folder, argument)
    elif step == "collect":
        from ..storing.table import collect

        collect(folder)
    elif step == "report":
        from ...analysis.report import write_report

        (gallery := folder / "work" / "gallery").mkdir(exist_ok=True)
        for figure in write_report(folder / "runs.parquet", folder, int(argument)):
            shutil.copy(folder / "figures" / f"{figure.name}.png", gallery)
            (gallery / f"{figure.name}.rst").write_text(figure.caption, encoding="utf-8")
    else:
        import pyarrow.parquet as pq

        rows = pq.read_table(folder / "runs.parquet", columns=["instance", "variant", "fault"]).drop_null().to_pylist()
        if rows:
            raise GraphsackError("\ngraphsack: ".join("{variant} on {instance}: {fault}".format(**row) for row in rows))


if __name__ == "__main__":
    # Idle BLAS threads would compete with the timed runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    exit_with_parent()
    try:
        os.chdir(sys.argv[1])
        run_step(Path.cwd(), *sys.argv[2:])
    except GraphsackError as error:
        print(f"graphsack: {error}", file=sys.stderr)
        FAILURE.write_text(json.dumps({"input": isinstance(error, InputError), "cause": str(error)}), encoding="utf-8")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
