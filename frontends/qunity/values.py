"""What names stand for at compile time."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

from ...dialects.qunity.terms import Expr, Program
from ...support.errors import CompileError
from ...support.reals import FUNCTIONS, Real, format_real
from .parser import COMPARISONS
from .syntax import SORTS, Node, sigil_of
from .types import Type, spell


@dataclass(eq=False)
class Closed:
    """An expression without free variables."""

    term: Expr
    type: Type
    name: str


@dataclass(eq=False)
class Open:
    """An expression that may have variables. It is substituted for each use, as text would be."""

    node: Node
    parameters: Parameters
    type: Type


@dataclass(eq=False)
class Operator:
    """A program, as the steps that it applies in turn. Only constructors have other than one."""

    steps: list[Program]
    source: Type
    target: Type
    name: str


Value: TypeAlias = "Real | Type | Closed | Open | Operator"
Parameters: TypeAlias = "dict[str, Value]"


def spell_value(value: Value) -> str:
    if isinstance(value, Type):
        return spell(value)
    if isinstance(value, Open):
        return "..."
    return value.name if isinstance(value, Closed | Operator) else format_real(value)


_SORT_OF_KIND = {
    **dict.fromkeys(("variable", "()", "pair", "apply", "ctrl", "match", "try"), SORTS["$"]),
    **dict.fromkeys(("lambda", "u3", "gphase", "rphase", "pmatch"), SORTS["@"]),
    **dict.fromkeys(("number", "pi", "euler", "negate", *"+-/%^", *FUNCTIONS), SORTS["#"]),
    **dict.fromkeys(("Unit", "Void"), SORTS["'"]),
    **dict.fromkeys(("!", "&&", "||", *COMPARISONS), "a condition"),
    "*": "a product",
}


def wrong_sort(node: Node, expected: str) -> CompileError:
    found = SORTS[sigil_of(node.text)] if node.kind == "name" else _SORT_OF_KIND[node.kind]
    subject = node.text if node.kind in ("name", "variable") else "this"
    message = f"expected {expected}, but {subject} is {found}"
    if (expected, found) == (SORTS["$"], SORTS["@"]):
        message += "; apply it to something"
    return CompileError(node.span, message)
