"""The types of the `gate` dialect, and what its verifier and patterns ask of an operation."""

from __future__ import annotations

from collections.abc import Iterable
from typing import ClassVar

from xdsl.dialects.builtin import IntAttr
from xdsl.ir import ParametrizedAttribute, SSAValue, TypeAttribute
from xdsl.irdl import IRDLOperation, irdl_attr_definition


@irdl_attr_definition
class QubitType(ParametrizedAttribute, TypeAttribute):
    """A reference to a qubit."""

    name = "gate.qubit"


@irdl_attr_definition
class BitType(ParametrizedAttribute, TypeAttribute):
    """A reference to a classical bit."""

    name = "gate.bit"


QUBIT = QubitType()
BIT = BitType()


def qubits_in(values: Iterable[SSAValue]) -> list[SSAValue]:
    return [value for value in values if type(value.type) is QubitType]


class CircuitOp(IRDLOperation):
    """An operation that a circuit can hold."""

    IS_OPAQUE: ClassVar[bool] = False
    """Whether its regions hold something other than steps."""

    @property
    def is_unitary(self) -> bool:
        """Leaving aside its regions and its callee."""
        return True


class ControlledOp(CircuitOp):
    """Its operands are its targets and then its controls."""

    @property
    def target_count(self) -> int:
        return 0

    @property
    def negated_mask(self) -> int:
        """Bit k is set if control k asks for 0."""
        mask = self.properties.get("negated")
        return mask.data if isinstance(mask, IntAttr) else 0  # pyright: ignore
