"""Makes one table of two direct sums that follow each other."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from xdsl.ir import Block, BlockArgument, Operation, SSAValue
from xdsl.rewriter import Rewriter

from ...dialects.rig import ops
from ...dialects.rig.effects import Effects, callee_of
from ...dialects.rig.patterns import HOLE, Hole, Pair, Pattern, Tagged, count_holes, layout_of
from ...dialects.rig.regions import DirectSumOp, FuncOp
from ...dialects.rig.structure import body_of, inside_out, only_op, terminator
from ...dialects.syntax import block_of
from ...dialects.value import shape_of
from ...support.shapes import Shape
from .base import Rewriting, RigPass

_TABLES = DirectSumOp, ops.CallOp


@dataclass(frozen=True)
class ComposeDirectSums(RigPass):
    """
    Fuses a `rig.direct_sum` with the one that takes its result, so that the data moves once.

    Either may be a call of a function that is just a direct sum. The pass acts only where the
    result has no more arms than the larger of the two, and no arm's code is needed twice.
    """

    name = "compose-direct-sums"

    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        changed = False
        for second in inside_out(function):
            if type(second) not in _TABLES or len(second.operands) != 1:
                continue
            first = second.operands[0].owner
            if not isinstance(first, _TABLES) or not second.operands[0].has_one_use():
                continue
            before, after = _table_of(first), _table_of(second)
            if before and after and _plan(before, after, rewriting.effects) is not None:
                _compose(_inlined(first, before), _inlined(second, after), rewriting.effects)
                changed = True
        return changed


def _table_of(op: Operation) -> DirectSumOp | None:
    """The direct sum that the operation is, or that is all of its callee."""
    if isinstance(op, ops.CallOp) and op.adjoint is None:
        callee = callee_of(op)
        inner = only_op(callee.body.block)
        # Outside the callee, its promise not to fail would be lost.
        return inner if isinstance(inner, DirectSumOp) and callee.total is None else None
    return op if isinstance(op, DirectSumOp) else None


def _inlined(op: Operation, table: DirectSumOp) -> DirectSumOp:
    if op is not table:
        table = table.clone({table.value: op.operands[0]})
        Rewriter.replace_op(op, table)
    return table


class _Route(NamedTuple):
    """The way of some values through an arm of each direct sum."""

    source: Pattern
    target: Pattern
    first: Block
    second: Block
    entering: Sequence[Pattern]
    """For each argument of the first arm, the pattern that it has on this route."""
    crossing: Sequence[Pattern]
    """The same for the second arm."""


def _plan(first: DirectSumOp, second: DirectSumOp, effects: Effects) -> list[_Route] | None:
    if (first.total or second.total) and not _keeps_promise(first, second, effects):
        return None
    routes: list[_Route] = []
    for route in _routes(first, second):
        if route is None or len(routes) == max(len(first.arms), len(second.arms)):
            return None
        routes.append(route)
    uses = Counter(arm for route in routes for arm in (route.first, route.second))
    return None if any(count > 1 and body_of(arm) for arm, count in uses.items()) else routes


def _compose(first: DirectSumOp, second: DirectSumOp, effects: Effects) -> None:
    routes = _plan(first, second, effects)
    assert routes is not None
    is_promised = bool(first.total or second.total)
    arms = [(r.source, r.target, _arm_for(r, shape_of(first.value))) for r in routes]
    composed = DirectSumOp(first.value, shape_of(second.result), arms, total=is_promised)
    composed.location = second.location
    composed.attributes.update(first.attributes | second.attributes)
    Rewriter.replace_op(second, composed)
    Rewriter.erase_op(first)


def _keeps_promise(first: DirectSumOp, second: DirectSumOp, effects: Effects) -> bool:
    """Whether every value that arrives at the first is known to match an arm of the second."""
    if not all(op.total is not None or op.covers_side(targets=False) for op in (first, second)):
        return False
    return second.total is None or all(effects.of_block(a.block).is_total for a in first.arms)


def _routes(first: DirectSumOp, second: DirectSumOp) -> Iterator[_Route | None]:
    """None where one direct sum tests a value that the other's code makes or takes."""
    middle, entries = shape_of(first.result), second.sources.data
    layouts = [layout_of(entry, middle) for entry in entries]
    numbers = {entry: number for number, entry in enumerate(entries)}
    for source, between, arm in zip(
        first.sources.data, first.targets.data, first.arms, strict=True
    ):
        layout = layout_of(between, middle)
        overlapping = (k for k, other in enumerate(layouts) if not layout.excludes(other))
        for k in [numbers[between]] if between in numbers else overlapping:
            before, after = arm.block, second.regions[k].block
            leaving, crossing = _meet(between, entries[k])
            entering = _carried(leaving, terminator(before).operands, before.args)
            ending = _carried(crossing, after.args, terminator(after).operands)
            if entering is None or ending is None:
                yield None
            else:
                target = _filled(second.targets.data[k], iter(ending))
                yield _Route(
                    _filled(source, iter(entering)), target, before, after, entering, crossing
                )


def _meet(first: Pattern, second: Pattern) -> tuple[list[Pattern], list[Pattern]]:
    """For two patterns that overlap, what each hole of either has to match to match both."""
    mine: list[Pattern] = []
    theirs: list[Pattern] = []
    pending = [(first, second)]
    while pending:
        match pending.pop():
            case Hole(), other:
                mine.append(other)
                theirs += [HOLE] * count_holes(other)
            case other, Hole():
                theirs.append(other)
                mine += [HOLE] * count_holes(other)
            case Tagged(_, one), Tagged(_, other):
                pending.append((one, other))
            case Pair() as one, Pair() as other:
                pending += (one.right, other.right), (one.left, other.left)
            case _:
                pass
    return mine, theirs


def _carried(
    patterns: Sequence[Pattern], values: Sequence[SSAValue], other_end: Sequence[SSAValue]
) -> list[Pattern] | None:
    """The patterns of the values at one end of an arm, for those at its other end."""
    tested = {v: p for v, p in zip(values, patterns, strict=True) if not isinstance(p, Hole)}
    if not all(isinstance(v, BlockArgument) and v.has_one_use() and v in other_end for v in tested):
        return None
    return [tested.get(value, HOLE) for value in other_end]


def _filled(pattern: Pattern, parts: Iterator[Pattern]) -> Pattern:
    match pattern:
        case Hole():
            return next(parts)
        case Tagged(tag, payload):
            return Tagged(tag, _filled(payload, parts))
        case Pair(left, right):
            return Pair(_filled(left, parts), _filled(right, parts))
        case _:
            return pattern


def _arm_for(route: _Route, takes: Shape) -> Block:
    block = block_of(layout_of(route.source, takes).hole_shapes)
    values: list[SSAValue] = list(block.args)
    for arm, patterns in (route.first, route.entering), (route.second, route.crossing):
        given, body = iter(values), body_of(arm)
        parts: dict[SSAValue, list[SSAValue]] = {}
        for argument, pattern in zip(arm.args, patterns, strict=True):
            parts[argument] = list(islice(given, count_holes(pattern)))
            if body and isinstance(pattern, Hole):
                argument.replace_all_uses_with(parts[argument][0])
        block.add_ops([arm.detach_op(op) for op in body])
        values = [part for value in terminator(arm).operands for part in parts.get(value, [value])]
    block.add_op(ops.YieldOp(*values))
    return block
