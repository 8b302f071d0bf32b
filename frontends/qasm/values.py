"""Classical types and their values."""

from __future__ import annotations

import math
import struct
from typing import NamedTuple

from ...support.errors import CompileError
from .formulas import Formula, Integer, from_bits, truncated

WORD = 64
"""The width of a type that is written without one, where it needs any."""

NANOSECONDS = {"ns": 1.0, "us": 1e3, "µs": 1e3, "μs": 1e3, "ms": 1e6, "s": 1e9}


class Type(NamedTuple):
    kind: str
    """`bool`, `bit`, `int`, `uint`, `angle`, `float` or `duration`."""
    size: int | None = None

    @property
    def width(self) -> int:
        if self.size is not None:
            return self.size
        return 1 if self.kind in ("bool", "bit") else WORD

    def __str__(self) -> str:
        return self.kind if self.size is None else f"{self.kind}[{self.size}]"


BOOL, UINT, INT, FLOAT, DURATION = map(Type, ("bool", "uint", "int", "float", "duration"))


class Whole(NamedTuple):
    """A value that is made of bits. An angle counts steps of 2π / 2^width."""

    type: Type
    number: Integer


class Real(NamedTuple):
    number: float
    type: Type = FLOAT


class Duration(NamedTuple):
    amount: float
    """Not a number if only a device can tell, as for a stretch."""
    unit: str = "dt"
    type: Type = DURATION

    def amount_in(self, unit: str) -> float:
        if unit == self.unit or not self.amount:
            return self.amount
        return self.amount * NANOSECONDS.get(self.unit, math.nan) / NANOSECONDS.get(unit, math.nan)


Value = Whole | Real | Duration


def boolean(formula: Formula) -> Whole:
    return Whole(BOOL, from_bits([formula]))


def wrapped(type: Type, number: Integer) -> Whole:
    """Within the type's range. A constant of a type without a size may grow beyond a word."""
    if isinstance(number, int) and (type == INT or (type == UINT and number >= 0)):
        return Whole(type, number)
    return Whole(type, truncated(number, type.width, signed=type.kind == "int"))


def rounded(type: Type, number: float) -> Real:
    if not math.isfinite(number):
        raise CompileError(None, "a number here is too large")
    if layout := {16: "<e", 32: "<f"}.get(type.width):
        (number,) = struct.unpack(layout, struct.pack(layout, number))
    return Real(number, type)


def zero(type: Type) -> Value:
    if type.kind == "duration":
        return Duration(0.0)
    return Real(0.0, type) if type.kind == "float" else Whole(type, 0)
