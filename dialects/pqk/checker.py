"""The type-and-effect system of Figure 15. It is the dialect's verifier and the frontend's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.source import Span
from ..common import ORIGIN, InvalidIR, find_symbol, refuse, span_of
from . import ops
from .diagrams import FALSE, TRUE, Condition, Diagram, Pair
from .imports import check_import
from .liftings import Lifting, Occurrence, Scope, occurrences, truth_of
from .places import binder_of, name_of, operand_span
from .primitives import PRIMITIVES
from .programs import Interface, interface_of
from .tails import SharedTails
from .types import QUBIT, UNIT, Arrow, Bang, Type, Types, is_linear


class Checked(NamedTuple):
    programs: dict[ops.DefOp, Interface]
    """The definitions that are not private."""
    renamings: dict[ops.ApplyOp, dict[Occurrence, str]]
    """The name that each `apply` gives to each variable of its circuit."""
    imports: Sequence[ops.ImportOp]
    tails: SharedTails


def check_around(definition: ops.DefOp) -> Checked:
    """Checks every definition of its module."""
    module = definition.parent_op()
    assert isinstance(module, ModuleOp)
    checker, programs = _Checker(), dict[ops.DefOp, Interface]()
    for op in module.ops:
        if isinstance(op, ops.DefOp):
            term = checker.type_of_definition(op)
            if not op.private:
                programs[op] = interface_of(op, term, checker.types)
    return Checked(programs, checker.renamings, checker.imports, checker.tails)


def source_name(definition: ops.DefOp) -> str:
    origin = definition.attributes.get(ORIGIN)
    return getattr(origin, "data", definition.sym_name.data)


class _Context(NamedTuple):
    scope: Scope
    branches: Condition
    """Those on which the term runs. There is at least one."""
    suspensions: int = 0
    """How many `lift`s are around it."""


@dataclass
class _Binding:
    type: Type
    linear: Condition
    """Where it must be used exactly once, if it is bound there."""
    suspensions: int
    used: Condition = FALSE
    uses: list[tuple[Condition, Span | None]] = field(
        default_factory=list[tuple[Condition, Span | None]]
    )


class _Checker:
    def __init__(self) -> None:
        self.types = Types()
        self.renamings: dict[ops.ApplyOp, dict[Occurrence, str]] = {}
        self.imports: list[ops.ImportOp] = []
        self.tails = SharedTails()
        self._bindings: dict[SSAValue, _Binding] = {}
        self._definitions: dict[ops.DefOp, Arrow] = {}
        self._unfinished = set[ops.DefOp]()
        self._primitives: dict[str, Type] = {}

    def type_of_definition(self, op: ops.DefOp) -> Arrow:
        """As a function of `*`, since each use has the term's effect anew."""
        if op not in self._definitions:
            self._unfinished.add(op)
            Limit.NESTING.check(len(self._unfinished), span_of(op))
            arrow = self._function(op.body.block, UNIT, _Context(Scope(self.types), TRUE))
            assert isinstance(arrow, Arrow)
            self._definitions[op] = arrow
            self._unfinished.remove(op)
        return self._definitions[op]

    def _function(self, body: Block, takes: Type, outer: _Context) -> Type:
        first_own = len(self.types.names)
        scope = Scope(self.types, outer.scope, first_own)
        gives = self._term(body, outer._replace(scope=scope), [takes])
        return self.types.arrow(takes, scope.effect(), gives, outer.branches, first_own)

    def _term(self, block: Block, context: _Context, arguments: Sequence[Type] = ()) -> Type:
        values: list[SSAValue] = [*block.args]
        self._bind(block.args, arguments, context)
        results: Sequence[Type] = []
        for op in block.ops:
            try:
                results = self._operation(op, context)
            except InvalidIR:
                raise
            except CompileError as fault:
                raise _placed(fault, op) from None
            self._bind(op.results, results, context)
            values += op.results
        for value in values:
            self._check_used(value, context.branches)
        return results[0]

    def _bind(self, values: Sequence[SSAValue], types: Sequence[Type], context: _Context) -> None:
        for value, its_type in zip(values, types, strict=False):
            its_type = self.types.within(its_type, context.branches)
            linear = self.types.holds(its_type, is_linear)
            self._bindings[value] = _Binding(its_type, linear, context.suspensions)

    def _check_used(self, value: SSAValue, branches: Condition) -> None:
        binding = self._bindings.pop(value)
        unused = self.types.without(self.types.both(branches, binding.linear), binding.used)
        if unused is not FALSE:
            owner = value.owner.parent_op() if isinstance(value.owner, Block) else value.owner
            assert owner is not None
            message = f"is never used, but {self._linearity(binding, unused)}"
            fault = self.types.fault(unused, f"{name_of(value)} {message}")
            raise _placed(fault, owner, binder_of(value))

    def _linearity(self, binding: _Binding, branches: Condition) -> str:
        return f"a value of type {self.types.spell(binding.type, branches)} is used exactly once"

    def _use(self, op: Operation, index: int, context: _Context) -> Type:
        types, value, span = self.types, op.operands[index], operand_span(op, index)
        if value not in self._bindings:
            refuse(op, f"{name_of(value)} is not defined before this use")
        binding = self._bindings[value]
        here = types.both(context.branches, binding.linear)
        if here is FALSE:
            return binding.type
        if binding.suspensions != context.suspensions:
            message = f"lift cannot capture {name_of(value)}: {self._linearity(binding, here)}"
            raise _placed(types.fault(here, message), op, span)
        if (twice := types.both(here, binding.used)) is not FALSE:
            message = f"{name_of(value)} is used twice, but {self._linearity(binding, twice)}"
            fault = types.fault(twice, message)
            first = next(at for where, at in binding.uses if types.both(where, twice) is not FALSE)
            fault.notes.append(Note(first, "it was first used here"))
            raise _placed(fault, op, span)
        binding.used = types.either(binding.used, here)
        binding.uses.append((here, span))
        return binding.type

    def _operation(self, op: Operation, context: _Context) -> Sequence[Type]:
        if not isinstance(op, ops.PqkOp):
            refuse(op, f"{op.name} is not a term of Proto-Quipper-K")
        types, branches = self.types, context.branches
        operands = [self._use(op, index, context) for index in range(len(op.operands))]
        match op:
            case ops.ReturnOp() | ops.LetOp():
                return operands
            case ops.PairOp():
                return [types.pair(*operands)]
            case ops.UnpairOp():
                pair = types.within(operands[0], branches)
                if isinstance(pair, Pair):
                    return [pair.left, pair.right]
                cases = types.cases(pair, branches)
                found, where = next(case for case in cases if not isinstance(case[0], Pair))
                raise self._mismatch(op, 0, "expected a pair", found, where)
            case ops.CallOp() | ops.ApplyOp() | ops.ForceOp() | ops.BoxOp():

                def eliminate(head: Type, where: Condition) -> Type:
                    if isinstance(op, ops.ForceOp | ops.BoxOp):
                        return self._suspended(op, head, context._replace(branches=where))
                    return self._call(op, head, operands[1], context._replace(branches=where))

                return [types.map_cases(operands[0], branches, eliminate)]
            case _:
                return [self._introduction(op, context)]

    def _introduction(self, op: Operation, context: _Context) -> Type:
        types, (scope, branches, suspensions) = self.types, context
        match op:
            case ops.LambdaOp():
                takes = types.resolve(op.takes.data, scope, branches)
                return self._function(op.body.block, takes, context)
            case ops.LiftOp():
                scope = Scope(types, scope, len(types.names))
                inner = self._term(op.body.block, _Context(scope, branches, suspensions + 1))
                for name, _, where in scope.effect()[:1]:
                    message = f"a term under lift cannot lift a variable, but this one lifts {name}"
                    raise types.fault(where, f"{message}; make it a function")
                return types.bang(inner, branches)
            case ops.BranchOp():
                return self._branch(op, context)
            case ops.UseOp():
                effect, gives = types.instantiate(self._definition(op), branches)
                scope.receive(effect)
                return gives
            case ops.PrimitiveOp():
                return self._primitive(op)
            case ops.ImportOp():
                check_import(op)
                self.imports.append(op)
                return types.resolve(op.circuit_type.data, scope, TRUE)
            case _:
                return UNIT

    def _branch(self, op: ops.BranchOp, context: _Context) -> Type:
        types, (scope, branches, _) = self.types, context
        self.tails.visit(op)
        truth = truth_of(types, types.look_up(scope, op.variable.data, branches))
        arms = types.without(branches, truth), types.both(branches, truth)
        found = [
            self._term(region.block, context._replace(branches=arm))
            for region, arm in zip(op.regions, arms, strict=True)
            if arm is not FALSE
        ]
        if callee := self.tails.callees.get(op):
            function = self.type_of_definition(callee).gives
            assert isinstance(function, Arrow)
            effect, gives = types.instantiate(function, branches)
            scope.receive(effect)
            return gives
        return types.choose(truth, found[-1], found[0])

    def _definition(self, use: ops.UseOp) -> Arrow:
        definition = find_symbol(use, use.definition.string_value())
        if not isinstance(definition, ops.DefOp):
            refuse(use, f"there is no pqk.def named {use.definition}")
        if definition in self._unfinished:
            refuse(use, f"{source_name(definition)} uses itself, but the language has no recursion")
        return self.type_of_definition(definition)

    def _primitive(self, op: ops.PrimitiveOp) -> Type:
        name = op.gate.data
        if name not in PRIMITIVES:
            refuse(op, f"there is no built-in circuit {name}")
        primitive = PRIMITIVES[name]
        if primitive.has_angle != (op.angle is not None):
            refuse(op, f"{name} takes {'an' if primitive.has_angle else 'no'} angle")
        if name not in self._primitives:
            scope = Scope(self.types)
            self._primitives[name] = self.types.resolve(primitive.annotation, scope, TRUE)
        return self._primitives[name]

    def _suspended(self, op: ops.ForceOp | ops.BoxOp, head: Type, context: _Context) -> Type:
        types, (scope, branches, _) = self.types, context
        if isinstance(op, ops.ForceOp):
            if not isinstance(head, Bang):
                raise self._mismatch(op, 0, "force needs a value made by lift", head, branches)
            return head.inner
        function = head.inner if isinstance(head, Bang) else None
        if not isinstance(function, Arrow) or function.is_circuit:
            raise self._mismatch(op, 0, "box needs a function under lift", head, branches)
        takes = types.resolve(op.takes.data, scope, branches)
        if (wrong := types.both(branches, types.differ(function.takes, takes))) is not FALSE:
            wanted = f"this box needs a function that takes {types.spell(takes, wrong)}"
            raise self._mismatch(op, 0, wanted, head, wrong)
        if not types.are_wires(function.takes, function.gives):
            wanted = "box needs a function from wires to wires"
            raise self._mismatch(op, 0, wanted, head, branches)
        return types.make(Arrow, function.takes, function.liftings, function.gives, True)

    def _call(
        self, op: ops.CallOp | ops.ApplyOp, head: Type, argument: Type, context: _Context
    ) -> Type:
        types, branches, is_apply = self.types, context.branches, isinstance(op, ops.ApplyOp)
        if not isinstance(head, Arrow) or head.is_circuit != is_apply:
            wanted = "apply needs a boxed circuit" if is_apply else "expected a function"
            raise self._mismatch(op, 0, wanted, head, branches, _advice(head, is_apply))
        wrong = types.both(branches, types.differ(argument, head.takes))
        owner = op.operands[0].owner
        gate = owner.gate.data if isinstance(owner, ops.PrimitiveOp) else None
        if gate == "Toffoli" and wrong is not FALSE:
            # The paper's tuples are pairs, and either way to nest three wires is natural.
            left_nested = types.pair(types.pair(QUBIT, QUBIT), QUBIT)
            if types.both(branches, types.differ(argument, left_nested)) is FALSE:
                head = types.make(Arrow, left_nested, (), left_nested, True)
                wrong = FALSE
        if wrong is not FALSE:
            callee = gate or ("the circuit" if is_apply else "the function")
            raise self._mismatch(
                op, 1, f"{callee} takes {types.spell(head.takes)}", argument, wrong
            )
        if op in self.tails.postponed:
            return UNIT
        effect, gives = types.instantiate(head, branches)
        if isinstance(op, ops.ApplyOp):
            self._name_variables(op, effect, context)
        else:
            context.scope.receive(effect)
        return gives

    def _name_variables(
        self, op: ops.ApplyOp, effect: Sequence[Lifting], context: _Context
    ) -> None:
        types, (scope, branches, _), names = self.types, context, op.variables
        found = occurrences(types, effect)
        variables = dict.fromkeys(occurrence for occurrence, _ in found)
        if len(variables) != len(names):
            count = f"{len(variables)} variable{'s' * (len(variables) != 1)}"
            message = f"this circuit lifts {count}, but apply names {len(names) or 'none'}"
            raise types.fault(branches, message + "; write apply[u, ...]" * (not names))
        if len(set(names)) != len(names):
            refuse(op, "the variables that apply names must differ")
        renaming = self.renamings.setdefault(op, {})
        for occurrence, name in zip(variables, names, strict=True):
            if renaming.setdefault(occurrence, name) != name:
                message = "this circuit lifts its variables in another order than on other branches"
                raise types.fault(branches, f"{message}; apply it inside each branch")
        for occurrence, (_, variable, where) in found:
            name = types.names[variable] = renaming[occurrence]
            if (clash := scope.clash(name, where)) is not FALSE:
                raise types.fault(clash, f"{name} has already been lifted; choose a fresh name")
            scope.add_own(Lifting(name, variable, where))

    def _mismatch(
        self, op: Operation, index: int, wanted: str, found: Type, where: Condition, hint: str = ""
    ) -> InvalidIR:
        has = f"{name_of(op.operands[index])} has type {self.types.spell(found, where)}"
        fault = self.types.fault(where, f"{wanted}, but {has}{hint}")
        return _placed(fault, op, operand_span(op, index))


def _advice(head: Diagram, is_apply: bool) -> str:
    if isinstance(head, Bang):
        return "; box it first" if is_apply else "; force it first"
    if isinstance(head, Arrow):
        return "; call it without apply" if is_apply else "; write apply(circuit, wires)"
    return ""


def _placed(fault: CompileError, op: Operation, span: Span | None = None) -> InvalidIR:
    placed = InvalidIR(op, fault.message)
    placed.span, placed.notes = span or fault.span or placed.span, fault.notes
    return placed
