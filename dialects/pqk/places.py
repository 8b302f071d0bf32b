"""Where a program names its values, so that the verifier's errors point at the very word."""

from __future__ import annotations

from collections.abc import Sequence
from weakref import WeakKeyDictionary

from xdsl.ir import Block, Operation, SSAValue

from ...support.source import Span
from ..common import span_of

_binders = WeakKeyDictionary[SSAValue, Span]()
_operands = WeakKeyDictionary[Operation, Sequence[Span]]()


def locate_binder(value: SSAValue, name: Span) -> None:
    _binders[value] = name


def is_bound(value: SSAValue) -> bool:
    return value in _binders


def locate_operands(op: Operation, spans: Sequence[Span]) -> None:
    _operands[op] = spans


def binder_of(value: SSAValue) -> Span | None:
    owner = value.owner
    return _binders.get(value) or span_of(owner.parent_op() if isinstance(owner, Block) else owner)


def operand_span(op: Operation, index: int) -> Span | None:
    return _operands[op][index] if op in _operands else span_of(op)


def name_of(value: SSAValue) -> str:
    if value in _binders:
        return _binders[value].text
    return f"%{value.name_hint}" if value.name_hint else "this value"
