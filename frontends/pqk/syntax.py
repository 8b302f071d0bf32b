"""A program as it is written, before its numbers are known."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from ...dialects.pqk.annotations import Form
from ...dialects.pqk.formulas import Connective
from ...support.parsing import Token
from ...support.source import Span
from ..numbers import Node

Expression = Node
"""A number or a condition."""


class Range(NamedTuple):
    """`start..stop by step`, without `stop` itself."""

    start: Expression
    stop: Expression
    step: Expression | None
    span: Span


class Counter(NamedTuple):
    name: str
    values: Range


@dataclass(eq=False, slots=True)
class Name(Node):
    text: str
    subscripts: tuple[Expression | Range, ...] = ()


@dataclass(eq=False, slots=True)
class Logic(Node):
    connective: Connective
    operands: tuple[Expression, ...]


@dataclass(eq=False, slots=True)
class Spread(Node):
    """`condition for k in range`, as the operands of a connective."""

    item: Expression
    counter: Counter


class Compound(NamedTuple):
    form: Form
    parts: tuple[Type, ...] = ()
    variable: Name | None = None


class Power(NamedTuple):
    element: Type
    length: Expression


Type = Compound | Power | Name


class Patterns(NamedTuple):
    parts: tuple[Pattern, ...]


Pattern = Name | Patterns


class Variable(NamedTuple):
    name: Name


class Use(NamedTuple):
    name: Name


class Primitive(NamedTuple):
    gate: str
    angle: Expression | None
    span: Span


class Tuple(NamedTuple):
    """With no parts it is `*`, and with one, only brackets."""

    parts: tuple[Term, ...]
    span: Span


class Each(NamedTuple):
    """`(item for k in range)`"""

    item: Term
    counter: Counter
    span: Span


class Lambda(NamedTuple):
    parameter: Pattern
    parameter_span: Span
    takes: Type
    body: Term
    span: Span


class Call(NamedTuple):
    function: Term
    argument: Term
    span: Span


class Apply(NamedTuple):
    lifts: tuple[Name, ...]
    circuit: Term
    wires: Term
    span: Span


class Prefixed(NamedTuple):
    """`lift`, `force`, `control` or `reverse`, and its term."""

    keyword: str
    term: Term
    span: Span


class Box(NamedTuple):
    takes: Type
    term: Term
    span: Span


class Repeat(NamedTuple):
    times: Expression
    term: Term
    span: Span


class Hide(NamedTuple):
    names: tuple[Name, ...]
    term: Term
    span: Span


class If(NamedTuple):
    condition: Expression
    condition_span: Span
    zero: Term
    one: Term
    span: Span
    is_when: bool = False


class Let(NamedTuple):
    pattern: Pattern
    term: Term


class LocalConst(NamedTuple):
    name: str
    value: Expression


class For(NamedTuple):
    counter: Counter
    body: tuple[Statement, ...]


Statement = Let | LocalConst | For


class Scoped(NamedTuple):
    statements: tuple[Statement, ...]
    result: Term


Term = (
    Variable | Use | Primitive | Tuple | Each | Lambda | Call | Apply | Prefixed | Box | Repeat
    | Hide | If | Scoped
)  # fmt: skip


class Import(NamedTuple):
    path: Token
    entry: str | None
    type: Type | None


class Def(NamedTuple):
    name: Token
    parameters: tuple[str, ...]
    body: Term | Import
    arrays: frozenset[str] = frozenset()
    """The variables to which it gives a subscript somewhere."""


class Const(NamedTuple):
    name: Token
    parameters: tuple[str, ...]
    values: tuple[Expression, ...]
    """A table has several."""


class Alias(NamedTuple):
    name: Token
    parameters: tuple[str, ...]
    type: Type


class File(NamedTuple):
    definitions: dict[str, Def]
    constants: dict[str, Const]
    aliases: dict[str, Alias]
