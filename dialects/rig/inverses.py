"""Tells which calls and rotations undo each other, also behind functions that only forward."""

from __future__ import annotations

from typing import NamedTuple

from xdsl.ir import Operation

from ...support.angles import Angle, add_angles, wrap
from . import ops
from .effects import callee_of
from .structure import only_op


class Run(NamedTuple):
    function: Operation
    is_adjoint: bool

    def inverse(self) -> Run:
        return Run(self.function, not self.is_adjoint)


class Rotation(NamedTuple):
    theta: Angle
    phi: Angle
    lam: Angle

    @staticmethod
    def of(op: ops.U3Op) -> Rotation:
        """One spelling for each matrix, as far as floats allow."""
        theta, phi, lam = (angle.data for angle in op.angles)
        if not (theta := wrap(theta, 4)):
            return Rotation(0, 0, add_angles(phi, lam))
        turn = theta < 0
        return Rotation(abs(theta), wrap(phi + turn), wrap(lam + turn))

    def inverse(self) -> Rotation:
        if not self.theta:
            return Rotation(0, 0, wrap(-self.lam))
        return Rotation(self.theta, wrap(1 - self.lam), wrap(1 - self.phi))


Action = Run | Rotation


class Actions:
    def __init__(self) -> None:
        self._functions: dict[Operation, Action] = {}

    def of(self, op: ops.CallOp | ops.U3Op) -> Action:
        """Two operations with the same action do the same."""
        passed: list[tuple[Operation, bool]] = []
        action = None
        while action is None:
            if isinstance(op, ops.U3Op):
                action = Rotation.of(op)
                continue
            callee = callee_of(op)
            passed.append((callee, op.adjoint is not None))
            if callee in self._functions:
                action = self._functions[callee]
            elif isinstance(inner := only_op(callee.body.block), ops.CallOp | ops.U3Op):
                op = inner
            else:
                action = Run(callee, False)
        for callee, is_adjoint in reversed(passed):
            self._functions[callee] = action
            action = action.inverse() if is_adjoint else action
        return action
