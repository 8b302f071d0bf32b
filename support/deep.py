"""Room for deep recursion. Programs nest thousands of levels, and xDSL recurses over them."""

from __future__ import annotations

import contextvars
import gc
import sys
import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager
from typing import TypeVar

Result = TypeVar("Result")

_STACK_BYTES = 1 << 30
_FRAMES = 1_000_000

_is_deep = contextvars.ContextVar("is_deep", default=False)


class _Interpreter:
    """The process-wide settings, which the last of any overlapping runs puts back."""

    lock = threading.Lock()
    runs = 0
    recursion_limit = 0
    was_collecting = False

    @classmethod
    @contextmanager
    def tuned(cls) -> Generator[None]:
        with cls.lock:
            if not cls.runs:
                cls.recursion_limit, cls.was_collecting = sys.getrecursionlimit(), gc.isenabled()
                sys.setrecursionlimit(max(_FRAMES, cls.recursion_limit))
                # Building IR makes little garbage, and looking for it doubles the time.
                gc.disable()
            cls.runs += 1
        try:
            yield
        finally:
            with cls.lock:
                cls.runs -= 1
                if not cls.runs:
                    sys.setrecursionlimit(cls.recursion_limit)
                    if cls.was_collecting:
                        gc.enable()


def run_deep(work: Callable[[], Result]) -> Result:
    """Call `work` on a large stack, and leave the interpreter's settings as they were."""
    if _is_deep.get():
        return work()
    results: list[Result] = []
    faults: list[BaseException] = []
    finished = threading.Event()

    def run() -> None:
        try:
            _is_deep.set(True)
            results.append(work())
        except BaseException as fault:
            faults.append(fault)
        finally:
            finished.set()

    worker = threading.Thread(target=contextvars.copy_context().run, args=(run,), daemon=True)
    with _Interpreter.tuned():
        with _Interpreter.lock:
            usual_size = threading.stack_size(_STACK_BYTES)
            try:
                worker.start()
            finally:
                threading.stack_size(usual_size)
        try:
            finished.wait()
        except KeyboardInterrupt:
            _interrupt(worker)
            finished.wait()
            raise
    if faults:
        raise faults.pop()
    return results[0]


def _interrupt(worker: threading.Thread) -> None:
    """Signals reach only the main thread, so Ctrl-C is passed on by hand."""
    import ctypes

    ctypes.pythonapi.PyThreadState_SetAsyncExc(
        ctypes.c_ulong(worker.ident or 0), ctypes.py_object(KeyboardInterrupt)
    )
