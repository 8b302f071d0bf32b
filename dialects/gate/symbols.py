"""Which symbols are referred to, however deep in an attribute or a type."""

from __future__ import annotations

import re
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, cast

from xdsl.dialects.builtin import ModuleOp, StringAttr, SymbolRefAttr, UnitAttr, UnregisteredAttr
from xdsl.ir import Data, Operation, ParametrizedAttribute

from ..common import QOPT_DIALECTS, symbol_name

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


@contextmanager
def exposing_named(module: ModuleOp) -> Generator[None]:
    """
    The private functions of our dialects that a host refers to are public meanwhile.

    A conversion inlines private functions and drops them, but gives each public one a successor.
    """
    ours = {op for op in module.ops if op.dialect_name() in QOPT_DIALECTS}
    private = {symbol_name(op): op for op in ours if "private" in op.properties}
    exposed, pending = set[str | None](), [outermost(module)] if private else []
    while pending:
        op = pending.pop()
        exposed.update(name for name in symbols_named_by(op) if name in private)
        pending += (inner for inner in inner_ops(op) if inner not in ours)
    for name in exposed:
        del private[name].properties["private"]
    yield
    for op in module.ops if exposed else ():
        if symbol_name(op) in exposed and op.name == "func.func":
            op.properties["sym_visibility"] = StringAttr("private")
        elif symbol_name(op) in exposed:
            op.properties["private"] = UnitAttr()
