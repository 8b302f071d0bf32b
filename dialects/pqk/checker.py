"""The type-and-effect system of Figure 15. It is the dialect's verifier and the frontend's."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import CompileError
from ...support.limits import Limit
from ..common import ORIGIN, InvalidIR, find_symbol, refuse, span_of
from . import circuits, ops
from .diagrams import FALSE, TRUE, Condition, Diagram, Pair
from .effects import TOO_INTRICATE, check_hiding, exact_truth, unknown_truth
from .imports import check_import
from .liftings import Lifting, Occurrence, Scope, occurrences
from .linearity import Bindings, Context
from .places import name_of, operand_span, placed
from .primitives import PRIMITIVES
from .programs import Interface, interface_of
from .tails import SharedTails
from .types import QUBIT, UNIT, Arrow, Bang, Type, Types


class Checked(NamedTuple):
    programs: dict[ops.Definition, Interface]
    """The definitions that are not private."""
    renamings: dict[ops.ApplyOp, dict[Occurrence, str]]
    """The name that each `apply` gives to each variable of its circuit."""
    imports: Sequence[circuits.ImportOp]
    tails: SharedTails
    intricate: set[ops.BranchOp]
    """The branches that were checked without knowing what their condition implies."""
    reversed_inputs: dict[Operation, Type]
    """What the circuit under each `reverse` takes."""


def check_around(definition: ops.Definition) -> Checked:
    """Checks every definition of its module."""
    module = definition.parent_op()
    assert isinstance(module, ModuleOp)
    checker, programs = _Checker(), dict[ops.Definition, Interface]()
    for op in module.ops:
        if isinstance(op, ops.Definition):
            term = checker.type_of_definition(op)
            if not op.private:
                programs[op] = interface_of(op, term, checker.types)
    found = checker.renamings, checker.imports, checker.tails, checker.intricate
    return Checked(programs, *found, checker.reversed_inputs)


def source_name(definition: ops.Definition) -> str:
    origin = definition.attributes.get(ORIGIN)
    return getattr(origin, "data", definition.sym_name.data)


class _Checker:
    def __init__(self) -> None:
        self.types = Types()
        self.renamings: dict[ops.ApplyOp, dict[Occurrence, str]] = {}
        self.imports: list[circuits.ImportOp] = []
        self.tails = SharedTails()
        self.intricate = set[ops.BranchOp]()
        self.reversed_inputs: dict[Operation, Type] = {}
        self._bindings = Bindings(self.types)
        self._definitions: dict[ops.Definition, Arrow] = {}
        self._unfinished = set[ops.Definition]()
        self._primitives: dict[str, Type] = {}

    def type_of_definition(self, op: ops.Definition) -> Arrow:
        """As a function of `*`, since each use has the term's effect anew."""
        if op not in self._definitions:
            self._unfinished.add(op)
            Limit.NESTING.check(len(self._unfinished), span_of(op))
            arrow = self._function(op.body.block, UNIT, Context(Scope(self.types), TRUE))
            assert isinstance(arrow, Arrow)
            self._definitions[op] = arrow
            self._unfinished.remove(op)
        return self._definitions[op]

    def _function(self, body: Block, takes: Type, outer: Context) -> Type:
        first_own = len(self.types.names)
        scope = Scope(self.types, outer.scope, first_own)
        gives = self._term(body, outer._replace(scope=scope), [takes])
        return self.types.arrow(takes, scope.effect(), gives, outer.branches, first_own)

    def _term(self, block: Block, context: Context, arguments: Sequence[Type] = ()) -> Type:
        values: list[SSAValue] = [*block.args]
        self._bindings.bind(block.args, arguments, context)
        results: Sequence[Type] = []
        for op in block.ops:
            try:
                results = self._operation(op, context)
            except InvalidIR:
                raise
            except CompileError as fault:
                raise placed(fault, op) from None
            self._bindings.bind(op.results, results, context)
            values += op.results
        for value in values:
            self._bindings.check_used(value, context.branches)
        return results[0]

    def _operation(self, op: Operation, context: Context) -> Sequence[Type]:
        if not isinstance(op, ops.PqkOp):
            refuse(op, f"{op.name} is not a term of Proto-Quipper-K")
        types, branches = self.types, context.branches
        operands = [self._bindings.use(op, index, context) for index in range(len(op.operands))]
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
            case ops.CallOp() | ops.ApplyOp() | ops.ForceOp() | circuits.BoxOp():

                def eliminate(head: Type, where: Condition) -> Type:
                    if isinstance(op, ops.ForceOp | circuits.BoxOp):
                        return self._suspended(op, head, context._replace(branches=where))
                    return self._call(op, head, operands[1], context._replace(branches=where))

                return [types.map_cases(operands[0], branches, eliminate)]
            case circuits.ModifierOp():
                return [types.map_cases(operands[0], branches, partial(self._modified, op))]
            case _:
                return [self._introduction(op, context)]

    def _introduction(self, op: Operation, context: Context) -> Type:
        types, (scope, branches, suspensions) = self.types, context
        match op:
            case ops.LambdaOp():
                takes = types.resolve(op.takes.data, scope, branches)
                return self._function(op.body.block, takes, context)
            case ops.LiftOp():
                scope = scope.inner()
                inner = self._term(op.body.block, Context(scope, branches, suspensions + 1))
                for name, _, where in scope.effect()[:1]:
                    message = f"a term under lift cannot lift a variable, but this one lifts {name}"
                    raise types.fault(where, f"{message}; make it a function")
                return types.bang(inner, branches)
            case ops.BranchOp():
                return self._branch(op, context)
            case ops.HideOp():
                inner = scope.inner()
                gives = self._term(op.body.block, context._replace(scope=inner))
                gives = types.within(gives, branches)
                scope.take_over(inner, check_hiding(types, inner, op.variables, gives, branches))
                return gives
            case ops.UseOp():
                effect, gives = types.instantiate(self._definition(op), branches)
                scope.receive(effect)
                return gives
            case circuits.PrimitiveOp():
                return self._primitive(op)
            case circuits.ImportOp():
                check_import(op)
                self.imports.append(op)
                return types.resolve(op.circuit_type.data, scope, TRUE)
            case _:
                return UNIT

    def _branch(self, op: ops.BranchOp, context: Context) -> Type:
        types, (scope, branches, _) = self.types, context
        self.tails.visit(op)
        test, inner = op.variable.data, scope
        truth = exact_truth(types, test, scope, branches)
        if truth is None:
            self.intricate.add(op)
            truth, inner = unknown_truth(types, test), scope.inner()
        arms = types.without(branches, truth), types.both(branches, truth)
        found = [
            self._term(region.block, context._replace(scope=inner, branches=arm))
            for region, arm in zip(op.regions, arms, strict=True)
            if arm is not FALSE
        ]
        if op in self.intricate:
            found, (other,) = [types.within(found[0], arms[0])], found[1:]
            if inner.effect() or types.both(arms[1], types.differ(other, *found)) is not FALSE:
                raise types.fault(branches, TOO_INTRICATE)
        if callee := self.tails.callees.get(op):
            function = self.type_of_definition(callee).gives
            assert isinstance(function, Arrow)
            effect, gives = types.instantiate(function, branches)
            scope.receive(effect)
            return gives
        return types.choose(truth, found[-1], found[0])

    def _definition(self, use: ops.UseOp) -> Arrow:
        definition = find_symbol(use, use.definition.string_value())
        if not isinstance(definition, ops.Definition):
            refuse(use, f"there is no pqk.def named {use.definition}")
        if definition in self._unfinished:
            refuse(use, f"{source_name(definition)} uses itself, so it would never end")
        return self.type_of_definition(definition)

    def _primitive(self, op: circuits.PrimitiveOp) -> Type:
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

    def _suspended(self, op: ops.ForceOp | circuits.BoxOp, head: Type, context: Context) -> Type:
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

    def _modified(self, op: circuits.ModifierOp, head: Type, branches: Condition) -> Type:
        if not isinstance(head, Arrow) or not head.is_circuit:
            hint = "; box it first" * isinstance(head, Arrow | Bang)
            raise self._mismatch(op, 0, f"{op.keyword} needs a boxed circuit", head, branches, hint)
        takes, gives = head.takes, head.gives
        if head.liftings:
            wanted = f"{op.keyword} needs a circuit that lifts no variable"
            hint = "; hide them" * isinstance(op, circuits.RepeatOp)
            raise self._mismatch(op, 0, wanted, head, branches, hint)
        if isinstance(op, circuits.ReverseOp):
            if self.reversed_inputs.setdefault(op, takes) is not takes:
                message = "this circuit takes other wires than on other branches"
                raise self.types.fault(branches, f"{message}; reverse it inside each branch")
        elif takes is not gives:
            wanted = f"{op.keyword} needs a circuit that gives the type that it takes"
            raise self._mismatch(op, 0, wanted, head, branches)
        elif isinstance(op, circuits.ControlOp):
            takes = gives = self.types.pair(QUBIT, takes)
        return self.types.make(Arrow, gives, (), takes, True)

    def _call(
        self, op: ops.CallOp | ops.ApplyOp, head: Type, argument: Type, context: Context
    ) -> Type:
        types, branches, is_apply = self.types, context.branches, isinstance(op, ops.ApplyOp)
        if not isinstance(head, Arrow) or head.is_circuit != is_apply:
            wanted = "apply needs a boxed circuit" if is_apply else "expected a function"
            raise self._mismatch(op, 0, wanted, head, branches, _advice(head, is_apply))
        wrong = types.both(branches, types.differ(argument, head.takes))
        owner = op.operands[0].owner
        gate = owner.gate.data if isinstance(owner, circuits.PrimitiveOp) else None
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

    def _name_variables(self, op: ops.ApplyOp, effect: Sequence[Lifting], context: Context) -> None:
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
            if not op.again and (clash := scope.clash(name, where)) is not FALSE:
                raise types.fault(clash, f"{name} has already been lifted; choose a fresh name")
            scope.add_own(Lifting(name, variable, where))

    def _mismatch(
        self, op: Operation, index: int, wanted: str, found: Type, where: Condition, hint: str = ""
    ) -> InvalidIR:
        has = f"{name_of(op.operands[index])} has type {self.types.spell(found, where)}"
        fault = self.types.fault(where, f"{wanted}, but {has}{hint}")
        return placed(fault, op, operand_span(op, index))


def _advice(head: Diagram, is_apply: bool) -> str:
    if isinstance(head, Bang):
        return "; box it first" if is_apply else "; force it first"
    if isinstance(head, Arrow):
        return "; call it without apply" if is_apply else "; write apply(circuit, wires)"
    return ""
