"""What stock `canonicalize` does to gates: exact rewrites that need no analysis."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects import func
from xdsl.dialects.builtin import IntAttr, StringAttr
from xdsl.ir import Block, Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter, RewritePattern
from xdsl.rewriter import InsertPoint
from xdsl.traits import HasCanonicalizationPatternsTrait

from ...support.angles import add_angles
from ..angles import AngleAttr
from .functions import CALLS, GATE_SET
from .types import ControlledOp

_MOST_PASSED = 16


class DropZeroAngle(RewritePattern):
    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        angle = op.properties.get("angle")
        if isinstance(angle, AngleAttr) and not add_angles(angle.data, 0.0, _period(op)):
            rewriter.erase(op)


class MergeWithEarlier(RewritePattern):
    """Two equal gates cancel, or add their angles, across gates on other qubits."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        earlier = _earlier_on_its_qubits(op)
        if earlier is None or type(earlier) is not type(op) or _action(earlier) != _action(op):
            return
        first, second = earlier.properties.get("angle"), op.properties.get("angle")
        if isinstance(first, AngleAttr) and isinstance(second, AngleAttr):
            angle = add_angles(first.data, second.data, _period(op))
            # S and T would become a phase that is not in that set.
            if angle and _is_in_clifford_t_function(op):
                return
            earlier.properties["angle"] = AngleAttr(angle)
            rewriter.notify_op_modified(earlier)
        else:
            rewriter.erase(earlier)
        rewriter.erase(op)


class DropUnusedQubit(RewritePattern):
    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        user = op.results[0].get_user_of_unique_use()
        if user is not None and user.name == "gate.release":
            rewriter.erase(user)
            rewriter.erase(op)


class FoldControlIntoGate(RewritePattern):
    """A `gate.control` around one gate, or one other `gate.control`, becomes its controls."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        body = op.regions[0].block
        inner = body.first_op
        if inner is not body.last_op or not isinstance(inner, ControlledOp) or inner.name in CALLS:
            return
        assert isinstance(op, ControlledOp)
        shift = len(inner.operands) - inner.target_count
        if mask := inner.negated_mask | op.negated_mask << shift:
            inner.properties["negated"] = IntAttr(mask)
        inner.operands = [*inner.operands, *op.operands]
        rewriter.inline_block(body, InsertPoint.before(op))
        rewriter.erase(op)


class SimplifyConjugation(RewritePattern):
    """With no action it does nothing, and with nothing to compute it is its action."""

    def match_and_rewrite(self, op: Operation, rewriter: PatternRewriter, /) -> None:
        compute, action = (region.block for region in op.regions)
        if action.is_empty:
            rewriter.erase(op)
        # A call acts in place inside a region, and might not outside it.
        elif compute.is_empty and not any(inner.name in CALLS for inner in action.ops):
            rewriter.inline_block(action, InsertPoint.before(op))
            rewriter.erase(op)


class GatePatterns(HasCanonicalizationPatternsTrait):
    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return DropZeroAngle(), MergeWithEarlier()


class AllocPatterns(HasCanonicalizationPatternsTrait):
    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (DropUnusedQubit(),)


class ControlPatterns(HasCanonicalizationPatternsTrait):
    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (FoldControlIntoGate(),)


class ConjugatePatterns(HasCanonicalizationPatternsTrait):
    @classmethod
    def get_canonicalization_patterns(cls) -> tuple[RewritePattern, ...]:
        return (SimplifyConjugation(),)


def _period(op: Operation) -> float:
    return 2.0 if op.name == "gate.phase" else 4.0


def _is_in_clifford_t_function(op: Operation | None) -> bool:
    while op is not None and GATE_SET not in op.attributes:
        op = op.parent_op()
    return op is not None and op.attributes[GATE_SET] == StringAttr("clifford+t")


def _action(op: Operation) -> tuple[set[SSAValue], set[tuple[SSAValue, int]]]:
    assert isinstance(op, ControlledOp)
    controls = enumerate(op.operands[op.target_count :])
    return set(op.operands[: op.target_count]), {(q, op.negated_mask >> k & 1) for k, q in controls}


def _earlier_on_its_qubits(op: Operation) -> Operation | None:
    qubits, earlier = set(op.operands), op.prev_op
    for _ in range(_MOST_PASSED):
        if earlier is None or not earlier.has_trait(GatePatterns, value_if_unregistered=False):
            return None
        if not qubits.isdisjoint(earlier.operands) or not (qubits or earlier.operands):
            return earlier
        if not _are_first_names([*op.operands, *earlier.operands]):
            return None
        earlier = earlier.prev_op
    return None


def _are_first_names(values: Sequence[SSAValue]) -> bool:
    """What a call or a loop gives may be another name for a qubit."""
    return all(
        isinstance(owner.parent_op(), func.FuncOp) and owner.prev_block is None
        if isinstance(owner, Block)
        else owner.name == "gate.alloc"
        for owner in (value.owner for value in values)
    )
