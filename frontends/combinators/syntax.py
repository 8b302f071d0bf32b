"""The syntax tree. Terms, types and numbers are written alike, and so share it."""

from __future__ import annotations

from dataclasses import dataclass, field

from ...support.parsing import Token
from ..numbers import Choice, Literal, Name, Node

__all__ = ["Choice", "Literal", "Name", "Node"]

QUANTUM_OPERATORS = (">>>", "***")


@dataclass(eq=False, slots=True)
class Application(Node):
    head: Node
    arguments: list[Node]


@dataclass(eq=False, slots=True)
class Chain(Node):
    """Two or more parts. Terms and types group to the right, and numbers to the left."""

    operators: list[Token]
    parts: list[Node]

    @property
    def symbol(self) -> str:
        return self.operators[0].kind

    @property
    def numeric_operator(self) -> Token | None:
        """The first that only numbers have."""
        return next((each for each in self.operators if each.kind in ("-", "/", "%")), None)


@dataclass(eq=False, slots=True)
class Import(Node):
    path: str
    entry: str | None


@dataclass(eq=False, slots=True)
class Anything(Node):
    """Stands for a parameter while a definition that nothing uses is checked."""


@dataclass(eq=False, slots=True)
class Signature(Node):
    source: Node
    arrow: Token
    target: Node


@dataclass(eq=False, slots=True)
class Definition:
    """Of a term, a number or a type."""

    name: Token
    parameters: list[str]
    signature: Signature | None
    body: Node


@dataclass
class Declarations:
    types: dict[str, Definition] = field(default_factory=dict[str, Definition])
    definitions: list[Definition] = field(default_factory=list[Definition])


def parts_of(node: Node) -> list[Node]:
    match node:
        case Application():
            return [node.head, *node.arguments]
        case Chain():
            return node.parts
        case Choice():
            return [node.condition.left, node.condition.right, node.then, node.otherwise]
        case _:
            return []
