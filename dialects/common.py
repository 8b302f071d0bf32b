"""What all our dialects share: locations, calls by name and the entry convention."""

from __future__ import annotations

from collections.abc import Iterable
from copy import copy
from functools import lru_cache
from typing import NoReturn

from xdsl.dialects.builtin import (
    UNKNOWN_LOC,
    FileLineColLoc,
    IntAttr,
    LocationAttr,
    ModuleOp,
    StringAttr,
    SymbolRefAttr,
)
from xdsl.ir import Block, Operation, SSAValue
from xdsl.utils.exceptions import VerifyException

from ..support.errors import CompileError
from ..support.source import SourceFile, Span

ENTRY = "main"

MEASURE = "qopt.measure"
"""A unit attribute on a closed program's function: its result is measured into `out`."""

ORIGIN = "qopt.origin"
"""A string attribute on a function or a gate: the source definition that it comes from."""

QOPT_DIALECTS = frozenset({"qunity", "spm", "qpi", "pi", "iflet", "pqk", "rig", "gate"})


_file_name, _number = lru_cache(maxsize=64)(StringAttr), lru_cache(maxsize=4096)(IntAttr)


symbol_reference = lru_cache(maxsize=4096)(SymbolRefAttr)
"""Making one costs as much as making the call that has it."""


def location_at(span: Span) -> LocationAttr:
    """xDSL's own kind of location, which also holds the span so that errors can show the text."""
    line, column = span.file.line_and_column(span.start)
    # The constructor would verify the parameters, at several times the cost.
    location = object.__new__(FileLineColLoc)
    vars(location).update(
        filename=_file_name(span.file.name), line=_number(line), column=_number(column), span=span
    )
    return location


def locate(op: Operation, span: Span) -> None:
    """Says where an operation was written. A `loc(...)` that was written beside it stays."""
    if op.location is UNKNOWN_LOC or "span" in vars(op.location):
        op.location = location_at(span)
    else:
        op.location = copy(op.location)
        vars(op.location)["span"] = span


class _UnreadFile(SourceFile):
    """A file of which only one position is known."""

    def __init__(self, location: FileLineColLoc) -> None:
        super().__init__(location.filename.data, "")
        self._position = location.line.data, location.column.data

    def line_and_column(self, offset: int) -> tuple[int, int]:
        return self._position


def span_at(location: LocationAttr) -> Span | None:
    span: Span | None = vars(location).get("span")
    if span is None and isinstance(location, FileLineColLoc):
        return Span(_UnreadFile(location), 0, 0)
    return span


def span_of(op: Operation | None) -> Span | None:
    """Where the operation, or else the nearest one around it, was written."""
    while op is not None:
        if span := span_at(op.location):
            return span
        op = op.parent_op()
    return None


class InvalidIR(CompileError, VerifyException):
    """A fault in one operation. It is both our kind of error and xDSL's."""

    def __init__(self, op: Operation, message: str) -> None:
        super().__init__(span_of(op), message)
        self.op = op


def refuse(op: Operation, message: str) -> NoReturn:
    raise InvalidIR(op, message)


def symbol_name(op: Operation) -> str | None:
    name = op.properties.get("sym_name") or op.attributes.get("sym_name")
    return name.data if isinstance(name, StringAttr) else None


def find_symbol(user: Operation, name: str) -> Operation | None:
    """
    The operation of that name in the module around `user`.

    xDSL scans the module for each lookup, which is quadratic when there are thousands of functions.
    """
    module: Operation | None = user
    while module is not None and not isinstance(module, ModuleOp):
        module = module.parent_op()
    if module is None:
        return None
    # Kept on the module, since an outside table would keep every module alive through its values.
    symbols: dict[str | None, Operation] = vars(module).setdefault("_qopt_symbols", {})
    found = symbols.get(name)
    if found is None or found.parent_op() is not module or symbol_name(found) != name:
        symbols.clear()
        symbols.update((symbol_name(op), op) for op in module.ops)
    return symbols.get(name)


def home_of(value: SSAValue) -> Block | None:
    return value.owner if isinstance(value.owner, Block) else value.owner.parent


def inherit(function: Operation, original: Operation) -> None:
    """Give a lowered function its original's location and discardable attributes."""
    function.attributes.update(original.attributes)
    function.location = original.location


def names_in(roots: Iterable[Operation]) -> set[str]:
    """Of the operations at any depth. xDSL's `walk` hands each one up through every level."""
    names, pending = set[str](), list(roots)
    while pending:
        op = pending.pop()
        names.add(op.name)
        for region in op.regions:
            for block in region.blocks:
                pending += block.ops
    return names


def dialects_in(module: ModuleOp) -> set[str]:
    """The dialects of the module's functions, inner modules included."""
    found = set[str]()
    for op in module.ops:
        found |= dialects_in(op) if isinstance(op, ModuleOp) else {op.name.partition(".")[0]}
    return found
