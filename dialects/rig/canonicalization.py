"""The local simplifications of `rig`. None of them drops a phase, a failure or a measurement."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.ir import Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern, op_type_rewrite_pattern
from xdsl.traits import HasCanonicalizationPatternsTrait

from ...support.angles import add_angles, wrap
from ..angles import AngleAttr
from ..value import shape_of
from . import ops, regions
from .effects import Effects, callee_of
from .inverses import Actions, Rotation
from .patterns import covers
from .structure import certain_arm, is_identity, replace_by_arm


def _producer(values: Sequence[SSAValue]) -> Operation | None:
    """The operation whose results these are, in order, if nothing else shares them."""
    op = values[0].owner if values else None
    if not isinstance(op, Operation) or len(op.results) != len(values):
        return None
    pairs = zip(op.results, values, strict=True)
    return op if all(result is value and value.has_one_use() for result, value in pairs) else None


def _cancel(first: Operation, second: Operation, rewriter: PatternRewriter) -> None:
    rewriter.replace(second, [], first.operands)
    rewriter.erase(first)


class RigPattern(RewritePattern):
    """Patterns that are made together share what is known of the functions."""

    def __init__(self, effects: Effects, actions: Actions) -> None:
        self.effects, self.actions = effects, actions


class UnpackOfPack(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.UnpackOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(pack := op.operands[0].owner, ops.PackOp) and pack.whole.has_one_use():
            _cancel(pack, op, rewriter)


class PackOfUnpack(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.PackOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(unpack := _producer(op.operands), ops.UnpackOp):
            _cancel(unpack, op, rewriter)


class ProjectOfInject(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.ProjectOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(inject := _producer(op.operands), ops.InjectOp) and inject.tag == op.tag:
            _cancel(inject, op, rewriter)


class UnshareOfShare(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.UnshareOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(share := _producer([op.copy]), ops.ShareOp) and share.original is op.original:
            rewriter.erase(op)
            rewriter.erase(share)


class CancelInverses(RigPattern):
    """A call or a rotation that cannot fail, and then its adjoint."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.CallOp | ops.U3Op, rewriter: PatternRewriter, /) -> None:
        first = _producer(op.operands)
        if (
            isinstance(first, ops.CallOp | ops.U3Op)
            and self.actions.of(first).inverse() == self.actions.of(op)
            and self.effects.of(first).is_total
        ):
            _cancel(first, op, rewriter)


class CallOfIdentity(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.CallOp, rewriter: PatternRewriter, /) -> None:
        if is_identity(callee_of(op).body.block):
            rewriter.replace(op, [], op.operands)


class IdentityRotation(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.U3Op, rewriter: PatternRewriter, /) -> None:
        if not any(Rotation.of(op)):
            rewriter.replace(op, [], op.operands)


class MergePhases(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: ops.PhaseOp, rewriter: PatternRewriter, /) -> None:
        if isinstance(earlier := op.prev_op, ops.PhaseOp):
            op.angle = AngleAttr(add_angles(earlier.angle.data, op.angle.data))
            rewriter.erase(earlier)
            rewriter.notify_op_modified(op)


class ZeroAngle(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(
        self, op: ops.PhaseOp | regions.ReflectOp, rewriter: PatternRewriter, /
    ) -> None:
        if not wrap(op.angle.data):
            rewriter.replace(op, [], op.operands)


class IdentityDirectSum(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: regions.DirectSumOp, rewriter: PatternRewriter, /) -> None:
        if (
            shape_of(op.value) is shape_of(op.result)
            and all(is_identity(arm.block) for arm in op.arms)
            and op.sources == op.targets
            and op.covers_side(targets=False)
        ):
            rewriter.replace(op, [], op.operands)


class KnownScrutinee(RigPattern):
    """The scrutinee is built with the tags that decide, or there is nothing to decide."""

    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: regions.Branching, rewriter: PatternRewriter, /) -> None:
        tags = _known_tags(regions.yielded(op.scrutinee)[0])
        if not tags and len(op.regions) > 2:
            return
        index = certain_arm(op, tags)
        if index and (op.DISCARDS or self.effects.of_block(op.scrutinee.block).is_total):
            replace_by_arm(op, index, rewriter)


def _known_tags(value: SSAValue) -> dict[int, int]:
    tags: dict[int, int] = {}
    pending = [(value, 0)]
    while pending:
        part, offset = pending.pop()
        if isinstance(op := part.owner, ops.InjectOp):
            tags[offset] = op.tag.data
            pending.append((op.value, offset + 1))
        elif isinstance(op, ops.PackOp) and op.operands:
            left, right = op.operands
            pending += (left, offset), (right, offset + shape_of(left).width)
    return tags


class UnreachableElse(RigPattern):
    @op_type_rewrite_pattern
    def match_and_rewrite(self, op: regions.Branching, rewriter: PatternRewriter, /) -> None:
        if op.otherwise is not None and op.patterns.data and covers(op.layouts, op.tested_shape):
            for dead in reversed(list(op.otherwise.ops)):
                rewriter.erase(dead)
            op.detach_region(len(op.regions) - 1)
            rewriter.notify_op_modified(op)


PATTERNS: dict[type[Operation], tuple[type[RigPattern], ...]] = {
    ops.UnpackOp: (UnpackOfPack,),
    ops.PackOp: (PackOfUnpack,),
    ops.ProjectOp: (ProjectOfInject,),
    ops.UnshareOp: (UnshareOfShare,),
    ops.CallOp: (CallOfIdentity, CancelInverses),
    ops.U3Op: (IdentityRotation, CancelInverses),
    ops.PhaseOp: (MergePhases, ZeroAngle),
    regions.ReflectOp: (ZeroAngle,),
    regions.DirectSumOp: (IdentityDirectSum,),
    regions.ControlOp: (UnreachableElse, KnownScrutinee),
    regions.MatchOp: (UnreachableElse, KnownScrutinee),
}


class HasPatterns(HasCanonicalizationPatternsTrait):
    """Gives the patterns to xDSL's `canonicalize`."""

    def get_patterns(self, op: type[Operation]) -> tuple[RewritePattern, ...]:
        effects, actions = Effects(), Actions()
        return tuple(pattern(effects, actions) for pattern in PATTERNS[op])

    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        kinds = dict.fromkeys(pattern for each in PATTERNS.values() for pattern in each)
        return tuple(pattern(Effects(), Actions()) for pattern in kinds)
