import subprocess
import sys

MODULE = """
from graphsack.structure.jit import kernel
from constants import STEP

@kernel
def stepped(number: int) -> int:
    return number + STEP
"""


def test_a_kernel_compiles_once_wherever_it_is_installed_and_again_if_a_constant_changes(tmp_path):
    def install_and_call(folder, step):
        folder.mkdir()
        (folder / "module.py").write_text(MODULE)
        (folder / "constants.py").write_text(f"STEP = {step}")
        command = [sys.executable, "-c", "import module; print(module.stepped(1))"]
        done = subprocess.run(
            command, cwd=folder, env={"NUMBA_CACHE_DIR": str(tmp_path / "cache")}, capture_output=True, text=True
        )
        return done.stdout.strip(), "compiling" in done.stderr

    assert install_and_call(tmp_path / "first", 1) == ("2", True)
    assert install_and_call(tmp_path / "moved", 1) == ("2", False)
    assert install_and_call(tmp_path / "changed", 5) == ("6", True)
