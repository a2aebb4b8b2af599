"""The steps for the connected and path problems."""

from dataclasses import replace

from ..circuits.compiled import evaluate
from ..common.task import Answer
from .choose import general_circuit
from .fallback import with_baseline
from .progress import Progress, Step


def _circuit(progress: Progress) -> Answer:
    with progress.spending(progress.thresholds.linked_time) as task:
        name, compiled = general_circuit(task, progress.thresholds.linked_gates)
    return replace(evaluate(progress.task, compiled), method=name)


def _baseline(progress: Progress, name: str) -> Answer:
    with progress.spending(progress.thresholds.baseline_time) as task:
        return with_baseline(task, progress.answer, name)


CIRCUIT = Step("circuit", _circuit)
MIP = Step("mip", lambda p: _baseline(p, "mip"))
CP_SAT = Step("cp-sat", lambda p: _baseline(p, "cp-sat"))
