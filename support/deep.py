"""
Room for deep recursion in a process that is qopt's own: a command, or a child of the library.

Programs nest thousands of levels, and xDSL recurses over them. What is done here changes the whole
process, so the library goes through `room` instead.
"""

from __future__ import annotations

import gc
import sys
import threading
from collections.abc import Callable
from contextvars import ContextVar, copy_context
from functools import cache, partial
from queue import SimpleQueue
from typing import TypeVar

from .stack import BYTES_PER_FRAME, Outcome, memory_limit

Result = TypeVar("Result")

_MOST_STACK_BYTES = 1 << 30
_LEAST_STACK_BYTES = 1 << 23
_SHARE_OF_MEMORY = 8
"""A stack counts against a limit on memory whether it is used or not."""

_is_deep = ContextVar("is_deep", default=False)


class _Worker:
    """A thread with a large stack. It never ends, for the reason that `native` gives."""

    def __init__(self) -> None:
        self.jobs = SimpleQueue[Callable[[], None]]()
        megabytes = (memory_limit() or sys.maxsize) // _SHARE_OF_MEMORY >> 20
        self.stack_bytes = min(_MOST_STACK_BYTES, megabytes << 20)
        while not self._start():
            self.stack_bytes //= 2
            if self.stack_bytes < _LEAST_STACK_BYTES:
                raise MemoryError

    def _start(self) -> bool:
        usual_size = threading.stack_size(self.stack_bytes)
        try:
            threading.Thread(target=self._serve, name="qopt", daemon=True).start()
        except RuntimeError:
            return False
        finally:
            threading.stack_size(usual_size)
        return True

    def _serve(self) -> None:
        while True:
            self.jobs.get()()


_worker = cache(_Worker)


def is_deep() -> bool:
    """Whether this is work that `run_deep` was given."""
    return _is_deep.get()


def run_deep(work: Callable[[], Result]) -> Result:
    """Calls `work` on a large stack, and then puts the interpreter's settings back."""
    if is_deep():
        return work()
    worker, outcomes = _worker(), SimpleQueue[Outcome[Result]]()

    def run() -> None:
        _is_deep.set(True)
        outcomes.put(Outcome[Result].of(work))

    usual_limit, was_collecting = sys.getrecursionlimit(), gc.isenabled()
    sys.setrecursionlimit(worker.stack_bytes // BYTES_PER_FRAME)
    # Building IR makes little garbage, and looking for it doubles the time.
    gc.disable()
    try:
        worker.jobs.put(partial(copy_context().run, run))
        return outcomes.get().result()
    finally:
        sys.setrecursionlimit(usual_limit)
        if was_collecting:
            gc.enable()
