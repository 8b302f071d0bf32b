"""Operations to terms. Reading checks everything, so it is also the dialect's verifier."""

from __future__ import annotations

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation, Region, SSAValue

from ...support.shapes import Shape, Sum
from ..common import ORIGIN, find_symbol, refuse
from ..value import is_value_type, shape_of
from . import ops, rules, terms
from .terms import Clause, Definition, Expr, Program, Variable

_Scope = dict[SSAValue, Variable]
"""The variables of one program."""


class Reader:
    """Reads each definition once. Make a new one after changing the IR."""

    def __init__(self) -> None:
        self._definitions: dict[ops.DefinitionOp, Definition | None] = {}

    def definition(self, op: ops.DefinitionOp, user: Operation | None = None) -> Definition:
        if op in self._definitions:
            return self._definitions[op] or refuse(user or op, "a qunity.def cannot call itself")
        self._definitions[op] = None
        origin = op.attributes.get(ORIGIN)
        name = origin.data if isinstance(origin, StringAttr) else None
        label = terms.Label(op.sym_name.data, name, op)
        if isinstance(op.body.block.last_op, ops.ClauseOp):
            body = rules.abstraction(self._clause(op.body, {}))
            found = terms.Function(label, body, is_isometry=op.isometry is not None)
        else:
            found = terms.Constant(
                label, self._lone(op.body, {}), is_isometry=op.isometry is not None
            )
        self._definitions[op] = found
        return found

    def _enter(
        self, region: Region, scope: _Scope, ending: type[Operation], *, is_classical: bool = False
    ) -> tuple[list[Variable], Operation]:
        block, owner = region.block, region.parent
        assert owner is not None
        if not isinstance(last := block.last_op, ending):
            refuse(owner, f"this region of {owner.name} must end in {ending.name}")
        for op in block.ops:
            if op is not last and not isinstance(op, ops.ExpressionOp):
                refuse(op, f"{op.name} cannot stand inside {owner.name}")
            if op is not last and not op.results[0].has_one_use():
                refuse(op, "a result must be used exactly once; qunity.lambda binds a variable")
        for argument in block.args:
            if not is_value_type(argument.type):
                refuse(owner, f"the regions of {owner.name} take only !rig.value")
            name = f"%{argument.name_hint}" if argument.name_hint else "a variable"
            shape = argument.type.data
            scope[argument] = Variable(name, shape, len(scope), is_classical=is_classical)
        return [scope[argument] for argument in block.args], last

    def _pattern(self, last: Operation, variables: list[Variable], scope: _Scope) -> Expr:
        pattern = self._operand(last, 0, scope)
        if pattern.uses != sum(variable.uses for variable in variables):
            refuse(last, "a pattern must have all the variables of its region, and no others")
        return pattern

    def _clause(self, region: Region, scope: _Scope, *, is_classical: bool = False) -> Clause:
        variables, last = self._enter(region, scope, ops.ClauseOp, is_classical=is_classical)
        pattern = self._pattern(last, variables, scope)
        return Clause(variables, pattern, self._operand(last, 1, scope), last, last)

    def _lone(self, region: Region, scope: _Scope) -> Expr:
        variables, last = self._enter(region, scope, ops.YieldOp)
        if variables:
            refuse(last, "a region that has no pattern has no variables")
        return self._operand(last, 0, scope)

    def _operand(self, user: Operation, index: int, scope: _Scope) -> Expr:
        value = user.operands[index]
        op = value.owner
        if isinstance(op, Block):
            if value not in scope or not op.is_ancestor(user):
                refuse(user, "this variable is not in scope: a program sees no outer variable")
            return scope[value]
        if op.parent is not user.parent:
            refuse(user, "only variables can be used in an inner region")
        term = self._expression(op, scope)
        _expect(op, "gives", term.shape, shape_of(value))
        return term

    def _expression(self, op: Operation, scope: _Scope) -> Expr:
        match op:
            case ops.PairOp():
                return terms.Pair(self._operand(op, 0, scope), self._operand(op, 1, scope))
            case ops.UnitOp():
                return terms.Unit()
            case ops.CallLike() if not op.operands:
                callee = self._callee(op)
                return callee if isinstance(callee, Expr) else refuse(op, "a program takes a value")
            case ops.CtrlOp() | ops.MatchOp():
                return self._branching(op, scope)
            case ops.TryOp():
                body, handler = self._lone(op.body, scope), self._lone(op.handler, scope)
                _expect(op, "must catch with", body.shape, handler.shape)
                return rules.attempt(body, handler, op)
            case _:
                argument = self._operand(op, 0, scope) if op.operands else terms.Unit()
                program = self._program(op, argument.shape)
                _expect(op, "takes", program.source, argument.shape)
                return terms.Apply(program, argument, op)

    def _branching(self, op: ops.ArmsOp, scope: _Scope) -> Expr:
        scrutinee, shape, arms = self._operand(op, 0, scope), shape_of(op.result), list(op.arms)
        has_else = bool(arms) and isinstance(arms[-1].block.last_op, ops.YieldOp)
        clauses = [self._clause(a, scope, is_classical=True) for a in arms[: len(arms) - has_else]]
        _expect_clauses(op, clauses)
        otherwise = self._lone(arms[-1], scope) if has_else else None
        if otherwise:
            _expect(op, "gives", shape, otherwise.shape)
        rule = rules.control if isinstance(op, ops.CtrlOp) else rules.match
        return rule(scrutinee, clauses, otherwise, shape, op)

    def _program(self, op: Operation, source: Shape) -> Program:
        target = shape_of(op.results[0])
        match op:
            case ops.CallLike():
                callee = self._callee(op)
                if not isinstance(callee, Program):
                    refuse(op, f"{op.callee} is an expression, and takes no value")
                return callee
            case ops.InjectionOp():
                if not isinstance(target, Sum):
                    refuse(op, f"{target.text} is not a sum")
                return terms.Inject(int(isinstance(op, ops.RightOp)), target)
            case ops.LambdaOp():
                return rules.abstraction(self._clause(op.clause, {}))
            case ops.U3Op():
                return terms.U3(*_angles(op, 3))
            case ops.GphaseOp():
                return terms.GlobalPhase(_angles(op, 1)[0], source)
            case ops.RphaseOp():
                scope: _Scope = {}
                variables, last = self._enter(op.pattern, scope, ops.YieldOp)
                inside, outside = _angles(op, 2)
                pattern = self._pattern(last, variables, scope)
                return rules.relative_phase(variables, pattern, inside, outside, op)
            case _:
                clauses = [self._clause(arm, {}) for arm in op.regions]
                _expect_clauses(op, clauses)
                return rules.pure_match(clauses, source, target)

    def _callee(self, op: ops.CallLike) -> Expr | Program:
        name = op.callee.string_value()
        callee = find_symbol(op, name)
        if isinstance(op, ops.ImportedOp):
            from .imports import read_import

            return read_import(op, callee)
        if not isinstance(callee, ops.DefinitionOp):
            refuse(op, f"there is no qunity.def {op.callee}")
        return self.definition(callee, op)


def _expect(op: Operation, verb: str, expected: Shape, found: Shape) -> None:
    if expected is not found:
        refuse(op, f"this {op.name} {verb} {expected.text}, not {found.text}")


def _expect_clauses(op: Operation, clauses: list[Clause]) -> None:
    for clause in clauses:
        _expect(op, "matches", shape_of(op.operands[0]), clause.pattern.shape)
        _expect(op, "gives", shape_of(op.results[0]), clause.body.shape)


def _angles(op: ops.AngledOp, count: int) -> list[float]:
    if len(op.angles) != count:
        refuse(op, f"{op.name} takes {count} angle{'s' * (count > 1)}")
    return [angle.data for angle in op.angles]
