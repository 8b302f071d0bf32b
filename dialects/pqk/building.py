"""
Circuit building, by the big-step rules of Figure 16.

The rule for `let` evaluates its continuation once for each path. Here it is evaluated once for all
of them, on lifted values, and forks only where a step depends on the path.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import CompileError
from ...support.limits import Limit
from ..common import find_symbol, span_of
from . import ops
from .annotations import Annotation, Form
from .checker import Checked, check_around, source_name
from .crl import BuiltCircuit, Operator
from .diagrams import TRUE, Condition, Constant, Diagram, Pair
from .imports import imported_circuit
from .liftings import Lifting, Scope, match_trees, occurrences, truth_of
from .primitives import LIFTED_NAME, PRIMITIVES
from .programs import wire_types
from .types import BIT, UNIT, Arrow, Bang, Type, Types
from .workbench import Workbench

Value = Diagram


class _Line(NamedTuple):
    """An operation, read once: xDSL's accessors cost more than evaluating it does."""

    op: Operation
    operands: tuple[SSAValue, ...]
    results: tuple[SSAValue, ...]


class _Frame(NamedTuple):
    values: dict[SSAValue, Value]
    scope: Scope
    origin: str


@dataclass(frozen=True, eq=False)
class _Closure(Diagram):
    """A function, or a suspended term."""

    body: Block
    frame: _Frame
    horizon: int
    declared: Type | None = None
    """The parameter's type, if that gives names to what the argument lifts."""


@dataclass(frozen=True, eq=False)
class _Boxed(Diagram):
    """It is built where it is applied, which gives the same circuit as copying it there."""

    suspended: Value


@dataclass(frozen=True, eq=False)
class _Declared(Diagram):
    """A value whose liftings go by the names in a parameter's type."""

    value: Value
    type: Arrow | Bang


def build_circuit(program: ops.DefOp, checked: Checked | None = None) -> BuiltCircuit:
    """The definition must not be private. An open program is applied to fresh labels."""
    checked = checked or check_around(program)
    interface, builder = checked.programs[program], _Builder(checked)
    bench = builder.bench
    try:
        labels = (bench.new_label() for _ in range(interface.inputs))
        inputs = None if interface.takes is None else bench.fill(interface.takes, labels)
        result = builder.use(program, [])
        if inputs is not None:
            result = builder.run_on(result, inputs)
    except CompileError as fault:
        fault.span = fault.span or span_of(program)
        raise
    return BuiltCircuit(
        wire_types(interface.takes or UNIT),
        bench.steps,
        result,
        interface.outputs,
        bench.variables,
        bench.labels,
    )


class _Builder:
    def __init__(self, checked: Checked) -> None:
        self._types = Types()
        self.bench = Workbench(self._types)
        self._renamings, self._tails = checked.renamings, checked.tails
        self._gives: dict[Operator, Type] = {}
        self._aliases: Mapping[str, str] = {}
        """The names that the `apply`s in progress give to lifted variables."""
        self._calls_left = Limit.NESTING.most
        self._operator = cache(self._make_operator)
        self._captures = cache(self._find_captures)
        self._lines = cache(_lines_of)
        self._definition = cache(_definition_of)

    def use(self, definition: ops.DefOp, effect: list[Lifting]) -> Value:
        def evaluate() -> Value:
            frame = _Frame({}, Scope(self._types), source_name(definition))
            return self._enter(definition.body.block, frame, effect)

        return self.bench.once(definition, evaluate)

    def run_on(self, operator: Value, inputs: Value) -> Value:
        def run(case: Value) -> Value:
            is_suspended = isinstance(case, _Closure) and not case.body.args
            is_suspended |= isinstance(case, _Declared) and isinstance(case.type, Bang)
            return self._call(_Boxed(case) if is_suspended else case, inputs, [], "")

        return self.bench.split(operator, run)

    def _enter(self, body: Block, frame: _Frame, effect: list[Lifting]) -> Value:
        if not self._calls_left:
            raise Limit.NESTING.exceeded()
        self._calls_left -= 1
        result = self._term(body, frame)
        self._calls_left += 1
        effect += frame.scope.effect()
        return result

    def _term(self, block: Block, frame: _Frame) -> Value:
        values, lines = frame.values, self._lines(block)
        self._types.spend(len(lines))
        for op, operands, results in lines[:-1]:
            result = self._operation(op, [values[operand] for operand in operands], frame)
            if len(results) == 1:
                values[results[0]] = result
            else:
                pair = self._types.within(result, self.bench.branches)
                assert isinstance(pair, Pair)
                values[results[0]], values[results[1]] = pair.left, pair.right
        return values[lines[-1].operands[0]]

    def _operation(self, op: Operation, operands: list[Value], frame: _Frame) -> Value:
        types, effect = self._types, list[Lifting]()
        match op:
            case ops.ApplyOp():
                return self._apply(op, operands[0], operands[1], frame)
            case ops.PrimitiveOp():
                return self._operator(op)
            case ops.CallOp():
                if op in self._tails.postponed:
                    return operands[1]
                result = self._call(operands[0], operands[1], effect, frame.origin)
            case ops.UseOp():
                result = self.use(self._definition(op), effect)
            case ops.UnitOp():
                return UNIT
            case ops.LambdaOp() | ops.LiftOp():
                return self._close(op, frame)
            case ops.PairOp():
                return types.pair(*operands)
            case ops.BranchOp():
                result = self._branch(op, frame)
                if callee := self._tails.callees.get(op):
                    result = self._call(self.use(callee, effect), result, effect, frame.origin)
            case ops.ForceOp():
                return self._force(operands[0])
            case ops.BoxOp():
                branches = self.bench.branches
                return types.map_cases(operands[0], branches, lambda v, _: types.make(_Boxed, v))
            case ops.ImportOp():
                return self._operator(op)
            case _:
                return operands[0]
        if effect:
            frame.scope.receive(effect)
        return result

    def _make_operator(self, op: ops.PrimitiveOp | ops.ImportOp) -> Operator:
        if isinstance(op, ops.ImportOp):
            name = op.callee.string_value().removesuffix(".gates")
            operator, written = Operator(name, None, imported_circuit(op)), op.circuit_type.data
        else:
            operator = self._types.make(Operator, op.gate.data, op.angle and op.angle.data)
            written = PRIMITIVES[op.gate.data].annotation
        if operator not in self._gives and not _names_liftings(written):
            self._gives[operator] = self._types.resolve(written.parts[1], Scope(self._types), TRUE)
        return operator

    def _find_captures(self, op: Operation) -> list[SSAValue]:
        used: dict[SSAValue, None] = {}
        for region in op.regions:
            for inner in region.block.ops:
                outer = (*inner.operands, *(self._captures(inner) if inner.regions else ()))
                used |= {value: None for value in outer if _block_of(value) is not region.block}
        self._types.spend(len(used))
        return list(used)

    def _close(self, op: ops.LambdaOp | ops.LiftOp, frame: _Frame) -> Value:
        captured = {value: frame.values[value] for value in self._captures(op)}
        self._types.spend(1 + len(captured))
        declared = None
        if isinstance(op, ops.LambdaOp) and _names_liftings(op.takes.data):
            declared = self._types.resolve(op.takes.data, frame.scope, self.bench.branches)
        horizon = len(self._types.names)
        return _Closure(op.body.block, frame._replace(values=captured), horizon, declared)

    def _open(self, closure: _Closure, argument: Value, effect: list[Lifting]) -> Value:
        def evaluate() -> Value:
            (values, scope, origin), given = closure.frame, argument
            if closure.declared is not None:
                given = self._declare(argument, closure.declared, self.bench.branches)
            values = values | dict.fromkeys(closure.body.args, given)
            frame = _Frame(values, Scope(self._types, scope, closure.horizon), origin)
            return self._enter(closure.body, frame, effect)

        return self.bench.once((closure, argument), evaluate)

    def _branch(self, op: ops.BranchOp, frame: _Frame) -> Value:
        bench = self.bench
        liftings, _ = frame.scope.look_up(op.variable.data, bench.branches)
        truth = truth_of(self._types, liftings)

        def build(value: bool) -> Value:
            return self._term(op.regions[value].block, frame)

        name, *others = {bench.variables[lifting.variable]: None for lifting in liftings}
        if others:
            return bench.split(truth, lambda case: build(case is TRUE))
        return bench.fork(name, truth, build)

    def _force(self, suspended: Value) -> Value:
        def force(case: Value) -> Value:
            if isinstance(case, _Declared) and isinstance(case.type, Bang):
                return self._declare(self._force(case.value), case.type.inner, self.bench.branches)
            assert isinstance(case, _Closure)
            return self._open(case, UNIT, [])

        return self.bench.split(suspended, force)

    def _apply(self, op: ops.ApplyOp, circuit: Value, wires: Value, frame: _Frame) -> Value:
        renaming, aliases, effect = self._renamings[op], self._aliases, list[Lifting]()
        if not renaming:
            return self._call(circuit, wires, effect, frame.origin)
        self._aliases = {old: aliases.get(new, new) for (old, _), new in reversed(renaming.items())}
        result = self._call(circuit, wires, effect, frame.origin)
        self._aliases = aliases
        for occurrence, lifting in occurrences(self._types, effect):
            frame.scope.add_own(lifting._replace(name=renaming[occurrence]))
        return result

    def _call(self, callee: Value, argument: Value, effect: list[Lifting], origin: str) -> Value:
        """Of a function or of a circuit. What it lifts is added to `effect`."""

        def call(case: Value) -> Value:
            self._types.spend(5)
            match case:
                case Operator():
                    return self.bench.split(
                        argument, lambda wires: self._append(case, wires, effect, origin), deep=True
                    )
                case _Boxed():
                    return self._call(self._force(case.suspended), argument, effect, origin)
                case _Declared(inner, Arrow() as arrow):
                    actual, branches = list[Lifting](), self.bench.branches
                    result = self._call(inner, argument, actual, origin)
                    matched = match_trees(self._types, arrow.liftings, actual, branches)
                    assert matched is not None
                    effect.extend(matched[1])
                    gives = self._types.substitution(matched[0].__getitem__)(arrow.gives)
                    return self._declare(result, gives, branches)
                case _:
                    assert isinstance(case, _Closure)
                    return self._open(case, argument, effect)

        return self.bench.split(callee, call)

    def _append(self, gate: Operator, wires: Value, effect: list[Lifting], origin: str) -> Value:
        bench = self.bench
        if gate in self._gives:
            is_toffoli = gate.name == "Toffoli" and gate.imported is None
            return bench.append(gate, wires, wires if is_toffoli else self._gives[gate], origin)
        if gate.name == "MeasLift":
            wires = bench.append(self._types.make(Operator, "Meas", None), wires, BIT, origin)
        variable = bench.lift(wires, self._aliases.get(LIFTED_NAME, LIFTED_NAME))
        effect.append(Lifting(LIFTED_NAME, variable, bench.branches))
        return UNIT

    def _declare(self, value: Value, declared: Type, branches: Condition) -> Value:
        types = self._types

        def declare(case: Type, where: Condition) -> Value:
            types.spend()
            here = types.within(value, where)
            if isinstance(case, Constant):
                return here
            if isinstance(case, Pair) and isinstance(here, Pair):
                left = self._declare(here.left, case.left, where)
                return types.pair(left, self._declare(here.right, case.right, where))
            return types.map_cases(here, where, lambda each, _: types.make(_Declared, each, case))

        return types.map_cases(declared, branches, declare)


def _lines_of(block: Block) -> list[_Line]:
    return [_Line(op, tuple(op.operands), tuple(op.results)) for op in block.ops]


def _definition_of(use: ops.UseOp) -> ops.DefOp:
    definition = find_symbol(use, use.definition.string_value())
    assert isinstance(definition, ops.DefOp)
    return definition


def _names_liftings(written: Annotation) -> bool:
    return written.form is Form.LIFTED or any(map(_names_liftings, written.parts))


def _block_of(value: SSAValue) -> Block | None:
    return value.owner if isinstance(value.owner, Block) else value.owner.parent
