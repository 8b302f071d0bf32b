"""Which symbols are referred to, however deep in an attribute or a type."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import Any, cast

from xdsl.dialects.builtin import StringAttr, SymbolRefAttr, UnregisteredAttr
from xdsl.ir import Data, Operation, ParametrizedAttribute

from ..common import symbol_name

_REFERENCE = re.compile(r'@(?:"([^"]*)"|([\w$.]+))')


def symbols_named_by(op: Operation, *, but: str = "") -> Iterator[str]:
    """By the operation itself, in any property other than `but`."""
    pending: list[Any] = [value for key, value in op.properties.items() if key != but]
    pending += op.attributes.values()
    pending += op.result_types
    while pending:
        match value := pending.pop():
            case StringAttr():
                pass
            case SymbolRefAttr():
                yield from (name.data for name in (value.root_reference, *value.nested_references))
            case UnregisteredAttr():
                yield from map("".join, _REFERENCE.findall(value.value.data))
            case ParametrizedAttribute():
                pending += value.parameters
            case Data():
                pending.append(cast(Data[Any], value).data)
            case Mapping():
                pending += cast(Mapping[Any, Any], value).values()
            case tuple() | list() | frozenset():
                pending += cast(Iterable[Any], value)
            case _:
                pass


def inner_ops(op: Operation) -> list[Operation]:
    return [inner for region in op.regions for block in region.blocks for inner in block.ops]


def outermost(op: Operation) -> Operation:
    while (parent := op.parent_op()) is not None:
        op = parent
    return op


def unreferenced(module: Operation, candidates: Collection[Operation]) -> list[Operation]:
    """Those of the candidates that nothing but such candidates refers to, from any module."""
    left = {symbol_name(each): each for each in candidates}
    skipped, pending = set(candidates), [outermost(module)]
    while pending and left:
        op = pending.pop()
        pending += (left.pop(name) for name in symbols_named_by(op) if name in left)
        if op.regions:
            pending += (inner for inner in inner_ops(op) if inner not in skipped)
    return list(left.values())
