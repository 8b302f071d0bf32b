"""From types as the source writes them to types that can be unified."""

from __future__ import annotations

from collections.abc import Sequence

from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from ...support.reals import format_real
from ...support.shapes import UNIT, VOID, Product, Shape, Sum
from . import syntax
from .arguments import Argument, Arguments, Frame
from .scopes import Scope
from .syntax import Definition, Node
from .types import KINDS, Kind, Type, Types, Unknown

_FINITE = "Fin"

Variables = dict[str, Unknown] | None


class WrittenTypes:
    def __init__(self, types: Types, arguments: Arguments) -> None:
        self.names: dict[Shape, str] = {}
        """The alias by which each type was last written."""
        self._types = types
        self._arguments = arguments
        self._aliases: dict[tuple[Definition, tuple[Argument, ...]], Type | None] = {}
        self._depth = 0

    def check(self, alias: Definition, scope: Scope) -> None:
        """As far as that can be done without its sizes."""
        sizes = dict.fromkeys(alias.parameters, self._arguments.anything(alias.body))
        self.type(alias.body, Frame(scope, sizes), None)

    def type(self, node: Node, frame: Frame, variables: Variables) -> Type:
        """Lower-case names are added to `variables`, and without it are refused."""
        match node:
            case syntax.Literal():
                return self._finite(node, frame)
            case syntax.Chain(symbol="^", parts=[base, exponent]):
                factor = self.type(base, frame, variables)
                count = self._arguments.size(exponent, frame)
                if count is None:
                    return Unknown()
                return self._joined(Product, [factor] * count, node) if count else UNIT
            case syntax.Chain(symbol="+" | "*", numeric_operator=None):
                parts = [self.type(part, frame, variables) for part in node.parts]
                return self._joined(KINDS[node.symbol], parts, node)
            case syntax.Choice():
                branch = self._arguments.chosen(node, frame)
                return self.type(branch, frame, variables) if branch else Unknown()
            case syntax.Name():
                return self._named(node, [], frame, variables)
            case syntax.Application(head=syntax.Name() as name):
                return self._named(name, node.arguments, frame, None)
            case _:
                raise CompileError(node.span, f"expected a type; `{_FINITE} (n - 1)` computes one")

    def _finite(self, size: Node, frame: Frame) -> Type:
        count = self._arguments.size(size, frame)
        if count is None:
            return Unknown()
        return self._joined(Sum, [UNIT] * count, size) if count else VOID

    def _joined(self, kind: Kind, parts: Sequence[Type], node: Node) -> Type:
        self._types.place = node.span
        right = parts[-1]
        for left in reversed(parts[:-1]):
            right = self._types.join(kind, left, right)
        return right

    def _named(
        self, name: syntax.Name, sizes: list[Node], frame: Frame, variables: Variables
    ) -> Type:
        text, scope = name.text, frame.scope
        alias = scope.types.get(text)
        if alias or text == _FINITE:
            takes = len(alias.parameters) if alias else 1
            if takes != len(sizes):
                wanted = f"{takes} number{'s' * (takes != 1)}"
                raise CompileError(name.span, f"the type {text} takes {wanted}, not {len(sizes)}")
            return (
                self._alias(alias, name, sizes, frame) if alias else self._finite(sizes[0], frame)
            )
        if text in scope.numbers or (variables is None and text in frame.arguments):
            advice = f"the type with that many values is `{_FINITE} {text}`"
            raise CompileError(name.span, f"{text} is a number; {advice}")
        if variables is not None and text[0].islower():
            return variables.setdefault(text, Unknown())
        hint = did_you_mean(text, scope.types)
        raise CompileError(name.span, f"there is no type named {text}{hint}")

    def _alias(self, alias: Definition, name: syntax.Name, sizes: list[Node], frame: Frame) -> Type:
        values = [self._arguments.number(size, frame) for size in sizes]
        known = [value for value in values if value is not None]
        if len(known) < len(sizes):
            return Unknown()
        key = alias, tuple(self._arguments.of(size, frame) for size in sizes)
        if key not in self._aliases:
            Limit.INSTANCES.check(len(self._aliases) if sizes else 0, name.span)
            Limit.NESTING.check(self._depth if sizes else 0, name.span)
            inner = Frame(frame.scope, dict(zip(alias.parameters, key[1], strict=True)))
            self._aliases[key], self._depth = None, self._depth + 1
            try:
                self._aliases[key] = self.type(alias.body, inner, None)
            except CompileError as error:
                del self._aliases[key]
                if sizes:
                    error.called_from(name.span, name.text)
                raise error.with_traceback(None) from None
            finally:
                self._depth -= 1
        if (type_ := self._aliases[key]) is None:
            raise CompileError(name.span, f"the type {name.text} contains itself")
        if isinstance(type_, Shape) and type_.width:
            self.names[type_] = " ".join([name.text, *map(format_real, known)])
        return type_
