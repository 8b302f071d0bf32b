"""
Type inference.

A definition is inferred for each distinct list of arguments. Definitions and arguments are both
polymorphic: no two uses share an unknown.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence

from ...dialects.pi.isos import LAWS
from ...dialects.pi.terms import Term
from ...support.errors import CompileError
from ...support.limits import Limit, check_unrolled
from ...support.shapes import BIT, UNIT, Shape
from ..numbers import as_integer
from . import syntax
from .arguments import Argument, Arguments, Frame
from .instances import Instance, Instances, Typed
from .scopes import BUILT_INS, Scope
from .spelling import Difference, culprit, difference
from .syntax import Definition, Node
from .types import KINDS, Type, Types, Unknown
from .written_types import WrittenTypes


def _around(form: str, source: Type, target: Type, *parts: Typed) -> Typed:
    size, discards = sum(part.size for part in parts), any(part.discards for part in parts)
    return Typed(form, source, target, parts, None, size, discards)


Load = Callable[[Definition, tuple[Shape, Shape] | None, bool], Term]
"""Imports a definition, at the type of its signature if it has one, as an arrow or not."""


class Inference:
    def __init__(self, types: Types, arguments: Arguments, load: Load) -> None:
        self._types = types
        self._load = load
        self._instances = Instances(types, self._instance)
        self._arguments = arguments
        self._scopes: dict[Definition, Scope] = {}
        self._written = WrittenTypes(types, arguments)
        self._depth = 0

    def check(self, scope: Scope) -> None:
        """Checks all of a file's declarations, whether the entry needs them or not."""
        self._arguments.constants.check()
        for alias in scope.types.values():
            self._written.check(alias, scope)
        for definition in scope.layers:
            if not definition.parameters:
                self._check(definition, scope)
        used = {instance.head for instance in self._instances.seen}
        for definition in scope.layers:
            scope.check_names(definition.body, definition.parameters)
            # A body that is an application may be waiting for more arguments.
            if definition not in used and isinstance(definition.body, syntax.Chain):
                self._check(definition, scope)

    def _check(self, definition: Definition, scope: Scope) -> None:
        span = definition.name.span
        arguments = (self._arguments.anything(definition.body),) * len(definition.parameters)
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
        if isinstance(head.body, syntax.Import):
            return self._import(head, scope, is_quantum)
        frame = Frame(scope, dict(zip(head.parameters, arguments, strict=False)))
        body = self._infer(head.body, frame, is_quantum, arguments[len(head.parameters) :])
        self._check_signature(head, frame, body, is_quantum)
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
                case syntax.Name():
                    typed = self._name(node, frame, is_quantum, arguments)
                case syntax.Application():
                    given = [self._arguments.of(each, frame) for each in node.arguments]
                    typed = self._infer(node.head, frame, is_quantum, [*given, *arguments])
                case syntax.Choice():
                    branch = self._arguments.chosen(node, frame) or syntax.Anything(node.span)
                    typed = self._infer(branch, frame, is_quantum, arguments)
                case syntax.Chain() if not arguments:
                    typed = self._chain(node, frame, is_quantum)
                case syntax.Chain():
                    raise CompileError(node.span, "this term takes no arguments")
                case syntax.Anything():
                    typed = Typed("id", Unknown(), Unknown())
                case _:
                    raise CompileError(node.span, "a term is needed here, not a number")
        finally:
            self._depth -= 1
        Limit.GATES.check(typed.written, node.span)
        check_unrolled(typed.size, node.span)
        if not node.span.file.is_library:
            typed.span = typed.span or node.span
        return typed

    def _name(
        self, name: syntax.Name, frame: Frame, is_quantum: bool, arguments: Sequence[Argument]
    ) -> Typed:
        if argument := frame.arguments.get(name.text):
            return self._parameter(argument, is_quantum, arguments)
        if frame.scope.names_number(name.text):
            raise CompileError(name.span, "a term is needed here, not a number")
        found = frame.scope.find(name.text, is_quantum)
        if found is None and name.text not in BUILT_INS[is_quantum]:
            raise frame.scope.unknown(name, is_quantum, list(frame.arguments))
        takes = len(found[0].parameters) if found else BUILT_INS[is_quantum][name.text]
        can_pass_on = found is not None and isinstance(
            found[0].body, syntax.Name | syntax.Application | syntax.Choice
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
        self, name: syntax.Name, is_quantum: bool, arguments: Sequence[Argument]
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

    def _repeat(self, name: syntax.Name, count: Node, body: Typed) -> Typed:
        if not isinstance(count, syntax.Literal | syntax.Anything):
            raise CompileError(count.span, "repeat needs a number here")
        if not self._types.unify(body.source, body.target):
            takes, gives, detail, _ = self._difference(body.source, body.target)
            message = f"what is repeated takes {takes}, but gives {gives}{detail}"
            raise CompileError(name.span, message)
        times = as_integer(count.value, count.span) if isinstance(count, syntax.Literal) else 1
        if times < 0:
            raise CompileError(count.span, "repeat needs a number that is not negative")
        size = max(1, times) * body.size
        return Typed("repeat", body.source, body.target, (body,), times, size, body.discards)

    def _chain(self, node: syntax.Chain, frame: Frame, is_quantum: bool) -> Typed:
        symbol = node.symbol
        if operator := node.numeric_operator:
            raise CompileError(operator.span, f"'{operator.kind}' joins numbers, not terms")
        if symbol == "^":
            return self._power(node, frame, is_quantum)
        if is_quantum != (symbol in syntax.QUANTUM_OPERATORS):
            raise CompileError(node.operators[0].span, _WRONG_LAYER[symbol])
        parts = [self._infer(part, frame, is_quantum) for part in node.parts]
        if symbol in (";", ">>>"):
            for before, after, place in zip(parts, parts[1:], node.parts[1:], strict=False):
                if not self._types.unify(before.target, after.source):
                    takes, gives, detail, path = self._difference(after.source, before.target)
                    blamed = culprit(place, path, is_source=True)
                    raise CompileError(
                        blamed.span,
                        f"{'this step' if blamed is not place else 'this'} takes {takes},"
                        f" but what stands before the '{symbol}' gives {gives}{detail}",
                    )
            return _around(";", parts[0].source, parts[-1].target, *parts)
        return self._side_by_side(symbol[0], parts)

    def _power(self, node: syntax.Chain, frame: Frame, is_quantum: bool) -> Typed:
        base = self._arguments.of(node.parts[0], frame)
        count = self._arguments.size(node.parts[1], frame)
        if not count:
            return Typed("id", Unknown(), Unknown()) if count is None else Typed("id", UNIT, UNIT)
        Limit.NESTING.check(count, node.span)
        return self._side_by_side("*", [self._parameter(base, is_quantum) for _ in range(count)])

    def _side_by_side(self, symbol: str, parts: list[Typed]) -> Typed:
        kind, right = KINDS[symbol], parts.pop()
        for left in reversed(parts):
            source = self._types.join(kind, left.source, right.source)
            target = self._types.join(kind, left.target, right.target)
            right = _around(symbol, source, target, left, right)
        return right

    def _import(self, definition: Definition, scope: Scope, is_quantum: bool) -> Typed:
        shapes = None
        if signature := definition.signature:
            source, target = (
                self._written.type(side, Frame(scope, {}), None)
                for side in (signature.source, signature.target)
            )
            shapes = self._types.shape(source, {}), self._types.shape(target, {})
        term = self._load(definition, shapes, is_quantum)
        return Typed("import", term.source, term.target, (), term, term.size, term.discards)

    def _check_signature(
        self, definition: Definition, frame: Frame, body: Typed, is_quantum: bool
    ) -> None:
        signature = definition.signature
        if signature is None:
            return
        arrow = "<=>" if is_quantum else "<->"
        if signature.arrow.kind != arrow:
            raise CompileError(signature.arrow.span, "'<=>' is QuantumΠ's arrow; Π's is '<->'")
        # With parameters, what a variable stands for may depend on the arguments.
        variables: dict[str, Unknown] = {}
        source = self._written.type(signature.source, frame, variables)
        target = self._written.type(signature.target, frame, variables)
        for name, variable in variables.items():
            variable.name = "" if definition.parameters else name
        for verb, found, declared in ("take", body.source, source), ("give", body.target, target):
            if not self._types.unify(found, declared):
                ours, theirs, detail, path = self._difference(found, declared)
                term = self._branch_taken(definition.body, frame)
                raise CompileError(
                    culprit(term, path, is_source=verb == "take").span,
                    f"{'the body' if path else 'this'} {verb}s {ours},"
                    f" but {definition.name.text} is declared to {verb} {theirs}{detail}",
                )

    def _branch_taken(self, node: Node, frame: Frame) -> Node:
        while isinstance(node, syntax.Choice) and (branch := self._arguments.chosen(node, frame)):
            node = branch
        return node

    def _difference(self, ours: Type, theirs: Type) -> Difference:
        return difference(self._types, self._written.names, ours, theirs)


_WRONG_LAYER = {
    "+": "the arrow has no sums: '+' joins Π terms, under arrZ or arrPhi",
    ";": "';' joins Π terms, under arrZ or arrPhi; arrows are joined by '>>>'",
    "*": "'*' joins Π terms, under arrZ or arrPhi; arrows are joined by '***'",
    ">>>": "'>>>' joins QuantumΠ arrows; Π terms are joined by ';'",
    "***": "'***' joins QuantumΠ arrows; Π terms are joined by '*'",
}
