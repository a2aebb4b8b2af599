"""Run the installed command as a user would."""

import signal
import subprocess
import sys
from pathlib import Path

GRAPHSACK = str(Path(sys.executable).with_name("graphsack"))
ROOT = Path(__file__).resolve().parent.parent
CASES = ROOT / "tests" / "cases"


def run(*arguments, cwd=None, code=0, **keywords):
    done = subprocess.run(
        [GRAPHSACK, *map(str, arguments)], cwd=cwd, capture_output=True, text=True, timeout=400, **keywords
    )
    assert done.returncode == code, done.stdout + done.stderr
    assert "Traceback" not in done.stderr
    return done


def refusal(*arguments, **keywords):
    """The one line that bad input must give."""
    done = run(*arguments, code=2, **keywords)
    assert done.stdout == ""
    (line,) = done.stderr.splitlines()
    return line


def start(*arguments, **keywords):
    """In the background, and open to Ctrl-C even if a shell started the tests with it ignored."""
    return subprocess.Popen(
        [GRAPHSACK, *arguments], preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL), **keywords
    )
