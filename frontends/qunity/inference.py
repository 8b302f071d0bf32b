"""
Type inference for one instance of a definition.

Lambdas have no annotations, and in a pattern types flow backwards, so a part's type may not be
known until the whole has been seen. Checking a part therefore gives a function that makes its term,
and a use whose sizes are not yet settled waits until they are.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TypeVar

from ...dialects.qunity import rules, terms
from ...dialects.qunity.terms import Clause, Expr, Program
from ...support.angles import Angle
from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.reals import to_angle
from . import sugar
from .evaluation import Evaluator
from .literals import element_type, literal
from .omitted import Matcher
from .scopes import Scope
from .syntax import SORTS, Node, mentions
from .types import (
    BIT_TYPE,
    UNIT_TYPE,
    Type,
    Unknown,
    resolve,
    shape_of,
    spell,
    split,
)
from .uses import Agenda, Omission, checked, expect
from .values import (
    Closed,
    Open,
    Operator,
    Parameters,
    Value,
    is_numeric,
    length_of,
    may_be_open,
    spell_value,
    wrong_sort,
)

Made = TypeVar("Made")


class Inference:
    def __init__(self, evaluator: Evaluator, matcher: Matcher, parameters: Parameters) -> None:
        self._evaluator, self._matcher, self._parameters = evaluator, matcher, parameters
        self._agenda = Agenda()
        self._copies = 0
        self._round = ""
        """The values of the loop variables, for errors."""

    def closed_expression(self, node: Node, type_: Type) -> Expr:
        return self._finish(self._expression(node, type_, Scope(None)))

    def closed_program(self, node: Node, source: Type, target: Type) -> Program:
        steps = self._finish(self._program(node, source, target, None))
        return sugar.composed(steps, shape_of(source), node.span)

    def closed_name(self, node: Node, types: Sequence[Type]) -> Value:
        """What the name stands for: an expression of the one type, or a program between the two."""
        return self._finish(self._name(node, types, lambda value: lambda: value))

    def _finish(self, make: Callable[[], Made]) -> Made:
        if stuck := self._agenda.settle():
            raise stuck[0].error()
        return make()

    def _name(
        self,
        node: Node,
        types: Sequence[Type],
        then: Callable[[Value], Callable[[], Made]],
        scope: Scope | None = None,
    ) -> Callable[[], Made]:
        """Calls `then` as soon as it is known what the name stands for."""
        if node.text[0] != (sigil := "$" if len(types) == 1 else "@"):
            raise wrong_sort(node, SORTS[sigil])
        evaluator, parameters = self._evaluator, self._parameters
        omission, made = Omission.of(node, parameters, evaluator), list[Callable[[], Made]]()
        if omission is None:
            return then(checked(evaluator.named(node, parameters), node, types))

        def attempt() -> bool:
            if omission.solve(types, self._matcher, partial(self._probe, parameters)):
                value = evaluator.named(node, parameters, omission.found)
                made.append(then(checked(value, node, types)))
            return bool(made)

        if not attempt():
            # A pattern's variables cannot be bound later.
            if scope and scope.is_in_pattern() and may_be_open(node, parameters):
                raise omission.error()
            self._agenda.add(attempt, omission.error)
        return lambda: made[0]()

    def _probe(self, parameters: Parameters, node: Node, types: Sequence[Type]) -> None:
        apart, scope = Inference(self._evaluator, self._matcher, parameters), Scope(None)
        if len(types) == 1:
            apart._pattern(node, types[0], scope)
        else:
            apart._program(node, types[0], types[1], None)
        apart._agenda.settle()

    # Copies of a part

    def _under(
        self, parameters: Parameters, node: Node, check: Callable[[], Callable[[], Made]]
    ) -> Callable[[], Made]:
        """Checks a part that sees other parameters."""
        own = self._parameters
        if parameters is own:
            return check()
        self._copies += 1
        Limit.INSTANCES.check(self._copies, node.span)
        self._parameters = parameters
        try:
            return check()
        finally:
            self._parameters = own

    def _each(
        self, parts: Iterable[tuple[Node, Parameters]], check: Callable[[Node], Callable[[], Made]]
    ) -> list[Callable[[], Made]]:
        """Checks what a `for` unrolls to."""
        own, outer_round, parts_made = self._parameters, self._round, list[Callable[[], Made]]()
        for node, parameters in parts:
            counters = [(n, value) for n, value in parameters.items() if own.get(n) is not value]
            here = ", ".join(f"{name} = {spell_value(value)}" for name, value in counters)
            self._round = ", ".join(filter(None, (outer_round, here)))
            try:
                parts_made.append(self._under(parameters, node, partial(check, node)))
            except CompileError as error:
                if here and not node.span.file.is_library:
                    error.notes.append(Note(None, f"where {here}"))
                raise
        self._round = outer_round
        return parts_made

    # Expressions

    def _expression(self, node: Node, type_: Type, scope: Scope) -> Callable[[], Expr]:
        node = self._evaluator.chosen(node, self._parameters)
        match node.kind:
            case "variable":
                binding = scope.find(node)
                expect(node, "has type", binding.type, type_)
                return lambda: binding.term
            case "tuple":
                return self._tuple(node, type_, scope)
            case "apply":
                # The argument goes first, so that a fault is found where it meets the program.
                source = Unknown()
                argument = self._expression(node.parts[1], source, scope)
                steps = self._program(node.parts[0], source, type_, scope)
                return lambda: _applied(argument(), steps(), node.parts[0])
            case "let":
                source, inner = Unknown(), Scope(scope, is_let=True)
                value = self._expression(node.parts[2], source, scope)
                clause = self._clause(node, source, type_, inner)
                return lambda: _let(value(), clause(), inner)
            case _ if is_numeric(node):
                number = self._evaluator.numeric(node, self._parameters)
                return literal(number, node, type_, self._evaluator, self._agenda)
            case "name":
                return self._name(node, [type_], partial(self._constant, node, scope), scope)
            case "()":
                expect(node._replace(text="()"), "has type", UNIT_TYPE, type_)
                return terms.Unit
            case "[]":
                parts = list(self._evaluator.unrolled(node.parts, self._parameters))
                element = element_type(node, type_, len(parts), self._evaluator)
                items = self._each(parts, lambda item: self._expression(item, element, scope))
                return lambda: terms.tuple_of([item() for item in items])
            case ":":
                written = self._evaluator.type(node.parts[1], self._parameters)
                expect(node, "has type", written, type_)
                return self._expression(node.parts[0], written, scope)
            case "ctrl" | "match":
                return self._branching(node, type_, scope)
            case "try":
                body, handler = [self._expression(part, type_, scope) for part in node.parts]
                return lambda: rules.attempt(body(), handler(), node.span)
            case _:
                raise wrong_sort(node, SORTS["$"])

    def _tuple(self, node: Node, type_: Type, scope: Scope) -> Callable[[], Expr]:
        """It nests to the left, as `*` does."""
        rest, types = type_, list[Type]()
        for _ in node.parts[1:]:
            if not (halves := split(rest)):
                found = "a pair" if len(node.parts) == 2 else f"a tuple of {len(node.parts)}"
                raise CompileError(node.span, f"expected {spell(type_)}, but this is {found}")
            rest = halves[0]
            types.append(halves[1])
        typed = zip(node.parts, [rest, *reversed(types)], strict=True)
        first, *others = [self._expression(part, each, scope) for part, each in typed]

        def make() -> Expr:
            whole = first()
            for part in others:
                whole = terms.Pair(whole, part())
            return whole

        return make

    def _constant(self, use: Node, scope: Scope, value: Value) -> Callable[[], Expr]:
        if isinstance(value, Closed):
            return lambda: value.term
        assert isinstance(value, Open)
        with self._evaluator.inside(use, use.text):
            check = partial(self._expression, value.node, value.type, scope)
            return self._under(dict(value.parameters), use, check)

    def _branching(self, node: Node, type_: Type, scope: Scope) -> Callable[[], Expr]:
        matched, (first, *arms) = Unknown(), node.parts
        scrutinee = self._expression(first, matched, scope)
        last = arms.pop().parts[0] if arms and arms[-1].kind == "else" else None
        clauses = self._each(
            self._evaluator.unrolled(arms, self._parameters),
            lambda arm: self._clause(arm, matched, type_, Scope(scope, is_arm=True)),
        )
        otherwise = self._expression(last, type_, scope) if last else None
        rule = rules.control if node.kind == "ctrl" else rules.match
        place = last.span if last and node.kind == "ctrl" else node.span
        return lambda: rule(
            scrutinee(),
            [clause() for clause in clauses],
            otherwise() if otherwise else None,
            shape_of(type_),
            place,
        )

    def _pattern(self, node: Node, type_: Type, scope: Scope) -> Callable[[], Expr]:
        scope.is_binding = True
        pattern = self._expression(node, type_, scope)
        scope.is_binding = False
        return pattern

    def _clause(self, node: Node, source: Type, target: Type, scope: Scope) -> Callable[[], Clause]:
        (left, right, *_), round_ = node.parts, self._round
        pattern, body = self._pattern(left, source, scope), self._expression(right, target, scope)
        return lambda: Clause(scope.variables(), pattern(), body(), left.span, right.span, round_)

    # Programs

    def _program(
        self, node: Node, source: Type, target: Type, outer: Scope | None
    ) -> Callable[[], list[Program]]:
        node = self._evaluator.chosen(node, self._parameters)
        match node.kind:
            case "name":
                return self._name(node, [source, target], _steps_of)
            case "lambda":
                clause = self._clause(node, source, target, Scope(outer))
                return lambda: [rules.abstraction(clause())]
            case "pmatch":
                arms = self._each(
                    self._evaluator.unrolled(node.parts, self._parameters),
                    lambda arm: self._clause(arm, source, target, Scope(outer)),
                )
                return lambda: [
                    rules.pure_match([arm() for arm in arms], shape_of(source), shape_of(target))
                ]
            case "for":
                return self._steps(node, source, target, outer)
            case "u3":
                expect(node, "takes", BIT_TYPE, source)
                expect(node, "gives", BIT_TYPE, target)
                rotation = terms.U3(*map(self._angle, node.parts))
                return lambda: [rotation]
            case "gphase":
                expect(node, "gives", source, target)
                angle = self._angle(node.parts[0])
                return lambda: [terms.GlobalPhase(angle, shape_of(source))]
            case "rphase":
                expect(node, "gives", source, target)
                scope, span = Scope(outer), node.parts[0].span
                pattern = self._pattern(node.parts[0], source, scope)
                inside, outside = map(self._angle, node.parts[1:])
                return lambda: [
                    rules.relative_phase(scope.variables(), pattern(), inside, outside, span)
                ]
            case _:
                raise wrong_sort(node, SORTS["@"])

    def _steps(
        self, loop: Node, source: Type, target: Type, outer: Scope | None
    ) -> Callable[[], list[Program]]:
        names, items, step = loop.parts
        times = length_of(self._evaluator.items(items, self._parameters))
        if times > 1 and len(names.parts) == 1 and not mentions(step, [names.parts[0].text]):
            # A step that keeps its type is checked once, however often it is repeated.
            after = Unknown()
            self._probe(self._parameters, step, (source, after))
            if (shape := resolve(source).shape) and resolve(after).shape is shape:
                expect(loop, "gives", source, target)
                once = self._program(step, source, source, outer)
                return lambda: sugar.repeated(once(), times, shape, loop.span)
        types = [source]

        def check(node: Node) -> Callable[[], list[Program]]:
            types.append(target if len(types) == times else Unknown())
            return self._program(node, types[-2], types[-1], outer)

        rounds = self._each(
            ((step, p) for p in self._evaluator.rounds(loop, self._parameters)), check
        )
        expect(loop, "gives", types[-1], target)
        return lambda: [program for made in rounds for program in made()]

    def _angle(self, node: Node) -> Angle:
        return to_angle(self._evaluator.real(node, self._parameters), node.span)


def _applied(value: Expr, steps: Sequence[Program], program: Node) -> Expr:
    return sugar.applied(steps, value, program.span)


def _let(value: Expr, clause: Clause, scope: Scope) -> Expr:
    return sugar.let(clause, value, [(outer.term, inner.term) for outer, inner in scope.passed])


def _steps_of(value: Value) -> Callable[[], list[Program]]:
    assert isinstance(value, Operator)
    return lambda: value.steps
