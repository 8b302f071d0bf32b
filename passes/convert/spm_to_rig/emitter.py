"""Writes `rig`: functions, patterns of variables, and changes to the bounds of lists."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import count

from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, SSAValue

from ....dialects.common import symbol_name
from ....dialects.rig import ops
from ....dialects.rig.patterns import HOLE, Hole, Pair, Pattern, Tagged, covers, layout_of
from ....dialects.rig.regions import DirectSumOp, FuncOp
from ....dialects.spm.values import arm_of
from ....dialects.syntax import block_of
from ....dialects.value import shape_of
from ....support.limits import Limit
from ....support.shapes import VOID, Product, Shape
from .frames import fitted

Arm = tuple[Pattern, Pattern, Block]


def append(block: Block, op: Operation) -> Sequence[SSAValue]:
    block.add_op(op)
    return op.results


def pack(block: Block, product: Pattern, parts: Iterator[SSAValue]) -> SSAValue:
    if isinstance(product, Hole):
        return next(parts)
    sides = (product.left, product.right) if isinstance(product, Pair) else ()
    return append(block, ops.PackOp(*[pack(block, each, parts) for each in sides]))[0]


def unpack(block: Block, product: Pattern, whole: SSAValue) -> list[SSAValue]:
    if isinstance(product, Hole):
        return [whole]
    sides = (product.left, product.right) if isinstance(product, Pair) else ()
    parts = zip(sides, append(block, ops.UnpackOp(whole)), strict=True)
    return [value for each, part in parts for value in unpack(block, each, part)]


def open_arm(pattern: Pattern, shape: Shape) -> Block:
    return block_of(layout_of(pattern, shape).hole_shapes)


def direct_sum(block: Block, value: SSAValue, result: Shape, arms: Sequence[Arm]) -> SSAValue:
    """An iso never fails: where the arms miss a value, the bounds show that it cannot occur."""
    shape = shape_of(value)
    is_partial = not covers([layout_of(source, shape) for source, _, _ in arms], shape)
    return append(block, DirectSumOp(value, result, arms, total=is_partial))[0]


class Emitter:
    def __init__(self, module: ModuleOp) -> None:
        self.functions: list[Operation] = []
        self._taken = {symbol_name(op) for op in module.ops}
        self._suffixes: dict[str, Iterator[int]] = {}
        self._resizers: dict[tuple[Shape, Shape], str] = {}

    def new_name(self, stem: str) -> str:
        Limit.INSTANCES.check(len(self.functions))
        names = (f"{stem}.{suffix}" for suffix in self._suffixes.setdefault(stem, count(1)))
        name = next(name for name in names if name not in self._taken)
        self._taken.add(name)
        return name

    def define(self, stem: str, body: Block, result: SSAValue) -> FuncOp:
        body.add_op(ops.YieldOp(result))
        self.functions.append(function := FuncOp(self.new_name(stem), body, private=True))
        return function

    def close_arm(
        self, arm: Block, values: Sequence[SSAValue], pattern: Pattern, shape: Shape
    ) -> None:
        holes = zip(values, layout_of(pattern, shape).hole_shapes, strict=True)
        arm.add_op(ops.YieldOp(*[self.resize(arm, value, hole) for value, hole in holes]))

    def resize(self, block: Block, value: SSAValue, shape: Shape) -> SSAValue:
        """The same value, with other bounds on its lists. It must be known to fit them."""
        given = shape_of(value)
        if given is shape:
            return value
        if isinstance(shape, Product):
            left, right = append(block, ops.UnpackOp(value))
            parts = self.resize(block, left, shape.left), self.resize(block, right, shape.right)
            return append(block, ops.PackOp(*parts))[0]
        if (given, shape) not in self._resizers:
            self._resizers[given, shape] = self._resizer(given, shape)
        return append(block, ops.CallOp(self._resizers[given, shape], [value], [shape]))[0]

    def _resizer(self, given: Shape, shape: Shape) -> str:
        arms: list[Arm] = []
        for tag in (0, 1):
            if VOID not in (arm_of(given, tag), arm_of(shape, tag)):
                source, target = (fitted(Tagged(tag, HOLE), each) for each in (given, shape))
                arm = open_arm(source, given)
                self.close_arm(arm, arm.args, target, shape)
                arms.append((source, target, arm))
        body = block_of([given])
        return self.define(
            "resize", body, direct_sum(body, body.args[0], shape, arms)
        ).sym_name.data
