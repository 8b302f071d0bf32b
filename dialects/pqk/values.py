"""The values of circuit building that are not wires, pairs or gates."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from xdsl.ir import Block, SSAValue

from . import circuits
from .diagrams import Condition, Constant, Diagram, Pair
from .liftings import Scope
from .types import Arrow, Bang, Type, Types

Value = Diagram


class Frame(NamedTuple):
    values: dict[SSAValue, Value]
    scope: Scope
    origin: str


@dataclass(frozen=True, eq=False)
class Closure(Diagram):
    """A function, or a suspended term."""

    body: Block
    frame: Frame
    horizon: int
    declared: Type | None = None
    """The parameter's type, if that gives names to what the argument lifts."""


@dataclass(frozen=True, eq=False)
class Boxed(Diagram):
    """It is built where it is applied, which gives the same circuit as copying it there."""

    suspended: Value


@dataclass(frozen=True, eq=False)
class Modified(Diagram):
    op: circuits.ModifierOp
    circuit: Value


@dataclass(frozen=True, eq=False)
class Declared(Diagram):
    """A value whose liftings go by the names in a parameter's type."""

    value: Value
    type: Arrow | Bang


def declared_as(types: Types, value: Value, declared: Type, branches: Condition) -> Value:
    """The value, with the names that a parameter's type gives to what its functions lift."""

    def declare(case: Type, where: Condition) -> Value:
        types.spend()
        here = types.within(value, where)
        if isinstance(case, Constant):
            return here
        if isinstance(case, Pair):
            pair = types.as_pair(here, where)
            left = declared_as(types, pair.left, case.left, where)
            return types.pair(left, declared_as(types, pair.right, case.right, where))
        return types.map_cases(here, where, lambda each, _: types.make(Declared, each, case))

    return types.map_cases(declared, branches, declare)
