"""What names stand for at compile time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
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


@dataclass(eq=False)
class NumberList:
    """Its items may be lists too. Equal lists are one object."""

    items: Sequence[Numeric]


@dataclass(eq=False)
class Family:
    """A function from numbers to a number, or to an expression or a program that has `types`."""

    indices: Sequence[str]
    body: Node
    parameters: Parameters
    types: Sequence[Type] = ()


Numeric: TypeAlias = "Real | NumberList | Family"
"""What a name with the sigil `#` stands for."""
Value: TypeAlias = "Numeric | Type | Closed | Open | Operator"
Parameters: TypeAlias = "dict[str, Value]"

_ITEMS_SHOWN = 4


def length_of(items: Sequence[Numeric]) -> int:
    """`len` stops at 63 bits, and a search for a key has more rounds than that."""
    return max(items.stop - items.start, 0) if isinstance(items, range) else len(items)


def key_of(values: Iterable[Value]) -> tuple[object, ...]:
    """A float is not the exact number that it equals."""
    return tuple([(value,) if type(value) is float else value for value in values])


def spell_value(value: Value) -> str:
    if isinstance(value, Type):
        return spell(value)
    if isinstance(value, Open | Family):
        return "..."
    if isinstance(value, NumberList):
        shown = value.items[: _ITEMS_SHOWN + 1]
        words = ["[...]" if isinstance(each, NumberList) else spell_value(each) for each in shown]
        return f"[{', '.join(words[:_ITEMS_SHOWN] + ['...'] * len(words[_ITEMS_SHOWN:]))}]"
    return value.name if isinstance(value, Closed | Operator) else format_real(value)


_SORT_OF_KIND = {
    **dict.fromkeys(("variable", "()", "tuple", "apply", "let", ":"), SORTS["$"]),
    **dict.fromkeys(("ctrl", "match", "try"), SORTS["$"]),
    **dict.fromkeys(("lambda", "u3", "gphase", "rphase", "pmatch", "for"), SORTS["@"]),
    **dict.fromkeys(("[]", ".."), "a list"),
    **dict.fromkeys(("len", "sum", "fitting", "nearest_unitary", "shannon"), SORTS["#"]),
    **dict.fromkeys(("number", "pi", "euler", "negate", *"+-/%^", *FUNCTIONS), SORTS["#"]),
    **dict.fromkeys(("Unit", "Void"), SORTS["'"]),
    **dict.fromkeys(("!", "&&", "||", "is_list", *COMPARISONS), "a condition"),
    "*": "a product",
}


def is_numeric(node: Node) -> bool:
    """Whether it is a number or a range. Square brackets hold expressions as well."""
    if node.kind == "name":
        return node.text[0] == "#"
    return node.kind in ("*", "..") or _SORT_OF_KIND.get(node.kind) == SORTS["#"]


def may_be_open(expression: Node, parameters: Parameters) -> bool:
    """Whether it may have free variables."""
    pending = [(expression, frozenset[str]())]
    while pending:
        node, bound = pending.pop()
        if node.kind == "variable" and node.text not in bound:
            return True
        if isinstance(parameters.get(node.text), Open):
            return True
        if node.kind in ("let", "arm"):
            pattern, body, *value = node.parts
            pending += (body, bound.union(_variables(pattern))), *((v, bound) for v in value)
        elif node.kind not in ("lambda", "pmatch", "rphase") and not node.text.startswith("@"):
            pending += ((part, bound) for part in node.parts)
    return False


def _variables(pattern: Node) -> Iterator[str]:
    pending = [pattern]
    while pending:
        if (node := pending.pop()).kind == "variable":
            yield node.text
        pending += node.parts


def wrong_sort(node: Node, expected: str) -> CompileError:
    found = SORTS[sigil_of(node.text)] if node.kind == "name" else _SORT_OF_KIND[node.kind]
    subject = node.text if node.kind in ("name", "variable") else "this"
    message = f"expected {expected}, but {subject} is {found}"
    if (expected, found) == (SORTS["$"], SORTS["@"]):
        message += "; apply it to something"
    return CompileError(node.span, message)
