"""Gives arms that do the same one test between them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xdsl.ir import Block, Operation, SSAValue
from xdsl.rewriter import Rewriter

from ...dialects.rig import ops
from ...dialects.rig.effects import Effects
from ...dialects.rig.patterns import Layout, Pattern, Tagged, Unit, layout_of, without_tag
from ...dialects.rig.regions import Branching, ControlOp, DirectSumOp, FuncOp
from ...dialects.rig.structure import (
    fingerprint,
    inside_out,
    only_op,
    terminator,
)
from ...dialects.syntax import block_of
from ...dialects.value import shape_of, value_type
from ...support.shapes import BIT, UNIT, Shape, Sum
from .base import Rewriting, RigPass


@dataclass(frozen=True)
class MergeArms(RigPass):
    """
    Rearranges a tree of tests so that code which several arms have is there once.

    Arms that equal the `else` go, and patterns that differ in one tag become one. Where equal arms
    lie further apart, also in nested controls, the tests move into the scrutinee, which then says
    only which code to run. A `rig.direct_sum` stops testing a bit that it merely hands on.
    """

    name = "merge-arms"

    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        changed = False
        holders = [op for op in inside_out(function) if op.regions]
        for op in holders:
            if isinstance(op, Branching):
                changed |= _merge_neighbours(op, rewriting.effects)
            while isinstance(op, DirectSumOp) and (new := _without_spectator(op)):
                op, changed = new, True
        joined = set[Operation]()
        for op in reversed(inside_out(function) if changed else holders):
            if isinstance(op, Branching) and op.parent is not None and op not in joined:
                changed |= _merge_leaves(op, rewriting.effects, joined)
        return changed


class _Arm(NamedTuple):
    block: Block
    borrowed: int

    def taken(self, holes: Sequence[Shape] = ()) -> Block:
        """The block, out of its region and with other holes, which it does not use."""
        block = self.block
        assert block.parent is not None
        block.parent.detach_block(block)
        for hole in reversed(block.args[: self.borrowed]):
            block.erase_arg(hole)
        for index, shape in enumerate(holes):
            block.insert_arg(value_type(shape), index)
        return block


def _arms_of(op: Branching) -> list[_Arm]:
    return [_Arm(arm.block, op.borrowed_in(index)) for index, arm in enumerate(op.arms, 1)]


def _kinds(arms: Sequence[_Arm]) -> list[int]:
    """The same number for arms that are the same code."""
    sizes = [len(arm.block.ops) for arm in arms]
    counts = Counter(sizes)
    numbers: dict[Hashable, int] = {}
    keys = (fingerprint(*a) if counts[n] > 1 else n for a, n in zip(arms, sizes, strict=True))
    return [numbers.setdefault(key, len(numbers)) for key in keys]


def _replace(op: Operation, new: Operation) -> None:
    new.location = op.location
    new.attributes.update(op.attributes)
    Rewriter.replace_op(op, new)


def _merge_neighbours(op: Branching, effects: Effects) -> bool:
    arms, shape = _arms_of(op), op.tested_shape
    kinds = _kinds(arms)
    if len(set(kinds)) == len(kinds):
        return False
    first = dict(zip(kinds[::-1], arms[::-1], strict=True))
    counts = Counter(kinds)
    ((commonest, most),) = counts.most_common(1)
    otherwise = None
    if op.otherwise is not None:
        otherwise = kinds[-1]
    elif most >= len(arms) - 1 and op.is_exhaustive:
        otherwise = commonest
    cases = [
        _Case(pattern, kind, arm)
        for pattern, kind, arm in zip(op.patterns.data, kinds, arms, strict=False)
        if kind != otherwise
    ]
    if any(effects.of_block(first[k].block).weight for k, n in counts.items() if n > 1):
        cases = _widened(cases, shape)
    if len(cases) == len(op.patterns.data):
        return False
    blocks: list[tuple[Pattern, Block]] = []
    for pattern, kind, arm in cases:
        if counts[kind] > 1:
            blocks.append((pattern, arm.taken(layout_of(pattern, shape).hole_shapes)))
        else:
            blocks.append((pattern, _Arm(arm.block, 0).taken()))
    last = None if otherwise is None else first[otherwise].taken()
    results = [shape_of(value) for value in op.outputs]
    _replace(op, type(op)(op.inputs, results, _Arm(op.scrutinee.block, 0).taken(), blocks, last))
    return True


class _Case(NamedTuple):
    pattern: Pattern
    kind: int
    arm: _Arm


def _widened(cases: list[_Case], shape: Shape) -> list[_Case]:
    """Joins equal cases that differ in one tag, as long as the patterns stay a decision tree."""
    bits = {bit for case in cases for bit in layout_of(case.pattern, shape).tags}
    for bit in sorted(bits, reverse=True):
        waiting: dict[Hashable, int] = {}
        joined: list[_Case] = []
        for case in cases:
            layout = layout_of(case.pattern, shape)
            key = case.kind, tuple(each for each in layout.tags.items() if each[0] != bit)
            if not _is_last_tag(layout, bit):
                joined.append(case)
            elif key in waiting:
                joined[waiting[key]] = case._replace(pattern=without_tag(case.pattern, shape, bit))
            else:
                waiting[key] = len(joined)
                joined.append(case)
        if len(joined) < len(cases) and _is_tree([layout_of(c.pattern, shape) for c in joined]):
            cases = joined
    return cases


def _is_last_tag(layout: Layout, bit: int) -> bool:
    """Whether the pattern tests the bit, and nothing in the payload that it tags."""
    if bit not in layout.tags:
        return False
    return not any(bit < other < bit + layout.sums[bit].width for other in layout.tags)


def _is_tree(layouts: list[Layout]) -> bool:
    pending = [layouts]
    while pending:
        if len(group := pending.pop()) > 1:
            tests = ((b, {each.tags.get(b) for each in group}) for b in group[0].tags)
            bit = next((b for b, tags in tests if tags == {0, 1}), None)
            if bit is None:
                return False
            pending += ([each for each in group if each.tags[bit] == tag] for tag in (0, 1))
    return True


def _inner_test(op: Branching, arm: _Arm) -> ControlOp | None:
    inner = only_op(*arm)
    return inner if isinstance(op, ControlOp) and isinstance(inner, ControlOp) else None


def _merge_leaves(op: Branching, effects: Effects, joined: set[Operation]) -> bool:
    """`joined` collects the controls that count as part of a tree that has been looked at."""
    tests, leaves = [op], list[_Arm]()
    for test in tests:
        for arm in _arms_of(test):
            if inner := _inner_test(test, arm):
                tests.append(inner)
            else:
                leaves.append(arm)
    joined.update(tests)
    kinds = _kinds(leaves) if len(leaves) > 2 and not _leaves_read_holes(tests) else []
    if len(set(kinds)) == len(kinds):
        return False
    distinct = dict(zip(kinds, leaves, strict=True))
    weights = {kind: effects.of_block(leaf.block).weight for kind, leaf in distinct.items()}
    saved = sum(weights[kind] for kind in kinds) - sum(weights.values())
    # Each bit that names the code is computed and uncomputed, with about one AND for each arm.
    busy = sum(weights[kind] > 0 for kind in kinds)
    if not saved or saved + 1 < 2 * (busy - 1) * (len(distinct) - 1).bit_length():
        return False
    if op.LENDS and not all(effects.of_block(t.scrutinee.block).is_classical for t in tests):
        return False
    shape, patterns = _names(len(distinct))
    first = op.consumed_by_scrutinee
    scrutinee = block_of(map(shape_of, op.inputs[:first]))
    names = {leaf.block: patterns[kind] for kind, leaf in zip(kinds, leaves, strict=True)}
    _end_with(scrutinee, [_classifier(op, scrutinee.args, shape, names)])
    arms = [(patterns[kind], leaf.taken()) for kind, leaf in distinct.items()]
    _replace(op, type(op)(op.inputs, [shape_of(v) for v in op.outputs], scrutinee, arms))
    return True


def _leaves_read_holes(tests: Sequence[Branching]) -> bool:
    """Whether anything but the scrutinees of the tests reads the holes of their patterns."""
    scrutinees = {test.scrutinee.block for test in tests}
    for test in tests:
        for arm in _arms_of(test):
            for use in (use for hole in arm.block.args[: arm.borrowed] for use in hole.uses):
                if use.operation.parent not in scrutinees:
                    return True
    return False


def _names(count: int) -> tuple[Shape, list[Pattern]]:
    """A balanced sum with so many values, and those values."""
    if count == 1:
        return UNIT, [Unit()]
    halves = _names(count // 2), _names(count - count // 2)
    patterns: list[Pattern] = [Tagged(tag, p) for tag in (0, 1) for p in halves[tag][1]]
    return Sum(halves[0][0], halves[1][0]), patterns


def _constant(pattern: Pattern, shape: Shape) -> list[Operation]:
    if not isinstance(pattern, Tagged) or not isinstance(shape, Sum):
        return [ops.PackOp()]
    payload = _constant(pattern.payload, shape.arm(pattern.tag))
    return [*payload, ops.InjectOp(pattern.tag, payload[-1].results[0], shape)]


def _end_with(block: Block, steps: Sequence[Operation]) -> None:
    block.add_ops([*steps, ops.YieldOp(*steps[-1].results)])


def _classifier(
    op: Branching, inputs: Sequence[SSAValue], shape: Shape, names: Mapping[Block, Pattern]
) -> Branching:
    """The same tree of tests, whose leaves only give their names. It takes over the scrutinees."""
    blocks: list[Block] = []
    for arm in _arms_of(op):
        holes = arm.block.args[: arm.borrowed]
        blocks.append(block := block_of(map(shape_of, holes)))
        for hole, new in zip(holes, block.args, strict=True):
            hole.replace_all_uses_with(new)
        if inner := _inner_test(op, arm):
            _end_with(block, [_classifier(inner, [], shape, names)])
        else:
            _end_with(block, _constant(names[arm.block], shape))
    arms = list(zip(op.patterns.data, blocks, strict=False))
    otherwise = None if op.otherwise is None else blocks[-1]
    test = type(op)(inputs, [shape], _Arm(op.scrutinee.block, 0).taken(), arms, otherwise)
    test.location = op.location
    return test


def _without_spectator(op: DirectSumOp) -> DirectSumOp | None:
    """Half the arms, if there is a bit that every arm copies to one place and otherwise ignores."""
    if len(op.regions) < 2 or len(op.regions) % 2:
        return None
    takes, gives = shape_of(op.value), shape_of(op.result)
    sources, targets = _bit_columns(op.sources.data, takes), _bit_columns(op.targets.data, gives)
    for column in [column for column in sources if column in targets]:
        bit, place = sources[column], targets[column]
        pairs: dict[tuple[Pattern, Pattern], list[Block]] = {}
        for source, target, arm in zip(op.sources.data, op.targets.data, op.arms, strict=True):
            key = without_tag(source, takes, bit), without_tag(target, gives, place)
            pairs.setdefault(key, []).append(arm.block)
        if not all(len(p) == 2 and fingerprint(p[0]) == fingerprint(p[1]) for p in pairs.values()):
            continue
        arms: list[tuple[Pattern, Pattern, Block]] = []
        for (source, target), (block, _) in pairs.items():
            value = block.insert_arg(
                value_type(BIT), layout_of(source, takes).holes.index((bit, BIT))
            )
            end, out = terminator(block), layout_of(target, gives).holes.index((place, BIT))
            end.operands = [*end.operands[:out], value, *end.operands[out:]]
            arms.append((source, target, _Arm(block, 0).taken()))
        _replace(op, new := DirectSumOp(op.value, gives, arms, total=op.total is not None))
        return new
    return None


def _bit_columns(patterns: Sequence[Pattern], shape: Shape) -> dict[tuple[int, ...], int]:
    """The places where every pattern has a plain 0 or 1, by the values that they have there."""
    layouts = [layout_of(pattern, shape) for pattern in patterns]
    return {
        tuple(each.tags[bit] for each in layouts): bit
        for bit in layouts[0].tags
        if all(each.sums.get(bit) is BIT and (bit + 1, UNIT) not in each.holes for each in layouts)
    }
