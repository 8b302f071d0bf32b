"""Room for deep recursion. Programs nest thousands of levels, and xDSL recurses over them."""

from __future__ import annotations

import contextvars
import gc
import os
import sys
import threading
from collections.abc import Callable, Generator
from contextlib import contextmanager, suppress
from functools import partial
from queue import SimpleQueue
from typing import ClassVar, TypeVar

Result = TypeVar("Result")

_STACK_BYTES = 1 << 30
_FRAMES = 1_000_000
_SECONDS_TO_STOP = 2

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


class _Worker:
    """
    A thread with a large stack. It is kept for later calls and never ends.

    Native modules, Qiskit's among them, crash once the thread that first imported them is gone.
    """

    idle: ClassVar[list[_Worker]] = []

    def __init__(self) -> None:
        self.jobs = SimpleQueue[Callable[[], None]]()
        self._thread = threading.Thread(target=self._serve, name="qopt", daemon=True)
        usual_size = threading.stack_size(_STACK_BYTES)
        try:
            self._thread.start()
        finally:
            threading.stack_size(usual_size)

    @classmethod
    def take(cls) -> _Worker:
        with _Interpreter.lock:
            return cls.idle.pop() if cls.idle else cls()

    def _serve(self) -> None:
        while True:
            # An interrupt can arrive just after the job that it was meant for.
            with suppress(KeyboardInterrupt):
                self.jobs.get()()

    def interrupt(self) -> None:
        """Signals reach only the main thread, so Ctrl-C is passed on by hand."""
        import ctypes

        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(self._thread.ident or 0), ctypes.py_object(KeyboardInterrupt)
        )


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_Worker.idle.clear)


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

    worker = _Worker.take()
    with _Interpreter.tuned():
        try:
            worker.jobs.put(partial(contextvars.copy_context().run, run))
            finished.wait()
        except KeyboardInterrupt:
            worker.interrupt()
            finished.wait(_SECONDS_TO_STOP)
            raise
    _Worker.idle.append(worker)
    if faults:
        raise faults.pop()
    return results[0]
