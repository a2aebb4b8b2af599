"""How loops are compiled: three decorators, the array types, and a few machine instructions.

With ``NUMBA_DISABLE_JIT=1`` the same code runs in the interpreter, where a debugger can step through it.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Annotated, Any, TypeVar

import numba
import numpy as np
import numpy.ma  # Numba imports it at the first call of a kernel, which would be on the clock
from llvmlite import ir
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray

from .kernel_cache import cached

Ints = Annotated[NDArray[np.int64], types.int64[::1]]
Table = Annotated[NDArray[np.int64], types.int64[:, ::1]]
SmallTable = Annotated[NDArray[np.int32], types.int32[:, ::1]]
Indices = Annotated[NDArray[np.uint32], types.uint32[::1]]
Mask = Annotated[NDArray[np.bool_], types.boolean[::1]]
Floats = Annotated[NDArray[np.float64], types.float64[::1]]
Bits = Annotated[NDArray[np.uint64], types.uint64[::1]]
BitRows = Annotated[NDArray[np.uint64], types.uint64[:, ::1]]

HUGE = 2**62
wide: Any = np.int64  # widens a number read from a small table, so that a helper is compiled only once
_numba: Any = numba
_INTERPRETED = bool(_numba.config.DISABLE_JIT)
_OPTIONS = {"error_model": "numpy", "no_cfunc_wrapper": True}

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. Its annotations are its one signature.

    They may name a ``NamedTuple`` of arrays and numbers. A kernel unpacks such a bundle at its top, since reading
    a field inside a loop counts a reference each time.
    """
    return _interpreted(function) if _INTERPRETED else cached(_numba.njit(nogil=True, **_OPTIONS)(function))


def helper(function: Function) -> Function:
    """Compile a function that only compiled code calls."""
    return _numba.njit(no_cpython_wrapper=True, **_OPTIONS)(function)


def leaf(function: Function) -> Function:
    """A helper for inner loops. It allocates nothing, so it can skip reference counting."""
    return _numba.njit(no_cpython_wrapper=True, _nrt=False, forceinline=True, **_OPTIONS)(function)


def _interpreted(function: Callable[..., Any]) -> Any:
    """As in compiled code, integers wrap without a warning, and the caller gets Python's own numbers."""

    def plain(value: Any) -> Any:
        if isinstance(value, tuple):
            return getattr(value, "_make", tuple)(map(plain, value))
        return value.item() if isinstance(value, np.generic) else value

    @wraps(function)
    def run(*arguments: Any) -> Any:
        with np.errstate(all="ignore"):
            return plain(function(*arguments))

    return run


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


def _gathered_by_loop(word: Any, mask: Any) -> Any:
    found = np.uint64(0)
    place = np.uint64(0)
    while mask:
        rest = mask & (mask - np.uint64(1))
        found |= np.uint64(word & (mask ^ rest) != 0) << place
        mask = rest
        place = place + np.uint64(1)
    return found


def _gathered(_: Any, word: Any, mask: Any) -> Any:
    """The bits of a word at those of a mask, moved together. One instruction where the processor has it."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        if "+bmi2" not in context.codegen().magic_tuple()[-1]:
            return context.compile_internal(builder, _gathered_by_loop, signature, arguments)
        kind = ir.FunctionType(arguments[0].type, [value.type for value in arguments])
        return builder.call(builder.module.declare_intrinsic("llvm.x86.bmi.pext.64", (), kind), arguments)

    return types.uint64(types.uint64, types.uint64), emit


def _next_ticket(_: Any, counter: Any) -> Any:
    """Add 1 to ``counter[0]`` atomically, and return its earlier value."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        array = context.make_array(signature.args[0])(context, builder, arguments[0])
        return builder.atomic_rmw("add", array.data, context.get_constant(types.int64, 1), "monotonic")

    return types.int64(counter), emit


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading ``array[index]`` into the cache. The index may be out of range."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), context.get_value_type(types.voidptr))
        hints = [context.get_constant(types.int32, hint) for hint in (0, 3, 1)]  # a read, to keep, of data
        kind = ir.FunctionType(ir.VoidType(), [value.type for value in (address, *hints)])
        builder.call(builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind), [address, *hints])
        return context.get_dummy_value()

    return types.void(array, index), emit


_ticket_lock = threading.Lock()


def _next_ticket_interpreted(counter: Ints) -> int:
    with _ticket_lock:
        counter[0] += 1
        return int(counter[0]) - 1


def _instruction(compiled: Callable[..., Any], interpreted: Callable[..., Any]) -> Any:
    return interpreted if _INTERPRETED else intrinsic(compiled)


prefetch = _instruction(_prefetch, lambda array, index: None)
next_ticket = _instruction(_next_ticket, _next_ticket_interpreted)
stopped = _instruction(_stopped, lambda flag: bool(flag[0]))
gathered = _instruction(_gathered, _gathered_by_loop)
popcount = _instruction(_popcount, lambda word: int(word).bit_count())
lowest_bit = _instruction(_lowest_bit, lambda word: (int(word) & -int(word)).bit_length() - 1)


@leaf
def scramble(state: int) -> int:
    """A well-mixed number in [0, 2**62) from any integer (the SplitMix64 finaliser)."""
    x = np.uint64(state) + np.uint64(0x9E3779B97F4A7C15)
    x = (x ^ (x >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    x = (x ^ (x >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64((x ^ (x >> np.uint64(31))) >> np.uint64(2))  # type: ignore[return-value]
