"""
The surface syntax.

An argument in braces may be a type, an expression, a program or a number, and they all have `if`
and brackets. So there is one kind of tree, and elaboration checks that each is of the right sort.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import NamedTuple

from ...support.source import Span

SORTS = {"$": "an expression", "@": "a program", "#": "a number", "'": "a type"}


def sigil_of(name: str) -> str:
    """Types count as having the sigil of type variables."""
    return name[0] if name[0] in SORTS else "'"


class Node(NamedTuple):
    """
    `kind` is the keyword or operator, or else one of these:

    - `name`, whose parts are its arguments; `variable`; `number`; `()`; `tuple`; `negate`
    - `apply`, of a program and its argument, which `|>` also gives
    - `[]`, of the items in square brackets; `:`, of an expression and its type
    - `let`, of a pattern, a body and a value
    - `for`, of a `names` node, a list, and then the items, the arms or the step
    - `arm`, of a pattern and a body; `else`, of a body
    - `refuse` and `fitting`, with which the library turns down its arguments or warns of them
    """

    kind: str
    span: Span
    parts: Sequence[Node] = ()
    text: str = ""


def mentions(node: Node, names: Collection[str]) -> bool:
    pending = [node] if names else []
    while pending:
        if (part := pending.pop()).text in names:
            return True
        pending += part.parts
    return False


class Parameter(NamedTuple):
    name: str
    span: Span
    signature: Sequence[Node]
    """The type of an expression, or the two types of a program."""
    indices: int = 0
    """How many numbers a family, such as `@f{#i}`, takes."""


class Constructor(NamedTuple):
    name: str
    payload: Node | None


class Declaration(NamedTuple):
    name: str
    span: Span
    parameters: Sequence[Parameter]
    signature: Sequence[Node]
    body: Node | None
    """A variant has none. That of an import is a node of kind `import`."""
    constructors: Sequence[Constructor] = ()
    is_isometry: bool = False


def given_arguments(declaration: Declaration, use: Node) -> dict[str, Node]:
    """The arguments by name. Those left out are the first ones, and any type or number `_`."""
    last_first = zip(reversed(declaration.parameters), reversed(use.parts), strict=False)
    return {
        parameter.name: node
        for parameter, node in reversed(list(last_first))
        if parameter.signature or node.text != "_"
    }


class File(NamedTuple):
    declarations: Sequence[Declaration]
    result: Node | None
