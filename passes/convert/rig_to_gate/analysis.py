"""What can be told of `rig` code without running it."""

from __future__ import annotations

import math

from xdsl.ir import Block, Operation

from ....dialects.rig import ops, regions
from ....dialects.rig.effects import callee_of


def is_total(op: regions.DirectSumOp, backwards: bool) -> bool:
    """Whether every value that arrives matches an arm."""
    return (op.total is not None and not backwards) or op.covers_side(targets=backwards)


def is_promised_total(function: regions.FuncOp, backwards: bool) -> bool:
    """An isometry between types of one size is unitary, so its adjoint never fails either."""
    if "total" not in function.properties:
        return False
    sides = function.input_shapes, function.output_shapes
    return not backwards or len({math.prod(shape.count for shape in side) for side in sides}) == 1


def unfolded_calls(function: regions.FuncOp) -> tuple[int, int]:
    """How many calls there are once all are unfolded, and how many are written."""
    unfolded: dict[Operation, int] = {}
    written = 0

    def calls_in(op: Operation) -> int:
        nonlocal written
        if isinstance(op, ops.CallOp):
            written += 1
            callee = callee_of(op)
            if callee not in unfolded:
                unfolded[callee] = calls_in(callee)
            return 1 + unfolded[callee]
        return sum([calls_in(inner) for region in op.regions for inner in region.block.ops])

    return calls_in(function), written


class Analysis:
    def __init__(self) -> None:
        self._tests: dict[Block, int] = {}

    def tests_in(self, op: Operation) -> int:
        """How many tags the operation branches on, once its calls are unfolded."""
        blocks = [region.block for region in op.regions]
        if isinstance(op, ops.CallOp):
            blocks = [callee_of(op).body.block]
        for block in blocks:
            if block not in self._tests:
                self._tests[block] = sum(map(self.tests_in, block.ops))
        own = (
            max(len(op.arms) - 1, 0)
            if isinstance(op, regions.DirectSumOp | regions.Branching)
            else 0
        )
        return own + sum(self._tests[block] for block in blocks)
