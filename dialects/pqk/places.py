"""
Where a program names its values, so that the verifier's errors point at the very word.

xDSL has no location for an operand or a result, so their spans ride on the operation's own.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy

from xdsl.dialects.builtin import LocationAttr
from xdsl.ir import Block, BlockArgument, Operation, OpResult, SSAValue

from ...support.errors import CompileError
from ...support.source import Span
from ..common import InvalidIR, location_at, span_of

_Binder = tuple[str, Span]


def _with(location: LocationAttr, **details: object) -> LocationAttr:
    """A copy, since operations may share a location."""
    location = copy(location)
    vars(location).update(details)
    return location


def _binders_in(location: LocationAttr) -> Mapping[int, _Binder]:
    return vars(location).get("binders", {})


def _binder(value: SSAValue) -> _Binder | None:
    if isinstance(value, OpResult):
        return _binders_in(value.op.location).get(value.index)
    return vars(value.location).get("binder") if isinstance(value, BlockArgument) else None


def locate_binder(value: SSAValue, name: str, span: Span) -> None:
    if isinstance(value, OpResult):
        binders = {**_binders_in(value.op.location), value.index: (name, span)}
        value.op.location = _with(value.op.location, binders=binders)
    elif isinstance(value, BlockArgument):
        value.location = _with(location_at(span), binder=(name, span))


def is_bound(value: SSAValue) -> bool:
    return _binder(value) is not None


def locate_operands(op: Operation, spans: Sequence[Span]) -> None:
    op.location = _with(op.location, operands=spans)


def binder_of(value: SSAValue) -> Span | None:
    if binder := _binder(value):
        return binder[1]
    owner = value.owner
    return span_of(owner.parent_op() if isinstance(owner, Block) else owner)


def operand_span(op: Operation, index: int) -> Span | None:
    spans: Sequence[Span] | None = vars(op.location).get("operands")
    return spans[index] if spans else span_of(op)


def name_of(value: SSAValue) -> str:
    if binder := _binder(value):
        return binder[0]
    return f"%{value.name_hint}" if value.name_hint else "this value"


def placed(fault: CompileError, op: Operation, span: Span | None = None) -> InvalidIR:
    error = InvalidIR(op, fault.message)
    error.span, error.notes = span or fault.span or error.span, fault.notes
    return error
