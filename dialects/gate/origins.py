"""From an operation to the origin of its step, and back."""

from __future__ import annotations

from functools import lru_cache

from xdsl.dialects.builtin import StringAttr, UnknownLoc
from xdsl.ir import Operation

from ...support.source import Span
from ..common import ORIGIN, span_at
from .provenance import Origin as Origin

_name_attribute = lru_cache(maxsize=1024)(StringAttr)


def name_of(op: Operation, default: str) -> str:
    name = op.attributes.get(ORIGIN)
    return name.data if isinstance(name, StringAttr) else default


def origin_of(op: Operation, default_name: str = "") -> str:
    name = name_of(op, default_name)
    if type(op.location) is UnknownLoc and len(op.attributes) == (ORIGIN in op.attributes):
        return name
    others = {key: value for key, value in op.attributes.items() if key != ORIGIN}
    return Origin.at(name, op.location, others)


def span_of_origin(origin: str) -> Span | None:
    return span_at(origin.location) if isinstance(origin, Origin) else None


def stamp(op: Operation, origin: str) -> None:
    if isinstance(origin, Origin):
        op.location = origin.location
        op.attributes.update(origin.attributes)
    if origin:
        op.attributes[ORIGIN] = _name_attribute(str(origin))
