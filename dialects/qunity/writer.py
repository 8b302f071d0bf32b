"""Terms to operations."""

from __future__ import annotations

import re
from collections.abc import Sequence

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation, Region, SSAValue

from ...support.source import Span
from ..common import ENTRY, ORIGIN, locate
from ..syntax import block_of
from . import ops, terms
from .definition import DefOp
from .terms import PARTIAL, Definition, Expr, Program, Variable

_INJECTIONS = ops.LeftOp, ops.RightOp


def write_definitions(entry: Definition) -> list[DefOp]:
    """The entry as `@main`, after all that it uses."""
    writer = _Writer()
    writer.define(entry, ENTRY)
    return writer.written


class _Writer:
    def __init__(self) -> None:
        self.written: list[DefOp] = []
        self._symbols: dict[Definition, str] = {}
        self._taken = {ENTRY: 1}
        self._values: dict[Variable, SSAValue] = {}

    def define(self, definition: Definition, symbol: str) -> None:
        if isinstance(definition, terms.Constant):
            body = self._region((), definition.body)
        else:
            body = self._as_lambda(definition.body)
        op = DefOp(symbol, body, private=symbol != ENTRY, isometry=definition.is_isometry)
        label = definition.label
        if label.origin:
            op.attributes[ORIGIN] = StringAttr(label.origin)
        _locate(op, label.place)
        self.written.append(op)

    def _symbol(self, definition: Definition) -> str:
        if definition not in self._symbols:
            name = definition.label.symbol
            count = self._taken[name] = self._taken.get(name, 0) + 1
            name += f".{count}" if count > 1 else ""
            self._symbols[definition] = name
            self.define(definition, name)
        return self._symbols[definition]

    def _as_lambda(self, program: Program) -> Region:
        if isinstance(program, terms.Lambda):
            return self._clause(program.clause)
        value = Variable("x", program.source, 0, is_classical=False)
        return self._region([value], value, terms.Apply(program, value))

    def _clause(self, clause: terms.Clause) -> Region:
        return self._region(clause.variables, clause.pattern, clause.body)

    def _region(self, variables: Sequence[Variable], *roots: Expr) -> Region:
        block = block_of(variable.shape for variable in variables)
        for variable, argument in zip(variables, block.args, strict=True):
            argument.name_hint = _hint(variable.name)
            self._values[variable] = argument
        ending = ops.ClauseOp if len(roots) == 2 else ops.YieldOp
        block.add_op(ending(*[self._expression(root, block) for root in roots]))
        return Region(block)

    def _expression(self, term: Expr, block: Block) -> SSAValue:
        match term:
            case Variable():
                return self._values[term]
            case terms.Pair(left, right):
                op = ops.PairOp(self._expression(left, block), self._expression(right, block))
            case terms.Apply(terms.Inject(tag=tag), terms.Unit()):
                op = _INJECTIONS[tag](None, term.shape)
            case terms.Apply(program, argument):
                value = self._apply(program, self._expression(argument, block), block)
                _locate(block.last_op, term.place)
                return value
            case terms.Constant():
                op = ops.CallOp(self._symbol(term), (), term.shape)
            case terms.Branching():
                scrutinee = self._expression(term.scrutinee, block)
                arms = [self._clause(clause) for clause in term.clauses]
                arms += [self._region((), term.otherwise)] if term.otherwise else []
                kind = ops.CtrlOp if isinstance(term, terms.Control) else ops.MatchOp
                op = kind(scrutinee, term.shape, arms)
                _locate(op, term.place)
            case terms.Try(body, handler):
                op = ops.TryOp(self._region((), body), self._region((), handler))
                _locate(op, term.place)
            case _:
                op = ops.UnitOp()
        block.add_op(op)
        return op.result

    def _apply(self, program: Program, argument: SSAValue, block: Block) -> SSAValue:
        shape = program.target
        match program:
            case terms.Function():
                op = ops.CallOp(self._symbol(program), [argument], shape)
            case terms.Inject():
                op = _INJECTIONS[program.tag](argument, shape)
            case terms.Lambda():
                return self._let(program.clause, argument, block)
            case terms.U3():
                op = ops.U3Op(argument, program.angles)
            case terms.GlobalPhase():
                op = ops.GphaseOp(argument, [program.angle])
            case terms.RelativePhase():
                pattern = self._region(program.variables, program.pattern)
                op = ops.RphaseOp(argument, [program.inside, program.outside], pattern)
            case terms.PureMatch():
                op = ops.PmatchOp(argument, shape, [self._clause(c) for c in program.clauses])
            case _:
                assert isinstance(program, terms.Imported)
                unitary = not program.traits & PARTIAL
                op = ops.ImportedOp(program.symbol, [argument], shape, unitary=unitary)
        block.add_op(op)
        return op.result

    def _let(self, clause: terms.Clause, argument: SSAValue, block: Block) -> SSAValue:
        """A lambda sees no outer variable, so a chain of them can be a row instead of a nest."""
        body, following = clause.body, None
        match body:
            # A body that always fails may be what keeps the lambda pure.
            case terms.Apply(terms.Lambda() as inner, value) if not body.traits & terms.ZERO:
                body, following = value, inner
            case _:
                pass
        region = self._region(clause.variables, clause.pattern, body)
        op = ops.LambdaOp(argument, region)
        block.add_op(op)
        return self._let(following.clause, op.result, block) if following else op.result


def _locate(op: Operation | None, place: terms.Place | None) -> None:
    if op and isinstance(place, Span) and not place.file.is_library:
        locate(op, place)


def _hint(name: str) -> str | None:
    """xDSL takes a final `_1` for its own numbering."""
    hint = name.replace("'", "_")
    return hint if re.fullmatch(r"[a-z_]\w*", hint) and not re.search(r"_\d+$", hint) else None
