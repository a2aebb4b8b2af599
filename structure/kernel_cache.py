"""Compile each kernel once: off the clock, with a message, and into a folder that all installations share."""

import hashlib
import inspect
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, get_type_hints

import numba
import platformdirs
from numba import types
from numba.core import caching, event
from numba.extending import is_jitted

from ..problems.budget import pause_clock, resume_clock
from ..problems.processes import in_processes

_KERNELS: list[Any] = []
_SCALARS = {int: types.int64, float: types.float64, bool: types.boolean}
_settings: Any = numba.config


class Locator(caching.UserProvidedCacheLocator):
    """The digest names the folder, so neither the path nor the age of a source file matters."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return ""

    def get_source_stamp(self) -> int:
        return 0


def cached(compiled: Any) -> Any:
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("graphsack")
    before = _settings.CACHE_DIR, _settings.CACHE_LOCATOR_CLASSES
    _settings.CACHE_DIR = os.path.join(root, _digest(compiled.__module__))
    _settings.CACHE_LOCATOR_CLASSES = f"{__name__}.Locator"
    try:
        with suppress(RuntimeError):  # the folder is not writable, so each process compiles for itself
            compiled.enable_caching()
    finally:
        _settings.CACHE_DIR, _settings.CACHE_LOCATOR_CLASSES = before
    _KERNELS.append(compiled)
    return compiled


@cache
def _digest(module: str) -> str:
    """Of all that a module's kernels are made from. Numba alone misses imported helpers and constants."""
    names = vars(sys.modules[module])
    constants = sorted((name, value) for name, value in names.items() if type(value) in (int, float))
    homes = sorted({value.__module__ for value in names.values() if is_jitted(value)} - {module})
    sources = [Path(path).read_bytes() for path in (names["__file__"], Path(__file__).with_name("jit.py"))]
    facts = (numba.__version__, sources, constants, [_digest(home) for home in homes])
    return hashlib.sha256(repr(facts).encode()).hexdigest()[:16]


def load_kernels() -> None:
    """Compile, or load from the cache, every kernel of the modules imported so far."""
    for compiled in _KERNELS:
        _load(compiled)


def fill_cache(processes: int) -> None:
    """The same in child processes, the longest first, since Numba compiles on one core."""
    _announcer.said = True  # the caller asked for it
    in_processes(_load, sorted(_KERNELS, key=lambda compiled: -len(compiled.py_func.__code__.co_code)), processes)


def _load(compiled: Any) -> None:
    hints = get_type_hints(compiled.py_func, include_extras=True)
    arguments = [hints[name] for name in inspect.signature(compiled.py_func).parameters]
    compiled.compile(tuple(_SCALARS.get(hint) or hint.__metadata__[0] for hint in arguments))


class _StopClock(event.Listener):
    def on_start(self, _: event.Event) -> None:
        pause_clock()

    def on_end(self, _: event.Event) -> None:
        resume_clock()


class _Announce(event.Listener):
    said = False

    def on_start(self, started: event.Event) -> None:
        if not self.said and started.data["dispatcher"] in _KERNELS:
            self.said = True
            print("graphsack: compiling; this happens once and is not timed", file=sys.stderr)

    def on_end(self, _: event.Event) -> None:
        pass


_announcer = _Announce()
event.register("numba:compiler_lock", _StopClock())
event.register("numba:compile", _announcer)
