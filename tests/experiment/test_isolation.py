import os
import signal
import subprocess
import time

import psutil
import pytest

from graphsack.experiment.running.isolation import Reaper, isolated

pytestmark = pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")


def run(work, seconds=60):
    with Reaper() as reaper:
        return isolated(work, seconds, 100, reaper)


def test_a_large_answer_arrives_whole():
    assert run(lambda: {"solution": list(range(10**5))}) == {"solution": list(range(10**5))}


def test_a_crash_is_a_row():
    row = run(lambda: os.kill(os.getpid(), signal.SIGKILL))
    assert (row["status"], row["message"]) == ("error", "crashed: Killed")


def test_a_hang_is_killed_with_its_children(tmp_path):
    def hang():
        (tmp_path / "pid").write_text(str(subprocess.Popen(["sleep", "100"]).pid))
        time.sleep(100)

    assert run(hang, seconds=1)["status"] == "timeout"
    pid = int((tmp_path / "pid").read_text())
    time.sleep(0.2)
    assert not psutil.pid_exists(pid) or psutil.Process(pid).status() == psutil.STATUS_ZOMBIE


def test_a_glutton_is_killed():
    assert run(lambda: (b"x" * 400 * 2**20, time.sleep(100)))["status"] == "out-of-memory"


def test_a_fatal_signal_and_a_kill_leave_a_traceback():
    def culprit():
        time.sleep(100)

    assert "in culprit" in run(culprit, seconds=0.3)["details"]
    assert "test_isolation.py" in run(lambda: os.kill(os.getpid(), signal.SIGSEGV))["details"]
