"""Shares independent work among the cores, in a process that belongs to a command."""

from __future__ import annotations

import os
import pickle
import signal
from collections.abc import Callable, Generator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import TypeVar

from . import progress

Item = TypeVar("Item")
Result = TypeVar("Result")

_MOST_CORES = 4
"""What cannot be shared takes longer than a quarter of what can."""

_cores = ContextVar("cores", default=1)


@contextmanager
def using_cores() -> Generator[None]:
    """Only a command may: a fork of a host could find a lock held by one of the host's threads."""
    affinity = getattr(os, "sched_getaffinity", None)
    token = _cores.set(min(len(affinity(0)), _MOST_CORES) if affinity else 1)
    try:
        yield
    finally:
        _cores.reset(token)


def shared_out(work: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
    """As `map`, for work without effects. What a fork fails to do is done here, faults included."""
    cores = max(1, min(_cores.get(), len(items)))
    results: dict[int, Result] = {}
    with ExitStack() as stack:
        shares = [range(core, len(items), cores) for core in range(cores)]
        replies = [
            stack.enter_context(_forked(lambda own=own: {k: work(items[k]) for k in own}))
            for own in shares[1:]
        ]
        for index in shares[0]:
            progress.advance(index, len(items))
            results[index] = work(items[index])
        for reply in replies:
            results |= reply()
    return [results[k] if k in results else work(item) for k, item in enumerate(items)]


@contextmanager
def _forked(
    work: Callable[[], dict[int, Result]],
) -> Generator[Callable[[], dict[int, Result]]]:
    """Gives a function that waits for the results. The child does not outlive the block."""
    reading, writing = os.pipe()
    child = None
    with suppress(OSError):
        child = os.fork()
    if child == 0:
        try:
            signal.signal(signal.SIGINT, signal.SIG_DFL)
            os.close(reading)
            with open(writing, "wb") as pipe:
                pickle.dump(work(), pipe)
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading, "rb") as pipe:

        def reply() -> dict[int, Result]:
            with suppress(EOFError, pickle.UnpicklingError):
                return pickle.load(pipe)
            return {}

        try:
            yield reply
        finally:
            if child:
                with suppress(OSError):
                    os.kill(child, signal.SIGKILL)
                    os.waitpid(child, 0)
