"""Questions about the form of `rig` code, and edits that several rewrites need."""

from __future__ import annotations

from collections.abc import Hashable, Mapping, Sequence
from typing import TypeVar

from xdsl.dialects.builtin import UNKNOWN_LOC
from xdsl.ir import Attribute, Block, Operation, SSAValue
from xdsl.pattern_rewriter import PatternRewriter
from xdsl.rewriter import InsertPoint, Rewriter

from ..common import home_of
from . import ops, regions

_Op = TypeVar("_Op", bound=Operation)


def inside_out(root: Operation) -> list[Operation]:
    """The operations in the root, in order, with each one after those in its own regions."""
    found: list[Operation] = []
    pending = [op for region in root.regions for op in region.block.ops]
    while pending:
        found.append(op := pending.pop())
        for region in op.regions:
            pending += region.block.ops
    return found[::-1]


def spread_location(root: Operation) -> None:
    """Operations in the root that have no location get that of the operation around them."""
    pending = [root]
    while pending:
        holder = pending.pop()
        for op in (op for region in holder.regions for op in region.block.ops):
            if op.location is UNKNOWN_LOC:
                op.location = holder.location
            if op.regions:
                pending.append(op)


def terminator(block: Block) -> Operation:
    assert block.last_op is not None
    return block.last_op


def body_of(block: Block) -> list[Operation]:
    """Its operations but the `rig.yield`."""
    return list(block.ops)[:-1]


def is_identity(block: Block) -> bool:
    last = terminator(block)
    return block.first_op is last and tuple(last.operands) == tuple(block.args)


def only_op(block: Block, borrowed: int = 0) -> Operation | None:
    """The operation that takes the block's arguments and gives its results, if that is all."""
    last = terminator(block)
    if (op := last.prev_op) is None or op is not block.first_op:
        return None
    takes_all = tuple(op.operands) == tuple(block.args[borrowed:])
    return op if takes_all and tuple(op.results) == tuple(last.operands) else None


def outer_reads(op: Operation) -> list[SSAValue]:
    """The values from outside the operation that are shared in its regions."""
    reads = (each for each in inside_out(op) if isinstance(each, ops.ShareOp | ops.UnshareOp))
    return [read.original for read in reads if not _defines(op, read.original)]


def _defines(op: Operation, value: SSAValue) -> bool:
    return op.is_ancestor(value.owner)


def signature(op: Operation) -> Hashable:
    """All of an operation but its operands and regions."""
    attributes = *sorted(op.properties.items()), *op.attributes.items()
    return op.name, attributes, tuple(op.result_types)


def fingerprint(block: Block, borrowed: int = 0) -> Hashable:
    """Equal for blocks that are the same code. Borrowed arguments count as outer values."""
    numbers: dict[SSAValue, int] = {}
    parts: list[Hashable] = []
    pending = [(block, borrowed)]
    for inner, skipped in pending:
        parts.append(tuple(inner.arg_types[skipped:]))
        for value in inner.args[skipped:]:
            numbers[value] = len(numbers)
        for op in inner.ops:
            operands = tuple([numbers.get(value, value) for value in op.operands])
            parts.append((signature(op), operands, len(op.regions)))
            for value in op.results:
                numbers[value] = len(numbers)
            pending += [(region.block, 0) for region in op.regions]
    return tuple(parts)


def uses_holes(op: regions.Branching, index: int) -> bool:
    """Whether that region reads what its pattern binds."""
    holes = op.regions[index].block.args[: op.borrowed_in(index)]
    return any(hole.first_use is not None for hole in holes)


def rebuilt(op: _Op, operands: Sequence[SSAValue], result_types: Sequence[Attribute]) -> _Op:
    """The operation on other values. It takes over the regions."""
    return type(op).create(
        operands=operands,
        result_types=result_types,
        properties=op.properties,
        attributes=op.attributes,
        location=op.location,
        regions=[Rewriter.move_region_contents_to_new_regions(region) for region in op.regions],
    )


def certain_arm(op: regions.Branching, tags: Mapping[int, int]) -> int | None:
    """The region that runs if the scrutinee has these tags, provided that it can stand alone."""
    possible = [
        (index, layout.tags)
        for index, layout in enumerate(op.layouts, 1)
        if all(tags.get(bit, tag) == tag for bit, tag in layout.tags.items())
    ]
    if not possible and op.otherwise is not None:
        index = len(op.regions) - 1
    elif len(possible) == 1 and possible[0][1].items() <= tags.items():
        index = possible[0][0]
    else:
        return None
    # Outside the control, only other controls could share the values of the block around it.
    holders = (each for each in op.regions[index].block.ops if each.regions)
    read = (
        v for each in holders if not isinstance(each, regions.ControlOp) for v in outer_reads(each)
    )
    if uses_holes(op, index) or any(home_of(value) is op.parent for value in read):
        return None
    return index


def replace_by_arm(op: regions.Branching, index: int, rewriter: PatternRewriter) -> None:
    """A measured scrutinee still runs. That of a control must be known not to fail."""
    first, arm = op.consumed_by_scrutinee, op.regions[index].block
    for hole in reversed(arm.args[: op.borrowed_in(index)]):
        arm.erase_arg(hole)
    if isinstance(op, regions.MatchOp):
        (tested,) = _inline(op.scrutinee.block, op.inputs[:first], op, rewriter)
        discard = rewriter.insert(ops.DiscardOp(tested), InsertPoint.before(op))
        discard.location = op.location
    rewriter.replace(op, [], _inline(arm, op.inputs[first:], op, rewriter))


def _inline(
    block: Block, inputs: Sequence[SSAValue], before: Operation, rewriter: PatternRewriter
) -> list[SSAValue]:
    moved, last = body_of(block), terminator(block)
    rewriter.inline_block(block, InsertPoint.before(before), inputs)
    results = list(last.operands)
    rewriter.erase(last)
    for op in reversed(moved):
        rewriter.notify_op_modified(op)
    return results
