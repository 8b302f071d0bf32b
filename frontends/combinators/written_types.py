"""From types as the source writes them to types that can be unified."""

from __future__ import annotations

from ...support.errors import CompileError, did_you_mean
from ...support.shapes import BIT, UNIT, VOID
from . import parser
from .parser import Node
from .scopes import Scope
from .types import KINDS, Type, Types, Unknown


class WrittenTypes:
    def __init__(self, types: Types) -> None:
        self._types = types
        self._aliases: dict[Node, Type | None] = {}

    def type(self, node: Node, scope: Scope, variables: dict[str, Unknown] | None) -> Type:
        """Lower-case names are added to `variables`, and without it are refused."""
        match node:
            case parser.Number(value=0 | 1 | 2):
                return (VOID, UNIT, BIT)[node.value]
            case parser.Chain():
                *lefts, right = [self.type(part, scope, variables) for part in node.parts]
                self._types.place = node.span
                for left in reversed(lefts):
                    right = self._types.join(KINDS[node.symbol], left, right)
                return right
            case parser.Name() if node.text in scope.types:
                body = scope.types[node.text]
                if body not in self._aliases:
                    self._aliases[body] = None
                    self._aliases[body] = self.type(body, scope, None)
                if (type_ := self._aliases[body]) is None:
                    raise CompileError(node.span, f"the type {node.text} contains itself")
                return type_
            case parser.Name() if variables is not None and node.text[0].islower():
                return variables.setdefault(node.text, Unknown())
            case parser.Name():
                hint = did_you_mean(node.text, scope.types)
                raise CompileError(node.span, f"there is no type named {node.text}{hint}")
            case _:
                raise CompileError(
                    node.span, "the numeric types are 0, 1 and 2; write others as sums"
                )
