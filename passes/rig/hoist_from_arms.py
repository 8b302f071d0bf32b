"""Moves what every arm does first or last out of the operation that branches."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass

from xdsl.ir import Block, BlockArgument, Operation, SSAValue
from xdsl.rewriter import InsertPoint, Rewriter

from ...dialects.rig import ops
from ...dialects.rig.patterns import Hole, Pair, Pattern, count_holes
from ...dialects.rig.regions import Branching, DirectSumOp, FuncOp
from ...dialects.rig.structure import inside_out, rebuilt, signature, terminator
from ...dialects.value import shape_of, value_type
from ...support.shapes import Product, Shape
from .base import Rewriting, RigPass

_WORK = ops.CallOp, ops.CircuitOp, ops.U3Op
_MOVABLE = *_WORK, ops.PackOp, ops.UnpackOp

_Path = tuple[int, ...]
"""A way into nested pairs: 0 is the left part and 1 the right."""


@dataclass(frozen=True)
class HoistFromArms(RigPass):
    """
    Runs a call or a rotation once, before or after a branch, if every arm starts or ends with it.

    It then needs no control. A value that every arm only hands on leaves the branch as well. In a
    `rig.direct_sum`, the operand must be the same part of a tuple in each arm's pattern.
    """

    name = "hoist-from-arms"

    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        changed = False
        for op in [op for op in inside_out(function) if op.regions]:
            if isinstance(op, Branching) and _may_pay(op) and op.is_exhaustive:
                while new := _pass_by(op) or _hoist_start(op) or _hoist_end(op):
                    op, changed = new, True
            elif isinstance(op, DirectSumOp) and _share_work(op):
                while new := _hoist_part(op, at_end=False) or _hoist_part(op, at_end=True):
                    op, changed = new, True
        return changed


def _share_work(op: Branching | DirectSumOp) -> bool:
    shared: set[Hashable] | None = None
    for arm in op.arms:
        work = {signature(each) for each in arm.block.ops if isinstance(each, _WORK)}
        if not (shared := work if shared is None else shared & work):
            return False
    return len(op.arms) > 1


def _may_pay(op: Branching) -> bool:
    """Moving tuples is of use only if it uncovers work, or tests that `merge-arms` can join."""
    nests = (isinstance(each, Branching) for arm in op.arms for each in arm.block.ops)
    return _share_work(op) or any(nests)


def _arms(op: Branching | DirectSumOp) -> list[Block]:
    return [arm.block for arm in op.arms]


def _passed(op: Branching) -> list[tuple[BlockArgument, ...]]:
    """For each input of the arms, its argument in each arm."""
    arguments = [arm.args[op.borrowed_in(index) :] for index, arm in enumerate(_arms(op), 1)]
    return list(zip(*arguments, strict=True))


def _sole_user(value: SSAValue) -> Operation | None:
    use = value.get_unique_use()
    return use.operation if use and use.operation.parent is value.owner else None


def _same_step(steps: Sequence[Operation | Block | None]) -> list[Operation]:
    """The steps, if they are one movable operation on values of the same types."""
    found = [step for step in steps if isinstance(step, _MOVABLE)]
    kinds = {(signature(step), tuple(step.operand_types)) for step in found}
    return [*found] if len(found) == len(steps) and len(kinds) == 1 else []


def _without(values: Sequence[SSAValue], places: Sequence[int]) -> list[SSAValue]:
    return [value for place, value in enumerate(values) if place not in places]


def _pass_by(op: Branching) -> Branching | None:
    ends = [terminator(arm) for arm in _arms(op)]
    results = {values: k for k, values in enumerate(zip(*(e.operands for e in ends), strict=True))}
    for place, arguments in enumerate(_passed(op), op.consumed_by_scrutinee):
        if arguments in results and (op.LENDS or all(a.has_one_use() for a in arguments)):
            value, out = op.operands[place], results[arguments]
            for end, argument in zip(ends, arguments, strict=True):
                end.operands = _without(end.operands, [out])
                argument.replace_all_uses_with(value)
                argument.block.erase_arg(argument)
            kept = [each.type for each in _without(op.results, [out])]
            new = rebuilt(op, _without(op.operands, [place]), kept)
            Rewriter.replace_op(op, new, [*new.results[:out], value, *new.results[out:]])
            return new
    return None


def _hoist_start(op: Branching) -> Branching | None:
    places = {arguments: k for k, arguments in enumerate(_passed(op), op.consumed_by_scrutinee)}
    for arguments in places:
        steps = _same_step([_sole_user(argument) for argument in arguments])
        taken = list(zip(*(step.operands for step in steps), strict=True))
        if not steps or not all(c in places and all(v.has_one_use() for v in c) for c in taken):
            continue
        used = [places[column] for column in taken]
        hoisted = rebuilt(steps[0], [op.operands[k] for k in used], steps[0].result_types)
        for arm, step in zip(_arms(op), steps, strict=True):
            consumed = [value for value in step.operands if isinstance(value, BlockArgument)]
            given = [arm.insert_arg(each, len(arm.args)) for each in step.result_types]
            Rewriter.replace_op(step, [], given)
            for argument in consumed:
                arm.erase_arg(argument)
        new = rebuilt(op, [*_without(op.operands, used), *hoisted.results], op.result_types)
        Rewriter.replace_op(op, [hoisted, new])
        return new
    return None


def _hoist_end(op: Branching) -> Branching | None:
    ends = [terminator(arm) for arm in _arms(op)]
    places = {values: k for k, values in enumerate(zip(*(e.operands for e in ends), strict=True))}
    for values in places:
        steps = _same_step([value.owner for value in values])
        given = list(zip(*(step.results for step in steps), strict=True))
        if not steps or not all(c in places and all(v.has_one_use() for v in c) for c in given):
            continue
        if isinstance(steps[0], _WORK) and any(map(_sees_constants, steps)):
            continue
        made = [places[column] for column in given]
        for end, step in zip(ends, steps, strict=True):
            end.operands = [*_without(end.operands, made), *step.operands]
        new = rebuilt(op, op.operands, ends[0].operand_types)
        kept = len(op.results) - len(made)
        hoisted = rebuilt(steps[0], new.results[kept:], steps[0].result_types)
        for step in steps:
            Rewriter.erase_op(step)
        outputs, others = dict(zip(made, hoisted.results, strict=True)), iter(new.results)
        results = [outputs[k] if k in outputs else next(others) for k in range(len(op.results))]
        Rewriter.replace_op(op, [new, hoisted], results)
        return new
    return None


def _sees_constants(step: Operation) -> bool:
    """Whether its arm may know part of its operands. It could then fold away where it stands."""
    pending = list(step.operands)
    while pending:
        op = pending.pop().owner
        if isinstance(op, ops.PackOp):
            pending += op.operands
        elif isinstance(op, ops.InjectOp | ops.ShareOp) or (
            isinstance(op, Operation) and not op.operands
        ):
            return True
    return False


def _tuple_holes(pattern: Pattern) -> dict[_Path, int]:
    """The number of each hole that lies under no tag."""
    holes: dict[_Path, int] = {}
    number = 0
    pending: list[tuple[Pattern, _Path]] = [(pattern, ())]
    while pending:
        part, path = pending.pop()
        if isinstance(part, Pair):
            pending += (part.right, (*path, 1)), (part.left, (*path, 0))
            continue
        if isinstance(part, Hole):
            holes[path] = number
        number += count_holes(part)
    return holes


def _hoist_part(op: DirectSumOp, *, at_end: bool) -> DirectSumOp | None:
    if not op.covers_side(targets=at_end):
        return None
    arms = _arms(op)
    holes = [_tuple_holes(pattern) for pattern in (op.targets if at_end else op.sources).data]
    for path in [path for path in holes[0] if all(path in each for each in holes)]:
        values = [
            (terminator(arm).operands if at_end else arm.args)[each[path]]
            for arm, each in zip(arms, holes, strict=True)
        ]
        steps = _same_step([value.owner if at_end else _sole_user(value) for value in values])
        if not steps or not isinstance(step := steps[0], _WORK):
            continue
        is_unary = len(step.operands) == len(step.results) == 1
        if not is_unary or not all(v.has_one_use() for v in values):
            continue
        if at_end and any(map(_sees_constants, steps)):
            continue
        if at_end:
            shape = _with_part(shape_of(op.result), path, shape_of(step.operands[0]))
            new = rebuilt(op, op.operands, [value_type(shape)])
            made = [new, *_on_part(new.result, path, step)]
        else:
            made = _on_part(op.value, path, step)
            made.append(new := rebuilt(op, made[-1].results, op.result_types))
        for each in steps:
            value = each.operands[0]
            if not at_end:
                value = Rewriter.replace_value_with_new_type(value, each.results[0].type)
            Rewriter.replace_op(each, [], [value])
        Rewriter.insert_op(made, InsertPoint.before(op))
        Rewriter.replace_op(op, [], made[-1].results)
        return new
    return None


def _with_part(shape: Shape, path: _Path, part: Shape) -> Shape:
    if not path:
        return part
    assert isinstance(shape, Product)
    parts = [shape.left, shape.right]
    parts[path[0]] = _with_part(parts[path[0]], path[1:], part)
    return Product(*parts)


def _on_part(whole: SSAValue, path: _Path, step: Operation) -> list[Operation]:
    """Operations that apply the step to one part of a tuple. The last gives the new tuple."""
    unpacks: list[Operation] = []
    for side in path:
        unpacks.append(ops.UnpackOp(whole))
        whole = unpacks[-1].results[side]
    made = [*unpacks, rebuilt(step, [whole], step.result_types)]
    for unpack, side in zip(unpacks[::-1], path[::-1], strict=True):
        parts: list[SSAValue] = list(unpack.results)
        parts[side] = made[-1].results[0]
        made.append(ops.PackOp(*parts))
    return made
