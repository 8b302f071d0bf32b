"""
Infers how long lists can get, by running isos on boxes of values.

A first run remembers only each list's greatest length. If its result has more values than its
input, the bounds may be loose, and a second run follows unions of boxes. That one sees which
lengths go together, but may take long, so it has a budget. Both are safe: no value is left out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field

from xdsl.ir import SSAValue

from ...support.errors import CompileError, located_at
from ...support.limits import Limit
from ...support.shapes import Shape
from ..common import span_of
from .boxes import Box, build_box, finite_shape, hull, join_all, match_box, merged, shape_at
from .instances import Call, Instance, Instances
from .matrix import MatrixBlock, Row
from .ops import CircuitOp, Definition, InstanceOp, LetOp, Value
from .types import Type

_MOST_BOXES = 48
_BUDGET = 400_000
"""For the second run, in comparisons of boxes."""
_COST_OF_A_TRACE = 40

_Case = dict[SSAValue, Box]
"""A box for each live variable."""


class UnfoldedTooLittle(CompileError):
    """A list may be longer than a recursion with changing numbers was unfolded for."""


@dataclass
class Trace:
    """What an instance does with the values in one box."""

    results: list[Box] = field(default_factory=list[Box])
    rows: set[Row] = field(default_factory=set[Row])
    """The clauses that run."""
    slots: dict[MatrixBlock, list[Box]] = field(default_factory=dict[MatrixBlock, list[Box]])
    """For each block that is reached, what its variables hold when the amplitudes apply."""
    arguments: dict[LetOp, list[Box]] = field(default_factory=dict[LetOp, list[Box]])
    """The boxes on which each let's iso has been traced."""


class Tracer:
    def __init__(self, instances: Instances, *, precise: bool) -> None:
        self.instances = instances
        self._precise = precise
        self._traces: dict[tuple[Instance, Box], Trace | None] = {}
        self._depth = 0
        self._spent = 0

    def trace(self, instance: Instance, box: Box) -> Trace:
        key = instance, box
        if found := self._traces.get(key):
            return found
        if key in self._traces:
            raise _endless(instance, "it calls itself on lists that are no shorter")
        if self._depth > Limit.NESTING.most:
            raise self._exceeded(Limit.NESTING, instance)
        if len(self._traces) > Limit.INSTANCES.most:
            raise self._exceeded(Limit.INSTANCES, instance)
        self._traces[key] = None
        self._depth += 1
        trace = self._traces[key] = self._run(instance, box)
        self._depth -= 1
        return trace

    def finish(self) -> None:
        """Lowering goes on to trace isos without lists, which needs no precision and no budget."""
        self._precise = False

    def _exceeded(self, limit: Limit, current: Instance) -> CompileError:
        """Blames the recursion that has gone deepest."""
        unfinished = Counter(each for (each, _), trace in self._traces.items() if trace is None)
        deepest, depth = max(unfinished.items(), key=lambda each: each[1], default=(current, 0))
        error = limit.exceeded(span_of(deepest.op))
        return _endless(deepest, error.message) if deepest.inverted and depth > 1 else error

    def _spend(self, work: int) -> None:
        self._spent += work
        if self._precise and self._spent > _BUDGET:
            raise CompileError(None, "the bounds of the lists are too hard to find")

    def _run(self, instance: Instance, box: Box) -> Trace:
        trace, output = Trace(), instance.signature.output
        if isinstance(instance.op, CircuitOp):
            return Trace([finite_shape(output)])
        self._spend(_COST_OF_A_TRACE)
        run_block = self._backward if instance.inverted else self._forward
        results: list[Box] = []
        for block in self.instances.blocks_of(instance.op):
            results += run_block(instance, block, box, trace)
        trace.results = self._simplified(results, output)
        return trace

    def _forward(self, instance: Instance, block: MatrixBlock, box: Box, trace: Trace) -> list[Box]:
        filled: list[tuple[Box, ...]] = []
        for row in block.rows:
            for case in self._chain(instance, row, _match(row.clause.left, box), trace):
                filled.append(tuple(case[slot] for slot in row.slots))
        cases = _enter(block, filled, trace)
        return [_build(row.right, case) for row in block.rows for case in cases[row]]

    def _backward(
        self, instance: Instance, block: MatrixBlock, box: Box, trace: Trace
    ) -> list[Box]:
        filled = [
            tuple(case[slot] for slot in row.slots)
            for row in block.rows
            for case in _match(row.right, box)
        ]
        return [
            _build(row.clause.left, case)
            for row, cases in _enter(block, filled, trace).items()
            for case in self._chain(instance, row, cases, trace)
        ]

    def _chain(self, instance: Instance, row: Row, cases: list[_Case], trace: Trace) -> list[_Case]:
        if not cases:
            return []
        trace.rows.add(row)
        for call in self.instances.calls(instance, row):
            if len(cases) > (_MOST_BOXES if self._precise else 1):
                cases = [{name: join_all(case[name] for case in cases) for name in cases[0]}]
            cases = [after for case in cases for after in self._call(call, case, trace)]
            self._spend(len(cases))
        return cases

    def _call(self, call: Call, case: _Case, trace: Trace) -> list[_Case]:
        if isinstance(use := call.let.iso.owner, InstanceOp) and use.cutoff:
            name = use.definition.source_name
            raise UnfoldedTooLittle(
                span_of(use), f"{name} was unfolded for shorter lists; compile its source again"
            )
        source, target = call.callee.signature
        box = build_box(call.argument.pattern, [case.pop(v) for v in call.argument.variables])
        if not self._precise:
            box = hull(source, box)
        trace.arguments.setdefault(call.let, []).append(box)
        if not source.has_list and box is finite_shape(source):
            results = [finite_shape(target)]
        else:
            results = self.trace(call.callee, box).results
        bound = [new for result in results for new in _match(call.result, result)]
        if len(bound) > 1:
            return [case | new for new in bound]
        case.update(bound[0])
        return [case]

    def _simplified(self, boxes: Sequence[Box], type_: Type) -> list[Box]:
        if not self._precise:
            return [hull(type_, join_all(boxes))]
        self._spend(len(boxes) ** 2)
        fewer = merged(boxes)
        return fewer if len(fewer) <= _MOST_BOXES else [join_all(fewer)]


def _match(value: Value, box: Box) -> list[_Case]:
    holes = match_box(value.pattern, box)
    return [] if holes is None else [dict(zip(value.variables, holes, strict=True))]


def _build(value: Value, case: _Case) -> Box:
    return build_box(value.pattern, [case[variable] for variable in value.variables])


def _enter(
    block: MatrixBlock, filled: Iterable[tuple[Box, ...]], trace: Trace
) -> dict[Row, list[_Case]]:
    """Whatever enters a block by one row may leave it by any."""
    distinct = list(dict.fromkeys(filled))
    if distinct:
        trace.slots[block] = [join_all(boxes) for boxes in zip(*distinct, strict=True)]
    return {
        row: [dict(zip(row.slots, boxes, strict=True)) for boxes in distinct] for row in block.rows
    }


def _endless(instance: Instance, cause: str) -> CompileError:
    name = instance.scope.definition.source_name
    return CompileError(span_of(instance.op), f"the inverse of {name} may never finish: {cause}")


@dataclass(frozen=True)
class Bounds:
    """An entry's finite types, and the run that found them."""

    instance: Instance
    input_shape: Shape
    output_shape: Shape
    tracer: Tracer


def infer_bounds(entry: Definition) -> Bounds:
    with located_at(span_of(entry)):
        return _infer(entry)


def _infer(entry: Definition) -> Bounds:
    instances = Instances()
    instance, (source, target) = instances.of_entry(entry), entry.signature.data
    given = shape_at(source, entry.bound.data if entry.bound else 0)
    Limit.QUBITS.check(given.width)

    def run(*, precise: bool) -> Bounds:
        tracer = Tracer(instances, precise=precise)
        results = tracer.trace(instance, given).results if source.has_list else []
        tracer.finish()
        return Bounds(instance, given, hull(target, join_all(results), every_arm=True), tracer)

    try:
        rough = run(precise=False)
    except CompileError as error:
        with suppress(CompileError):
            return run(precise=True)
        raise error
    if rough.output_shape is not given and rough.output_shape.count > given.count:
        with suppress(CompileError):
            return min(rough, run(precise=True), key=lambda bounds: bounds.output_shape.count)
    return rough
