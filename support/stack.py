"""How deep the present thread may recurse, and how to keep work within that."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from dataclasses import dataclass
from traceback import walk_stack
from typing import Generic, TypeVar, cast

Result = TypeVar("Result")

BYTES_PER_FRAME = 1024
"""Of the machine's stack, for a Python call that passes through C. Other calls take none."""

_ASSUMED_STACK_BYTES = 1 << 20
_UNLIMITED_STACK_BYTES = 1 << 27
_LEAST_FRAMES = 300
"""With fewer, an import could be cut short, which native modules do not recover from."""
_MOST_FRAMES_TO_SPEND = 1 << 20


@dataclass(frozen=True)
class Outcome(Generic[Result]):
    """What a call gave or raised, on its way to another thread or process."""

    value: Result | None = None
    fault: BaseException | None = None

    @staticmethod
    def of(work: Callable[[], Result]) -> Outcome[Result]:
        try:
            return Outcome(work())
        except BaseException as fault:
            return Outcome(fault=fault)

    def result(self) -> Result:
        if self.fault is not None:
            raise self.fault
        return cast(Result, self.value)


def within_stack(work: Callable[[], Result]) -> Result:
    """
    Calls `work` so that it meets RecursionError before the end of this thread's stack.

    A host may have raised the recursion limit beyond what the stack holds. The excess is then
    spent first, on calls that take no stack.
    """
    limit, depth = sys.getrecursionlimit(), sum(1 for _ in walk_stack(None))
    safe = min(limit, _stack_bytes() // BYTES_PER_FRAME)
    if safe - depth < _LEAST_FRAMES or limit - safe > _MOST_FRAMES_TO_SPEND:
        raise RecursionError("this thread's stack and the recursion limit leave no safe room")

    def descend(frames: int) -> Outcome[Result]:
        return descend(frames - 1) if frames else Outcome[Result].of(work)

    return descend(limit - safe).result()


def memory_limit() -> int | None:
    """The bytes that `ulimit -v` or `ulimit -d` allows."""
    if sys.platform == "win32":
        return None
    from resource import RLIM_INFINITY, RLIMIT_AS, RLIMIT_DATA, getrlimit

    return min({getrlimit(RLIMIT_AS)[0], getrlimit(RLIMIT_DATA)[0]} - {RLIM_INFINITY}, default=None)


def _stack_bytes() -> int:
    if sys.platform == "win32":
        return _ASSUMED_STACK_BYTES
    if threading.current_thread() is threading.main_thread():
        from resource import RLIM_INFINITY, RLIMIT_STACK, getrlimit

        most = getrlimit(RLIMIT_STACK)[0]
        return _UNLIMITED_STACK_BYTES if most == RLIM_INFINITY else most
    # `threading.stack_size` speaks of later threads, and asking it resets it.
    import ctypes

    system, size = ctypes.CDLL(None), ctypes.c_size_t(_ASSUMED_STACK_BYTES)
    if hasattr(system, "pthread_getattr_np"):
        attributes = (ctypes.c_void_p * 32)()
        if not system.pthread_getattr_np(ctypes.c_ulong(threading.get_ident()), attributes):
            system.pthread_attr_getstacksize(attributes, ctypes.byref(size))
            system.pthread_attr_destroy(attributes)
    return size.value
