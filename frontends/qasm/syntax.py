"""The syntax tree. Each use of a name points to its declaration."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple, cast

from ...support.source import Span
from .gates import Builtin
from .values import Value


class Role(Enum):
    QUBITS = "a qubit"
    ALIAS = "an alias"
    VARIABLE = "a variable"
    OUTPUT = "an output"
    READ_ONLY = "read-only"
    INPUT = "an input"
    CONSTANT = "a constant"


@dataclass(eq=False, slots=True)
class Symbol:
    name: str
    role: Role
    span: Span | None
    is_global: bool = False


class TypeName(NamedTuple):
    kind: str
    size: Expression | None = None
    dimensions: tuple[Expression, ...] | None = None
    """For an array of that type. Empty if a parameter leaves them open."""


@dataclass(eq=False)
class GateDefinition:
    name: str
    span: Span
    parameters: list[Symbol]
    arguments: list[Symbol]
    body: Statements | None
    """None if it is `opaque`."""
    least_size: int = 0
    """Known without unfolding, so that a gate of astronomic size is refused at once."""

    @property
    def angles(self) -> int:
        return len(self.parameters)

    @property
    def qubits(self) -> int:
        return len(self.arguments)


@dataclass(eq=False)
class Subroutine:
    name: str
    span: Span
    parameters: list[tuple[Symbol, TypeName]] = field(default_factory=list[tuple[Symbol, TypeName]])
    result: TypeName | None = None
    body: Statements = ()
    symbols: list[Symbol] = field(default_factory=list[Symbol])
    """All that it declares."""
    is_quantum: bool = False
    """Whether it can reach a qubit."""


class Literal(NamedTuple):
    span: Span
    value: Value


class Name(NamedTuple):
    span: Span
    symbol: Symbol


class Physical(NamedTuple):
    span: Span
    number: int


class Range(NamedTuple):
    span: Span
    start: Expression | None
    step: Expression | None
    end: Expression | None


class Braces(NamedTuple):
    """A set of indices or of loop values, or the elements of an array."""

    span: Span
    items: tuple[Expression, ...]


class Index(NamedTuple):
    span: Span
    target: Expression
    indices: tuple[Expression | Range, ...]


class Unary(NamedTuple):
    span: Span
    symbol: str
    operand: Expression


class Binary(NamedTuple):
    span: Span
    symbol: str
    left: Expression
    right: Expression


class Cast(NamedTuple):
    span: Span
    type: TypeName
    operand: Expression


class Call(NamedTuple):
    span: Span
    function: str | Subroutine
    arguments: tuple[Expression, ...]


class Measurement(NamedTuple):
    span: Span
    qubits: Expression


Expression = Literal | Name | Physical | Braces | Index | Unary | Binary | Cast | Call | Measurement


class Modifier(NamedTuple):
    keyword: str
    argument: Expression | None


class GateCall(NamedTuple):
    span: Span
    name: str
    gate: Builtin | GateDefinition
    modifiers: tuple[Modifier, ...]
    angles: tuple[Expression, ...]
    operands: tuple[Expression, ...]


class Instruction(NamedTuple):
    """`reset`, `barrier` or `delay`."""

    span: Span
    keyword: str
    operands: tuple[Expression, ...]
    duration: Expression | None = None


class Declaration(NamedTuple):
    """A variable's first value is an assignment of its own."""

    span: Span
    symbol: Symbol
    type: TypeName
    constant: Expression | None = None


class Alias(NamedTuple):
    span: Span
    symbol: Symbol
    target: Expression


class Assignment(NamedTuple):
    span: Span
    target: Expression | None
    """None if the value is computed only for what that does."""
    value: Expression
    operator: str = ""


class Branch(NamedTuple):
    """`if`, with its chain of `else if`. Only the first condition may call a subroutine."""

    span: Span
    cases: tuple[tuple[Expression, Statements], ...]
    default: Statements


class Switch(NamedTuple):
    span: Span
    subject: Expression
    cases: tuple[tuple[tuple[Expression, ...], Statements], ...]
    default: Statements


class For(NamedTuple):
    span: Span
    symbol: Symbol
    type: TypeName
    values: Expression | Range
    body: Statements


class While(NamedTuple):
    span: Span
    condition: Expression
    body: Statements


class Exit(NamedTuple):
    """`break`, `continue`, `return` or `end`."""

    span: Span
    keyword: str
    value: Expression | None = None


class Scope(NamedTuple):
    span: Span
    body: Statements


class Ignored(NamedTuple):
    span: Span
    what: str


Statement = (
    GateCall
    | Instruction
    | Declaration
    | Alias
    | Assignment
    | Branch
    | Switch
    | For
    | While
    | Exit
    | Scope
    | Ignored
)
Statements = tuple[Statement, ...]


def mentions(statements: Statements, symbol: Symbol) -> bool:
    pending: list[object] = [statements]
    while pending:
        if (node := pending.pop()) is symbol:
            return True
        if isinstance(node, tuple | list):
            pending += cast(Sequence[object], node)
    return False
