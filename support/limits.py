"""Bounds on what one compilation may use, so that a runaway program is refused early."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar
from enum import Enum

from .errors import CompileError
from .source import Span


class Limit(Enum):
    """Each limit has a default, says what it counts, and is raised by `--limit-NAME`."""

    SOURCE_SIZE = 8_000_000, "bytes of source"
    CIRCUIT_SIZE = 200_000_000, "bytes of IR or OpenQASM"
    NESTING = 20_000, "levels of nesting"
    INSTANCES = 50_000, "instantiations of definitions"
    NUMBER_BITS = 100_000, "bits in a compile-time number"
    QUBITS = 100_000, "qubits"
    GATES = 2_000_000, "gates"
    AMPLITUDES = 1_000_000, "amplitudes in a simulation"
    STEPS = 1_000_000_000, "steps of a simulation"

    def __init__(self, default: int, counts: str) -> None:
        self.default = default
        self.counts = counts

    @property
    def flag(self) -> str:
        return "--limit-" + self.name.lower().replace("_", "-")

    @property
    def most(self) -> int:
        return (_overrides.get() or {}).get(self, self.default)

    def check(self, amount: float, span: Span | None = None) -> None:
        if amount > self.most:
            raise self.exceeded(span)

    def exceeded(self, span: Span | None = None) -> LimitExceeded:
        return LimitExceeded(self, span)


_SUGGESTION = ", and with --keep-calls qopt writes each definition and each loop only once"


class LimitExceeded(CompileError):
    def __init__(self, limit: Limit, span: Span | None) -> None:
        problem = f"this needs more than {limit.most:,} {limit.counts}"
        super().__init__(span, f"{problem}; {limit.flag} raises the limit")
        self.limit = limit

    def suggesting_calls(self) -> LimitExceeded:
        if self.limit is Limit.GATES and not self.message.endswith(_SUGGESTION):
            self.message += _SUGGESTION
        return self


_overrides = ContextVar[dict[Limit, int] | None]("limits", default=None)


@contextmanager
def limits(overrides: dict[Limit, int]) -> Generator[None]:
    token = _overrides.set({**(_overrides.get() or {}), **overrides})
    try:
        yield
    finally:
        _overrides.reset(token)


_keeps_calls = ContextVar[bool]("keeps_calls", default=False)


@contextmanager
def keeping_calls(keeps: bool) -> Generator[None]:
    """Tells those who read a program whether its calls and loops will be written out."""
    token = _keeps_calls.set(keeps)
    try:
        yield
    finally:
        _keeps_calls.reset(token)


def check_unrolled(gates: int, span: Span | None) -> None:
    """For the size that a program has once its calls and loops are written out."""
    if gates > Limit.GATES.most and not _keeps_calls.get():
        raise Limit.GATES.exceeded(span).suggesting_calls()
