"""
Circuit building, by the big-step rules of Figure 16.

The rule for `let` evaluates its continuation once for each path. Here it is evaluated once for all
of them, on lifted values, and forks only where a step depends on the path.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import NamedTuple

from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import CompileError, located_at
from ...support.limits import Limit
from ..common import find_symbol, home_of, span_of
from ..gate.origins import Origin, origin_of
from . import circuits, ops
from .annotations import Annotation, Form
from .checker import Checked, check_around, source_name
from .crl import BuiltCircuit, Lift, Operator, walk
from .diagrams import TRUE, Condition, Pair
from .formulas import Test, names_in, substituted, where_met, without_negation
from .imports import imported_circuit
from .liftings import Lifting, Scope, match_trees, occurrences, truth_of
from .merging import merged
from .modifiers import apply_controlled, apply_repeated, apply_reversed
from .outlining import Keeping, Outliner
from .primitives import LIFTED_NAME, PRIMITIVES
from .programs import wire_types
from .types import BIT, UNIT, Arrow, Bang, Type, Types
from .values import Boxed, Closure, Declared, Frame, Modified, Value, declared_as
from .workbench import Workbench


class _Line(NamedTuple):
    """An operation, read once: xDSL's accessors cost more than evaluating it does."""

    op: Operation
    operands: tuple[SSAValue, ...]
    results: tuple[SSAValue, ...]


def build_circuit(
    program: ops.Definition, checked: Checked | None = None, keeping: Keeping | None = None
) -> BuiltCircuit:
    """The definition must not be private. An open program is applied to fresh labels."""
    checked = checked or check_around(program)
    interface, builder = checked.programs[program], _Builder(checked, keeping)
    bench = builder.bench
    try:
        labels = (bench.new_label() for _ in range(interface.inputs))
        arguments = [bench.fill(takes, labels) for takes in interface.takes]
        result = builder.use(program, [])
        for argument in arguments:
            result = builder.run_on(result, argument, Origin.at("", program.location))
        if bench.meanings:
            # This leaves out the cases in which a formula and its variables disagree.
            result = bench.split(result, lambda case: case, deep=True)
    except CompileError as fault:
        fault.span = fault.span or span_of(program)
        raise
    visible = {test for variable, test in bench.variables.items() if variable not in bench.hidden}
    lifted = (step.variable for step in walk(bench.steps) if isinstance(step, Lift))
    return BuiltCircuit(
        [kind for takes in interface.takes for kind in wire_types(takes)],
        merged(bench.steps),
        result,
        interface.outputs,
        bench.variables,
        [name for name in dict.fromkeys(lifted) if name in visible],
        bench.labels,
    )


class _Builder:
    def __init__(self, checked: Checked, keeping: Keeping | None) -> None:
        self._types = Types()
        self.bench = Workbench(self._types)
        self.bench.keeps_loops = keeping is not None
        self._outliner = keeping and Outliner(self.bench, keeping)
        self._checked, self._tails = checked, checked.tails
        self._gives: dict[Operator, Type] = {}
        self._aliases: Mapping[str, str] = {}
        """The names that the `apply`s in progress give to lifted variables."""
        self._hiding: list[list[str]] = []
        """The names in each `hide` in progress."""
        self._calls_left = Limit.NESTING.most
        self._operator = cache(self._make_operator)
        self._captures = cache(self._find_captures)
        self._lines = cache(_lines_of)
        self._definition = cache(_definition_of)
        self._origin = cache(origin_of)

    def use(self, definition: ops.Definition, effect: list[Lifting]) -> Value:
        def evaluate() -> Value:
            frame = Frame({}, Scope(self._types), source_name(definition))
            return self._enter(definition.body.block, frame, effect)

        return self.bench.once(definition, evaluate)

    def run_on(self, operator: Value, inputs: Value, origin: str) -> Value:
        def run(case: Value) -> Value:
            is_suspended = isinstance(case, Closure) and not case.body.args
            is_suspended |= isinstance(case, Declared) and isinstance(case.type, Bang)
            return self._call(Boxed(case) if is_suspended else case, inputs, [], origin)

        return self.bench.split(operator, run)

    def _enter(self, body: Block, frame: Frame, effect: list[Lifting]) -> Value:
        if not self._calls_left:
            raise Limit.NESTING.exceeded()
        self._calls_left -= 1
        result = self._term(body, frame)
        self._calls_left += 1
        effect += frame.scope.effect()
        return result

    def _term(self, block: Block, frame: Frame) -> Value:
        values, lines = frame.values, self._lines(block)
        self._types.spend(len(lines))
        for op, operands, results in lines[:-1]:
            result = self._operation(op, [values[operand] for operand in operands], frame)
            if len(results) == 1:
                values[results[0]] = result
            else:
                pair = self._types.as_pair(result, self.bench.branches)
                values[results[0]], values[results[1]] = pair.left, pair.right
        return values[lines[-1].operands[0]]

    def _operation(self, op: Operation, operands: list[Value], frame: Frame) -> Value:
        types, effect = self._types, list[Lifting]()
        match op:
            case ops.ApplyOp():
                return self._apply(op, operands[0], operands[1], frame)
            case circuits.PrimitiveOp():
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
            case circuits.BoxOp():
                branches = self.bench.branches
                return types.map_cases(operands[0], branches, lambda v, _: types.make(Boxed, v))
            case circuits.ModifierOp():
                return types.make(Modified, op, operands[0])
            case ops.HideOp():
                return self._hide(op, frame)
            case circuits.ImportOp():
                return self._operator(op)
            case _:
                return operands[0]
        if effect:
            frame.scope.receive(effect)
        return result

    def _make_operator(self, op: circuits.PrimitiveOp | circuits.ImportOp) -> Operator:
        if isinstance(op, circuits.ImportOp):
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
                used |= {value: None for value in outer if home_of(value) is not region.block}
        self._types.spend(len(used))
        return list(used)

    def _close(self, op: ops.LambdaOp | ops.LiftOp, frame: Frame) -> Value:
        captured = {value: frame.values[value] for value in self._captures(op)}
        self._types.spend(1 + len(captured))
        declared = None
        if isinstance(op, ops.LambdaOp) and _names_liftings(op.takes.data):
            declared = self._types.resolve(op.takes.data, frame.scope, self.bench.branches)
        horizon = len(self._types.names)
        return Closure(op.body.block, frame._replace(values=captured), horizon, declared)

    def _open(self, closure: Closure, argument: Value, effect: list[Lifting]) -> Value:
        def evaluate() -> Value:
            (values, scope, origin), given = closure.frame, argument
            if closure.declared is not None:
                given = declared_as(self._types, argument, closure.declared, self.bench.branches)
            values = values | dict.fromkeys(closure.body.args, given)
            frame = Frame(values, Scope(self._types, scope, closure.horizon), origin)
            return self._enter(closure.body, frame, effect)

        return self.bench.once((closure, argument), evaluate)

    def _branch(self, op: ops.BranchOp, frame: Frame) -> Value:
        types, bench = self._types, self.bench
        truths, tests = dict[str, Condition](), dict[str, Test | bool]()
        for name in dict.fromkeys(names_in(op.variable.data)):
            liftings, _ = frame.scope.look_up(name, bench.branches)
            truths[name] = truth_of(types, liftings)
            bits = {bench.variables[lifting.variable] for lifting in liftings}
            if len(bits) == 1:
                tests[name] = bits.pop()
            else:
                tests[name] = bench.test_for(types.within(truths[name], bench.branches))
        test = substituted(op.variable.data, tests.__getitem__)
        if isinstance(test, bool):
            return self._term(op.regions[test].block, frame)
        test, is_negated = without_negation(test)

        def build(value: bool) -> Value:
            return self._term(op.regions[value != is_negated].block, frame)

        if op in self._checked.intricate:
            return bench.fork_on(bench.stand_in(test, None), build)
        truth = where_met(types, op.variable.data, truths.__getitem__)
        truth = types.without(TRUE, truth) if is_negated else truth
        if isinstance(test, str):
            return bench.fork(test, truth, build, truth)
        return bench.fork_on(bench.stand_in(test, truth), build)

    def _hide(self, op: ops.HideOp, frame: Frame) -> Value:
        inner = frame.scope.inner()
        self._hiding.append(op.variables)
        result = self._term(op.body.block, frame._replace(scope=inner))
        effect = inner.effect()
        hidden = set(self._hiding.pop() or (each.name for each in effect))
        self.bench.hidden.update(each.variable for each in effect if each.name in hidden)
        frame.scope.take_over(inner, hidden)
        return result

    def _force(self, suspended: Value) -> Value:
        def force(case: Value) -> Value:
            if isinstance(case, Declared) and isinstance(case.type, Bang):
                return declared_as(
                    self._types, self._force(case.value), case.type.inner, self.bench.branches
                )
            assert isinstance(case, Closure)
            return self._open(case, UNIT, [])

        return self.bench.split(suspended, force)

    def _apply(self, op: ops.ApplyOp, circuit: Value, wires: Value, frame: Frame) -> Value:
        renaming, aliases, effect = self._checked.renamings[op], self._aliases, list[Lifting]()
        origin = self._origin(op, frame.origin)
        if not renaming:
            return self._call(circuit, wires, effect, origin)
        self._aliases = {old: aliases.get(new, new) for (old, _), new in reversed(renaming.items())}
        result = self._call(circuit, wires, effect, origin)
        self._aliases = aliases
        for occurrence, lifting in occurrences(self._types, effect):
            frame.scope.add_own(lifting._replace(name=renaming[occurrence]))
        return result

    def _call(self, callee: Value, argument: Value, effect: list[Lifting], origin: str) -> Value:
        """Of a function or of a circuit. What it lifts is added to `effect`."""

        def kept(code: Value, build: Callable[[], Value]) -> Value:
            return (
                self._outliner.apply(code, argument, build, origin) if self._outliner else build()
            )

        def call(case: Value) -> Value:
            self._types.spend(5)
            match case:
                case Operator():
                    return self.bench.split(
                        argument, lambda wires: self._append(case, wires, effect, origin), deep=True
                    )
                case Boxed():
                    return kept(
                        case,
                        lambda: self._call(self._force(case.suspended), argument, effect, origin),
                    )
                case Modified():
                    return self.bench.split(
                        argument, partial(self._append_modified, case, origin), deep=True
                    )
                case Declared(inner, Arrow() as arrow):
                    actual, branches = list[Lifting](), self.bench.branches
                    result = self._call(inner, argument, actual, origin)
                    matched = match_trees(self._types, arrow.liftings, actual, branches)
                    assert matched is not None
                    effect.extend(matched[1])
                    gives = self._types.substitution(matched[0].__getitem__)(arrow.gives)
                    return declared_as(self._types, result, gives, branches)
                case _:
                    assert isinstance(case, Closure)
                    build = partial(self._open, case, argument, effect)
                    return build() if case.frame.values else kept(case, build)

        return self.bench.split(callee, call)

    def _append_modified(self, modified: Modified, origin: str, wires: Value) -> Value:
        bench, op = self.bench, modified.op

        def run(wires: Value) -> Value:
            outer = bench.needs_unitary
            bench.needs_unitary |= not isinstance(op, circuits.RepeatOp)
            result = self._call(modified.circuit, wires, [], origin)
            bench.needs_unitary = outer
            return result

        with located_at(span_of(op)):
            if isinstance(op, circuits.ControlOp):
                return apply_controlled(bench, op, run, wires)
            if isinstance(op, circuits.RepeatOp):
                return apply_repeated(bench, op.times.data, run, wires)
            return apply_reversed(bench, op, self._checked.reversed_inputs[op], run, wires)

    def _append(self, gate: Operator, wires: Value, effect: list[Lifting], origin: str) -> Value:
        bench, built_in = self.bench, gate.imported is None and gate.name

        def measure(wire: Value) -> Value:
            return bench.append(self._types.make(Operator, "Meas", None), wire, BIT, origin)

        if built_in == "Meas2" and isinstance(wires, Pair):
            return self._types.pair(measure(wires.left), measure(wires.right))
        if gate in self._gives:
            gives = wires if built_in == "Toffoli" else self._gives[gate]
            return bench.append(gate, wires, gives, origin)
        name = self._aliases.get(LIFTED_NAME, LIFTED_NAME)
        is_hidden = any(not names or name in names for names in self._hiding)
        wire = measure(wires) if built_in == "MeasLift" else wires
        variable = bench.lift(wire, name, origin, is_hidden=is_hidden)
        effect.append(Lifting(LIFTED_NAME, variable, bench.branches))
        return UNIT


def _lines_of(block: Block) -> list[_Line]:
    return [_Line(op, tuple(op.operands), tuple(op.results)) for op in block.ops]


def _definition_of(use: ops.UseOp) -> ops.Definition:
    definition = find_symbol(use, use.definition.string_value())
    assert isinstance(definition, ops.Definition)
    return definition


def _names_liftings(written: Annotation) -> bool:
    return written.form is Form.LIFTED or any(map(_names_liftings, written.parts))
