"""Counts the steps of a simulation against their limit."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar

from ..support.limits import Limit

STEPS_PER_TERM = 32
"""A step is a gate on one amplitude. A term of a source dialect takes about this much longer."""

_left = ContextVar[list[int] | None]("steps", default=None)


@contextmanager
def metered() -> Generator[None]:
    """All that is simulated inside shares one limit."""
    token = _left.set([Limit.STEPS.most])
    try:
        yield
    finally:
        _left.reset(token)


def spend(steps: int) -> None:
    if left := _left.get():
        left[0] -= steps
        if left[0] < 0:
            raise Limit.STEPS.exceeded()
