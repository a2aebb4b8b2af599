"""Run an outside program as a solver. No shell is involved."""

import re
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from ..formats.files import write
from ..problems.checker import check
from ..problems.instance import Instance
from ..problems.numbers import exact
from ..runtime.errors import InputError, InvalidSolution, NotApplicable, brief
from .plan import Record

_COLOUR = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")


def run_program(instance: Instance, solver: Record) -> Record:
    program, limit = solver["program"], solver["time_limit"]
    with tempfile.TemporaryDirectory() as scratch:
        file, output = Path(scratch, "instance"), Path(scratch, "output")
        try:
            write(instance, file, format=program["format"])
        except InputError as error:
            raise NotApplicable(str(error)) from None
        fields = {
            "file": file,
            "time_limit": f"{limit:g}",
            "threads": solver["threads"],
            "folder": program["folder"],
        }
        marks = re.compile(r"\{(" + "|".join(fields) + r")\}")
        command = [marks.sub(lambda mark: str(fields[mark[1]]), word) for word in program["command"]]
        with output.open("wb") as sink:
            start = time.perf_counter()
            process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=sink, stderr=sink, cwd=scratch)
            code = _wait(process, limit)
            seconds = time.perf_counter() - start
        text = _COLOUR.sub("", output.read_text(errors="replace"))
    if code:
        return {
            "status": "error",
            "seconds": seconds,
            "message": f"exited with code {code}: {brief(text[-50:])}",
        }
    return _read_output(instance, program, text, seconds, finished=code is not None)


def _wait(process: subprocess.Popen, limit: float) -> int | None:
    """The exit code, or None if killed at the limit. ``wait(timeout)`` sleeps in steps that would be timed."""
    late = threading.Event()

    def stop() -> None:
        late.set()
        process.kill()

    timer = threading.Timer(limit, stop)
    timer.start()
    code = process.wait()
    timer.cancel()
    return None if late.is_set() else code


def _read_output(instance: Instance, program: Record, text: str, seconds: float, finished: bool) -> Record:
    def last(key: str) -> str | None:
        matches = list(re.finditer(program[key], text, re.MULTILINE)) if program[key] is not None else []
        return matches[-1][min(1, matches[-1].re.groups)] if matches else None

    stated, listed, own_time = last("value"), last("items"), last("seconds")
    row: Record = {"seconds": float(own_time) if own_time and finished else seconds}
    row["stats"] = {"wall_seconds": seconds} | ({} if finished else {"limit": "time"})
    if stated is None and listed is None:
        cause = f"no value or items in its output: {brief(text[-50:])}" if finished else "killed at its time limit"
        return row | {"status": "error" if finished else "timeout", "message": cause}
    number = None if stated is None else exact(stated, "the program's value")
    value = number if number is None or isinstance(number, int) else float(number)
    if listed is not None:
        vertices = [int(word) - program["first_item"] for word in re.findall(r"\d+", listed)]
        if not all(0 <= vertex < instance.n for vertex in vertices):
            raise InvalidSolution("the program lists an item that does not exist; check first_item")
        items = [instance.labels[vertex] for vertex in vertices]
        totals = check(instance, items)
        if value not in (None, totals.value):
            raise InvalidSolution(f"the program states the value {value}, but its items give {totals.value}")
        value, row["weight"], row["solution"] = totals.value, totals.weight, [str(item) for item in items]
    proven = finished and last("optimal") is not None
    row |= {"status": "optimal" if proven else "feasible", "bound": value if proven else None}
    return row | {
        "value": value,
        "verified": listed is not None,
        "message": None if listed is not None else "unverified: no items",
    }
