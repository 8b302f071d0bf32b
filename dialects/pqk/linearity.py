"""The typing context, in which a linear value is used exactly once on every branch."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xdsl.ir import Block, Operation, SSAValue

from ...support.errors import Note
from ...support.source import Span
from ..common import refuse
from .diagrams import FALSE, Condition
from .liftings import Scope
from .places import binder_of, name_of, operand_span, placed
from .types import Type, Types, is_linear


class Context(NamedTuple):
    scope: Scope
    branches: Condition
    """Those on which the term runs. There is at least one."""
    suspensions: int = 0
    """How many `lift`s are around it."""


@dataclass
class _Binding:
    type: Type
    linear: Condition
    """Where it must be used exactly once, if it is bound there."""
    suspensions: int
    used: Condition = FALSE
    uses: list[tuple[Condition, Span | None]] = field(
        default_factory=list[tuple[Condition, Span | None]]
    )


class Bindings:
    def __init__(self, types: Types) -> None:
        self._types = types
        self._bindings: dict[SSAValue, _Binding] = {}

    def bind(self, values: Sequence[SSAValue], types: Sequence[Type], context: Context) -> None:
        for value, its_type in zip(values, types, strict=False):
            its_type = self._types.within(its_type, context.branches)
            linear = self._types.holds(its_type, is_linear)
            self._bindings[value] = _Binding(its_type, linear, context.suspensions)

    def check_used(self, value: SSAValue, branches: Condition) -> None:
        binding = self._bindings.pop(value)
        unused = self._types.without(self._types.both(branches, binding.linear), binding.used)
        if unused is not FALSE:
            owner = value.owner.parent_op() if isinstance(value.owner, Block) else value.owner
            assert owner is not None
            message = f"is never used, but {self._linearity(binding, unused)}"
            fault = self._types.fault(unused, f"{name_of(value)} {message}")
            raise placed(fault, owner, binder_of(value))

    def _linearity(self, binding: _Binding, branches: Condition) -> str:
        return f"a value of type {self._types.spell(binding.type, branches)} is used exactly once"

    def use(self, op: Operation, index: int, context: Context) -> Type:
        types, value, span = self._types, op.operands[index], operand_span(op, index)
        if value not in self._bindings:
            refuse(op, f"{name_of(value)} is not defined before this use")
        binding = self._bindings[value]
        here = types.both(context.branches, binding.linear)
        if here is FALSE:
            return binding.type
        if binding.suspensions != context.suspensions:
            message = f"lift cannot capture {name_of(value)}: {self._linearity(binding, here)}"
            raise placed(types.fault(here, message), op, span)
        if (twice := types.both(here, binding.used)) is not FALSE:
            message = f"{name_of(value)} is used twice, but {self._linearity(binding, twice)}"
            fault = types.fault(twice, message)
            first = next(at for where, at in binding.uses if types.both(where, twice) is not FALSE)
            fault.notes.append(Note(first, "it was first used here"))
            raise placed(fault, op, span)
        binding.used = types.either(binding.used, here)
        binding.uses.append((here, span))
        return binding.type
