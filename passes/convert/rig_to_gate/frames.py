"""The values of one call, and what the operations with regions need of the interpreter."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from xdsl.ir import Block, Operation

from .cases import Facts
from .machine import Machine, Scope
from .rope import Bits


class Frame:
    __slots__ = ("facts", "name", "scopes", "values")

    def __init__(self, name: str = "") -> None:
        self.name = name
        """The source definition to charge gates to."""
        self.values: dict[int, Bits] = {}
        """By the `id` of each value, since xDSL's hash is a call."""
        self.scopes: dict[Block, Scope] = {}
        """For each block whose `rig.control` is running, where its values are read-only."""
        self.facts: Facts = ()


class Runner(Protocol):
    frame: Frame

    def block(
        self, block: Block, inputs: Sequence[Bits], backwards: bool, borrowed: Sequence[Bits] = ()
    ) -> list[Bits]: ...

    def trial(
        self, machine: Machine, op: Operation, inputs: list[Bits], backwards: bool
    ) -> Sequence[Bits]:
        """Runs one operation on another machine."""
        ...
