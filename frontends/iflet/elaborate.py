"""Fills in parameters, unfolds loops and recursion, and checks the combinators' widths."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence

from ...support import reals
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.source import Span
from . import syntax, terms
from .syntax import Node, Sort
from .terms import Term, qubits
from .variables import wire_up

Value = reals.Real | list[reals.Real] | Term
Bindings = dict[syntax.Parameter, Value]

_COMPARISONS = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Elaborator:
    def __init__(self, load: Callable[[syntax.Import], Term]) -> None:
        self._load = load
        self._instances: dict[tuple[object, ...], Term | None] = {}
        self._powers = terms.Powers(self.spend)
        self._depth = 0
        self._iterations = 1
        """The product of the lengths of the loops around here."""
        self._work_left = Limit.GATES.most

    def spend(self, work: int, span: Span) -> None:
        """Work that makes no gate must end too."""
        self._work_left -= work
        if self._work_left < 0:
            raise Limit.GATES.exceeded(span)

    def number(self, node: Node, bindings: Bindings) -> reals.Real:
        match node:
            case syntax.Literal():
                return node.value
            case syntax.Arithmetic():
                self.spend(3, node.span)
                left, right = self.number(node.left, bindings), self.number(node.right, bindings)
                return reals.calculate(node.symbol, left, right, node.span)
            case syntax.Function(name="length"):
                return len(self._angles(node.argument, bindings))
            case syntax.Function(name="width" | "free"):
                pattern = self.pattern(node.argument, bindings)
                return pattern.width if node.name == "width" else pattern.free
            case syntax.Function():
                self.spend(3, node.span)
                argument = self.number(node.argument, bindings)
                return reals.call_function(node.name, argument, node.span)
            case syntax.Index():
                angles = self._angles(node.whole, bindings)
                return angles[self.position(node, len(angles), bindings)]
            case _:
                assert isinstance(node, syntax.Reference)
                value = bindings[node.parameter]
                assert not isinstance(value, list | Term)
                return value

    def integer(self, node: Node, bindings: Bindings) -> int:
        value = self.number(node, bindings)
        if not isinstance(value, int):
            raise CompileError(node.span, f"expected an integer, not {reals.format_real(value)}")
        return value

    def width(self, node: Node, bindings: Bindings) -> int:
        width = self.integer(node, bindings)
        if width < 0:
            raise CompileError(node.span, f"a width cannot be {reals.format_real(width)}")
        Limit.QUBITS.check(width, node.span)
        return width

    def position(self, node: syntax.Index, length: int, bindings: Bindings) -> int:
        position = self.integer(node.position, bindings)
        if not 0 <= position < length:
            where = f"{node.whole.span.text} has length {length}"
            raise CompileError(node.span, f"{where}, so no position {reals.format_real(position)}")
        return position

    def _angles(self, node: Node, bindings: Bindings) -> list[reals.Real]:
        if isinstance(node, syntax.Angles):
            return [self.number(element, bindings) for element in node.elements]
        assert isinstance(node, syntax.Reference)
        value = bindings[node.parameter]
        assert isinstance(value, list)
        return value

    def chosen(self, node: syntax.Choice, bindings: Bindings) -> Node:
        left, right = self.number(node.left, bindings), self.number(node.right, bindings)
        holds = _COMPARISONS[node.comparison](reals.compare(left, right, node.span), 0)
        return node.then if holds else node.otherwise

    def iterations(self, node: syntax.Loop, bindings: Bindings) -> Iterator[Bindings]:
        first, last = self.integer(node.first, bindings), self.integer(node.last, bindings)
        outer = self._iterations
        self._iterations *= max(1, last - first + 1)
        Limit.GATES.check(self._iterations, node.span)
        self.spend(2 * max(0, last - first + 1), node.span)
        for counter in range(first, last + 1):
            yield bindings | {node.counter: counter}
        self._iterations = outer

    def term(self, node: Node, bindings: Bindings) -> Term:
        return _unitary(self.pattern(node, bindings), node.span)

    def pattern(self, node: Node, bindings: Bindings) -> Term:
        if (made := self._optional(node, bindings)) is None:
            raise CompileError(
                node.span, "this loop never runs, so it has no width; put 'id(n);' before it"
            )
        return made

    def _optional(self, node: Node, bindings: Bindings) -> Term | None:
        """None for a sequence of no steps, which fits any width."""
        self.spend(2, node.span)
        self._depth += 1
        # Each level of recursion in the source is a few levels here.
        Limit.NESTING.check(self._depth / 4, node.span)
        made = self._make(node, bindings)
        self._depth -= 1
        if made is not None:
            Limit.QUBITS.check(made.width, node.span)
            Limit.GATES.check(made.size, node.span)
        return made

    def _make(self, node: Node, bindings: Bindings) -> Term | None:
        match node:
            case syntax.Use():
                return self._use(node, bindings)
            case syntax.Phase():
                return terms.Phase(0, 0, 1, self.number(node.angle, bindings), node.span)
            case syntax.Identity():
                return terms.identity(self.width(node.width, bindings))
            case syntax.Ket():
                return terms.Ket(len(node.states), 0, 0, node.states)
            case syntax.Chain():
                return self._chain(node.symbol, ((part, bindings) for part in node.parts))
            case syntax.Loop():
                rounds = ((node.body, inner) for inner in self.iterations(node, bindings))
                return self._chain(node.symbol, rounds)
            case syntax.IfLet(scrutinee=None):
                return self._if_let(node, bindings)
            case syntax.Power():
                base = self.term(node.base, bindings)
                return self._powers.of(base, self.number(node.exponent, bindings), node.span)
            case syntax.Choice():
                return self._optional(self.chosen(node, bindings), bindings)
            case syntax.Reference():
                value = bindings[node.parameter]
                assert isinstance(value, Term)
                return value
            case syntax.Abstraction():
                return wire_up(node, self, bindings)
            case syntax.Import():
                return self._load(node)
            case syntax.Variable():
                raise CompileError(node.span, f"there is no gate named {node.name} above")
            case _:
                raise CompileError(node.span, "a gate is needed here, and it cannot use variables")

    def _chain(self, symbol: str, nodes: Iterator[tuple[Node, Bindings]]) -> Term | None:
        make = self._optional if symbol == ";" else self.pattern
        made: list[tuple[Term, Span]] = []
        size = 0
        for node, inner in nodes:
            if part := make(node, inner):
                made.append((part, node.span))
                size += part.size
                Limit.GATES.check(size, node.span)
        parts = [part for part, _ in made]
        if symbol == "x":
            width, free = sum(part.width for part in parts), sum(part.free for part in parts)
            return terms.Chain(width, free, size, symbol, parts)
        for index, (part, span) in enumerate(made):
            if symbol == ";":
                _unitary(part, span)
            if index and part.width != parts[index - 1].free:
                verb = "acts on" if symbol == ";" else "leaves free"
                raise CompileError(
                    span,
                    f"this acts on {qubits(part.width)}, but what stands before the '{symbol}'"
                    f" {verb} {qubits(parts[index - 1].free)}",
                )
        return terms.Chain(parts[0].width, parts[-1].free, size, symbol, parts) if parts else None

    def _if_let(self, node: syntax.IfLet, bindings: Bindings) -> Term:
        pattern = self.pattern(node.pattern, bindings)
        body = self._optional(node.body, bindings) or terms.identity(pattern.free)
        if _unitary(body, node.body.span).width != pattern.free:
            raise CompileError(
                node.body.span,
                f"this body acts on {qubits(body.width)},"
                f" but its pattern leaves {qubits(pattern.free)} free",
            )
        size = 2 * pattern.size + body.size if body.size else 0
        return terms.IfLet(pattern.width, pattern.width, size, pattern, body)

    def _use(self, node: syntax.Use, bindings: Bindings) -> Term:
        given = zip(node.definition.parameters, node.arguments, strict=True)
        arguments = [self._argument(each.sort, argument, bindings) for each, argument in given]
        try:
            return self.instance(node.definition, arguments, node.span)
        except CompileError as error:
            if node.arguments:
                error.called_from(node.span, node.definition.name)
            # A runaway recursion would otherwise keep a traceback entry for every level.
            raise error.with_traceback(None) from None

    def _argument(self, sort: Sort, node: Node, bindings: Bindings) -> Value:
        match sort:
            case Sort.INT:
                return self.integer(node, bindings)
            case Sort.ANGLE:
                return self.number(node, bindings)
            case Sort.ANGLES:
                return self._angles(node, bindings)
            case Sort.TERM:
                return self.term(node, bindings)
            case Sort.PATTERN:
                return self.pattern(node, bindings)

    def instance(self, definition: syntax.Definition, values: Sequence[Value], use: Span) -> Term:
        key = (definition, *(tuple(each) if isinstance(each, list) else each for each in values))
        if key not in self._instances:
            Limit.INSTANCES.check(len(self._instances), use)
            self._instances[key] = None
            assert definition.body is not None
            inner = dict(zip(definition.parameters, values, strict=True))
            outer, self._iterations = self._iterations, 1
            body = (self.pattern if definition.is_pattern else self.term)(definition.body, inner)
            self._iterations = outer
            if body.free == body.width and not isinstance(body, terms.Imported):
                body = terms.Named(body.width, body.free, body.size, body, definition.name)
            self._instances[key] = body
        if (made := self._instances[key]) is None:
            raise CompileError(use, f"{definition.name} calls itself with the same arguments")
        return made


def _unitary(pattern: Term, span: Span) -> Term:
    if pattern.free != pattern.width:
        raise CompileError(span, "a term is needed here, but this is a pattern: it has a ket")
    return pattern
