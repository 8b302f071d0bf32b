"""
Type inference.

A definition is inferred for each distinct list of arguments. Definitions and arguments are both
polymorphic: no two uses share an unknown.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence

from ...dialects.pi.isos import LAWS
from ...dialects.pi.terms import Term
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.shapes import BIT, UNIT, Product, Shape
from . import parser
from .instances import Argument, Frame, Instance, Instances, Typed
from .parser import Definition, Node
from .scopes import BUILT_INS, Scope
from .types import KINDS, Type, Types, Unknown, show
from .written_types import WrittenTypes


class _Anything(Node):
    """Stands for a parameter while a definition that nothing uses is checked."""


def _around(form: str, source: Type, target: Type, *parts: Typed) -> Typed:
    size, discards = sum(part.size for part in parts), any(part.discards for part in parts)
    return Typed(form, source, target, parts, None, size, discards)


Load = Callable[[Definition, tuple[Shape, Shape] | None, bool], Term]
"""Imports a definition, at the type of its signature if it has one, as an arrow or not."""


class Inference:
    def __init__(self, types: Types, load: Load) -> None:
        self._types = types
        self._load = load
        self._instances = Instances(types, self._instance)
        self._arguments: dict[Hashable, Argument] = {}
        self._seen: dict[tuple[Node, int], tuple[Argument, Frame]] = {}
        self._scopes: dict[Definition, Scope] = {}
        self._written = WrittenTypes(types)
        self._depth = 0

    def check(self, scope: Scope) -> None:
        """Checks all of a file's declarations, whether the entry needs them or not."""
        for alias in scope.types.values():
            self._written.type(alias, scope, None)
        for definition in scope.layers:
            if not definition.parameters:
                self._check(definition, scope)
        used = {instance.head for instance in self._instances.seen}
        for definition in scope.layers:
            scope.check_names(definition.body, definition.parameters)
            # A body that is an application may be waiting for more arguments.
            if definition not in used and isinstance(definition.body, parser.Chain):
                self._check(definition, scope)

    def _check(self, definition: Definition, scope: Scope) -> None:
        span = definition.name.span
        arguments = (Argument(_Anything(span), Frame(scope, {})),) * len(definition.parameters)
        errors: list[CompileError] = []
        for is_quantum in scope.layers[definition]:
            try:
                self._instances.check(self._of(definition, scope, is_quantum, arguments), span)
                return
            except CompileError as error:
                errors.append(error)
        raise errors[0]

    def term(self, node: Node, scope: Scope, is_quantum: bool) -> Typed:
        return self._infer(node, Frame(scope, {}), is_quantum)

    def definition(self, definition: Definition, scope: Scope, is_quantum: bool) -> Typed:
        """The body of one that has no parameters."""
        instance = self._of(definition, scope, is_quantum, ())
        return self._instances.use(instance, definition.name.span).parts[0]

    def _of(
        self, definition: Definition, scope: Scope, is_quantum: bool, arguments: Sequence[Argument]
    ) -> Instance:
        self._scopes[definition] = scope
        return Instance(definition, is_quantum, tuple(arguments))

    def _instance(self, instance: Instance) -> Typed:
        head, is_quantum, arguments = instance
        if isinstance(head, Argument):
            return self._infer(head.node, head.frame, is_quantum, arguments)
        scope = self._scopes[head]
        if isinstance(head.body, parser.Import):
            return self._import(head, scope, is_quantum)
        frame = Frame(scope, dict(zip(head.parameters, arguments, strict=False)))
        body = self._infer(head.body, frame, is_quantum, arguments[len(head.parameters) :])
        self._check_signature(head, scope, body, is_quantum)
        return body

    def _infer(
        self, node: Node, frame: Frame, is_quantum: bool, arguments: Sequence[Argument] = ()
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
                case _Anything():
                    typed = Typed("id", Unknown(), Unknown())
                case _:
                    raise CompileError(node.span, "a term is needed here, not a number")
        finally:
            self._depth -= 1
        Limit.GATES.check(typed.size, node.span)
        return typed

    def _argument(self, node: Node, frame: Frame) -> Argument:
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
            argument = self._arguments.setdefault(key, Argument(node, frame))
            self._seen[node, id(frame)] = argument, frame
        return self._seen[node, id(frame)][0]

    def _name(
        self, name: parser.Name, frame: Frame, is_quantum: bool, arguments: Sequence[Argument]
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
        is_library = found[0].name.span.file.is_library
        try:
            return self._instances.use(self._of(*found, is_quantum, arguments), name.span)
        except CompileError as error:
            in_library = error.span is None or error.span.file.is_library
            if in_library if is_library else arguments:
                error.called_from(name.span, name.text)
            raise error.with_traceback(None) from None

    def _parameter(
        self, argument: Argument, is_quantum: bool, arguments: Sequence[Argument] = ()
    ) -> Typed:
        instance = Instance(argument, is_quantum, tuple(arguments))
        return self._instances.use(instance, argument.node.span)

    def _built_in(
        self, name: parser.Name, is_quantum: bool, arguments: Sequence[Argument]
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
        if not isinstance(count, parser.Number | _Anything):
            raise CompileError(count.span, "repeat needs a number here")
        if not self._types.unify(body.source, body.target):
            takes, gives = show(body.source, body.target)
            raise CompileError(name.span, f"what is repeated takes {takes}, but gives {gives}")
        times = count.value if isinstance(count, parser.Number) else 1
        size = max(1, times) * body.size
        return Typed("repeat", body.source, body.target, (body,), times, size, body.discards)

    def _chain(self, node: parser.Chain, frame: Frame, is_quantum: bool) -> Typed:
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
