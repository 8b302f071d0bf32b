"""Calls a function in a fresh Python process, which has room for deep recursion."""

from __future__ import annotations

import os
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pickle import PicklingError
from typing import Any, TypeVar

from .deep import run_deep
from .errors import CompileError, blaming
from .limits import Limit, limits
from .stack import Outcome
from .transport import Channel

Result = TypeVar("Result")

_START = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_LENGTH_BYTES = 8
_UNPICKLABLE = PicklingError, AttributeError, TypeError


def call_in_child(work: Callable[[], Result]) -> Result:
    """`work` must pickle. What it does to its IR is done here too, unless it raises."""
    channel = Channel(is_host=True)
    try:
        request = channel.encode((work, {limit.name: limit.most for limit in Limit}))
        reply = _exchange(request)
    except (*_UNPICKLABLE, RecursionError, OSError) as error:
        raise _failure(str(error)) from error
    outcome, update = channel.decode(reply)
    result: Result = outcome.result()
    update()
    return result


def _failure(reason: str) -> CompileError:
    problem = "this program is too deep for the caller's stack, and a child process failed"
    return CompileError(None, f"{problem}: {reason}")


def _exchange(request: bytes) -> bytes:
    if not sys.executable or getattr(sys, "frozen", False):
        raise OSError("there is no Python to start")
    command = [sys.executable, "-c", _START, *map(str, sys.path)]
    pipe, nowhere = subprocess.PIPE, subprocess.DEVNULL
    # In a session of its own, so that what Ctrl-C means is for the host to decide.
    with subprocess.Popen(
        command, stdin=pipe, stdout=pipe, stderr=nowhere, start_new_session=True
    ) as child:
        assert child.stdin is not None
        assert child.stdout is not None
        try:
            child.stdin.write(len(request).to_bytes(_LENGTH_BYTES) + request)
            child.stdin.flush()
            reply = child.stdout.read()
            if status := child.wait():
                raise OSError(f"it ended with status {status}")
            return reply
        finally:
            child.kill()
            child.wait()


def serve() -> None:
    """The child's side."""
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    request = requests.read(int.from_bytes(requests.read(_LENGTH_BYTES)))

    def end_with_the_host() -> None:
        with suppress(OSError):
            os.read(requests.fileno(), 1)
        os._exit(1)

    threading.Thread(target=end_with_the_host, daemon=True).start()
    replies.write(run_deep(partial(_answer, request)))
    replies.flush()
    os._exit(0)


def _answer(request: bytes) -> bytes:
    channel = Channel(is_host=False)

    def call() -> Any:
        (work, most), _ = channel.decode(request)
        with limits({Limit[name]: value for name, value in most.items()}), blaming(None):
            return work()

    outcome = Outcome[Any].of(call)
    try:
        return channel.encode(outcome)
    except _UNPICKLABLE as error:
        return channel.encode(Outcome[Any](fault=_failure(str(error))))
