"""Finds compute, act, uncompute in straight-line code."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from xdsl.ir import Block, BlockArgument, Operation, OpResult, SSAValue, Use
from xdsl.rewriter import Rewriter

from ...dialects.common import home_of
from ...dialects.rig import ops, regions
from ...dialects.rig.inverses import Action
from ...dialects.rig.structure import inside_out, outer_reads, rebuilt
from ...dialects.value import shape_of
from .base import Rewriting, RigPass

_EFFORT = 32
"""How often the search may visit each operation of a block, on average."""
_DEEPEST = 32
"""xDSL recurses over nested regions. Pairs further out are still found among the gates."""


@dataclass(frozen=True)
class FindConjugations(RigPass):
    """
    Makes a `rig.conjugate` of a call or a rotation that never fails and a later one that undoes it.

    Operations between the two that do not depend on the first stay outside. A control around the
    result is then needed only on the action.
    """

    name = "find-conjugations"

    def rewrite(self, function: regions.FuncOp, rewriting: Rewriting) -> bool:
        steps: dict[Block, list[ops.CallOp | ops.U3Op]] = {}
        for op in inside_out(function):
            if (type(op) is ops.CallOp or type(op) is ops.U3Op) and op.parent is not None:
                steps.setdefault(op.parent, []).append(op)
        for block, candidates in steps.items():
            search, seen = None, set[Action]()
            for op in candidates if len(candidates) > 1 else ():
                action = rewriting.actions.of(op)
                if op.operands and action.inverse() in seen:
                    search = search or _Search(block, rewriting)
                    search.close(op, action.inverse())
                seen.add(action)
        return False


class _Search:
    def __init__(self, block: Block, rewriting: Rewriting) -> None:
        self._block, self._rewriting = block, rewriting
        self._places = {op: place for place, op in enumerate(block.ops)}
        self._visits_left = _EFFORT * len(self._places)
        self._depths: dict[Operation, int] = {}
        owner, region = block.parent_op(), block.parent
        assert isinstance(owner, regions.HoldsRegions)
        assert region is not None
        self._borrowed = owner.borrowed_in(owner.get_region_index(region))

    def close(self, last: Operation, wanted: Action) -> None:
        effects = self._rewriting.effects
        first = self._opening(last, wanted)
        if first is None or not (effect := effects.of(first)).is_total or not effect.weight:
            return
        action = self._dependents(first, last)
        depth = 1 + max((self._depths.get(op, 0) for op in action), default=0)
        if action and depth <= _DEEPEST and all(effects.of(op).is_pure for op in action):
            self._depths[self._wrap(first, action, last)] = depth

    def _opening(self, last: Operation, wanted: Action) -> Operation | None:
        """
        Follows the last step's operand back to a step with the wanted action.

        It guesses that other operations leave values where they are. Any pair that it finds is a
        conjugation, but only one on the same qubits saves controls.
        """
        value, path = last.operands[0], list[int]()
        while isinstance(value, OpResult) and self._visits_left > 0:
            self._visits_left -= 1
            op = value.op
            if isinstance(op, ops.CallOp | ops.U3Op) and self._rewriting.actions.of(op) == wanted:
                return op
            if not op.operands or isinstance(op, ops.ShareOp):
                break
            if isinstance(op, ops.UnpackOp):
                path.append(value.index)
                value = op.whole
            elif isinstance(op, ops.PackOp) or len(op.operands) == 2 * len(op.results) == 2:
                value = op.operands[path.pop() if path else not shape_of(op.operands[0]).width]
            else:
                value = op.operands[min(value.index, len(op.operands) - 1)]
        return None

    def _dependents(self, first: Operation, last: Operation) -> list[Operation]:
        """The operations between the two that cannot move in front of the first."""
        tied, found = set[SSAValue](first.results), list[Operation]()
        op = first.next_op
        while op is not None and op is not last:
            self._visits_left -= 1
            used = [*op.operands, *outer_reads(op)]
            if not tied.isdisjoint(used):
                tied.update(filter(self._is_owned, used), op.results)
                found.append(op)
            op = op.next_op
        return found

    def _is_owned(self, value: SSAValue) -> bool:
        is_borrowed = isinstance(value, BlockArgument) and value.index < self._borrowed
        return home_of(value) is self._block and not is_borrowed

    def _wrap(self, first: Operation, steps: Sequence[Operation], last: Operation) -> Operation:
        made = dict.fromkeys(value for op in (first, *steps) for value in op.results)
        consumed = dict.fromkeys(
            value for op in (*steps, last) if isinstance(op, ops.RigOp) for value in op.consumed
        )
        used = (value for op in steps for value in (*op.operands, *outer_reads(op)))
        # The action can share only what it owns, so what it reads goes in and comes out again.
        read = [
            value
            for value in dict.fromkeys(used)
            if self._is_owned(value) and value not in made and value not in consumed
        ]
        inputs = [*read, *(value for value in consumed if value not in made)]
        outputs = [*read, *(value for value in made if value not in consumed)]

        action = Block(arg_types=[value.type for value in (*first.results, *inputs)])
        action.add_ops([self._block.detach_op(op) for op in steps])
        action.add_op(ops.YieldOp(*last.operands, *outputs))
        for value, argument in zip((*first.results, *inputs), action.args, strict=True):
            value.replace_uses_with_if(argument, lambda use: action.is_ancestor(use.operation))
        compute = Block(arg_types=first.operand_types)
        compute.add_op(step := rebuilt(first, compute.args, first.result_types))
        compute.add_op(ops.YieldOp(*step.results))
        conjugate = regions.ConjugateOp([*first.operands, *inputs], compute, action)
        conjugate.location = first.location

        def is_later(use: Use) -> bool:
            user = self._block.find_ancestor_op_in_block(use.operation)
            return user is not None and self._places[user] > self._places[last]

        count = len(last.results)
        for value, result in zip(outputs, conjugate.results[count:], strict=True):
            value.replace_uses_with_if(result, is_later)
        self._places[conjugate] = self._places[last]
        Rewriter.replace_op(last, conjugate, conjugate.results[:count])
        Rewriter.erase_op(first)
        return conjugate
