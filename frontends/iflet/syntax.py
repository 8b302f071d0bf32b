"""The syntax tree. Terms and patterns of all three variants share it, with names resolved."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from enum import StrEnum

from ..numbers import Choice, Literal, Node

__all__ = ["Choice", "Literal", "Node"]

WORD = re.compile(r"\w[\w'′]*")


class Sort(StrEnum):
    """What a parameter stands for."""

    INT = "int"
    ANGLE = "angle"
    ANGLES = "angles"
    TERM = "term"
    PATTERN = "pattern"


@dataclass(eq=False, slots=True)
class Parameter(Node):
    name: str
    sort: Sort


@dataclass(eq=False, slots=True)
class Definition(Node):
    name: str
    is_pattern: bool
    parameters: list[Parameter] = field(default_factory=list[Parameter])
    body: Node | None = None


@dataclass(eq=False, slots=True)
class Import(Node):
    path: str
    entry: str | None
    name: str
    parameters: list[Parameter]
    """Their values take the place of their names in the entry."""


@dataclass(eq=False, slots=True)
class Constant(Node):
    body: Node


@dataclass(eq=False, slots=True)
class ConstantUse(Node):
    constant: Constant


@dataclass
class Scope:
    """What has been defined so far. Where a name stands tells whether it is a number."""

    gates: dict[str, Definition] = field(default_factory=dict[str, Definition])
    constants: dict[str, Constant] = field(default_factory=dict[str, Constant])


@dataclass(eq=False, slots=True)
class Reference(Node):
    parameter: Parameter


@dataclass(eq=False, slots=True)
class Use(Node):
    definition: Definition
    arguments: list[Node]


@dataclass(eq=False, slots=True)
class Measure(Node):
    """`length` of a list, or `width` or `free` of a pattern."""

    name: str
    argument: Node


@dataclass(eq=False, slots=True)
class Angles(Node):
    elements: list[Node]


@dataclass(eq=False, slots=True)
class Index(Node):
    """An angle of a list, or a qubit of a variable. With `last`, all from `position` to there."""

    whole: Node
    position: Node
    last: Node | None = None


@dataclass(eq=False, slots=True)
class Phase(Node):
    angle: Node


@dataclass(eq=False, slots=True)
class Identity(Node):
    width: Node


@dataclass(eq=False, slots=True)
class Ket(Node):
    states: str


@dataclass(eq=False, slots=True)
class Chain(Node):
    """Parts joined by `;`, `x` or `.`."""

    symbol: str
    parts: list[Node]


@dataclass(eq=False, slots=True)
class Power(Node):
    base: Node
    exponent: Node


@dataclass(eq=False, slots=True)
class IfLet(Node):
    pattern: Node
    scrutinee: Node | None
    """Only the variants with variables have one."""
    body: Node
    otherwise: Node | None


@dataclass(eq=False, slots=True)
class Loop(Node):
    """Its body for each integer from `first` to `last`, joined by `;` or `x`."""

    symbol: str
    counter: Parameter
    first: Node
    last: Node
    body: Node


@dataclass(eq=False, slots=True)
class Variable(Node):
    name: str
    width: Node | None
    gate: Node | None = None
    """What the name means where a gate is needed: one of the prelude, or a root such as `sqrtZ`."""


@dataclass(eq=False, slots=True)
class Apply(Node):
    gate: Node
    argument: Node


@dataclass(eq=False, slots=True)
class Let(Node):
    copattern: Node
    bound: Node
    body: Node


@dataclass(eq=False, slots=True)
class Scratch(Node):
    variables: list[Variable]
    body: Node


@dataclass(eq=False, slots=True)
class Abstraction(Node):
    """A gate written with variables: `fun [...] -> ...` or `proc [...] -> ...`."""

    is_functional: bool
    variables: list[Variable]
    body: Node
