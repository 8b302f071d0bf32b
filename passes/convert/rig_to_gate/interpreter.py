"""Runs `rig` code on symbolic bits, forwards or backwards, and so emits its gates."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cache, partial
from typing import Any, NamedTuple

from xdsl.dialects import func
from xdsl.ir import Block, Operation, SSAValue

from ....dialects.common import find_symbol, refuse
from ....dialects.gate.circuit import (
    Circuit,
    Foreign,
    If,
    Measure,
    Reset,
    walk,
)
from ....dialects.gate.origins import name_of, origin_of
from ....dialects.gate.provenance import Origin, named
from ....dialects.gate.reader import read_circuit
from ....dialects.logic.graph import ONE
from ....dialects.rig import ops, regions
from ....dialects.rig.effects import callee_of
from ....dialects.rig.structure import outer_reads
from ....dialects.value import shape_of
from ....support.shapes import Product, Sum
from .analysis import is_promised_total
from .call_graph import Power
from .calls import Memory, require_encoding, splice
from .cases import given
from .frames import Frame
from .machine import Machine, constant, cut, has_wires, owned
from .outlining import Outliner
from .region_ops import Regions
from .rope import Bits, join, shared, zeros

_Method = Callable[[Any, list[Bits], bool], Sequence[Bits]]


class _Planned(NamedTuple):
    op: Operation
    method: _Method
    takes: Sequence[int]
    gives: Sequence[int]
    origin: Origin | None
    """Library code has no location, and keeps that of its call."""


class _Plan(NamedTuple):
    """A block in one direction. Values are given by their `id`."""

    arguments: Sequence[int]
    steps: Sequence[_Planned]
    yielded: Sequence[int]


class Interpreter:
    """Each method maps an operation's inputs to its outputs, in the direction of the run."""

    def __init__(
        self,
        machine: Machine,
        circuits: dict[func.FuncOp, Circuit],
        most_runs: float,
        outliner: Outliner | None = None,
        expected_calls: int = 0,
    ) -> None:
        self._most_runs = most_runs
        self._outliner = outliner
        self._machine = machine
        self._circuits = circuits
        self._memory = Memory(machine, most_runs, expected_calls)
        holders = Regions(machine, self)
        self.frame = Frame()
        self._methods: dict[type, _Method] = {
            ops.InjectOp: self._inject,
            ops.ProjectOp: self._inject,
            ops.ShareOp: self._share,
            ops.UnshareOp: self._share,
            ops.DiscardOp: self._discard,
            ops.PhaseOp: self._phase,
            ops.U3Op: self._u3,
            ops.CallOp: self._call,
            ops.CircuitOp: self._circuit,
            regions.DirectSumOp: holders.direct_sum,
            regions.ControlOp: holders.control,
            regions.MatchOp: holders.match,
            regions.CatchOp: holders.catch,
            regions.ReflectOp: holders.reflect,
            regions.ConjugateOp: holders.conjugate,
        }
        self._plan_of, self._callee_of = cache(self._plan), cache(callee_of)

    def trial(
        self, machine: Machine, op: Operation, inputs: list[Bits], backwards: bool
    ) -> Sequence[Bits]:
        other = Interpreter(machine, self._circuits, self._most_runs)
        return other._methods[type(op)](op, inputs, backwards)

    def _run_on(
        self, machine: Machine, function: regions.FuncOp, values: list[Bits], backwards: bool
    ) -> list[Bits]:
        if machine is self._machine:
            return self.inline(function, values, backwards)
        other = Interpreter(machine, self._circuits, self._most_runs, self._outliner)
        other.frame.name = self.frame.name
        return other.inline(function, values, backwards)

    def inline(self, function: regions.FuncOp, values: list[Bits], backwards: bool) -> list[Bits]:
        machine = self._machine
        caller, caller_origin = self.frame, machine.origin
        self.frame = Frame(name_of(function, caller.name))
        machine.origin = named(caller_origin, self.frame.name)

        def run() -> list[Bits]:
            flags = machine.trace.flags
            raised_before, is_promised = len(flags), is_promised_total(function, backwards)
            machine.promises += is_promised
            results = self.block(function.regions[0].block, values, backwards)
            machine.promises -= is_promised
            if is_promised:
                del flags[raised_before:]
            return results

        results = self._memory.call(self._way(function, backwards), values, run)
        self.frame, machine.origin = caller, caller_origin
        return results

    def _way(self, code: Operation, backwards: bool) -> Hashable:
        """The calls that are kept inside some code depend on its context."""
        return code, backwards, self._outliner and self._machine.context

    def _plan(self, block: Block, backwards: bool, name: str) -> _Plan:
        plan: list[_Planned] = []
        looped = set[Operation]()
        *body, end = block.ops
        for op in body:
            if op in looped:
                continue
            reads = isinstance(op, ops.ShareOp | ops.UnshareOp)
            takes, gives = tuple(op.operands)[: -1 if reads else None], tuple(op.results)
            method = self._methods.get(type(op)) or _regrouping(op, backwards)
            calls, power = self._outliner.graph.repetition(op) if self._outliner else ((), None)
            if calls and power and power.times > 1:
                looped.update(calls)
                method, gives = partial(self._loop, calls, power), tuple(calls[-1].results)
            if backwards:
                takes, gives = gives, takes
            if isinstance(op, regions.ReflectOp) and not outer_reads(op):
                method = partial(self._remembered, method)
            origin = origin_of(op, name)
            origin = origin if type(origin) is Origin else None
            plan.append(_Planned(op, method, _ids(takes), _ids(gives), origin))
        return _Plan(_ids(block.args), plan[::-1] if backwards else plan, _ids(end.operands))

    def _remembered(
        self, method: _Method, op: Operation, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        return self._memory.call(
            self._way(op, backwards), inputs, lambda: list(method(op, inputs, backwards))
        )

    def block(
        self, block: Block, inputs: Sequence[Bits], backwards: bool, borrowed: Sequence[Bits] = ()
    ) -> list[Bits]:
        machine, values = self._machine, self.frame.values
        arguments, steps, ends = self._plan_of(block, backwards, self.frame.name)
        starts = arguments[len(borrowed) :]
        if backwards:
            starts, ends = ends, starts
        values.update(zip(arguments, borrowed, strict=False))
        values.update(zip(starts, inputs, strict=True))
        outer_origin, take = machine.origin, values.pop
        for op, method, takes, gives, origin in steps:
            machine.origin = outer_origin if origin is None else origin
            outputs = method(op, [*map(take, takes)], backwards)
            for index, value in enumerate(gives):
                values[value] = outputs[index]
        machine.origin = outer_origin
        return [*map(take, ends)]

    def _inject(
        self, op: ops.InjectOp | ops.ProjectOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        injects, tag, (bits,) = type(op) is ops.InjectOp, op.tag.data, inputs
        whole = shape_of(op.results[0] if injects else op.operands[0])
        assert isinstance(whole, Sum)
        if injects != backwards:
            return [join([(constant(tag),), bits, zeros(whole.width - 1 - len(bits))])]
        if whole.arm(1 - tag).count:
            self._machine.require(bits[0], tag)
        elif tag:
            self._machine.invert(bits[0])
        return [shared(bits)[1 : 1 + whole.arm(tag).width]]

    def _share(
        self, op: ops.ShareOp | ops.UnshareOp, inputs: list[Bits], backwards: bool
    ) -> list[Bits]:
        machine, frame, original = self._machine, self.frame, op.operands[-1]
        home = original.owner if isinstance(original.owner, Block) else original.owner.parent
        bits = frame.values[id(original)]
        if home is not op.parent and home is not None:
            scope = frame.scopes.get(home)
            bits = given(
                machine.logic, machine.read_value(bits, shape_of(original), scope), frame.facts
            )
        if not inputs:
            return [tuple([machine.copy(bit) for bit in bits]) if has_wires(bits) else bits]
        kept = machine.uncopy(inputs[0], bits)
        if home is op.parent:
            frame.values[id(original)] = kept
        return []

    def _discard(self, op: ops.DiscardOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        self._machine.trace.garbage += owned(inputs[0])
        return []

    def _phase(self, op: ops.PhaseOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        self._machine.phase_where(ONE, -op.angle.data if backwards else op.angle.data)
        return []

    def _u3(self, op: ops.U3Op, inputs: list[Bits], backwards: bool) -> list[Bits]:
        theta, phi, lam = (angle.data for angle in op.angles.data)
        angles = (-theta, -lam, -phi) if backwards else (theta, phi, lam)
        return [(self._machine.rotate(inputs[0][0], *angles),)]

    def _call(self, op: ops.CallOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        callee, backwards = self._callee_of(op), backwards != ("adjoint" in op.properties)
        if self._outliner:
            results = self._outliner.call(self._machine, self._run_on, callee, inputs, backwards)
            if results is not None:
                return results
        return self.inline(callee, inputs, backwards)

    def _loop(
        self,
        calls: Sequence[ops.CallOp],
        power: Power,
        op: ops.CallOp,
        inputs: list[Bits],
        backwards: bool,
    ) -> list[Bits]:
        assert self._outliner is not None
        power = power._replace(is_adjoint=power.is_adjoint != backwards)
        if results := self._outliner.loop(self._machine, self._run_on, power, inputs):
            return results
        for call in reversed(calls) if backwards else calls:
            inputs = self._call(call, inputs, backwards)
        return inputs

    def _circuit(self, op: ops.CircuitOp, inputs: list[Bits], backwards: bool) -> list[Bits]:
        callee = find_symbol(op, op.callee.string_value())
        assert isinstance(callee, func.FuncOp), "the verifier has found the callee"
        if callee not in self._circuits:
            self._circuits[callee] = read_circuit(callee)
            if any(
                isinstance(s, Measure | Reset | If | Foreign)
                for s in walk(self._circuits[callee].steps)
            ):
                refuse(op, f"{op.callee} measures or resets, so rig.circuit cannot call it")
        takes, gives = (
            math.prod(shape_of(v).count for v in vs) for vs in (op.operands, op.results)
        )
        inverted, outputs = backwards != bool(op.adjoint), op.operands if backwards else op.results
        machine, circuit = self._machine, self._circuits[callee]
        bits = splice(machine, circuit, join(inputs), backwards=inverted, onto=takes == gives)
        results = cut(bits, outputs)
        if inverted and takes != gives:
            for value, bits in zip(outputs, results, strict=True):
                require_encoding(machine, shape_of(value), bits)
        return results


def _ids(values: Iterable[SSAValue]) -> list[int]:
    return list(map(id, values))


def _regrouping(op: Operation, backwards: bool) -> _Method:
    """The method of a `rig.pack` or a `rig.unpack`."""
    packs = type(op) is ops.PackOp
    if packs != backwards:
        return _pack
    shape = shape_of(op.results[0] if packs else op.operands[0])
    return partial(_unpack, shape.left.width if isinstance(shape, Product) else None)


def _pack(op: Operation, inputs: list[Bits], backwards: bool) -> list[Bits]:
    return [join(inputs)]


def _unpack(left: int | None, op: Operation, inputs: list[Bits], backwards: bool) -> list[Bits]:
    bits = shared(inputs[0])
    return [] if left is None else [bits[:left], bits[left:]]
