"""
Lowers a `rig` function once for each way that it is used, and calls that or loops over it.

The way includes what is known of the arguments: which bits are constants, and which are only read.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Mapping, Sequence, Sized
from contextlib import nullcontext
from typing import NamedTuple

from ....dialects.gate.circuit import Step, Wire, wires_of
from ....dialects.gate.in_place import move_to
from ....dialects.gate.subcircuits import Call, Definition, looped
from ....dialects.logic.graph import ONE, Signal, is_constant, negate
from ....dialects.rig.regions import FuncOp
from ....dialects.rig.structure import terminator
from ....support.limits import Limit
from ....synthesis.structure.inlining import least_paired_size
from .bodies import Bodies, Body
from .call_graph import CallGraph, Power
from .hoisting import touched_by, units_of
from .machine import Bit, Bits, Context, Machine, cut, has_signals, join, owned

_LONGEST_PERIOD = 512

Run = Callable[[Machine, FuncOp, list[Bits], bool], list[Bits]]
"""Runs the body of a function on a machine, forwards or backwards."""


class _Read(NamedTuple):
    """What a wire holds that the code does not own, or the negation of that."""

    wire: Wire
    is_negated: bool


_Formal = Wire | Signal | _Read
"""A bit in terms of a definition's own wires. The only signals are constants."""


class _Way(NamedTuple):
    function: FuncOp
    backwards: bool
    context: Context
    arguments: tuple[_Formal, ...]
    is_step: bool
    """Whether each result must end where its argument began, so that it can be repeated."""


class _Outline(NamedTuple):
    definition: Definition
    wires: Sequence[Wire]
    results: Sequence[_Formal]
    flags: Sequence[Wire]
    garbage: Sequence[Wire]
    """These two are left to the caller."""


class Outliner:
    """Each method gives None, and has done nothing, if the code is better inlined."""

    def __init__(self, root: FuncOp, inline_below: int, spliced: Sized, *, insists: bool) -> None:
        """If it `insists`, a long repetition is a loop even where its rounds might fold away."""
        self._insists = insists
        self.graph, self.bodies = CallGraph(root, inline_below), Bodies()
        self._small, self._large = inline_below, least_paired_size(inline_below)
        self._spliced = spliced
        self._outlines: dict[_Way, _Outline | None] = {}

    def call(
        self, machine: Machine, run: Run, function: FuncOp, values: list[Bits], backwards: bool
    ) -> list[Bits] | None:
        if function not in self.graph.kept or not self._is_worth(machine, function, values, 1):
            return None
        return self._use(machine, run, Power(function, backwards, 1), values)

    def loop(
        self, machine: Machine, run: Run, power: Power, values: list[Bits]
    ) -> list[Bits] | None:
        step, backwards, times = power
        weight = max(self.graph.effect(step).weight, 1) * times
        is_needed = self._insists and weight > Limit.GATES.most / 10
        if weight < 2 * self._small:
            return None
        if not is_needed and not self._is_worth(machine, step, values, times):
            return None
        # The first rounds use what is known of the arguments, until a round leaves that as it is.
        for _ in range(2):
            if has_signals(join(values)) and power.times > 2:
                if results := self._use(machine, run, power, values):
                    return results
                values = run(machine, step, values, backwards)
                power = power._replace(times=power.times - 1)
        if is_needed or self._is_worth(machine, step, values, times):
            results = self._use(machine, run, power, values)
            if results is None and (is_needed or (self._insists and not machine.context.is_undone)):
                values = [machine.put_on_wires(bits) for bits in values]
                results = self._use(machine, run, power, values)
            if results is not None:
                return results
        if power.times == times:
            return None
        Limit.GATES.check(power.times)
        for _ in range(power.times):
            values = run(machine, step, values, backwards)
            Limit.GATES.check(len(machine.trace.steps))
        return values

    def _is_worth(self, machine: Machine, code: FuncOp, values: list[Bits], times: int) -> bool:
        """Classical code on bits that are only read costs nothing until its result is used."""
        effect = self.graph.effect(code)
        if machine.context.is_undone and effect.weight * times < self._large:
            return False
        return not effect.is_classical or bool(owned(join(values)))

    def _use(
        self, machine: Machine, run: Run, power: Power, values: list[Bits]
    ) -> list[Bits] | None:
        (function, backwards, times), bits = power, join(values)
        if (given := _formal(machine, bits)) is None:
            return None
        way = _Way(function, backwards, machine.context, given[0], is_step=False)
        outline = self._found(way, run, machine.origin)
        # A step that only permutes its wires is repeated until they are back, and needs no swaps.
        period = _period(outline, way.arguments) if times > 1 else 1
        if period is None:
            outline, period = self._found(way._replace(is_step=True), run, machine.origin), 1
        if outline is None:
            return None
        if times >= 2 * period:
            with machine.recording() as rounds:
                for _ in range(period):
                    bits = _called(machine, outline, bits)
            machine.trace.steps += [looped(rounds.steps, times // period)] if rounds.steps else []
            times %= period
        for _ in range(times):
            bits = _called(machine, outline, bits)
        ends = function.body.block.args if backwards else terminator(function.body.block).operands
        return cut(bits, ends)

    def _found(self, way: _Way, run: Run, origin: str) -> _Outline | None:
        if way not in self._outlines:
            self._outlines[way] = self._outline(way, run, origin)
        return self._outlines[way]

    def _outline(self, way: _Way, run: Run, origin: str) -> _Outline | None:
        function, backwards, context, arguments, is_step = way
        read = {bit.wire for bit in arguments if isinstance(bit, _Read)}
        given = len(read) + sum(isinstance(bit, int) for bit in arguments)
        machine = Machine(given, context)
        machine.origin = origin
        signals = {wire: machine.read(wire) for wire in sorted(read)}
        bits = tuple(
            [_signal(bit, signals) if isinstance(bit, _Read) else bit for bit in arguments]
        )
        starts = terminator(function.body.block).operands if backwards else function.body.block.args
        # Only what is discarded may be read for good, and so be worth a checkpoint.
        with machine.inner_scope() if read else nullcontext():
            bits = join(run(machine, function, cut(bits, starts), backwards))
        results = [_as_formal(machine, bit, read) for bit in bits]
        lazy = [k for k, bit in enumerate(results) if bit is None]
        if is_step:
            lazy = [k for k, bit in enumerate(arguments) if isinstance(bit, int)]
        elif lazy and (read or self.graph.effect(function).weight < self._large):
            return None
        trace = machine.trace
        placed = owned(machine.put_on_wires([*(bits[k] for k in lazy), *trace.flags]))
        held, flags, garbage = placed[: len(lazy)], placed[len(lazy) :], trace.garbage
        if is_step:
            homes = [bit for bit in arguments if isinstance(bit, int)]
            swaps = move_to([], held, homes)
            trace.steps += swaps
            held, flags, garbage = homes, _followed(flags, swaps), _followed(garbage, swaps)
        for index, wire in zip(lazy, held, strict=True):
            results[index] = wire
        formal = [bit for bit in results if bit is not None]
        if is_step and (tuple(formal) != arguments or (context.is_undone and (flags or garbage))):
            return None
        flags = [] if context.is_promised else flags
        return self._finished(way, trace.steps, given, formal, flags, garbage)

    def _finished(
        self,
        way: _Way,
        steps: Sequence[Step],
        given: int,
        results: Sequence[_Formal],
        flags: Sequence[Wire],
        garbage: Sequence[Wire],
    ) -> _Outline:
        """Settles which wires the caller has, and which begin or end inside."""
        function, backwards, context = way[:3]
        touched = sorted(touched_by(units_of(steps)))
        live = {bit for bit in results if isinstance(bit, int)}
        live.update(bit.wire for bit in way.arguments if isinstance(bit, _Read))
        if context.is_undone:
            # This also runs where its arguments are no values, and then leaves its wires dirty.
            inputs = outputs = tuple(touched)
        elif context.is_guarded:
            # Where the condition fails, the caller's wires hold what the other arm has put there.
            inputs = outputs = tuple([wire for wire in touched if wire < given or wire in live])
        else:
            inputs = tuple([wire for wire in touched if wire < given])
            outputs = tuple([wire for wire in touched if wire in live])
        ending = set(touched).difference(outputs)
        shapes = function.output_shapes if backwards else function.input_shapes
        body = Body(
            steps,
            inputs,
            outputs,
            [wire for wire in flags if wire in ending],
            [wire for wire in garbage if wire in ending],
            not self._spliced and not context.is_promised and all(s.is_even for s in shapes),
        )
        name = function.sym_name.data + "_adjoint" * backwards
        name += "_on_constants" * any(isinstance(bit, frozenset) for bit in way.arguments)
        return _Outline(
            self.bodies.definition(name, body),
            tuple(dict.fromkeys((*inputs, *outputs))),
            results,
            [wire for wire in flags if wire not in ending],
            [wire for wire in garbage if wire not in ending],
        )


def _called(machine: Machine, outline: _Outline, bits: Bits) -> Bits:
    given = _formal(machine, bits)
    assert given is not None
    _, wires, signals = given

    def actual(wire: Wire) -> Wire:
        if wire not in wires:
            wires[wire] = machine.new_wire()
        return wires[wire]

    def result(bit: _Formal) -> Bit:
        if isinstance(bit, _Read):
            return _signal(bit, signals)
        return actual(bit) if isinstance(bit, int) else bit

    if outline.definition.circuit.steps:
        used = tuple(map(actual, outline.wires))
        machine.trace.steps.append(Call(outline.definition, used, origin=machine.origin))
    machine.trace.flags += map(actual, outline.flags)
    machine.trace.garbage += map(actual, outline.garbage)
    return tuple(map(result, outline.results))


def _period(outline: _Outline | None, arguments: Sequence[_Formal]) -> int | None:
    """After how many calls each bit is where it began, unless that is never or takes long."""
    if outline is None or outline.flags or outline.garbage:
        return None
    moves: dict[Wire, Wire] = {}
    for argument, result in zip(arguments, outline.results, strict=True):
        if isinstance(argument, int) and isinstance(result, int):
            moves[argument] = result
        elif argument != result:
            return None
    if moves.keys() != set(moves.values()):
        return None
    period = 1
    while moves:
        (start, wire), length = moves.popitem(), 1
        while wire != start:
            wire, length = moves.pop(wire), length + 1
        period = math.lcm(period, length)
    return period if period <= _LONGEST_PERIOD else None


def _formal(
    machine: Machine, bits: Bits
) -> tuple[tuple[_Formal, ...], dict[Wire, Wire], dict[Wire, Signal]] | None:
    """The bits on wires from 0, the wires that those stand for, and the signals of those read."""
    formal: list[_Formal] = []
    numbers, signals = dict[Wire, Wire](), dict[Wire, Signal]()
    for bit in bits:
        if isinstance(bit, int):
            if bit in numbers:
                return None
            formal.append(numbers.setdefault(bit, len(numbers)))
        elif is_constant(bit):
            formal.append(bit)
        else:
            wire = machine.logic.as_wire(bit - ONE)
            if wire is None or (wire in numbers and numbers[wire] not in signals):
                return None
            formal.append(read := _Read(numbers.setdefault(wire, len(numbers)), 0 in bit))
            signals[read.wire] = bit - ONE
    return tuple(formal), {number: wire for wire, number in numbers.items()}, signals


def _as_formal(machine: Machine, bit: Bit, read: Container[Wire]) -> _Formal | None:
    if isinstance(bit, int) or is_constant(bit):
        return bit
    wire = machine.logic.as_wire(bit - ONE)
    return _Read(wire, 0 in bit) if wire is not None and wire in read else None


def _signal(bit: _Read, signals: Mapping[Wire, Signal]) -> Signal:
    return negate(signals[bit.wire]) if bit.is_negated else signals[bit.wire]


def _followed(wires: Sequence[Wire], swaps: Sequence[Step]) -> list[Wire]:
    """Where the swaps take what these wires hold."""
    content: dict[Wire, Wire] = {}
    for first, second in map(wires_of, swaps):
        content[first], content[second] = content.get(second, second), content.get(first, first)
    place = {value: wire for wire, value in content.items()}
    return [place.get(wire, wire) for wire in wires]
