"""What can be told of `rig` code without running it."""

from __future__ import annotations

import math

from xdsl.ir import Block, Operation

from ....dialects.common import find_symbol
from ....dialects.rig import ops, regions
from ....dialects.rig.patterns import covers, layout_of
from ....dialects.value import shape_of
from ....support.shapes import Sum


def callee_of(call: ops.CallOp) -> regions.FuncOp:
    callee = find_symbol(call, call.callee.string_value())
    assert isinstance(callee, regions.FuncOp), "the verifier has found the callee"
    return callee


def is_total(op: regions.DirectSumOp, backwards: bool) -> bool:
    """Whether every value that arrives matches an arm."""
    if op.total and not backwards:
        return True
    patterns, value = (op.targets, op.result) if backwards else (op.sources, op.value)
    shape = shape_of(value)
    return covers([layout_of(pattern, shape) for pattern in patterns.data], shape)


def is_promised_total(function: regions.FuncOp, backwards: bool) -> bool:
    """An isometry between types of one size is unitary, so its adjoint never fails either."""
    if "total" not in function.properties:
        return False
    sides = function.input_shapes, function.output_shapes
    return not backwards or len({math.prod(shape.count for shape in side) for side in sides}) == 1


def reads_outer_values(op: Operation) -> bool:
    reads = (inner for inner in op.walk() if isinstance(inner, ops.ShareOp | ops.UnshareOp))
    owners = (read.operands[-1].owner for read in reads)
    return not all(op.is_ancestor(owner) for owner in owners)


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
        self._classical: dict[Block, bool] = {}
        self._tests: dict[Block, int] = {}
        self._total: dict[tuple[Block, bool], bool] = {}

    def is_classical(self, block: Block) -> bool:
        """Whether it takes basis states to basis states, up to phases."""
        if block not in self._classical:
            self._classical[block] = all(map(self._is_classical, block.ops))
        return self._classical[block]

    def _is_classical(self, op: Operation) -> bool:
        match op:
            case ops.U3Op():
                return op.angles.data[0].data.is_integer()
            case ops.CallOp():
                return self.is_classical(callee_of(op).body.block)
            case _:
                inner = all(self.is_classical(region.block) for region in op.regions)
                return inner and not isinstance(op, ops.CircuitOp)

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

    def never_fails(self, block: Block, backwards: bool) -> bool:
        if (block, backwards) not in self._total:
            self._total[block, backwards] = all(
                self._never_fails(op, backwards) for op in block.ops
            )
        return self._total[block, backwards]

    def _never_fails(self, op: Operation, backwards: bool) -> bool:
        match op:
            case ops.InjectOp() | ops.ProjectOp():
                whole = shape_of(op.result if isinstance(op, ops.InjectOp) else op.value)
                assert isinstance(whole, Sum)
                injects = isinstance(op, ops.InjectOp) != backwards
                return injects or not whole.arm(1 - op.tag.data).count
            case ops.ShareOp() | ops.UnshareOp():
                return isinstance(op, ops.ShareOp) != backwards or shape_of(op.copy).count < 2
            case ops.CallOp():
                callee, inverted = callee_of(op), backwards != bool(op.adjoint)
                return is_promised_total(callee, inverted) or self.never_fails(
                    callee.body.block, inverted
                )
            case ops.CircuitOp():
                return False
            case regions.DirectSumOp():
                return is_total(op, backwards) and self._arms_never_fail(op, backwards)
            case regions.Branching():
                scrutinee = op.scrutinee.block
                shape = shape_of(regions.yielded(op.scrutinee)[0])
                return (
                    (len(op.arms) > len(op.layouts) or covers(op.layouts, shape))
                    and (isinstance(op, regions.MatchOp) or self.is_classical(scrutinee))
                    and self.never_fails(scrutinee, False)
                    and self._arms_never_fail(op, backwards)
                )
            case regions.CatchOp():
                return any(self.never_fails(region.block, False) for region in op.regions)
            case regions.ReflectOp():
                return self.is_classical(op.test.block) or self.never_fails(op.test.block, True)
            case _:
                return True

    def _arms_never_fail(
        self, op: regions.DirectSumOp | regions.Branching, backwards: bool
    ) -> bool:
        return all(self.never_fails(arm.block, backwards) for arm in op.arms)
