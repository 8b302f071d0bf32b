"""
Type inference for one instance of a definition.

Lambdas have no annotations, and in a pattern types flow backwards, so a part's type may not be
known until the whole has been seen. Checking a part therefore gives a function that makes its term.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import count
from typing import TYPE_CHECKING

from ...dialects.qunity import rules, terms
from ...dialects.qunity.terms import Clause, Expr, Program
from ...support.angles import Angle
from ...support.errors import CompileError, Note, did_you_mean
from ...support.limits import Limit
from ...support.reals import to_angle
from .syntax import SORTS, Node
from .types import BIT_TYPE, UNIT_TYPE, Type, Unknown, shape_of, spell, split, unify
from .values import Closed, Open, Operator, Parameters, Value, wrong_sort

if TYPE_CHECKING:
    from .elaborator import Elaborator


class _Binding:
    def __init__(self, name: str, type_: Type, index: int, is_classical: bool) -> None:
        self.name, self.type, self._index, self._is_classical = name, type_, index, is_classical

    @cached_property
    def term(self) -> terms.Variable:
        shape = shape_of(self.type)
        return terms.Variable(self.name, shape, self._index, is_classical=self._is_classical)


class _Scope:
    """The variables of one pattern. While `is_binding`, a name that is new adds to them."""

    def __init__(self, outer: _Scope | None, *, is_arm: bool = False) -> None:
        self.outer, self.is_arm, self.is_binding = outer, is_arm, False
        self.indices = outer.indices if outer and is_arm else count()
        self.bindings: list[_Binding] = []
        self.named: dict[str, _Binding] = {}

    def find(self, use: Node) -> _Binding:
        name, scope = use.text, self
        while True:
            if scope.is_binding and (name == "_" or name not in scope.named):
                binding = _Binding(name, Unknown(), next(scope.indices), scope.is_arm)
                scope.bindings.append(binding)
                scope.named[name] = binding
            if name in scope.named:
                break
            if not (scope.is_arm and scope.outer):
                raise self._unbound(use)
            scope = scope.outer
        if name == "_" and not scope.is_binding and sum(b.name == "_" for b in scope.bindings) > 1:
            raise CompileError(use.span, "each _ is a fresh variable, so this one is ambiguous")
        return scope.named[name]

    def _unbound(self, use: Node) -> CompileError:
        name, scope, known = use.text, self, list[str]()
        while scope:
            if name in scope.named:
                advice = Note(None, f"pass it in, as in let ({name}, y) = ({name}, ...) in ...")
                cause = "a lambda, let or pmatch sees only the variables of its own pattern"
                return CompileError(use.span, f"{name} is not in scope: {cause}", [advice])
            known += scope.named
            scope = scope.outer
        return CompileError(use.span, f"{name} is not defined{did_you_mean(name, known)}")


class Inference:
    def __init__(self, elaborator: Elaborator, parameters: Parameters) -> None:
        self._elaborator, self._parameters = elaborator, parameters
        self._substitutions = 0

    def closed_expression(self, node: Node, type_: Type) -> Expr:
        return self._expression(node, type_, _Scope(None))()

    def closed_program(self, node: Node, source: Type, target: Type) -> Program:
        steps = self._program(self._chosen(node), source, target, None)()
        if len(steps) == 1:
            return steps[0]
        value = terms.Variable("x", shape_of(source), 0, is_classical=False)
        body = _applied(steps, value)
        return rules.abstraction(Clause([value], value, body, node.span, node.span))

    def check_name(self, node: Node, types: Sequence[Type]) -> Value:
        """What the name stands for: an expression of the one type, or a program between the two."""
        sigil = "$" if len(types) == 1 else "@"
        if node.text[0] != sigil:
            raise wrong_sort(node, SORTS[sigil])
        value = self._elaborator.named(node, self._parameters)
        if isinstance(value, Operator):
            _expect(node, "takes", value.source, types[0])
            _expect(node, "gives", value.target, types[1])
        else:
            assert isinstance(value, Closed | Open)
            _expect(node, "has type", value.type, types[0])
        return value

    def _chosen(self, node: Node) -> Node:
        return self._elaborator.chosen(node, self._parameters)

    def _expression(self, node: Node, type_: Type, scope: _Scope) -> Callable[[], Expr]:
        node = self._chosen(node)
        match node.kind:
            case "variable":
                binding = scope.find(node)
                _expect(node, "has type", binding.type, type_)
                return lambda: binding.term
            case "pair":
                if not (parts := split(type_)):
                    raise CompileError(node.span, f"expected {spell(type_)}, but this is a pair")
                left = self._expression(node.parts[0], parts[0], scope)
                right = self._expression(node.parts[1], parts[1], scope)
                return lambda: terms.Pair(left(), right())
            case "apply":
                return self._application(node, type_, scope)
            case "name":
                value = self.check_name(node, [type_])
                if isinstance(value, Open):
                    return self._substitute(value, node, scope)
                assert isinstance(value, Closed)
                return lambda: value.term
            case "()":
                _expect(node, "has type", UNIT_TYPE, type_)
                return terms.Unit
            case "ctrl" | "match":
                return self._branching(node, type_, scope)
            case "try":
                body, handler = [self._expression(part, type_, scope) for part in node.parts]
                return lambda: rules.attempt(body(), handler(), node.span)
            case _:
                raise wrong_sort(node, SORTS["$"])

    def _substitute(self, value: Open, use: Node, scope: _Scope) -> Callable[[], Expr]:
        self._substitutions += 1
        Limit.INSTANCES.check(self._substitutions, use.span)
        own, self._parameters = self._parameters, value.parameters
        try:
            return self._expression(value.node, value.type, scope)
        except CompileError as error:
            error.called_from(use.span, use.text)
            raise error.with_traceback(None) from None
        finally:
            self._parameters = own

    def _application(self, node: Node, type_: Type, scope: _Scope) -> Callable[[], Expr]:
        # The argument goes first, so that a fault is found where the value meets the program.
        source = Unknown()
        argument = self._expression(node.parts[1], source, scope)
        steps = self._program(self._chosen(node.parts[0]), source, type_, scope)

        def make() -> Expr:
            value = argument()
            return _applied(steps(), value)

        return make

    def _branching(self, node: Node, type_: Type, scope: _Scope) -> Callable[[], Expr]:
        matched, (first, *arms) = Unknown(), node.parts
        scrutinee = self._expression(first, matched, scope)
        clauses = [
            self._clause(arm, matched, type_, _Scope(scope, is_arm=True))
            for arm in arms
            if arm.kind == "arm"
        ]
        has_else = len(clauses) < len(arms)
        otherwise = self._expression(arms[-1].parts[0], type_, scope) if has_else else None
        rule = rules.control if node.kind == "ctrl" else rules.match
        place = arms[-1].parts[0].span if has_else and node.kind == "ctrl" else node.span
        return lambda: rule(
            scrutinee(),
            [clause() for clause in clauses],
            otherwise() if otherwise else None,
            shape_of(type_),
            place,
        )

    def _pattern(self, node: Node, type_: Type, scope: _Scope) -> Callable[[], Expr]:
        scope.is_binding = True
        pattern = self._expression(node, type_, scope)
        scope.is_binding = False
        return pattern

    def _clause(
        self, node: Node, source: Type, target: Type, scope: _Scope
    ) -> Callable[[], Clause]:
        left, right = node.parts
        pattern, body = self._pattern(left, source, scope), self._expression(right, target, scope)
        return lambda: Clause(_variables(scope), pattern(), body(), left.span, right.span)

    def _program(
        self, node: Node, source: Type, target: Type, outer: _Scope | None
    ) -> Callable[[], list[Program]]:
        match node.kind:
            case "name":
                value = self.check_name(node, [source, target])
                assert isinstance(value, Operator)
                return lambda: value.steps
            case "lambda":
                clause = self._clause(node, source, target, _Scope(outer))
                return lambda: [rules.abstraction(clause())]
            case "pmatch":
                arms = [self._clause(arm, source, target, _Scope(outer)) for arm in node.parts]
                return lambda: [
                    rules.pure_match([arm() for arm in arms], shape_of(source), shape_of(target))
                ]
            case "u3":
                _expect(node, "takes", BIT_TYPE, source)
                _expect(node, "gives", BIT_TYPE, target)
                rotation = terms.U3(*map(self._angle, node.parts))
                return lambda: [rotation]
            case "gphase":
                _expect(node, "gives", source, target)
                angle = self._angle(node.parts[0])
                return lambda: [terms.GlobalPhase(angle, shape_of(source))]
            case "rphase":
                _expect(node, "gives", source, target)
                scope, span = _Scope(outer), node.parts[0].span
                pattern = self._pattern(node.parts[0], source, scope)
                inside, outside = map(self._angle, node.parts[1:])
                return lambda: [
                    rules.relative_phase(_variables(scope), pattern(), inside, outside, span)
                ]
            case _:
                raise wrong_sort(node, SORTS["@"])

    def _angle(self, node: Node) -> Angle:
        return to_angle(self._elaborator.real(node, self._parameters), node.span)


def _variables(scope: _Scope) -> list[terms.Variable]:
    return [binding.term for binding in scope.bindings]


def _applied(steps: Sequence[Program], value: Expr) -> Expr:
    for step in steps:
        value = terms.Apply(step, value)
    return value


def _expect(node: Node, verb: str, found: Type, expected: Type) -> None:
    if unify(found, expected):
        return
    clash = "is given {}" if verb == "takes" else "{} is expected here"
    message = f"{node.text or '()'} {verb} {spell(found)}, but {clash.format(spell(expected))}"
    raise CompileError(node.span, message)
