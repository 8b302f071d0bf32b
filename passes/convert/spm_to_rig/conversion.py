"""Makes one `rig.func` of each instance of an iso at each size of its lists."""

from __future__ import annotations

import cmath
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Block, Operation, SSAValue

from ....dialects.common import ORIGIN, inherit, span_of
from ....dialects.rig import ops
from ....dialects.rig.patterns import HOLE, Pair, Pattern, Tagged
from ....dialects.rig.regions import FuncOp
from ....dialects.rig.structure import spread_location
from ....dialects.spm.bounds import Tracer, infer_bounds
from ....dialects.spm.boxes import Box, finite_shape, hull, join_all, outermost
from ....dialects.spm.instances import Call, Instance
from ....dialects.spm.matrix import MatrixBlock, Row
from ....dialects.spm.ops import CircuitOp, ClausesOp, Definition, Value
from ....dialects.spm.recursion import is_recursive
from ....dialects.spm.values import hole_types
from ....dialects.syntax import block_of
from ....dialects.value import shape_of
from ....support.angles import from_radians
from ....support.errors import located_at
from ....support.shapes import Shape
from .emitter import Arm, Emitter, append, direct_sum, open_arm, pack, unpack
from .frames import Frame, either, pair_of, selector, side, sum_of, tuple_of
from .mixing import Mixer, find_tags


def convert_spm(module: ModuleOp) -> None:
    """Each public `spm.iso` becomes a `rig.func` of the same name, and the others go."""
    definitions = [op for op in module.ops if isinstance(op, Definition)]
    emitter = Emitter(module)
    mixer = Mixer(emitter)
    for entry in (each for each in definitions if not each.private):
        bounds = infer_bounds(entry)
        body = block_of([bounds.input_shape])
        with located_at(span_of(entry)):
            functions = _Functions(emitter, mixer, bounds.tracer)
            result = functions.call(body, body.args[0], bounds.instance, [bounds.input_shape])
            body.add_op(ops.YieldOp(emitter.resize(body, result, bounds.output_shape)))
        emitter.functions.append(function := FuncOp(entry.sym_name.data, body))
        inherit(function, entry)
        spread_location(function)
    if definitions:
        module.body.block.insert_ops_before(emitter.functions, definitions[0])
    for definition in definitions:
        definition.detach()


class _Functions:
    def __init__(self, emitter: Emitter, mixer: Mixer, tracer: Tracer) -> None:
        self.emitter, self.mixer, self.tracer = emitter, mixer, tracer
        self._made: dict[tuple[Instance, frozenset[Box]], FuncOp] = {}

    def call(
        self, block: Block, value: SSAValue, callee: Instance, boxes: Iterable[Box]
    ) -> SSAValue:
        """The value lies in one of the boxes."""
        source, target = callee.signature
        if isinstance(callee.op, CircuitOp):
            name, results = callee.op.callee.string_value(), [finite_shape(target)]
            op = ops.CircuitOp(name, [value], results, adjoint=callee.inverted)
            return append(block, op)[0]
        boxes = outermost(boxes) if source.has_list else [finite_shape(source)]
        key = callee, frozenset(boxes)
        if key not in self._made:
            self._made[key] = _Clauses(self, callee, callee.op, boxes).convert()
        function = self._made[key]
        value = self.emitter.resize(block, value, function.input_shapes[0])
        op = ops.CallOp(function.sym_name.data, [value], function.output_shapes)
        return append(block, op)[0]


class _OpenArm(NamedTuple):
    pattern: Pattern
    block: Block
    variables: dict[SSAValue, SSAValue]
    """The value of each live variable of the clause."""


class _Clauses:
    """Moves one value from frame to frame. The lets run in the arms of those moves."""

    def __init__(
        self, functions: _Functions, instance: Instance, op: ClausesOp, boxes: Sequence[Box]
    ) -> None:
        self._functions, self._instance = functions, instance
        self._traces = [functions.tracer.trace(instance, box) for box in boxes]
        self._blocks = [
            block
            for block in functions.tracer.instances.blocks_of(op)
            if any(block in trace.slots for trace in self._traces)
        ]
        self._rows = sorted(
            (row for block in self._blocks for row in block.rows), key=lambda row: row.number
        )
        self._body = block_of([hull(instance.signature.input, join_all(boxes))])
        self._value: SSAValue = self._body.args[0]

    def convert(self) -> FuncOp:
        instance = self._instance
        results = join_all(box for trace in self._traces for box in trace.results)
        shapes = [shape_of(self._value), hull(instance.signature.output, results)]
        left_shape, right_shape = reversed(shapes) if instance.inverted else shapes
        running = [row for row in self._rows if any(row in trace.rows for trace in self._traces)]
        left = side(left_shape, {row: row.clause.left for row in running})
        right = side(right_shape, {row: row.right for row in self._rows})
        with located_at(span_of(instance.op)):
            self._cross(left, right)
        name = instance.scope.definition.source_name
        function = self._functions.emitter.define(name, self._body, self._value)
        function.attributes[ORIGIN] = StringAttr(name)
        function.location = instance.op.location
        spread_location(function)
        return function

    def _cross(self, left: Frame, right: Frame) -> None:
        """Amplitudes apply on the right side's own tags if they can, so that no data moves."""
        mixing = [block for block in self._blocks if len(block.rows) > 1]
        middle, tags = right, find_tags(right, mixing)
        if tags is None:
            middle = sum_of([self._block_frame(block) for block in self._blocks])
            tags = find_tags(middle, mixing)
        inverted = self._instance.inverted
        if not inverted:
            self._close(self._run_lets(self._open(left)), middle)
        elif middle is not right:
            self._close(self._open(right), middle)
        if tags:
            self._value = self._functions.mixer.mix(
                self._body,
                self._value,
                middle,
                tags,
                inverted=inverted,
                location=self._instance.op.location,
            )
        if inverted:
            self._close(self._run_lets(self._open(middle)), left)
        elif middle is not right:
            self._close(self._open(middle), right)

    def _block_frame(self, block: MatrixBlock) -> Frame:
        instance, first = self._instance, block.rows[0]
        whole = instance.signature.input if instance.inverted else instance.signature.output
        types = dict(
            zip(first.right.variables, hole_types(first.right.pattern, whole), strict=True)
        )
        held = [trace.slots[block] for trace in self._traces if block in trace.slots]
        shapes = [
            hull(types[slot], join_all(boxes))
            for slot, boxes in zip(first.slots, zip(*held, strict=True), strict=True)
        ]
        return pair_of(selector(block.rows), tuple_of(shapes, {r: r.slots for r in block.rows}))

    def _open(self, frame: Frame) -> dict[Row, _OpenArm]:
        arms: dict[Row, _OpenArm] = {}
        for row, (pattern, variables) in frame.places.items():
            block = open_arm(pattern, frame.shape)
            arms[row] = _OpenArm(pattern, block, dict(zip(variables, block.args, strict=True)))
        return arms

    def _close(self, arms: dict[Row, _OpenArm], frame: Frame) -> None:
        closed: list[Arm] = []
        for row, (source, block, values) in arms.items():
            target, variables = frame.places[row]
            ordered = [values[variable] for variable in variables]
            self._functions.emitter.close_arm(block, ordered, target, frame.shape)
            closed.append((source, target, block))
        self._value = direct_sum(self._body, self._value, frame.shape, closed)

    def _run_lets(self, arms: dict[Row, _OpenArm]) -> dict[Row, _OpenArm]:
        instance = self._instance
        for block in self._blocks:
            if len(block.rows) == 1 and (angle := cmath.phase(block.amplitudes[0][0])):
                phase = from_radians(-angle if instance.inverted else angle)
                arms[block.rows[0]].block.add_op(ops.PhaseOp(phase))
        chains = {row: self._functions.tracer.instances.calls(instance, row) for row in arms}
        recursive: dict[Instance, dict[Row, Call]] = {}
        for row, chain in chains.items():
            for call in chain:
                if is_recursive(call.let, instance.scope.definition):
                    recursive.setdefault(call.callee, {})[row] = call
        for calls in (calls for calls in recursive.values() if len(calls) > 1):
            for row, call in calls.items():
                position = chains[row].index(call)
                self._run_chain(arms[row], chains[row][:position])
                chains[row] = chains[row][position + 1 :]
            arms = self._call_together(arms, calls)
        for row, chain in chains.items():
            self._run_chain(arms[row], chain)
        return arms

    def _boxes(self, calls: Iterable[Call]) -> list[Box]:
        lets = [call.let for call in calls]
        return [b for trace in self._traces for let in lets for b in trace.arguments.get(let, ())]

    def _run_chain(self, arm: _OpenArm, chain: Iterable[Call]) -> None:
        for call in chain:
            argument = _take(arm, call.argument)
            result = self._functions.call(arm.block, argument, call.callee, self._boxes([call]))
            if isinstance(made := result.owner, Operation):
                made.location = call.let.location
            _give(arm, call.result, result)

    def _call_together(
        self, arms: dict[Row, _OpenArm], calls: dict[Row, Call]
    ) -> dict[Row, _OpenArm]:
        """Clauses that all recurse share one call, or the circuit would double at each element."""
        callee, boxes = next(iter(calls.values())).callee, self._boxes(calls.values())
        # While the argument and then the result are whole, the let's iso is their name.
        wholes = {row: [call.let.iso] for row, call in calls.items()}
        arguments = {row: _take(arms[row], call.argument) for row, call in calls.items()}
        held = {
            row: tuple_of([*map(shape_of, arm.variables.values())], {row: [*arm.variables]})
            for row, arm in arms.items()
        }
        callers = sum_of([held[row] for row in calls])
        idle = [frame for row, frame in held.items() if row not in calls]

        def frame_around(shape: Shape) -> Frame:
            shared = pair_of(callers, tuple_of([shape], wholes))
            return either(sum_of(idle), shared) if idle else shared

        for row, call in calls.items():
            arms[row].variables[call.let.iso] = arguments[row]
        before = frame_around(hull(callee.signature.input, join_all(boxes)))
        self._close(arms, before)

        both: Pattern = Tagged(1, Pair(HOLE, HOLE)) if idle else Pair(HOLE, HOLE)
        block = open_arm(both, before.shape)
        result = self._functions.call(block, block.args[1], callee, boxes)
        block.add_op(ops.YieldOp(block.args[0], result))
        closed: list[Arm] = [(both, both, block)]
        if idle:
            block = open_arm(Tagged(0, HOLE), before.shape)
            block.add_op(ops.YieldOp(*block.args))
            closed.insert(0, (Tagged(0, HOLE), Tagged(0, HOLE), block))
        after = frame_around(shape_of(result))
        self._value = direct_sum(self._body, self._value, after.shape, closed)

        arms = self._open(after)
        for row, call in calls.items():
            _give(arms[row], call.result, arms[row].variables.pop(call.let.iso))
        return arms


def _take(arm: _OpenArm, product: Value) -> SSAValue:
    return pack(arm.block, product.pattern, map(arm.variables.pop, product.variables))


def _give(arm: _OpenArm, product: Value, whole: SSAValue) -> None:
    parts = unpack(arm.block, product.pattern, whole)
    arm.variables.update(zip(product.variables, parts, strict=True))
