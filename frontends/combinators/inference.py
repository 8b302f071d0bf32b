"""
Type inference.

A definition is inferred once for each distinct list of arguments, and every use gets a copy of
that type. An argument is inferred anew wherever its parameter stands, so it is polymorphic too.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...dialects.pi.isos import LAWS
from ...dialects.pi.terms import Term
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.shapes import BIT, UNIT, Product, Shape
from ...support.source import Span
from . import parser
from .parser import Definition, Node
from .scopes import BUILT_INS, Scope
from .types import KINDS, Type, Types, Unknown, show
from .written_types import WrittenTypes


@dataclass(eq=False, slots=True)
class Typed:
    """A term whose types may have unknowns."""

    form: str
    """An operator, a built-in, or `use` or `import`."""
    source: Type
    target: Type
    parts: Sequence[Typed] = ()
    detail: int | Definition | Term | None = None
    """The count of `repeat`, the definition that `use` names, or what is imported."""
    size: int = 1
    discards: bool = False


def _around(form: str, source: Type, target: Type, *parts: Typed) -> Typed:
    size, discards = sum(part.size for part in parts), any(part.discards for part in parts)
    return Typed(form, source, target, parts, None, size, discards)


class _Frame(NamedTuple):
    """What names mean inside one instance of a definition."""

    scope: Scope
    arguments: dict[str, _Argument]


@dataclass(eq=False, slots=True)
class _Argument:
    """Equal arguments are one object."""

    node: Node
    frame: _Frame


Load = Callable[[Definition, tuple[Shape, Shape] | None, bool], Term]
"""Imports a definition, at the type of its signature if it has one, as an arrow or not."""


class Inference:
    def __init__(self, types: Types, load: Load) -> None:
        self._types = types
        self._load = load
        self._instances: dict[Hashable, Typed | None] = {}
        self._arguments: dict[Hashable, _Argument] = {}
        self._seen: dict[tuple[Node, int], tuple[_Argument, _Frame]] = {}
        self._written = WrittenTypes(types)
        self._depth = 0

    def check(self, scope: Scope) -> None:
        """What can be checked of a file's declarations before they are used."""
        for alias in scope.types.values():
            self._written.type(alias, scope, None)
        for definition in scope.layers:
            self._check(definition, scope)

    def _check(self, definition: Definition, scope: Scope) -> None:
        if definition.parameters:
            scope.check_names(definition.body, definition.parameters)
            return
        errors: list[CompileError] = []
        for is_quantum in scope.layers[definition]:
            try:
                self.instance(definition, scope, (), is_quantum, definition.name.span)
                return
            except CompileError as error:
                errors.append(error)
        raise errors[0]

    def term(self, node: Node, scope: Scope, is_quantum: bool) -> Typed:
        return self._infer(node, _Frame(scope, {}), is_quantum)

    def instance(
        self,
        definition: Definition,
        scope: Scope,
        arguments: Sequence[_Argument],
        is_quantum: bool,
        use: Span,
    ) -> Typed:
        def infer() -> Typed:
            taken = len(definition.parameters)
            frame = _Frame(scope, dict(zip(definition.parameters, arguments, strict=False)))
            if isinstance(definition.body, parser.Import):
                return self._import(definition, scope, is_quantum)
            body = self._infer(definition.body, frame, is_quantum, arguments[taken:])
            self._check_signature(definition, scope, body, is_quantum)
            return body

        name = definition.name.text
        return self._once((definition, is_quantum, *arguments), infer, name, use)

    def _once(self, key: Hashable, infer: Callable[[], Typed], name: str, use: Span) -> Typed:
        if key not in self._instances:
            Limit.INSTANCES.check(len(self._instances), use)
            self._instances[key] = None
            try:
                self._instances[key] = infer()
            finally:
                if self._instances[key] is None:
                    del self._instances[key]
        if (typed := self._instances[key]) is None:
            raise CompileError(use, f"{name} is defined in terms of itself")
        return typed

    def _infer(
        self, node: Node, frame: _Frame, is_quantum: bool, arguments: Sequence[_Argument] = ()
    ) -> Typed:
        self._depth += 1
        try:
            # Each level in the source is a few levels here.
            Limit.NESTING.check(self._depth / 3, node.span)
            if not node.span.file.is_library:
                self._types.place = node.span
            match node:
                case parser.Name():
                    typed = self._name(node, frame, is_quantum, arguments)
                case parser.Application():
                    given = [self._argument(each, frame) for each in node.arguments]
                    typed = self._infer(node.head, frame, is_quantum, [*given, *arguments])
                case parser.Chain() if not arguments:
                    typed = self._chain(node, frame, is_quantum)
                case parser.Chain():
                    raise CompileError(node.span, "this term takes no arguments")
                case _:
                    raise CompileError(node.span, "a term is needed here, not a number")
        finally:
            self._depth -= 1
        Limit.GATES.check(typed.size, node.span)
        return typed

    def _argument(self, node: Node, frame: _Frame) -> _Argument:
        if isinstance(node, parser.Name) and node.text in frame.arguments:
            return frame.arguments[node.text]
        if (node, id(frame)) not in self._seen:
            match node:
                case parser.Chain():
                    key = node.symbol, *[self._argument(part, frame) for part in node.parts]
                case parser.Application():
                    parts = node.head, *node.arguments
                    key = "", *[self._argument(part, frame) for part in parts]
                case _:
                    key = frame.scope, node.span.text
            argument = self._arguments.setdefault(key, _Argument(node, frame))
            self._seen[node, id(frame)] = argument, frame
        return self._seen[node, id(frame)][0]

    def _name(
        self, name: parser.Name, frame: _Frame, is_quantum: bool, arguments: Sequence[_Argument]
    ) -> Typed:
        if argument := frame.arguments.get(name.text):
            return self._parameter(argument, is_quantum, arguments)
        found = frame.scope.find(name.text, is_quantum)
        if found is None and name.text not in BUILT_INS[is_quantum]:
            raise frame.scope.unknown(name, is_quantum, list(frame.arguments))
        takes = len(found[0].parameters) if found else BUILT_INS[is_quantum][name.text]
        can_pass_on = found is not None and isinstance(
            found[0].body, parser.Name | parser.Application
        )
        if len(arguments) < takes or (len(arguments) > takes and not can_pass_on):
            wanted = f"{takes} argument{'s' * (takes != 1)}"
            raise CompileError(name.span, f"{name.text} takes {wanted}, not {len(arguments)}")
        if found is None:
            return self._built_in(name, is_quantum, arguments)
        definition, is_library = found[0], found[0].name.span.file.is_library
        try:
            body = self.instance(*found, arguments, is_quantum, name.span)
        except CompileError as error:
            in_library = error.span is None or error.span.file.is_library
            if in_library if is_library else arguments:
                error.called_from(name.span, name.text)
            raise error.with_traceback(None) from None
        return self._use(body, definition)

    def _parameter(
        self, argument: _Argument, is_quantum: bool, arguments: Sequence[_Argument] = ()
    ) -> Typed:
        def infer() -> Typed:
            return self._infer(argument.node, argument.frame, is_quantum, arguments)

        key, span = (argument, is_quantum, *arguments), argument.node.span
        return self._use(self._once(key, infer, span.text[:40], span), None)

    def _use(self, body: Typed, definition: Definition | None) -> Typed:
        copies: dict[Type, Type] = {}
        source, target = (
            self._types.copy(body.source, copies),
            self._types.copy(body.target, copies),
        )
        return Typed("use", source, target, (body,), definition, body.size, body.discards)

    def _built_in(
        self, name: parser.Name, is_quantum: bool, arguments: Sequence[_Argument]
    ) -> Typed:
        form = name.text
        match form:
            case "id":
                return Typed(form, same := Unknown(), same)
            case "zero":
                return Typed(form, UNIT, BIT)
            case "assertZero":
                return Typed(form, BIT, UNIT)
            case "discard":
                return Typed(form, Unknown(), UNIT, discards=True)
            case "arrZ" | "arrPhi":
                body = self._parameter(arguments[0], False)
                return _around(form, body.source, body.target, body)
            case "inv":
                body = self._parameter(arguments[0], is_quantum)
                if body.discards:
                    raise CompileError(name.span, "this arrow discards, so it has no inverse")
                return _around(form, body.target, body.source, body)
            case "repeat":
                return self._repeat(
                    name, arguments[0].node, self._parameter(arguments[1], is_quantum)
                )
            case _:
                law, letters, build = LAWS[form], dict[str, Type](), self._types.from_template
                return Typed(form, build(law.source, letters), build(law.target, letters))

    def _repeat(self, name: parser.Name, count: Node, body: Typed) -> Typed:
        if not isinstance(count, parser.Number):
            raise CompileError(count.span, "repeat needs a number here")
        if not self._types.unify(body.source, body.target):
            takes, gives = show(body.source, body.target)
            raise CompileError(name.span, f"what is repeated takes {takes}, but gives {gives}")
        size = max(1, count.value) * body.size
        return Typed("repeat", body.source, body.target, (body,), count.value, size, body.discards)

    def _chain(self, node: parser.Chain, frame: _Frame, is_quantum: bool) -> Typed:
        symbol = node.symbol
        if is_quantum != (symbol in parser.QUANTUM_OPERATORS):
            raise CompileError(node.operators[0].span, _WRONG_LAYER[symbol])
        parts = [self._infer(part, frame, is_quantum) for part in node.parts]
        if symbol in (";", ">>>"):
            for before, after, place in zip(parts, parts[1:], node.parts[1:], strict=False):
                if not self._types.unify(before.target, after.source):
                    gives, takes = show(before.target, after.source)
                    raise CompileError(
                        place.span,
                        f"this takes {takes}, but what stands before the '{symbol}' gives {gives}",
                    )
            return _around(";", parts[0].source, parts[-1].target, *parts)
        kind, right = KINDS.get(symbol, Product), parts.pop()
        for left in reversed(parts):
            source = self._types.join(kind, left.source, right.source)
            target = self._types.join(kind, left.target, right.target)
            right = _around(symbol[0], source, target, left, right)
        return right

    def _import(self, definition: Definition, scope: Scope, is_quantum: bool) -> Typed:
        shapes = None
        if signature := definition.signature:
            source, target = (
                self._written.type(side, scope, None)
                for side in (signature.source, signature.target)
            )
            shapes = self._types.shape(source, {}), self._types.shape(target, {})
        term = self._load(definition, shapes, is_quantum)
        return Typed("import", term.source, term.target, (), term, term.size, term.discards)

    def _check_signature(
        self, definition: Definition, scope: Scope, body: Typed, is_quantum: bool
    ) -> None:
        signature = definition.signature
        if signature is None:
            return
        arrow = "<=>" if is_quantum else "<->"
        if signature.arrow.kind != arrow:
            raise CompileError(signature.arrow.span, "'<=>' is QuantumΠ's arrow; Π's is '<->'")
        # With parameters, what a variable stands for may depend on the arguments.
        variables: dict[str, Unknown] = {}
        source = self._written.type(signature.source, scope, variables)
        target = self._written.type(signature.target, scope, variables)
        for name, variable in variables.items():
            variable.name = "" if definition.parameters else name
        join = self._types.join
        if not self._types.unify(
            join(Product, source, target), join(Product, body.source, body.target)
        ):
            shown = show(source, target, body.source, body.target)
            raise CompileError(
                definition.body.span,
                f"{definition.name.text} is declared as {shown[0]} {arrow} {shown[1]},"
                f" but this term has the type {shown[2]} {arrow} {shown[3]}",
            )


_WRONG_LAYER = {
    "+": "the arrow has no sums: '+' joins Π terms, under arrZ or arrPhi",
    ";": "';' joins Π terms, under arrZ or arrPhi; arrows are joined by '>>>'",
    "*": "'*' joins Π terms, under arrZ or arrPhi; arrows are joined by '***'",
    ">>>": "'>>>' joins QuantumΠ arrows; Π terms are joined by ';'",
    "***": "'***' joins QuantumΠ arrows; Π terms are joined by '*'",
}
