"""From terms to `pi` and `qpi` functions."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Block, Operation

from ..common import ORIGIN, inherit, locate, symbol_name
from ..names import Names
from ..qpi import ops as qpi
from ..qpi.dialect import FuncOp as QpiFuncOp
from . import ops as pi
from . import terms
from .dialect import FuncOp as PiFuncOp
from .terms import Function, Term


class Symbols:
    """Names for the functions that are added to a module. The roots keep theirs."""

    def __init__(self, module: ModuleOp, roots: Sequence[Function]) -> None:
        self._roots = {root: root.name for root in roots}
        self._names = Names([*map(symbol_name, module.ops), *self._roots.values()])

    def choose(self, function: Function) -> tuple[str, bool]:
        """The name, and whether the function is private. Ask once for each."""
        if function not in self._roots:
            return self._names.fresh(function.name), True
        return function.name, bool(function.original and "private" in function.original.properties)

    def annotate(self, op: Operation, function: Function) -> None:
        if function.original and function in self._roots:
            inherit(op, function.original)
        elif function.origin:
            op.attributes[ORIGIN] = StringAttr(function.origin)


def write_functions(module: ModuleOp, roots: Sequence[Function]) -> None:
    """Appends the roots, each after the functions that it calls."""
    writer = _Writer(module, Symbols(module, roots))
    for root in roots:
        writer.symbol_of(root)


class _Writer:
    def __init__(self, module: ModuleOp, symbols: Symbols) -> None:
        self._block = module.body.block
        self._symbols = symbols
        self._written: dict[Function, str] = {}

    def symbol_of(self, function: Function) -> str:
        if function not in self._written:
            name, is_private = self._symbols.choose(function)
            self._written[function] = name
            term, kind = function.body, QpiFuncOp if function.is_quantum else PiFuncOp
            body = self._block_of(term, function.is_quantum)
            op = kind(name, term.source, term.target, body, private=is_private)
            self._symbols.annotate(op, function)
            self._block.add_op(op)
        return self._written[function]

    def _block_of(self, term: Term, is_quantum: bool) -> Block:
        block = Block()
        for step in terms.steps(term):
            block.add_op(op := self._op(step, is_quantum))
            if step.span:
                locate(op, step.span)
        return block

    def _op(self, term: Term, is_quantum: bool) -> Operation:
        dialect = qpi if is_quantum else pi
        match term:
            case terms.Iso():
                return dialect.IsoOp(term.name, term.target if term.name == "factorzr" else None)
            case terms.Binary():
                left, right = (self._block_of(side, is_quantum) for side in (term.left, term.right))
                kind = pi.SumOp if isinstance(term, terms.Plus) else dialect.ProductOp
                return kind(left, right)
            case terms.Repeat():
                return dialect.RepeatOp(term.count, self._block_of(term.body, is_quantum))
            case terms.Call():
                return dialect.CallOp(self.symbol_of(term.function), inv=term.is_inverted)
            case terms.Imported():
                callee = term.callee.sym_name.data
                return dialect.CircuitOp(callee, term.target, inv=term.is_inverted)
            case terms.Arrow():
                body = self._block_of(term.body, False)
                return qpi.ArrPhiOp(body, term.phi) if term.is_rotated else qpi.ArrZOp(body)
            case terms.Rotate():
                return qpi.RotateOp(term.angle)
            case terms.Zero():
                return qpi.ZeroOp()
            case terms.AssertZero():
                return qpi.AssertZeroOp()
            case _:
                return qpi.DiscardOp()
