import json
import os
import subprocess
import sys

import pytest
from commands import CASES

import graphsack
from graphsack.runtime.processes import in_processes, usable_cores

EVERY_SOLVER = """
import json, graphsack
from graphsack.solvers.registry import SOLVERS
found = {}
for solver in (solver for solver in SOLVERS if not solver.baseline):
    for problem in solver.problems:
        for graph_class, n in (("tree", 25), ("cycle", 8), ("interval", 12), ("random", 13), ("planar", 16)):
            instance = graphsack.generate(graph_class, n, "strong", 1, problem=problem)
            options = {key: value for key, value in (("iterations", 3), ("k", 4)) if key in solver.options}
            try:
                result = graphsack.solve(instance, solver.name, **options)
                found[f"{solver.name} {problem} {graph_class}"] = [result.value, result.bound]
            except graphsack.NotApplicable:
                pass
found["wide"] = graphsack.solve(graphsack.generate("random", 80, "weak", density=0.3)).value
found["front"] = len(graphsack.front(graphsack.generate("tree", 20)))
print(json.dumps(found))
"""


@pytest.mark.slow
def test_the_interpreter_gives_what_compiled_code_does():
    def results(disabled):
        command = [sys.executable, "-W", "error::RuntimeWarning", "-c", EVERY_SOLVER]
        done = subprocess.run(command, env=os.environ | {"NUMBA_DISABLE_JIT": disabled}, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    interpreted = results("1")
    assert len(interpreted) > 100
    assert interpreted == results("0")


@pytest.mark.skipif(not hasattr(os, "sched_setaffinity"), reason="this system has no affinity")
def test_cores_are_counted_by_affinity():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(allowed)})
    try:
        assert usable_cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)


def test_without_fork_shared_work_is_done_in_turn(monkeypatch):
    monkeypatch.delattr(os, "fork")
    assert in_processes(lambda job: (job, os.getpid()), [1, 2], 2) == [(1, os.getpid()), (2, os.getpid())]


def test_without_fork_a_study_is_refused_in_one_line_and_a_solve_works(tmp_path):
    def command(*arguments):
        like_windows = "import os, sys; del os.fork; sys.modules['fcntl'] = sys.modules['resource'] = None"
        script = f"{like_windows}; from graphsack.cli.main import main; main()"
        return subprocess.run([sys.executable, "-c", script, *arguments], cwd=tmp_path, capture_output=True, text=True)

    refused, case = command("run", "smoke"), CASES / "connected-ring.json"
    assert refused.returncode == 2
    assert refused.stderr == "graphsack: graphsack run needs fork, which this system lacks; on Windows, use WSL\n"
    assert json.loads(command("solve", case, "--json").stdout)["value"] == graphsack.solve(graphsack.read(case)).value
