"""Removes tests that a control around them has already made."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass

from xdsl.ir import Block
from xdsl.pattern_rewriter import PatternRewriter

from ...dialects.rig.regions import ControlOp, FuncOp
from ...dialects.rig.structure import certain_arm, fingerprint, replace_by_arm
from .base import Rewriting, RigPass

_Tags = Mapping[int, int]
_Known = Mapping[Hashable, _Tags]
"""For the code of each scrutinee, the tags that its value has here."""


@dataclass(frozen=True)
class FlattenTests(RigPass):
    """
    Replaces a `rig.control` by one of its arms, where a control around it has the same scrutinee.

    The scrutinee must be classical, so that it gives the same value both times.
    """

    name = "flatten-tests"

    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        decided: list[tuple[ControlOp, _Tags]] = []
        pending: list[tuple[Block, _Known]] = [(function.body.block, {})]
        while pending:
            block, known = pending.pop()
            for op in [op for op in block.ops if op.regions]:
                if not isinstance(op, ControlOp):
                    pending += [(region.block, known) for region in op.regions]
                    continue
                pending.append((op.scrutinee.block, known))
                nests = any(inner.regions for arm in op.arms for inner in arm.block.ops)
                if not known and not nests:
                    continue
                test = fingerprint(op.scrutinee.block)
                if test in known and rewriting.effects.of_block(op.scrutinee.block).is_classical:
                    decided.append((op, known[test]))
                for arm, tags in zip(op.arms, _tags_in_arms(op), strict=False):
                    pending.append((arm.block, {**known, test: {**known.get(test, {}), **tags}}))
        for op, tags in reversed(decided):
            if index := certain_arm(op, tags):
                replace_by_arm(op, index, PatternRewriter(op))
        return bool(decided)


def _tags_in_arms(op: ControlOp) -> Iterator[_Tags]:
    """For each pattern, and then for the `else`."""
    tested = [layout.tags for layout in op.layouts]
    yield from tested
    yield {bit: 1 - tag for tags in tested if len(tags) == 1 for bit, tag in tags.items()}
