"""From terms to `pi` and `qpi` functions."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import IntAttr, ModuleOp, StringAttr, SymbolRefAttr
from xdsl.ir import Attribute, Block, Operation, Region

from ..angles import AngleAttr
from ..common import ORIGIN, inherit, symbol_name
from ..definitions import flags
from ..names import Names
from ..qpi import dialect as qpi
from ..value import value_type
from . import dialect as pi
from . import terms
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
            properties = flags(private=is_private) | {
                "sym_name": StringAttr(name),
                "source": value_type(function.body.source),
                "target": value_type(function.body.target),
            }
            body = self._region(function.body, function.is_quantum)
            op_type = qpi.FuncOp if function.is_quantum else pi.FuncOp
            op = op_type.create(properties=properties, regions=[body])
            self._symbols.annotate(op, function)
            self._block.add_op(op)
        return self._written[function]

    def _region(self, term: Term, is_quantum: bool) -> Region:
        return Region(Block([self._op(step, is_quantum) for step in terms.steps(term)]))

    def _op(self, term: Term, is_quantum: bool) -> Operation:
        dialect = qpi if is_quantum else pi
        match term:
            case terms.Iso():
                properties: dict[str, Attribute] = {"law": StringAttr(term.name)}
                if term.name == "factorzr":
                    properties["target"] = value_type(term.target)
                return dialect.IsoOp.create(properties=properties)
            case terms.Binary():
                regions = [self._region(side, is_quantum) for side in (term.left, term.right)]
                op_type = pi.SumOp if isinstance(term, terms.Plus) else dialect.ProductOp
                return op_type.create(regions=regions)
            case terms.Repeat():
                body = self._region(term.body, is_quantum)
                count = IntAttr(term.count)
                return dialect.RepeatOp.create(properties={"count": count}, regions=[body])
            case terms.Call():
                callee = {"callee": SymbolRefAttr(self.symbol_of(term.function))}
                return dialect.CallOp.create(properties=flags(inv=term.is_inverted) | callee)
            case terms.Imported():
                properties = flags(inv=term.is_inverted) | {
                    "callee": SymbolRefAttr(term.callee.sym_name),
                    "target": value_type(term.target),
                }
                return dialect.CircuitOp.create(properties=properties)
            case terms.Arrow():
                op_type = qpi.ArrPhiOp if term.is_rotated else qpi.ArrZOp
                return op_type.create(regions=[self._region(term.body, False)])
            case terms.Rotate():
                return qpi.RotateOp.create(properties={"angle": AngleAttr(term.angle)})
            case terms.Zero():
                return qpi.ZeroOp.create()
            case terms.AssertZero():
                return qpi.AssertZeroOp.create()
            case _:
                return qpi.DiscardOp.create()
