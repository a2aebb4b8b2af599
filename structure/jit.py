"""How loops are compiled: two decorators, the array types, and a few machine instructions."""

import hashlib
import inspect
import os
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Annotated, Any, TypeVar, get_type_hints

import numba
import numpy as np
import numpy.ma  # Numba imports it at the first call of a kernel, which would be on the clock
import platformdirs
from numba import types
from numba.core import event
from numba.extending import intrinsic, is_jitted
from numpy.typing import NDArray

from ..problems.budget import pause_clock, resume_clock

Ints = Annotated[NDArray[np.int64], types.int64[::1]]
Table = Annotated[NDArray[np.int64], types.int64[:, ::1]]
Gates = Annotated[NDArray[np.int32], types.int32[:, ::1]]
Mask = Annotated[NDArray[np.bool_], types.boolean[::1]]
Floats = Annotated[NDArray[np.float64], types.float64[::1]]
Bits = Annotated[NDArray[np.uint64], types.uint64[::1]]
BitRows = Annotated[NDArray[np.uint64], types.uint64[:, ::1]]

HUGE = 2**62
wide: Any = np.int64  # widens a gate read from an array, so that a helper is compiled only once
_njit: Any = numba.njit

Function = TypeVar("Function", bound=Callable[..., Any])
_KERNELS: list[Any] = []


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. Its annotations are its one signature."""
    # Numba's cache misses a change in a helper from another file, so those files name the cache folder.
    root = os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("graphsack")
    before = numba.config.CACHE_DIR  # type: ignore[attr-defined]
    numba.config.CACHE_DIR = os.path.join(root, _helper_digest(function.__module__))  # type: ignore[attr-defined]
    try:
        compiled = numba.njit(cache=True, nogil=True, error_model="numpy")(function)
    except RuntimeError:  # no folder is writable, so each process compiles for itself
        compiled = numba.njit(nogil=True, error_model="numpy")(function)
    finally:
        numba.config.CACHE_DIR = before  # type: ignore[attr-defined]
    _KERNELS.append(compiled)
    return compiled  # type: ignore[return-value]


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return _njit(error_model="numpy", no_cpython_wrapper=True)(function)


def leaf(function: Function) -> Function:
    """A helper for inner loops. It allocates nothing, so it can skip reference counting."""
    options = {"error_model": "numpy", "no_cpython_wrapper": True, "_nrt": False, "forceinline": True}
    return _njit(**options)(function)


@cache
def _helper_digest(module: str) -> str:
    homes = {value.__module__ for value in vars(sys.modules[module]).values() if is_jitted(value)}
    digest = hashlib.sha256(Path(__file__).read_bytes())
    for home in sorted(homes - {module, __name__}):
        digest.update(Path(str(sys.modules[home].__file__)).read_bytes() + _helper_digest(home).encode())
    return digest.hexdigest()[:12]


def load_kernels() -> None:
    """Compile, or load from the cache, every kernel of the modules imported so far."""
    scalars = {int: types.int64, float: types.float64, bool: types.boolean}
    for compiled in _KERNELS:
        hints = get_type_hints(compiled.py_func, include_extras=True)
        arguments = [hints[name] for name in inspect.signature(compiled.py_func).parameters]
        compiled.compile(tuple(scalars.get(hint) or hint.__metadata__[0] for hint in arguments))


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


event.register("numba:compiler_lock", _StopClock())
event.register("numba:compile", _Announce())


def _stopped(_: Any, flag: Any) -> Any:
    """Read a budget's flag. The load is atomic, so the compiler cannot lift it out of a loop."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        value = builder.load_atomic(array.data, "monotonic", 8)
        return builder.icmp_signed("!=", value, value.type(0))

    return types.boolean(flag), emit


def _popcount(_: Any, word: Any) -> Any:
    return types.int64(word), lambda _c, builder, _s, arguments: builder.ctpop(arguments[0])


def _lowest_bit(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(types.boolean, False))

    return types.int64(word), emit


def _highest_bit(_: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, _s: Any, arguments: Any) -> Any:
        zeros = builder.ctlz(arguments[0], context.get_constant(types.boolean, False))
        return builder.sub(zeros.type(63), zeros)

    return types.int64(word), emit


def _next_ticket(_: Any, counter: Any) -> Any:
    """Add 1 to ``counter[0]`` atomically, and return its earlier value."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.atomic_rmw("add", array.data, context.get_constant(types.int64, 1), "monotonic")

    return types.int64(counter), emit


next_ticket: Any = intrinsic(_next_ticket)
stopped: Any = intrinsic(_stopped)
highest_bit: Any = intrinsic(_highest_bit)
popcount: Any = intrinsic(_popcount)
lowest_bit: Any = intrinsic(_lowest_bit)


@leaf
def scramble(state: int) -> int:
    """A well-mixed number in [0, 2**62) from any integer (the SplitMix64 finaliser)."""
    x = np.uint64(state) + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((x ^ (x >> np.uint64(31))) >> np.uint64(2))  # type: ignore[return-value]
