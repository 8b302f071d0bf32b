"""The tree of the paper's language: no numbers, and lets only before a clause's sum."""

from __future__ import annotations

from collections.abc import Generator, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple

from ...dialects.rig.patterns import HOLE, Pair, Pattern, Tagged, Unit
from ...dialects.spm.values import FALSE, NIL, TRUE, cons
from ...support.errors import CompileError
from ...support.source import Span
from ..numbers import Node

Constructor = Literal["name", "()", "pair", "inl", "inr", "tt", "ff", "[]", "::"]


@dataclass(frozen=True, eq=False)
class TypeNode:
    kind: Literal["1", "+", "*", "^", "list", "name"]
    span: Span
    parts: tuple[TypeNode, ...] = ()
    name: str = ""
    exponent: Node | None = None
    """A literal, once the type is expanded."""


class SignatureNode(NamedTuple):
    input: TypeNode
    output: TypeNode


@dataclass(frozen=True, eq=False)
class ValueNode:
    kind: Constructor
    span: Span
    parts: tuple[ValueNode, ...] = ()
    name: str = ""
    """What follows a `#` only keeps it apart from its namesakes."""

    @cached_property
    def pattern(self) -> Pattern:
        parts = [part.pattern for part in self.parts]
        match self.kind:
            case "pair":
                return Pair(*parts)
            case "::":
                return cons(*parts)
            case "inl" | "inr":
                return Tagged(int(self.kind == "inr"), *parts)
            case leaf:
                return {"name": HOLE, "()": Unit(), "tt": TRUE, "ff": FALSE, "[]": NIL}[leaf]


def parts_of(value: ValueNode) -> Iterator[ValueNode]:
    """The value and all inside it, from left to right."""
    pending = [value]
    while pending:
        yield (value := pending.pop())
        pending += reversed(value.parts)


def variables_in(value: ValueNode) -> list[ValueNode]:
    return [part for part in parts_of(value) if part.kind == "name"]


Combination = list[tuple[complex, ValueNode]]


@dataclass(frozen=True, eq=False)
class Let:
    result: ValueNode
    iso: IsoNode
    argument: ValueNode
    span: Span
    serial: int = -1
    """Lets inside one sum that do the same have the same."""


class Clause(NamedTuple):
    left: ValueNode
    lets: list[Let]
    right: Combination
    span: Span


@dataclass(frozen=True, eq=False)
class Clauses:
    clauses: list[Clause]
    span: Span


@dataclass(frozen=True, eq=False)
class Use:
    """A name, applied to isos."""

    name: str
    arguments: tuple[IsoNode, ...]
    span: Span
    is_cutoff: bool = False
    """It stands where the unfolding of a recursion stopped, and must never run."""


@dataclass(frozen=True, eq=False)
class Inverse:
    iso: IsoNode
    span: Span


@dataclass(frozen=True, eq=False)
class Import:
    path: str
    entry: str | None
    span: Span


IsoNode = Clauses | Use | Inverse | Import


def iso_key(iso: IsoNode) -> Hashable:
    """Equal for isos that are written alike in one definition."""
    match iso:
        case Use(name, arguments, _, is_cutoff):
            return name, is_cutoff, *map(iso_key, arguments)
        case Inverse(original):
            return (iso_key(original),)
        case _:
            return " ".join(iso.span.text.split())


def source_name(symbol: str) -> str:
    """No name in the source has a dot."""
    return symbol.partition(".")[0]


@dataclass(frozen=True, eq=False)
class Caller:
    """The use that first asked for a definition of the prelude, or for one at some numbers."""

    name: str
    span: Span
    outer: Caller | None


@contextmanager
def blamed_on(caller: Caller | None) -> Generator[None]:
    try:
        yield
    except CompileError as error:
        while caller:
            error.called_from(caller.span, caller.name)
            caller = caller.outer
        raise


class Parameter(NamedTuple):
    name: str
    signature: SignatureNode
    span: Span


class Definition(NamedTuple):
    name: str
    parameters: list[Parameter]
    signature: SignatureNode
    body: IsoNode
    span: Span
    caller: Caller | None


class Alias(NamedTuple):
    name: str
    body: TypeNode
    span: Span


@dataclass
class File:
    aliases: dict[str, Alias] = field(default_factory=dict[str, Alias])
    definitions: dict[str, Definition] = field(default_factory=dict[str, Definition])
