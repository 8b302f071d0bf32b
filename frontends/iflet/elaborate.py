"""Fills in parameters, unfolds loops and recursion, and checks the combinators' widths."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from ...support import reals
from ...support.errors import CompileError
from ...support.limits import Limit, check_unrolled
from ...support.source import Span
from . import syntax, terms
from .evaluator import Bindings, Evaluator, Value
from .syntax import Node, Sort
from .terms import Term, qubits
from .variables import wire_up

Load = Callable[[syntax.Import, Sequence[reals.Real]], Term]


class Elaborator(Evaluator):
    def __init__(self, load: Load, defined: Mapping[syntax.Constant, reals.Real]) -> None:
        super().__init__(defined)
        self._load = load
        self._instances: dict[tuple[object, ...], Term | None] = {}
        self._uses: dict[tuple[Term, Node], Term] = {}
        self._powers = terms.Powers(self.spend)
        self._depth = 0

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
            check_unrolled(made.size, node.span)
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
                given = [syntax.Reference(each.span, each) for each in node.parameters]
                return self._load(node, [self.number(each, bindings) for each in given])
            case syntax.Variable(gate=Node() as gate, width=None):
                return self.term(gate, bindings)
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
                check_unrolled(size, node.span)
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
        body = self._branch(node.body, pattern, bindings)
        otherwise = node.otherwise and self._branch(node.otherwise, pattern, bindings)
        acting = body.size + (2 * otherwise.size if otherwise else 0)
        size = 2 * pattern.size + acting if acting else 0
        return terms.IfLet(pattern.width, pattern.width, size, pattern, body, otherwise, node.span)

    def _branch(self, node: Node, pattern: Term, bindings: Bindings) -> Term:
        body = self._optional(node, bindings) or terms.identity(pattern.free)
        if _unitary(body, node.span).width != pattern.free:
            raise CompileError(
                node.span,
                f"this body acts on {qubits(body.width)},"
                f" but its pattern leaves {qubits(pattern.free)} free",
            )
        return body

    def _use(self, node: syntax.Use, bindings: Bindings) -> Term:
        given = zip(node.definition.parameters, node.arguments, strict=True)
        arguments = [self._argument(each.sort, argument, bindings) for each, argument in given]
        try:
            made = self.instance(node.definition, arguments, node.span)
        except CompileError as error:
            if node.arguments:
                error.called_from(node.span, node.definition.name)
            # A runaway recursion would otherwise keep a traceback entry for every level.
            raise error.with_traceback(None) from None
        if isinstance(made, terms.Named) and made.definition.file.is_library:
            return self._uses.setdefault((made, node), replace(made, use=node.span))
        return made

    def _argument(self, sort: Sort, node: Node, bindings: Bindings) -> Value:
        match sort:
            case Sort.INT:
                return self.integer(node, bindings)
            case Sort.ANGLE:
                return self.number(node, bindings)
            case Sort.ANGLES:
                return self.angles(node, bindings)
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
                head = body.width, body.free, body.size
                body = terms.Named(*head, body, definition.name, definition.span)
            self._instances[key] = body
        if (made := self._instances[key]) is None:
            raise CompileError(use, f"{definition.name} calls itself with the same arguments")
        return made


def _unitary(pattern: Term, span: Span) -> Term:
    if pattern.free != pattern.width:
        raise CompileError(span, "a term is needed here, but this is a pattern: it has a ket")
    return pattern
