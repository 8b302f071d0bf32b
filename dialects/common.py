"""What all our dialects share: positions, calls by name and the entry convention."""

from __future__ import annotations

from typing import NoReturn
from weakref import WeakKeyDictionary

from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Operation
from xdsl.utils.exceptions import VerifyException

from ..support.errors import CompileError
from ..support.source import Span

ENTRY = "main"

MEASURE = "qopt.measure"
"""A unit attribute on a closed program's function: its result is measured into `out`."""

ORIGIN = "qopt.origin"
"""A string attribute on a function or a gate: the source definition that it comes from."""

QOPT_DIALECTS = frozenset({"qunity", "spm", "qpi", "pi", "iflet", "pqk", "rig", "gate"})


_spans = WeakKeyDictionary[Operation, Span]()


def locate(op: Operation, span: Span) -> None:
    """Remember where an operation was written, without the cost of a location attribute."""
    _spans[op] = span


def span_of(op: Operation | None) -> Span | None:
    """Where the operation, or else the nearest one around it, was written."""
    while op is not None and op not in _spans:
        op = op.parent_op()
    return None if op is None else _spans[op]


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


def inherit(function: Operation, original: Operation) -> None:
    """Give a lowered function its original's position and discardable attributes."""
    function.attributes.update(original.attributes)
    if span := span_of(original):
        locate(function, span)


def dialects_in(module: ModuleOp) -> set[str]:
    """The dialects of the module's functions, inner modules included."""
    found = set[str]()
    for op in module.ops:
        found |= dialects_in(op) if isinstance(op, ModuleOp) else {op.name.partition(".")[0]}
    return found
