"""The commands behind the Snakefile's rules. Each runs in the output folder."""

import os
import sys
from pathlib import Path

from ..runtime.errors import GraphsackError, InputError
from .isolation import exit_with_parent


def run_step(step: str, argument: str = "") -> None:
    folder = Path.cwd()
    if step == "compile":
        from ..solvers.registry import compile_all

        compile_all(int(argument))
    elif step in ("generate", "solve"):
        from .batch import generate_batch, solve_batch

        (generate_batch if step == "generate" else solve_batch)(folder, argument)
    elif step == "collect":
        from .table import collect

        collect(folder)
    elif step == "report":
        from ..analysis.report import write_report

        write_report(folder / "runs.parquet", folder, int(argument))
    else:
        import pyarrow.parquet as pq

        rows = pq.read_table("runs.parquet", columns=["instance", "variant", "fault"]).drop_null().to_pylist()
        if rows:
            raise GraphsackError("\ngraphsack: ".join("{variant} on {instance}: {fault}".format(**row) for row in rows))


if __name__ == "__main__":
    # Idle BLAS threads would compete with the timed runs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    exit_with_parent()
    try:
        run_step(*sys.argv[1:])
    except GraphsackError as error:
        print(f"graphsack: {error}", file=sys.stderr)
        Path("work/failure.txt").write_text(f"{2 if isinstance(error, InputError) else 1} {error}", encoding="utf-8")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
