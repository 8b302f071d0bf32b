"""Which `rig` functions are worth keeping, and which only repeat another."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from xdsl.ir import Block, Operation

from ....dialects.rig import ops, regions
from ....dialects.rig.effects import Effects, callee_of
from ....dialects.value import shape_of
from ....synthesis.structure.inlining import Site, worth_keeping


class Power(NamedTuple):
    step: regions.FuncOp
    is_adjoint: bool
    times: int


class CallGraph:
    def __init__(self, root: regions.FuncOp, inline_below: int) -> None:
        self.effect = Effects().of_function
        self._powers: dict[regions.FuncOp, Power] = {}
        sites_in = cache(_sites_in)
        order: dict[regions.FuncOp, None] = {}
        pending = [(root, False)]
        while pending:
            function, has_callees = pending.pop()
            if has_callees:
                order[function] = None
                self._find_power(function)
            elif function not in order:
                pending += (function, True), *((site.callee, False) for site in sites_in(function))
        self.kept = worth_keeping(
            list(reversed(order)), sites_in, lambda each: self.effect(each).weight, inline_below
        )

    def repetition(self, first: Operation) -> tuple[Sequence[ops.CallOp], Power | None]:
        """The calls from this operation on that pass one value through one step, and their sum."""
        calls, total, op = list[ops.CallOp](), None, first
        while type(op) is ops.CallOp and _keeps_shapes(op):
            callee, is_adjoint = callee_of(op), op.adjoint is not None
            power = self._powers.get(callee, Power(callee, False, 1))
            power = power._replace(is_adjoint=power.is_adjoint != is_adjoint)
            if total and (power[:2] != total[:2] or tuple(op.operands) != calls[-1].results):
                break
            total = power._replace(times=power.times + total.times) if total else power
            calls.append(op)
            op = op.next_op
        return calls, total

    def _find_power(self, function: regions.FuncOp) -> None:
        block = function.body.block
        assert block.first_op is not None
        calls, power = self.repetition(block.first_op)
        if power is None or (last := calls[-1].next_op) is not block.last_op:
            return
        assert last is not None
        is_whole = (
            tuple(calls[0].operands) == block.args and tuple(last.operands) == calls[-1].results
        )
        # Looking through a function would lose its promise.
        if is_whole and function.total is None:
            self._powers[function] = power


def _keeps_shapes(call: ops.CallOp) -> bool:
    shapes = [shape_of(value) for value in call.operands]
    return bool(shapes) and shapes == [shape_of(value) for value in call.results]


def _sites_in(function: regions.FuncOp) -> list[Site[regions.FuncOp]]:
    return list(_sites(function.body.block, 0))


def _sites(block: Block, controls: int) -> Iterator[Site[regions.FuncOp]]:
    for op in block.ops:
        if type(op) is ops.CallOp:
            yield Site(callee_of(op), op.adjoint is not None, controls)
        for region in op.regions:
            yield from _sites(region.block, controls + (not isinstance(op, regions.ConjugateOp)))
