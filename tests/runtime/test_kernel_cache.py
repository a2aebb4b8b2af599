import subprocess
import sys

import pytest

MODULE = """
from graphsack.runtime.jit import kernel
from shared import STEP, Pair, Side

@kernel
def stepped(pair: Pair, others: tuple[int, float]) -> int:
    return pair.one + STEP + Side.LEFT.value + others[0]

@kernel
def doubled(number: int) -> int:
    return 2 * number
"""
SHARED = """
import enum, typing
STEP = {step}
Pair = typing.NamedTuple("Pair", [(name, int) for name in {fields}])
Side = enum.IntEnum("Side", {sides}, start=0)
"""
SCRIPT = """
import module
from graphsack.runtime.kernel_cache import load_kernels
load_kernels()
print(module.stepped(module.Pair(one=10, two=20), (0, 0.5)), len(module.stepped.signatures))
"""


@pytest.fixture
def call(tmp_path):
    """Install the module in a new folder and call it. Gives its result and what it said on stderr."""

    def install_and_call(step=1, fields=("one", "two"), sides=("LEFT", "RIGHT"), before="", **environment):
        (folder := tmp_path / f"copy{len(list(tmp_path.glob('copy*')))}").mkdir()
        (folder / "module.py").write_text(MODULE)
        (folder / "shared.py").write_text(SHARED.format(step=step, fields=fields, sides=sides))
        environment = {"NUMBA_CACHE_DIR": str(tmp_path / "cache")} | environment
        command = [sys.executable, "-c", before + SCRIPT]
        done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, check=True)
        result, signatures = map(int, done.stdout.split())
        assert signatures == 1  # the annotations gave the very signature that the call needs
        return result, [line.split()[1].rstrip(";:") for line in done.stderr.splitlines()]

    return install_and_call


@pytest.mark.slow
def test_a_kernel_compiles_once_wherever_it_is_installed_and_again_if_what_it_imports_changes(call):
    assert call() == (11, ["compiling"])
    assert call() == (11, [])
    assert call(step=5) == (15, ["compiling"])
    assert call(fields=("two", "one")) == (11, ["compiling"])
    assert call(sides=("RIGHT", "LEFT")) == (12, ["compiling"])


@pytest.mark.slow
def test_a_damaged_cache_costs_one_compilation(call, tmp_path):
    call()
    for damage in (lambda data: b"", lambda data: data[:500], lambda data: data[:-200] + bytes(100) + data[-100:]):
        for file in (tmp_path / "cache").glob("*/*"):
            file.write_bytes(damage(file.read_bytes()))
        assert call() == (11, ["compiling"])
    assert call() == (11, [])


FILL = """
import module
from graphsack.runtime.kernel_cache import fill_cache
fill_cache(1, quietly=False)
assert len(module.stepped.signatures) == {}
"""


@pytest.mark.slow
def test_filling_the_cache_loads_nothing_that_it_has(call):
    assert call(before=FILL.format(1)) == (11, ["compiling"])
    assert call(before=FILL.format(0)) == (11, [])


# File modes do not bind root, so the refusal is made here.
READ_ONLY = """
import pathlib
def refuse(*_, **__): raise OSError(30, "Read-only file system")
pathlib.Path.write_bytes = pathlib.Path.mkdir = refuse
"""


@pytest.mark.slow
def test_a_read_only_cache_is_read_and_gives_one_note_if_it_lacks_something(call):
    call()
    assert call(before=READ_ONLY) == (11, [])
    assert call(step=2, before=READ_ONLY) == (12, ["compiling", "note"])


def test_a_cache_that_cannot_be_made_gives_one_note(call, tmp_path):
    (tmp_path / "cache").write_text("a file")
    assert call() == (11, ["compiling", "note"])


@pytest.mark.slow
def test_two_processors_share_a_cache(call):
    assert call() == call(NUMBA_CPU_NAME="generic") == (11, ["compiling"])
    assert call() == call(NUMBA_CPU_NAME="generic") == (11, [])
