"""The operations inside a graph, and what stock `canonicalize` does to them."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from xdsl.dialects.builtin import BoolAttr, i1
from xdsl.ir import Operation, SSAValue
from xdsl.irdl import (
    IRDLOperation,
    irdl_op_definition,
    operand_def,
    prop_def,
    result_def,
    traits_def,
    var_operand_def,
)
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern
from xdsl.traits import (
    Commutative,
    HasCanonicalizationPatternsTrait,
    IsTerminator,
    Pure,
)


class _Canonicalizes(HasCanonicalizationPatternsTrait):
    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return FoldNot(), FoldAnd(), FoldXor(), ShareCommuted()


@irdl_op_definition
class ConstantOp(IRDLOperation):
    """A signal that is always true or always false."""

    name = "logic.constant"

    value = prop_def(BoolAttr)
    result = result_def(i1)
    traits = traits_def(Pure())
    assembly_format = "$value attr-dict"

    def __init__(self, value: bool) -> None:
        super().__init__(properties={"value": BoolAttr.from_bool(value)}, result_types=[i1])


@irdl_op_definition
class NotOp(IRDLOperation):
    """The negation of a signal. It costs no gate."""

    name = "logic.not"

    operand = operand_def(i1)
    result = result_def(i1)
    traits = traits_def(Pure(), _Canonicalizes())
    assembly_format = "$operand attr-dict"

    def __init__(self, operand: SSAValue) -> None:
        Operation.__init__(self, operands=[operand], result_types=[i1])


class BinaryOp(IRDLOperation):
    left = operand_def(i1)
    right = operand_def(i1)
    result = result_def(i1)
    traits = traits_def(Pure(), Commutative(), _Canonicalizes())
    assembly_format: ClassVar[str | None] = "$left `,` $right attr-dict"

    def __init__(self, left: SSAValue, right: SSAValue) -> None:
        Operation.__init__(self, operands=[left, right], result_types=[i1])

    def both_ways(self) -> tuple[tuple[SSAValue, SSAValue], ...]:
        return (self.left, self.right), (self.right, self.left)


@irdl_op_definition
class AndOp(BinaryOp):
    """True where both signals are. It costs a Toffoli gate."""

    name = "logic.and"


@irdl_op_definition
class XorOp(BinaryOp):
    """True where the signals differ. It costs CX gates, and needs no qubit."""

    name = "logic.xor"


@irdl_op_definition
class AssumeOp(IRDLOperation):
    """Says that the graph's outputs matter only where this signal is true."""

    name = "logic.assume"

    condition = operand_def(i1)
    assembly_format = "$condition attr-dict"

    def __init__(self, condition: SSAValue) -> None:
        Operation.__init__(self, operands=[condition])


@irdl_op_definition
class YieldOp(IRDLOperation):
    """Ends a graph with its outputs."""

    name = "logic.yield"

    outputs = var_operand_def(i1)
    traits = traits_def(IsTerminator())
    assembly_format = "($outputs^)? attr-dict"

    def __init__(self, outputs: Sequence[SSAValue]) -> None:
        Operation.__init__(self, operands=outputs)


def _constant(value: SSAValue) -> bool | None:
    return bool(value.owner.value.value.data) if isinstance(value.owner, ConstantOp) else None


def _negated(value: SSAValue) -> SSAValue | None:
    return value.owner.operand if isinstance(value.owner, NotOp) else None


class FoldNot(RewritePattern):
    """Of a constant, and of a negation."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op, NotOp):
            return
        if (value := _constant(op.operand)) is not None:
            rewriter.replace(op, ConstantOp(not value))
        elif (inner := _negated(op.operand)) is not None:
            rewriter.replace(op, [], [inner])


class FoldAnd(RewritePattern):
    """With a constant, and with a signal that the other operand is, negates or has as a factor."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        for one, other in op.both_ways() if isinstance(op, AndOp) else ():
            is_factor = isinstance(other.owner, AndOp) and one in other.owner.operands
            if _constant(one) or one is other or is_factor:
                return rewriter.replace(op, [], [other])
            if _constant(one) is False or _negated(one) is other:
                return rewriter.replace(op, ConstantOp(False))


class FoldXor(RewritePattern):
    """With a constant, and with a signal that cancels. Negations move outwards."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        for one, other in op.both_ways() if isinstance(op, XorOp) else ():
            if one is other:
                return rewriter.replace(op, ConstantOp(False))
            if _constant(one):
                return rewriter.replace(op, NotOp(other))
            if _constant(one) is False:
                return rewriter.replace(op, [], [other])
            if (inner := _negated(one)) is not None:
                return rewriter.replace(op, [xor := XorOp(inner, other), NotOp(xor.result)])
            for same, rest in other.owner.both_ways() if isinstance(other.owner, XorOp) else ():
                if same is one:
                    return rewriter.replace(op, [], [rest])


class ShareCommuted(RewritePattern):
    """Takes the operands in the order that a like operation has, so that `cse` sees one."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        if not isinstance(op, BinaryOp) or op.left is op.right:
            return
        users = [use.operation for use in op.left.uses if type(use.operation) is type(op)]
        commuted = [user for user in users if tuple(user.operands) == (op.right, op.left)]
        for user in commuted:
            user.operands = [op.left, op.right]
            rewriter.notify_op_modified(user)
