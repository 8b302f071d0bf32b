"""Where a program names its values, so that the verifier's errors point at the very word."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import CompileError
from ...support.source import Span
from ..common import InvalidIR, span_of

_binders = WeakKeyDictionary[SSAValue, tuple[str, Span]]()
_operands = WeakKeyDictionary[Operation, Sequence[Span]]()


def locate_binder(value: SSAValue, name: str, span: Span) -> None:
    _binders[value] = name, span


def is_bound(value: SSAValue) -> bool:
    return value in _binders


def locate_operands(op: Operation, spans: Sequence[Span]) -> None:
    _operands[op] = spans


def binder_of(value: SSAValue) -> Span | None:
    if value in _binders:
        return _binders[value][1]
    owner = value.owner
    return span_of(owner.parent_op() if isinstance(owner, Block) else owner)


def operand_span(op: Operation, index: int) -> Span | None:
    return _operands[op][index] if op in _operands else span_of(op)


def name_of(value: SSAValue) -> str:
    if value in _binders:
        return _binders[value][0]
    return f"%{value.name_hint}" if value.name_hint else "this value"


def placed(fault: CompileError, op: Operation, span: Span | None = None) -> InvalidIR:
    error = InvalidIR(op, fault.message)
    error.span, error.notes = span or fault.span or error.span, fault.notes
    return error
