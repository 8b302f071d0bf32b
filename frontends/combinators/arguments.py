"""What parameters stand for: numbers, which are computed at once, and terms, which are not."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import NamedTuple

from ...support import reals
from ...support.errors import CompileError
from ...support.reals import Real
from ..defines import Defines
from ..numbers import OPERATORS, Constants, as_size
from . import syntax
from .scopes import Scope
from .syntax import Node


class Frame(NamedTuple):
    """What names mean inside one instance of a definition."""

    scope: Scope
    arguments: dict[str, Argument]


@dataclass(frozen=True, slots=True)
class Argument:
    """Those that mean the same are equal, wherever they are written. A number is a literal."""

    identity: int
    node: Node = field(compare=False)
    frame: Frame = field(compare=False)


class Arguments:
    def __init__(self, scope: Scope, defines: Defines) -> None:
        self._identities: dict[Hashable, int] = {}
        self._made: dict[tuple[Node, int], tuple[Argument, Frame]] = {}
        self._top = Frame(scope, {})
        self.constants = Constants(scope.numbers, defines, self._constant)

    def of(self, node: Node, frame: Frame) -> Argument:
        if isinstance(node, syntax.Name) and node.text in frame.arguments:
            return frame.arguments[node.text]
        if (node, id(frame)) not in self._made:
            self._made[node, id(frame)] = self._make(node, frame), frame
        return self._made[node, id(frame)][0]

    def number(self, node: Node, frame: Frame) -> Real | None:
        """None if it depends on a parameter that stands for anything. So it is for those below."""
        found = self.of(node, frame).node
        if isinstance(found, syntax.Literal):
            return found.value
        if isinstance(found, syntax.Anything):
            return None
        frame.scope.check_names(node, [*frame.arguments])
        raise CompileError(node.span, f"this needs a number, not the term {found.span.text:.40}")

    def size(self, node: Node, frame: Frame) -> int | None:
        value = self.number(node, frame)
        return None if value is None else as_size(value, node.span)

    def chosen(self, choice: syntax.Choice, frame: Frame) -> Node | None:
        condition = choice.condition
        left, right = self.number(condition.left, frame), self.number(condition.right, frame)
        if left is None or right is None:
            return None
        return choice.then if condition.holds(left, right) else choice.otherwise

    def _constant(self, body: Node) -> Real:
        value = self.number(body, self._top)
        assert value is not None
        return value

    def _make(self, node: Node, frame: Frame) -> Argument:
        scope = frame.scope
        match node:
            case syntax.Choice():
                branch = self.chosen(node, frame)
                return self.of(branch, frame) if branch else self._number(None, node, frame)
            case syntax.Literal():
                return self._number(node.value, node, frame)
            case syntax.Name(text=name) if name in scope.numbers:
                return self._number(self.constants.value(name, node.span), node, frame)
            case syntax.Name(text=name) if scope.is_pi(name):
                return self._number(reals.PI, node, frame)
            case syntax.Application(head=syntax.Name(text=name), arguments=[operand]) if (
                scope.is_function(name) and name not in frame.arguments
            ):
                value = self.number(operand, frame)
                value = None if value is None else reals.call_function(name, value, node.span)
                return self._number(value, node, frame)
            case syntax.Chain() if self._is_arithmetic(node, frame):
                return self._number(self._calculate(node, frame), node, frame)
            case syntax.Chain() | syntax.Application():
                symbol = node.symbol if isinstance(node, syntax.Chain) else ""
                key = symbol, *[self.of(part, frame).identity for part in syntax.parts_of(node)]
            case _:
                key = scope, node.span.text
        return self._argument(key, node, frame)

    def _is_arithmetic(self, chain: syntax.Chain, frame: Frame) -> bool:
        if chain.symbol not in OPERATORS:
            return False
        first = self.of(chain.parts[0], frame).node
        return bool(chain.numeric_operator) or isinstance(first, syntax.Literal | syntax.Anything)

    def _calculate(self, chain: syntax.Chain, frame: Frame) -> Real | None:
        total = self.number(chain.parts[0], frame)
        for operator, part in zip(chain.operators, chain.parts[1:], strict=True):
            if total is None or (value := self.number(part, frame)) is None:
                return None
            total = reals.calculate(operator.kind, total, value, chain.span)
        return total

    def _number(self, value: Real | None, node: Node, frame: Frame) -> Argument:
        found = syntax.Anything(node.span) if value is None else syntax.Literal(node.span, value)
        return self._argument((type(value), value), found, frame)

    def anything(self, node: Node) -> Argument:
        return self._number(None, node, self._top)

    def _argument(self, key: Hashable, node: Node, frame: Frame) -> Argument:
        return Argument(self._identities.setdefault(key, len(self._identities)), node, frame)
