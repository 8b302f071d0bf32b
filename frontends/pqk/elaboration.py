"""From one definition and its numbers to the `pqk` dialect. Nested terms go left to right."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from xdsl.ir import Block, Region

from ...dialects.pqk import circuits, ops
from ...dialects.pqk.primitives import PRIMITIVES
from ...support.reals import to_angle
from . import syntax
from .layouts import Layout, Mapped, Sides, WrittenTypes, layout_of, mapped
from .numbers import Bindings, Instance, Numbers
from .variables import Value, Variables


class Surroundings(NamedTuple):
    definitions: Mapping[str, syntax.Def]
    numbers: Numbers
    types: WrittenTypes
    symbol: Callable[[Instance], str]
    """A definition's name in the module."""
    layouts: Mapping[Instance, Layout]


def elaborate(
    term: syntax.Term, bound: Bindings, arrays: frozenset[str], surroundings: Surroundings
) -> tuple[Region, Layout]:
    return _Elaborator(surroundings, arrays).region(term, bound)


class _Elaborator:
    def __init__(self, surroundings: Surroundings, arrays: frozenset[str]) -> None:
        self._surroundings = surroundings
        self._numbers, self._types = surroundings.numbers, surroundings.types
        self._variables = Variables(self._numbers, arrays)
        self._emit = self._variables.emit
        self._loops = 0

    def region(
        self,
        term: syntax.Term,
        bound: Bindings,
        parameter: tuple[syntax.Pattern, Value] | None = None,
    ) -> tuple[Region, Layout]:
        variables = self._variables
        block = parameter[1].ssa.owner if parameter else Block()
        assert isinstance(block, Block)
        outer, variables.block = variables.block, block
        with variables.scope():
            if parameter:
                variables.bind(*parameter, bound, set())
            result = self._term(term, bound)
        self._emit(ops.ReturnOp(result.ssa), result.span, result)
        variables.block = outer
        return Region(block), result.layout

    def _statements(self, statements: Sequence[syntax.Statement], bound: Bindings) -> Bindings:
        for statement in statements:
            match statement:
                case syntax.Let(pattern, term):
                    self._variables.bind(pattern, self._term(term, bound), bound, set())
                case syntax.LocalConst(name, value):
                    bound = {**bound, name: self._numbers.real(value, bound)}
                case syntax.For(counter, body):
                    self._loops += 1
                    self._numbers.each(counter, bound, partial(self._statements, body))
                    self._loops -= 1
        return bound

    def _term(self, term: syntax.Term, bound: Bindings) -> Value:
        variables, numbers = self._variables, self._numbers
        match term:
            case syntax.Variable(name):
                return variables.read(name, bound)
            case syntax.Apply(lifts, circuit, wires, span):
                circuit, wires = self._term(circuit, bound), self._term(wires, bound)
                names = self._lifted(lifts, bound)
                op = ops.ApplyOp(circuit.ssa, wires.ssa, names, again=bool(names and self._loops))
                return self._emit(op, span, circuit, wires, layout=mapped(circuit.layout).gives)
            case syntax.Primitive(gate, angle, span):
                turn = None if angle is None else to_angle(numbers.real(angle, bound), span)
                return self._emit(circuits.PrimitiveOp(gate, turn), span, layout=_layout_of(gate))
            case syntax.Tuple(parts, span):
                return variables.tuple_of([self._term(part, bound) for part in parts], span)
            case syntax.Each(item, counter, span):
                self._loops += 1
                parts = numbers.each(counter, bound, partial(self._term, item))
                self._loops -= 1
                return variables.array_of(parts, span)
            case syntax.Scoped(statements, result):
                with variables.scope():
                    return self._term(result, self._statements(statements, bound))
            case syntax.Use(name):
                definitions, _, _, symbol, layouts = self._surroundings
                used = numbers.instance(name, definitions[name.text].parameters, bound)
                return self._emit(ops.UseOp(symbol(used)), name.span, layout=layouts.get(used))
            case syntax.Call(function, argument, span):
                function, argument = self._term(function, bound), self._term(argument, bound)
                op, gives = ops.CallOp(function.ssa, argument.ssa), mapped(function.layout).gives
                return self._emit(op, span, function, argument, layout=gives)
            case syntax.Lambda():
                return self._lambda(term, bound)
            case syntax.If():
                return self._branch(term, bound)
            case syntax.Hide(written, inner, span):
                names = self._lifted(written, bound)
                if written and not names:
                    return self._term(inner, bound)
                body, layout = self.region(inner, bound)
                return self._emit(ops.HideOp(names, body), span, layout=layout)
            case syntax.Prefixed("lift", inner, span):
                body, layout = self.region(inner, bound)
                return self._emit(ops.LiftOp(body), span, layout=layout)
            case _:
                return self._prefixed(term, bound)

    def _lifted(self, names: Sequence[syntax.Name], bound: Bindings) -> list[str]:
        return [variable for name in names for variable in self._numbers.variables(name, bound)]

    def _lambda(self, term: syntax.Lambda, bound: Bindings) -> Value:
        annotation, takes, _ = self._types.expand(term.takes, bound)
        argument = Value(Block(arg_types=[ops.VALUE]).args[0], term.parameter_span, takes)
        # Each call lifts fresh variables anyway.
        loops, self._loops = self._loops, 0
        body, gives = self.region(term.body, bound, (term.parameter, argument))
        self._loops = loops
        return self._emit(ops.LambdaOp(annotation, body), term.span, layout=Mapped(takes, gives))

    def _branch(self, term: syntax.If, bound: Bindings) -> Value:
        test = self._numbers.test(term.condition, bound)
        if isinstance(test, bool):
            return self._term(term.one if test else term.zero, bound)
        (zero, layout), (one, other) = self.region(term.zero, bound), self.region(term.one, bound)
        op = ops.BranchOp(test, zero, one)
        return self._emit(op, term.condition_span, layout=layout or other)._replace(span=term.span)

    def _prefixed(
        self, term: syntax.Prefixed | syntax.Box | syntax.Repeat, bound: Bindings
    ) -> Value:
        operand = self._term(term.term, bound)
        ssa, layout = operand.ssa, operand.layout
        match term:
            case syntax.Box(takes):
                op = circuits.BoxOp(self._types.expand(takes, bound).annotation, ssa)
            case syntax.Repeat(times):
                op = circuits.RepeatOp(self._numbers.count(times, bound), ssa)
            case syntax.Prefixed("control"):
                wires = Sides(None, mapped(layout).takes)
                op, layout = circuits.ControlOp(ssa), Mapped(wires, wires)
            case syntax.Prefixed("reverse"):
                circuit = mapped(layout)
                op, layout = circuits.ReverseOp(ssa), Mapped(circuit.gives, circuit.takes)
            case _:
                op = ops.ForceOp(ssa)
        return self._emit(op, term.span, operand, layout=layout)


@cache
def _layout_of(gate: str) -> Layout:
    return layout_of(PRIMITIVES[gate].annotation)
