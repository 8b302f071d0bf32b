"""
The surface syntax.

An argument in braces may be a type, an expression, a program or a number, and they all have `if`
and brackets. So there is one kind of tree, and elaboration checks that each is of the right sort.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ...support.source import Span

SORTS = {"$": "an expression", "@": "a program", "#": "a number", "'": "a type"}


def sigil_of(name: str) -> str:
    """Types count as having the sigil of type variables."""
    return name[0] if name[0] in SORTS else "'"


class Node(NamedTuple):
    """
    `kind` is the keyword or operator, or else one of these:

    - `name`, whose parts are its arguments; `variable`; `number`; `()`; `pair`; `negate`
    - `apply`, of a program and its argument, which `|>` and `let` also give
    - `arm`, of a pattern and a body; `else`, of a body
    - `refuse`, with which the library turns down its arguments
    """

    kind: str
    span: Span
    parts: Sequence[Node] = ()
    text: str = ""


class Parameter(NamedTuple):
    name: str
    span: Span
    signature: Sequence[Node]
    """The type of an expression, or the two types of a program."""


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


class File(NamedTuple):
    declarations: Sequence[Declaration]
    result: Node | None
