"""The syntax tree of a file as it is written. `expansion` takes it to the paper's core."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from ...support.source import Span
from ..numbers import Node
from .core import Alias, Constructor, SignatureNode


@dataclass(eq=False, slots=True)
class Value(Node):
    """A variable, or a constructor whose parts may be any right sides."""

    kind: Constructor
    parts: tuple[Node, ...] = ()
    name: str = ""


@dataclass(eq=False, slots=True)
class Sum(Node):
    terms: list[Node]


@dataclass(eq=False, slots=True)
class Scaled(Node):
    amplitude: Node
    term: Node


@dataclass(eq=False, slots=True)
class Apply(Node):
    iso: Node
    argument: Node


class Binding(NamedTuple):
    pattern: Node
    bound: Apply
    span: Span


@dataclass(eq=False, slots=True)
class Lets(Node):
    bindings: list[Binding]
    body: Node


class Clause(NamedTuple):
    left: Node
    right: Node
    span: Span


@dataclass(eq=False, slots=True)
class Clauses(Node):
    clauses: list[Clause]


@dataclass(eq=False, slots=True)
class Use(Node):
    """A name, applied to isos and numbers. Where a number is wanted, it is one itself."""

    name: str
    arguments: tuple[Node, ...] = ()


@dataclass(eq=False, slots=True)
class Inverse(Node):
    iso: Node


@dataclass(eq=False, slots=True)
class Import(Node):
    path: str
    entry: str | None


class Parameter(NamedTuple):
    name: str
    sort: SignatureNode | str
    """An iso's type, or `int` or `real`."""
    span: Span


@dataclass(eq=False, slots=True)
class Definition(Node):
    name: str
    parameters: list[Parameter]
    signature: SignatureNode
    body: Node

    @property
    def takes_numbers(self) -> bool:
        return any(isinstance(each.sort, str) for each in self.parameters)


class Constant(NamedTuple):
    name: str
    body: Node
    span: Span


@dataclass
class File:
    aliases: dict[str, Alias] = field(default_factory=dict[str, Alias])
    constants: dict[str, Constant] = field(default_factory=dict[str, Constant])
    definitions: dict[str, Definition] = field(default_factory=dict[str, Definition])
