"""The checks that concern a whole `rig.func`: linear use, borrowing, purity and calls."""

from __future__ import annotations

from collections.abc import Iterator

from xdsl.dialects import func
from xdsl.ir import Block, Operation, Region, SSAValue

from ..common import find_symbol, refuse
from ..definitions import all_if_last
from ..syntax import format_shapes
from ..value import shape_of
from . import ops
from .holders import HoldsRegions, shapes_of, yielded

_FUNCTION = "rig.func"


def verify_function(function: HoldsRegions) -> None:
    _Sweep().block(function.regions[0].block, 0, None)
    purity = _Purity()
    for each in all_if_last(function, type(function)):
        purity.impurity_of(each, each)


class _Sweep:
    def __init__(self) -> None:
        self._depth_of: dict[SSAValue, int] = {}
        """For each value that is there to use, how many regions enclose its definition."""
        self._borrowed = set[SSAValue]()
        self._enclosing: list[HoldsRegions] = []

    def block(self, block: Block, borrowed: int, owner: HoldsRegions | None) -> None:
        if owner is not None:
            self._enclosing.append(owner)
        depth = len(self._enclosing)
        self._borrowed.update(block.args[:borrowed])
        defined: list[SSAValue] = list(block.args)
        self._depth_of.update(dict.fromkeys(defined, depth))
        for op in block.ops:
            self._operation(op, depth)
            self._depth_of.update(dict.fromkeys(op.results, depth))
            defined += op.results
        for value in defined:
            if self._depth_of.pop(value, None) is not None and value not in self._borrowed:
                place = value.owner if isinstance(value.owner, Operation) else block.parent_op()
                assert place is not None
                refuse(place, f"{_name(value)} is never consumed")
        if owner is not None:
            self._enclosing.pop()

    def _operation(self, op: Operation, depth: int) -> None:
        if not isinstance(op, ops.RigOp) or op.name == _FUNCTION:
            refuse(op, f"{op.name} cannot stand inside rig.func")
        for value in op.consumed:
            self._consume(op, value, depth)
        if op.READS_LAST:
            self._read(op, op.operands[-1], depth)
        if isinstance(op, ops.CallLike):
            _verify_call(op)
        if isinstance(op, HoldsRegions):
            for index, region in enumerate(op.regions):
                self.block(region.block, op.borrowed_in(index), op)

    def _consume(self, op: Operation, value: SSAValue, depth: int) -> None:
        if value in self._borrowed:
            refuse(op, f"{_name(value)} is borrowed: it can be shared, but not consumed")
        if value not in self._depth_of:
            refuse(op, f"{_name(value)} is used twice, or before it is defined")
        if self._depth_of.pop(value) != depth:
            refuse(op, f"{_name(value)} belongs to an outer block, so it cannot be consumed here")

    def _read(self, op: Operation, value: SSAValue, depth: int) -> None:
        if value not in self._depth_of:
            refuse(op, f"{_name(value)} is shared after it is consumed, or before it is defined")
        crossed = self._depth_of[value]
        if crossed < depth and value not in self._borrowed:
            holder = self._enclosing[crossed]
            if not holder.LENDS:
                refuse(op, f"{holder.name} cannot share {_name(value)} from outside")


def _name(value: SSAValue) -> str:
    return f"%{value.name_hint}" if value.name_hint else f"a value of type {shape_of(value).text}"


def _verify_call(op: ops.CallLike) -> None:
    name = op.callee.string_value()
    callee = find_symbol(op, name)
    given, wanted = shapes_of(op.operands), shapes_of(op.results)
    if op.adjoint:
        given, wanted = wanted, given
    if isinstance(op, ops.CircuitOp):
        if not isinstance(callee, func.FuncOp):
            refuse(op, f"there is no gate function @{name}")
        takes = len(callee.function_type.inputs)
        gives = len(callee.function_type.outputs) or takes
        widths = sum(shape.width for shape in given), sum(shape.width for shape in wanted)
        if widths not in ((takes, gives), (takes, len(callee.function_type.outputs))):
            refuse(op, f"@{name} takes {takes} qubits to {gives}, not {widths[0]} to {widths[1]}")
        return
    if not isinstance(callee, HoldsRegions) or callee.name != _FUNCTION:
        refuse(op, f"there is no rig.func @{name}")
    # A later function has not been verified yet, and may not even have the right form.
    body = callee.regions[0]
    callee.verify_region(body, None, None)
    inputs, outputs = shapes_of(body.block.args), shapes_of(yielded(body))
    if (given, wanted) != (inputs, outputs):
        signature = f"{format_shapes(inputs)} to {format_shapes(outputs)}"
        refuse(
            op, f"@{name} takes {signature}, not {format_shapes(given)} to {format_shapes(wanted)}"
        )


class _Purity:
    def __init__(self) -> None:
        self._found: dict[Operation, Operation | None] = {}
        self._open = set[Operation]()

    def impurity_of(self, function: Operation, call: Operation) -> Operation | None:
        """An operation that makes the function impure, if any does."""
        if function in self._open:
            refuse(call, "a rig.func cannot call itself")
        if function not in self._found:
            self._open.add(function)
            self._found[function] = self._in_function(function)
            self._open.remove(function)
        return self._found[function]

    def _in_function(self, function: Operation) -> Operation | None:
        if not isinstance(function, func.FuncOp):
            return self._in_region(function.regions[0])
        from ..gate.circuit import Fate, Release
        from ..gate.reader import read_circuit

        steps = read_circuit(function).steps
        discards = any(type(step) is Release and step.fate is Fate.DISCARD for step in steps)
        return function if discards else None

    def _in_region(self, region: Region) -> Operation | None:
        found = [culprit for op in region.block.ops for culprit in self._in_operation(op)]
        return found[0] if found else None

    def _in_operation(self, op: Operation) -> Iterator[Operation]:
        if isinstance(op, ops.CallLike):
            callee = find_symbol(op, op.callee.string_value())
            if callee is not None and self.impurity_of(callee, op):
                if op.adjoint:
                    refuse(op, f"{op.callee} discards, so it has no adjoint")
                yield op
            return
        for index, region in enumerate(op.regions):
            culprit = self._in_region(region)
            if culprit and isinstance(op, HoldsRegions) and not op.may_discard_in(index):
                refuse(
                    culprit, f"{culprit.name} discards, but this region of {op.name} must be pure"
                )
        if isinstance(op, ops.RigOp) and op.DISCARDS:
            yield op
