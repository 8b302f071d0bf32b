"""
Which inputs some code measures whatever path it takes.

Such a bit can be measured before the code starts. It is then read-only, and what is computed from
it is a plain Boolean function instead of gates under the controls of each arm.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import count, islice
from typing import NamedTuple

from xdsl.ir import Block, Operation, SSAValue

from ....dialects.rig import ops, regions
from ....dialects.value import shape_of
from .analysis import callee_of

Sources = list[int]
"""For each bit, the input that it is a copy of, up to negation. -1 if there is none."""


class Summary(NamedTuple):
    measured: frozenset[int]
    results: Sources


class Dephasing:
    def __init__(self) -> None:
        self._summaries: dict[Block | Operation, Summary] = {}

    def of_arms(self, op: regions.MatchOp) -> Summary:
        """Over the bits of the inputs that the arms take."""
        if op not in self._summaries:
            inputs = len(op.inputs) - op.consumed_by_scrutinee
            arms = [self._of_block(arm.block, len(arm.block.args) - inputs) for arm in op.arms]
            self._summaries[op] = _whichever(arms, _width(op.results))
        return self._summaries[op]

    def _of_block(self, block: Block, borrowed: int = 0) -> Summary:
        if block not in self._summaries:
            numbers = count()
            values: dict[SSAValue, Sources] = {
                arg: list(islice(numbers, shape_of(arg).width)) for arg in block.args[borrowed:]
            }
            measured = set[int]()
            bits: Sources = []
            for op in block.ops:
                bits = [bit for v in op.operands for bit in values.get(v) or [-1] * _width([v])]
                results = iter(self._through(op, bits, measured))
                values |= {v: list(islice(results, _width([v]))) for v in op.results}
            self._summaries[block] = Summary(frozenset(measured - {-1}), bits)
        return self._summaries[block]

    def _through(self, op: Operation, bits: Sources, measured: set[int]) -> Sources:
        width = _width(op.results)
        match op:
            case ops.PackOp() | ops.UnpackOp() | ops.ShareOp():
                return bits
            case ops.U3Op() if op.angles.data[0].data.is_integer():
                return bits
            case ops.InjectOp():
                return [-1, *bits, *[-1] * (width - 1 - len(bits))]
            case ops.ProjectOp():
                measured.update(bits[:1], bits[1 + width :])
                return bits[1 : 1 + width]
            case ops.DiscardOp():
                measured.update(bits)
                return []
            case ops.CallOp() if not op.adjoint:
                return _apply(self._of_block(callee_of(op).body.block), bits, measured)
            case regions.MatchOp():
                first = _width(op.scrutinee.block.args)
                measured.update(_apply(self._of_block(op.scrutinee.block), bits[:first], measured))
                return _apply(self.of_arms(op), bits[first:], measured)
            case regions.CatchOp():
                first = _width(op.body.block.args)
                _apply(self._of_block(op.body.block), bits[:first], measured)
                _apply(self._of_block(op.handler.block), bits[first:], measured)
                return [-1] * width
            case _:
                return [-1] * width


def _width(values: Sequence[SSAValue]) -> int:
    return sum(shape_of(value).width for value in values)


def _apply(summary: Summary, bits: Sources, measured: set[int]) -> Sources:
    measured.update([bits[index] for index in summary.measured])
    return [-1 if index < 0 else bits[index] for index in summary.results]


def _whichever(arms: Sequence[Summary], width: int) -> Summary:
    """What holds whichever of the arms runs."""
    if not arms:
        return Summary(frozenset(), [-1] * width)
    columns = zip(*(arm.results for arm in arms), strict=True)
    results = [column[0] if len(set(column)) == 1 else -1 for column in columns]
    return Summary(arms[0].measured.intersection(*(arm.measured for arm in arms)), results)
