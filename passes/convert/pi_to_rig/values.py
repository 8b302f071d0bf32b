"""Values of a `rig` block whose pairs are packed only when an operation needs them whole."""

from __future__ import annotations

from typing import TypeVar

from xdsl.ir import Block, Operation, SSAValue

from ....dialects.common import locate
from ....dialects.rig import ops
from ....support.shapes import Product, Shape, Sum
from ....support.source import Span
from .cases import only_tag

Tree = SSAValue | tuple["Tree", "Tree"] | None
"""None is a unit."""

Op = TypeVar("Op", bound=Operation)


class Builder:
    def __init__(self, block: Block) -> None:
        self.block = block
        self.span: Span | None = None
        """Where the combinator that is being lowered was written."""

    def add(self, op: Op) -> Op:
        self.block.add_op(op)
        if self.span:
            locate(op, self.span)
        return op

    def whole(self, tree: Tree) -> SSAValue:
        if isinstance(tree, SSAValue):
            return tree
        return self.add(ops.PackOp(*[self.whole(side) for side in tree or ()])).results[0]

    def sides(self, tree: Tree) -> tuple[Tree, Tree]:
        assert tree is not None
        if not isinstance(tree, SSAValue):
            return tree
        left, right = self.add(ops.UnpackOp(tree)).results
        return left, right

    def only(self, shape: Shape) -> Tree:
        """Makes the value of a type that has one."""
        if isinstance(shape, Sum):
            tag = only_tag(shape)
            payload = self.whole(self.only(shape.arm(tag)))
            return self.add(ops.InjectOp(tag, payload, shape)).results[0]
        return (
            (self.only(shape.left), self.only(shape.right)) if isinstance(shape, Product) else None
        )

    def forget(self, tree: Tree, shape: Shape) -> None:
        """Consumes the value of a type that has one."""
        if isinstance(shape, Sum):
            tag = only_tag(shape)
            self.forget(self.add(ops.ProjectOp(tag, self.whole(tree))).results[0], shape.arm(tag))
        elif isinstance(shape, Product):
            for side, part in zip(self.sides(tree), (shape.left, shape.right), strict=True):
                self.forget(side, part)
        elif isinstance(tree, SSAValue):
            self.add(ops.UnpackOp(tree))

    def finish(self, *trees: Tree) -> Block:
        self.add(ops.YieldOp(*[self.whole(tree) for tree in trees]))
        return self.block
