"""What can be told of `rig` code without running it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import NamedTuple

from xdsl.ir import Block, Operation

from ...support.shapes import Sum
from ..common import find_symbol
from ..value import shape_of
from . import ops, regions
from .structure import inside_out


def callee_of(call: ops.CallOp) -> regions.FuncOp:
    callee = find_symbol(call, call.callee.string_value())
    assert isinstance(callee, regions.FuncOp), "the verifier has found the callee"
    return callee


class Effect(NamedTuple):
    """What is proved of some code. The default describes code that does nothing."""

    is_total: bool = True
    """It fails on no input. A `total` direct sum is no proof: its promise depends on its place."""
    is_onto: bool = True
    """Its adjoint is total."""
    is_classical: bool = True
    """It takes basis states to basis states, up to phases."""
    is_pure: bool = True
    weight: int = 0
    """Roughly its gates: the rotations, phases and tests in it, once calls are unfolded."""

    @property
    def is_unitary(self) -> bool:
        return self.is_total and self.is_onto and self.is_pure

    def adjoint(self) -> Effect:
        return self._replace(is_total=self.is_onto, is_onto=self.is_total)


_NOTHING = Effect()


def _together(effects: Iterable[Effect]) -> Effect:
    *proved, weights = zip(_NOTHING, *effects, strict=True)
    is_total, is_onto, is_classical, is_pure = map(all, proved)
    return Effect(is_total, is_onto, is_classical, is_pure, sum(weights))


class Effects:
    """Looks at each function once, and only on demand. Rewrites that keep meaning keep it valid."""

    def __init__(self) -> None:
        self._functions: dict[Operation, Effect] = {}

    def of_function(self, function: regions.FuncOp) -> Effect:
        pending = [(function, False)]
        while pending:
            top, has_callees = pending.pop()
            if has_callees:
                self._functions[top] = self._of_body(top)
            elif top not in self._functions:
                pending.append((top, True))
                pending += [
                    (callee_of(op), False) for op in inside_out(top) if type(op) is ops.CallOp
                ]
        return self._functions[function]

    def _of_body(self, function: regions.FuncOp) -> Effect:
        effect = self.of_block(function.body.block)
        is_total = effect.is_total or function.total is not None
        # An isometry between types of one size is unitary.
        sides = function.input_shapes, function.output_shapes
        is_square = len({math.prod(shape.count for shape in side) for side in sides}) == 1
        is_onto = effect.is_onto or (is_total and is_square and effect.is_pure)
        return effect._replace(is_total=is_total, is_onto=is_onto)

    def of_block(self, block: Block) -> Effect:
        plain = ops.PackOp, ops.UnpackOp, ops.YieldOp
        return _together([self.of(op) for op in block.ops if type(op) not in plain])

    def of(self, op: Operation) -> Effect:
        if isinstance(op, regions.HoldsRegions):
            return self._of_holder(op, [self.of_block(region.block) for region in op.regions])
        match op:
            case ops.CallOp():
                effect = self.of_function(callee_of(op))
                return effect if op.adjoint is None else effect.adjoint()
            case ops.U3Op():
                return Effect(is_classical=op.angles.data[0].data.is_integer(), weight=1)
            case ops.PhaseOp():
                return Effect(weight=1)
            case ops.InjectOp() | ops.ProjectOp():
                injects = isinstance(op, ops.InjectOp)
                whole = shape_of(op.result if injects else op.value)
                assert isinstance(whole, Sum)
                effect = Effect(is_onto=not whole.arm(1 - op.tag.data).count)
                return effect if injects else effect.adjoint()
            case ops.ShareOp() | ops.UnshareOp():
                effect = Effect(is_onto=shape_of(op.copy).count < 2)
                return effect if isinstance(op, ops.ShareOp) else effect.adjoint()
            case ops.DiscardOp():
                return Effect(is_pure=False)
            case ops.CircuitOp():
                width = sum(shape_of(value).width for value in op.operands)
                return Effect(False, False, False, False, 1 + width)
            case _:
                return _NOTHING

    def _of_holder(self, op: regions.HoldsRegions, parts: list[Effect]) -> Effect:
        match op:
            case regions.DirectSumOp():
                covered = op.covers_side(targets=False), op.covers_side(targets=True)
                return _together([Effect(*covered, weight=max(len(parts) - 1, 0)), *parts])
            case regions.Branching():
                test = parts[0]
                # Where a control's scrutinee is uncertain, the arms interfere and may cancel.
                is_total = op.is_exhaustive and test.is_total and (op.DISCARDS or test.is_classical)
                weight = test.weight + max(len(parts) - 2, 0)
                own = Effect(is_total, is_total, test.is_classical, not op.DISCARDS, weight)
                return _together([own, *parts[1:]])
            case regions.CatchOp():
                is_total = any(part.is_total for part in parts)
                return _together(parts)._replace(is_total=is_total, is_pure=False)
            case regions.ReflectOp():
                (test,) = parts
                is_unitary = test.is_classical or test.is_total or test.is_onto
                return Effect(is_unitary, is_unitary, test.is_classical, True, 1 + 2 * test.weight)
            case _:
                compute, action = parts
                return _together([compute, action, compute.adjoint()])
